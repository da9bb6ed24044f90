/* Usage: assemble SCREEN LEVEL QUAD_LEVEL|high-order REPEATS
 * Times hbem_assemble at k = 20, and prints JSON. It uses only the first release's functions, so
 * that one binary runs on the shared library of any revision. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "hbem.h"

static const double WAVENUMBER = 20;

typedef struct {
    hbem_screen *screen;
    hbem_options *options;
    double elements;
} Case;

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static int whole_number(const char *word) {
    return (int)strtol(word, NULL, 10);
}

static int set_up(hbem_context *context, char **words, Case *test) {
    return hbem_screen_load(context, words[0], NULL, &test->screen) != HBEM_OK ||
           hbem_options_create(context, &test->options) != HBEM_OK ||
           hbem_options_set_level(test->options, whole_number(words[1])) != HBEM_OK ||
           (strcmp(words[2], "high-order") == 0
                ? hbem_options_set_rule(test->options, HBEM_RULE_HIGH_ORDER)
                : hbem_options_set_quad_level(test->options, whole_number(words[2]))) != HBEM_OK ||
           hbem_mesh_count(context, test->screen, test->options, &test->elements) != HBEM_OK;
}

static int measure(hbem_context *context, const Case *test, int repeats) {
    const size_t bytes = (size_t)(test->elements * test->elements) * sizeof(hbem_complex);
    hbem_complex *matrix = malloc(bytes);
    if (!matrix) {
        perror("assemble");
        return 1;
    }
    memset(matrix, 1, bytes); /* page faults are the system's time, and would only dilute ours */
    const double wall = read_clock(CLOCK_MONOTONIC);
    const double processor = read_clock(CLOCK_PROCESS_CPUTIME_ID);
    int failed = 0;
    for (int repeat = 0; repeat < repeats && !failed; repeat++) {
        failed = hbem_assemble(context, test->screen, test->options, WAVENUMBER, matrix) != HBEM_OK;
    }
    printf("{\"wall\": %g, \"processor\": %g}\n", read_clock(CLOCK_MONOTONIC) - wall,
           read_clock(CLOCK_PROCESS_CPUTIME_ID) - processor);
    free(matrix);
    return failed;
}

int main(int argc, char **argv) {
    hbem_context *context = NULL;
    if (argc != 5 || hbem_context_create(&context) != HBEM_OK) {
        fputs("usage: assemble SCREEN LEVEL QUAD_LEVEL|high-order REPEATS\n", stderr);
        return 2;
    }
    Case test = {0};
    const int failed =
        set_up(context, argv + 1, &test) || measure(context, &test, whole_number(argv[4]));
    if (failed) {
        fprintf(stderr, "assemble: %s\n", hbem_context_message(context));
    }
    hbem_options_free(test.options);
    hbem_screen_free(test.screen);
    hbem_context_free(context);
    return failed;
}
