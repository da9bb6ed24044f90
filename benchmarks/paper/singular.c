/* The experiments on the Helmholtz rule, and on the logarithm over an interval. As in the paper,
 * a reference value comes from the same rule on a finer mesh. */
#include <math.h>

#include "study.h"

typedef struct {
    const char *label, *screen;
    double rho;           /* 0 for the screen's own */
    double largest_ratio; /* 0 for rho */
    double wavenumber;
    int first_level, last_level, reference_level;
} Experiment;

static hbem_integral helmholtz(const Study *study, const hbem_screen *screen, double wavenumber,
                               int level) {
    hbem_options *options = level_options(study, level);
    hbem_integral integral;
    require(study->context,
            hbem_integrate_helmholtz(study->context, screen, options, wavenumber, &integral));
    hbem_options_free(options);
    return integral;
}

/* Two pieces that meet at a point hold pairs of nodes a distance h apart, of weight h^2d, where the
 * kernel is like h^-t. That is an error of order h^(2d - t). */
static double contact_rate(const Study *study, const hbem_screen *screen) {
    hbem_separation separation = HBEM_DISJOINT;
    double gap = 0;
    double hull_gap = 0;
    require(study->context,
            hbem_screen_separation(study->context, screen, &separation, &gap, &hull_gap));
    const double t = hbem_screen_ambient(screen) - 2;
    return separation == HBEM_TOUCHING ? 2 - t / hbem_screen_dimension(screen) : 0;
}

static Curve converge(const Study *study, const Experiment *experiment) {
    hbem_screen *screen = load_screen(study, experiment->screen, experiment->rho);
    const double k = experiment->wavenumber;
    const double ratio = experiment->rho > 0 ? experiment->rho : experiment->largest_ratio;
    Curve curve = {.rate = 2 / hbem_screen_dimension(screen),
                   .contact_rate = contact_rate(study, screen),
                   .reference = value_of(helmholtz(study, screen, k, experiment->reference_level))};
    if (experiment->label) {
        snprintf(curve.label, sizeof curve.label, "%s", experiment->label);
    } else {
        snprintf(curve.label, sizeof curve.label, "rho = %g", experiment->rho);
    }
    for (int level = experiment->first_level; level <= experiment->last_level; level++) {
        add_point(&curve, hbem_screen_diameter(screen) * pow(ratio, level),
                  helmholtz(study, screen, k, level));
    }
    hbem_screen_free(screen);
    return curve;
}

static void run(Study *study, const char *name, size_t count, const Experiment *experiments) {
    FILE *table = open_table(study, name, CURVE_HEADER);
    for (size_t i = 0; i < count; i++) {
        const Curve curve = converge(study, &experiments[i]);
        report_curve(study, table, &curve);
    }
    close_table(table);
}

/* The paper starts at level 2. For rho = 0.001 only that one is above rounding error. */
void study_cantor_sets(Study *study) {
    const Experiment sets[] = {{"rho = 1/3", "cantor-set", 1.0 / 3, 0, 5, 2, 9, 13},
                               {NULL, "cantor-set", 0.1, 0, 5, 2, 9, 13},
                               {NULL, "cantor-set", 0.01, 0, 5, 2, 9, 13},
                               {NULL, "cantor-set", 0.001, 0, 5, 1, 9, 13}};
    print_heading("Cantor sets, k = 5: rates");
    run(study, "cantor-sets", sizeof sets / sizeof *sets, sets);
}

void study_cantor_dusts(Study *study) {
    const Experiment dusts[] = {{"rho = 1/3", "cantor-dust", 1.0 / 3, 0, 5, 3, 5, 7},
                                {NULL, "cantor-dust", 0.26, 0, 5, 3, 5, 7},
                                {NULL, "cantor-dust", 0.251, 0, 5, 3, 5, 7},
                                {NULL, "cantor-dust", 0.2501, 0, 5, 3, 5, 7}};
    print_heading("Cantor dusts, k = 5: rates");
    run(study, "cantor-dusts", sizeof dusts / sizeof *dusts, dusts);
}

void study_examples(Study *study) {
    const Experiment examples[] = {{"(I) cantor-dust", "cantor-dust", 0, 1.0 / 3, 2, 2, 6, 8},
                                   {"(II) triangle-dust", "triangle-dust", 0, 0.41, 2, 2, 7, 8},
                                   {"(IV) vicsek", "vicsek", 0, 1.0 / 3, 2, 2, 6, 7},
                                   {"twisted-dust", "twisted-dust", 0, 0.5, 2, 3, 11, 13}};
    print_heading("Four screens, k = 2: rates");
    run(study, "examples", sizeof examples / sizeof *examples, examples);
}

/* The bound grows like gap^-2. The paper finds that the error does not grow at all. */
void study_vanishing_gap(Study *study) {
    enum { GAPS = 6, NARROW = 3 };
    const double gaps[GAPS] = {0.1, 0.01, 0.001, 0.0001, 0.00001, 0};
    double log_gaps[GAPS];
    double log_errors[GAPS];
    print_heading("Cantor sets with a vanishing gap, k = 5: rates");
    FILE *rates = open_table(study, "vanishing-gap-rates", CURVE_HEADER);
    FILE *table = open_table(study, "vanishing-gap", "gap,nodes,absolute_error");
    for (size_t i = 0; i < GAPS; i++) {
        char label[LABEL_CAPACITY];
        snprintf(label, sizeof label, "gap = %g", gaps[i]);
        const Experiment set = {label, "cantor-set", (1 - gaps[i]) / 2, 0, 5, 5, 9, 13};
        const Curve curve = converge(study, &set);
        report_curve(study, rates, &curve);
        for (size_t j = 0; j < curve.count; j += 2) {
            fprintf(table, "%g,%.17g,%.17g\n", gaps[i], curve.nodes[j], curve.errors[j]);
        }
        log_gaps[i] = log(gaps[i]);
        log_errors[i] = log(curve.errors[0]);
    }
    close_table(rates);
    close_table(table);
    const size_t first = GAPS - 1 - NARROW;
    compare(study, "growth of the error in 1 / gap, N = 32", 0,
            -fit_slope(NARROW, log_gaps + first, log_errors + first), 0.1, " (the bound allows 2)");
}

/* The error is h^2 / 24 times the integral of the Laplacian of the kernel, -2 / r^2, over the two
 * halves against each other, times 4 from the rule. They touch, so that is h^2 log(1/h) / 3. */
void study_interval(Study *study) {
    hbem_screen *interval = load_screen(study, "interval", 0);
    Curve curve = {.label = "against -3/2", .rate = 2, .contact_rate = 2, .reference = -1.5};
    double log_nodes[MAX_POINTS];
    double scaled[MAX_POINTS];
    for (int level = 2; level <= 13; level++) {
        hbem_options *options = level_options(study, level);
        hbem_integral energy;
        require(study->context,
                hbem_integrate_energy(study->context, interval, options, 0, &energy));
        hbem_options_free(options);
        const size_t i = curve.count;
        add_point(&curve, 1 / energy.nodes, energy);
        log_nodes[i] = log(energy.nodes);
        scaled[i] = curve.errors[i] * energy.nodes * energy.nodes;
    }
    hbem_screen_free(interval);
    print_heading("The logarithm on the interval");
    FILE *table = open_table(study, "interval", CURVE_HEADER);
    report_curve(study, table, &curve);
    close_table(table);
    compare(study, "c in error ~ c log(N) / N^2", 1.0 / 3,
            fit_slope(curve.count, log_nodes, scaled), 0.01, "");
}
