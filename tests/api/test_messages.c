/* The library's messages name settings in plain words, unless a front end has given its own. */
#include "core/terms.h"
#include "io/reading.h"
#include "io/table/points.h"

#include <ftw.h>
#include <regex.h>
#include <stdio.h>
#include <string.h>

static hbem_options *options;

/* Each of these makes a call that is refused. */
static Status create_solver(Context *context) {
    hbem_screen *screen = NULL;
    hbem_solver *solver = NULL;
    ck_assert_int_eq(hbem_screen_load(context, "cantor-set", NULL, &screen), HBEM_OK);
    const Status status = hbem_solver_create(context, screen, options, 1, &solver);
    hbem_screen_free(screen);
    return status;
}

static Status tolerance_too_large(Context *context) {
    ck_assert(!hbem_options_set_tolerance(options, 2));
    return create_solver(context);
}

static Status two_meshes(Context *context) {
    ck_assert(!hbem_options_set_h(options, 0.1) && !hbem_options_set_level(options, 2));
    return create_solver(context);
}

static Status dense_without_a_mesh(Context *context) {
    ck_assert(!hbem_options_set_solver(options, HBEM_SOLVER_DENSE));
    return create_solver(context);
}

static Status chaos_for_scattering(Context *context) {
    ck_assert(!hbem_options_set_chaos(options, 10, 1));
    return create_solver(context);
}

static Status quadrature_mesh_for_high_order(Context *context) {
    ck_assert(!hbem_options_set_level(options, 2) && !hbem_options_set_quad_level(options, 1) &&
              !hbem_options_set_rule(options, HBEM_RULE_HIGH_ORDER));
    return create_solver(context);
}

static Status mesh_too_fine(Context *context) {
    ck_assert(!hbem_options_set_level(options, 100000));
    return create_solver(context);
}

static Status too_little_memory(Context *context) {
    ck_assert(!hbem_options_set_level(options, 12) &&
              !hbem_options_set_solver(options, HBEM_SOLVER_DENSE) &&
              !hbem_context_set_max_memory(context, 1e6));
    return create_solver(context);
}

static Status setting_without_a_value(Context *context) {
    hbem_screen *screen = NULL;
    return hbem_screen_load(context, "cantor-set", (const char *[]){"rho", NULL}, &screen);
}

static Status point_off_the_plane(Context *context) {
    const char text[] = "x,y,z\n1,2,3\n";
    PointList points;
    return parse_points(context, "points.csv", text, strlen(text), 2, &points);
}

static const struct {
    Status (*call)(Context *context);
    Term named;
    const char *plain;
} REFUSALS[] = {
    {tolerance_too_large, TERM_TOLERANCE, "tolerance is 2; it must be between 0 and 1"},
    {two_meshes, TERM_LEVEL, "h and level exclude each other"},
    {dense_without_a_mesh, TERM_DENSE_SOLVER, "the dense solver applies to a given mesh"},
    {chaos_for_scattering, TERM_CHAOS, "the chaos game does not apply to scattering"},
    {quadrature_mesh_for_high_order, TERM_QUAD_LEVEL, "level applies to the barycentre rule"},
    {mesh_too_fine, TERM_H, "use a larger h or a lower level"},
    {too_little_memory, TERM_MAX_MEMORY, "(the caller's limit)"},
    {setting_without_a_value, TERM_SETTING, "setting rho: write NAME=VALUE"},
    {point_off_the_plane, TERM_AMBIENT_3, "in space with an ambient dimension of 3"}};

static void assert_message(size_t refusal, const char *const *terms, const char *phrase) {
    Context context = {.terms = terms};
    ck_assert_int_eq(hbem_options_create(&context, &options), HBEM_OK);
    ck_assert_int_ne(REFUSALS[refusal].call(&context), HBEM_OK);
    ck_assert_msg(strstr(context.message, phrase), "no '%s' in: %s", phrase, context.message);
    hbem_options_free(options);
}

START_TEST(refusals_use_plain_words) {
    for (size_t i = 0; i < COUNT_OF(REFUSALS); i++) {
        assert_message(i, NULL, REFUSALS[i].plain);
    }
}

START_TEST(refusals_use_a_front_ends_words) {
    for (size_t i = 0; i < COUNT_OF(REFUSALS); i++) {
        const char *terms[TERM_COUNT] = {0};
        terms[REFUSALS[i].named] = "its_own_word";
        assert_message(i, terms, "its_own_word");
    }
}

START_TEST(every_term_has_plain_words) {
    for (int which = 0; which < TERM_COUNT; which++) {
        const char *words = term(NULL, (Term)which);
        ck_assert(words && *words && *words != '-');
    }
}

static regex_t flag_in_quotes;
static size_t files_searched;

static int search_for_flags(const char *path, const struct stat *status, int kind,
                            struct FTW *place) {
    (void)status;
    (void)place;
    if (kind != FTW_F || strstr(path + strlen(SOURCE_DIR), "/cli/")) {
        return 0;
    }
    FILE *file = fopen(path, "r");
    ck_assert_ptr_nonnull(file);
    char line[256];
    while (fgets(line, sizeof line, file)) {
        ck_assert_msg(regexec(&flag_in_quotes, line, 0, NULL, 0) == REG_NOMATCH, "%s: %s", path,
                      line);
    }
    files_searched++;
    return fclose(file);
}

/* This reaches the messages that are hard to provoke. */
START_TEST(no_text_of_the_library_holds_a_flag) {
    const char *pattern = "^[^\"]*(\"[^\"]*\"[^\"]*)*\"([^\"]*[ (`])?(--[a-z]|-k[ ,;\"])";
    ck_assert_int_eq(regcomp(&flag_in_quotes, pattern, REG_EXTENDED | REG_NOSUB), 0);
    ck_assert_int_eq(regexec(&flag_in_quotes, "f(\"a\", \"use a larger --tol\");", 0, NULL, 0), 0);
    ck_assert_int_eq(nftw(SOURCE_DIR "/src", search_for_flags, 8, 0), 0);
    ck_assert_uint_gt(files_searched, 0);
    regfree(&flag_in_quotes);
}

Suite *test_suite(void) {
    return SUITE_OF("messages", refusals_use_plain_words, refusals_use_a_front_ends_words,
                    every_term_has_plain_words, no_text_of_the_library_holds_a_flag);
}
