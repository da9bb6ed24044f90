/* The barycentre rule against a thousand chaos games, for f(x) = cos|x| / (1 + |x|^2). */
#include <math.h>

#include "study.h"

enum { GAMES = 1000 };

typedef struct {
    const char *name;
    const hbem_screen *screen;
    bool is_weighted;
    double largest_ratio;
    int first_level, last_level, reference_level;
} Contest;

void set_snowflake_weights(const Study *study, hbem_options *options) {
    const double weights[] = {0.052, 0.214, 0.104, 0.038, 0.110, 0.194, 0.288};
    require(study->context,
            hbem_options_set_weights(options, sizeof weights / sizeof *weights, weights));
}

static int bump(void *user, size_t count, const double *x, const double *y, hbem_complex *values) {
    (void)y;
    const size_t n = *(const size_t *)user;
    for (size_t i = 0; i < count; i++) {
        double square = 0;
        for (size_t a = 0; a < n; a++) {
            square += x[i * n + a] * x[i * n + a];
        }
        values[i] = (hbem_complex){cos(sqrt(square)) / (1 + square), 0};
    }
    return 0;
}

/* Frees the options. */
static hbem_integral integrate(const Study *study, const Contest *contest, hbem_options *options) {
    size_t n = (size_t)hbem_screen_n(contest->screen);
    if (contest->is_weighted) {
        set_snowflake_weights(study, options);
    }
    hbem_integral integral;
    require(study->context,
            hbem_integrate(study->context, contest->screen, options, bump, &n, &integral));
    hbem_options_free(options);
    return integral;
}

/* Each thread plays whole games, with a context of its own. */
static void play_games(const Contest *contest, uint64_t samples, double complex reference,
                       double *errors) {
#pragma omp parallel
    {
        Study own = {0};
        require(NULL, hbem_context_create(&own.context));
#pragma omp for schedule(dynamic)
        for (uint64_t game = 0; game < GAMES; game++) {
            hbem_options *options = NULL;
            require(own.context, hbem_options_create(own.context, &options));
            require(own.context, hbem_options_set_chaos(options, samples, game + 1));
            errors[game] = cabs(value_of(integrate(&own, contest, options)) - reference);
        }
        hbem_context_free(own.context);
    }
}

static Curve mean_chaos_errors(const Study *study, const Contest *contest, const Curve *rule) {
    Curve mean = {.rate = 0.5, .reference = rule->reference, .count = rule->count};
    snprintf(mean.label, sizeof mean.label, "chaos game");
    double errors[MAX_POINTS][GAMES];
    for (size_t i = 0; i < rule->count; i++) {
        play_games(contest, (uint64_t)rule->nodes[i], rule->reference, errors[i]);
        mean.nodes[i] = rule->nodes[i];
        mean.h[i] = NAN;
    }
    char name[LABEL_CAPACITY];
    snprintf(name, sizeof name, "%s-games", contest->name);
    FILE *table = open_table(study, name, "seed,nodes,relative_error");
    for (size_t game = 0; game < GAMES; game++) {
        for (size_t i = 0; i < rule->count; i++) {
            mean.errors[i] += errors[i][game] / (double)GAMES;
            fprintf(table, "%zu,%.17g,%.17g\n", game + 1, rule->nodes[i],
                    errors[i][game] / cabs(rule->reference));
        }
    }
    close_table(table);
    return mean;
}

static void hold_contest(Study *study, const Contest *contest) {
    const hbem_integral finest =
        integrate(study, contest, level_options(study, contest->reference_level));
    Curve rule = {.label = "barycentre rule",
                  .rate = 2 / hbem_screen_dimension(contest->screen),
                  .reference = value_of(finest)};
    for (int level = contest->first_level; level <= contest->last_level; level++) {
        add_point(&rule, hbem_screen_diameter(contest->screen) * pow(contest->largest_ratio, level),
                  integrate(study, contest, level_options(study, level)));
    }
    FILE *table = open_table(study, contest->name, CURVE_HEADER);
    report_curve(study, table, &rule);
    const Curve chaos = mean_chaos_errors(study, contest, &rule);
    report_curve(study, table, &chaos);
    close_table(table);
}

/* Levels 5, 11 and 13 have 463, 320503 and 2876335 nodes. */
void study_snowflake(Study *study) {
    hbem_screen *snowflake = load_screen(study, "koch-snowflake", 0);
    print_heading("Koch snowflake, uneven weights: rates");
    hold_contest(study, &(Contest){"snowflake", snowflake, true, 1 / sqrt(3), 5, 11, 13});
    hbem_screen_free(snowflake);
}

static hbem_screen *six_dimensional_dust(const Study *study, double rho) {
    enum { N = 6, MAPS = 1 << N };
    double ratios[MAPS];
    double shifts[MAPS * N];
    for (unsigned m = 0; m < MAPS; m++) {
        ratios[m] = rho;
        for (unsigned a = 0; a < N; a++) {
            shifts[m * N + a] = (m >> a & 1U) * (1 - rho);
        }
    }
    hbem_screen *dust = NULL;
    require(study->context,
            hbem_screen_create(study->context, N, MAPS, ratios, NULL, shifts, &dust));
    return dust;
}

void study_six_dimensions(Study *study) {
    for (int dimension = 3; dimension <= 5; dimension++) {
        const double rho = exp2(-6.0 / dimension);
        hbem_screen *dust = six_dimensional_dust(study, rho);
        char name[LABEL_CAPACITY];
        snprintf(name, sizeof name, "Cantor dust in R^6, d = %d: rates", dimension);
        print_heading(name);
        snprintf(name, sizeof name, "dust-%d", dimension);
        hold_contest(study, &(Contest){name, dust, false, rho, 1, 3, 4});
        hbem_screen_free(dust);
    }
}
