/* Usage: estimates [--scan] TABLE COUNT [FIRST [SEED]]
 * Judges trials FIRST to FIRST + COUNT - 1, writes a row for each, and sums them up by method. It
 * fails if an estimate is below its error, or if a trial cannot be solved. A scan takes the worst
 * of many waves and directions from each trial, and so finds the least ratio, but no typical one.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "trial.h"

static const double memory_limit = 2e9;
/* A reference with a larger part of the estimate than this cannot tell the error. */
static const double most_doubt = 0.25;

static const char *const output_names[OUTPUT_COUNT] = {
    "far field", "one direction", "near points",  "one point",  "close source",
    "capacity",  "inner points",  "inner source", "worst wave", "worst source"};

typedef struct {
    size_t count, first, seed;
    bool is_scan;
} Plan;

static bool is_conclusive(const Verdict *verdict) {
    return verdict->doubt <= most_doubt * verdict->estimate;
}

static bool is_underestimate(const Verdict *verdict) {
    return !(verdict->error <= verdict->estimate + (is_conclusive(verdict) ? 0 : verdict->doubt));
}

static void print_vectors(const char *name, size_t count, int ambient, const double *vectors) {
    printf("    %s:", name);
    for (size_t i = 0; i < count * (size_t)ambient; i++) {
        printf("%c%.17g", i % (size_t)ambient == 0 ? ' ' : ',', vectors[i]);
    }
    printf("\n");
}

static void describe(const Trial *trial) {
    printf("    screen: %s\n    ambient %d, k %.17g, tolerance %.17g, memory %.17g\n",
           trial->screen, trial->ambient, trial->wavenumber, trial->tolerance,
           trial->max_memory > 0 ? trial->max_memory : memory_limit);
    if (trial->is_own_field) {
        printf("    a multipole of order %d, as a callback\n", trial->order);
    }
    print_vectors(trial_has_source(trial) || trial->is_own_field ? "source" : "direction",
                  trial->wave_count, trial->ambient, trial->waves);
    print_vectors("targets", trial->target_count, trial->ambient, trial->targets);
}

/* Returns whether it passed. A trial that cannot be solved leaves a verdict that is not conclusive.
 */
static bool run_trial(hbem_context *context, const Plan *plan, size_t index, FILE *table,
                      Verdict *verdict) {
    const clock_t start = clock();
    Trial trial;
    hbem_status status = trial_draw(context, plan->seed, index, plan->is_scan, &trial);
    if (status == HBEM_OK) {
        status = trial_judge(context, &trial, verdict);
    }
    printf("%4zu  %-30s %-13s ", index, trial.family, output_names[trial.output]);
    if (status != HBEM_OK) {
        printf("FAILED: %s\n", hbem_context_message(context));
        describe(&trial);
        verdict->doubt = NAN;
        return false;
    }
    const bool fails = is_underestimate(verdict);
    const char *remark = is_conclusive(verdict) ? "" : "  inconclusive";
    printf("%-13s estimate %.1e  error %.1e  %5.1f s%s\n", verdict->method, verdict->estimate,
           verdict->error, (double)(clock() - start) / CLOCKS_PER_SEC,
           fails ? "  UNDERESTIMATE" : remark);
    if (fails) {
        describe(&trial);
    }
    (void)fprintf(table, "%zu\t%s\t%s\t%s\t%.6g\t%.3e\t%.3e\t%.3e\t%.3e\t%.2e\n", index,
                  trial.family, output_names[trial.output], verdict->method, trial.wavenumber,
                  trial.tolerance, verdict->estimate, verdict->error, verdict->doubt,
                  verdict->truncation);
    return !fails;
}

static int compare_numbers(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* For one method, or with NULL for all. `ratios` is room to work in. */
static void summarise(const char *method, size_t count, const Verdict *verdicts, double *ratios) {
    size_t used = 0;
    double largest_share = NAN;
    for (const Verdict *verdict = verdicts; verdict < verdicts + count; verdict++) {
        if (is_conclusive(verdict) && (!method || strcmp(verdict->method, method) == 0)) {
            ratios[used++] = verdict->estimate / verdict->error;
            largest_share = fmax(largest_share, verdict->error / verdict->truncation);
        }
    }
    if (used == 0) {
        return;
    }
    qsort(ratios, used, sizeof *ratios, compare_numbers);
    printf("%-13s %4zu trials; estimate over error: median %.3g, least %.3g",
           method ? method : "all", used, (ratios[(used - 1) / 2] + ratios[used / 2]) / 2,
           ratios[0]);
    if (method && !isnan(largest_share)) {
        printf("; error over the truncation part: at most %.2g", largest_share);
    }
    printf("\n");
}

static size_t run_trials(hbem_context *context, const Plan *plan, FILE *table, Verdict *verdicts,
                         double *ratios) {
    const size_t count = plan->count;
    (void)fputs("trial\tfamily\toutput\tmethod\tk\ttolerance\testimate\terror\treference_estimate\t"
                "truncation\n",
                table);
    size_t failures = 0;
    for (size_t i = 0; i < count; i++) {
        failures += !run_trial(context, plan, plan->first + i, table, &verdicts[i]);
        (void)fflush(NULL);
    }
    printf("\n");
    for (size_t i = 0; i < count; i++) {
        size_t earliest = 0;
        while (strcmp(verdicts[earliest].method, verdicts[i].method) != 0) {
            earliest++;
        }
        if (earliest == i) {
            summarise(verdicts[i].method, count, verdicts, ratios);
        }
    }
    summarise(NULL, count, verdicts, ratios);
    printf("%zu of %zu trials failed\n", failures, count);
    return failures;
}

static bool read_number(const char *text, size_t *number) {
    char *end = NULL;
    *number = strtoul(text, &end, 10);
    return text[0] >= '0' && text[0] <= '9' && *end == '\0';
}

int main(int argc, char **argv) {
    Plan plan = {.seed = 1, .is_scan = argc > 1 && strcmp(argv[1], "--scan") == 0};
    argc -= plan.is_scan;
    argv += plan.is_scan;
    if (argc < 3 || argc > 5 || !read_number(argv[2], &plan.count) || plan.count == 0 ||
        (argc > 3 && !read_number(argv[3], &plan.first)) ||
        (argc > 4 && !read_number(argv[4], &plan.seed))) {
        (void)fputs("usage: estimates [--scan] TABLE COUNT [FIRST [SEED]], with whole numbers\n",
                    stderr);
        return 2;
    }
    FILE *table = fopen(argv[1], "w");
    Verdict *verdicts = calloc(plan.count, sizeof *verdicts);
    double *ratios = calloc(plan.count, sizeof *ratios);
    hbem_context *context = NULL;
    bool passed = false;
    if (table && verdicts && ratios && hbem_context_create(&context) == HBEM_OK) {
        (void)hbem_choose_blas_kernels(context);
        (void)hbem_context_set_max_memory(context, memory_limit);
        passed = run_trials(context, &plan, table, verdicts, ratios) == 0;
    } else {
        perror(table ? "estimates" : argv[1]);
    }
    hbem_context_free(context);
    free(ratios);
    free(verdicts);
    if (table && fclose(table) != 0) {
        perror(argv[1]);
        passed = false;
    }
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
