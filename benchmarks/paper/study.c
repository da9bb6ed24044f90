#include "study.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>

/* A relative error below this is rounding, and says nothing of the rate. */
static const double rounding = 32 * DBL_EPSILON;
/* The share by which a fitted rate may differ from the predicted one. */
static const double rate_allowance = 0.1;

void require(const hbem_context *context, hbem_status status) {
    if (status != HBEM_OK) {
        fprintf(stderr, "paper: %s\n", context ? hbem_context_message(context) : "out of memory");
        exit(EXIT_FAILURE);
    }
}

FILE *open_table(const Study *study, const char *name, const char *header) {
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s.csv", study->folder, name);
    FILE *table = length < PATH_MAX ? fopen(path, "w") : NULL;
    if (!table) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    fprintf(table, "%s\n", header);
    return table;
}

void close_table(FILE *table) {
    if (ferror(table) || fclose(table) != 0) {
        perror("paper: cannot write a table");
        exit(EXIT_FAILURE);
    }
}

hbem_screen *load_screen(const Study *study, const char *name, double rho) {
    char setting[LABEL_CAPACITY];
    snprintf(setting, sizeof setting, "rho=%.17g", rho);
    const char *settings[] = {rho > 0 ? setting : NULL, NULL};
    hbem_screen *screen = NULL;
    require(study->context, hbem_screen_load(study->context, name, settings, &screen));
    return screen;
}

hbem_options *level_options(const Study *study, int level) {
    hbem_options *options = NULL;
    require(study->context, hbem_options_create(study->context, &options));
    require(study->context, hbem_options_set_level(options, level));
    return options;
}

void add_point(Curve *curve, double h, hbem_integral integral) {
    curve->nodes[curve->count] = integral.nodes;
    curve->h[curve->count] = h;
    curve->values[curve->count] = value_of(integral);
    curve->errors[curve->count++] = cabs(value_of(integral) - curve->reference);
}

double fit_slope(size_t count, const double *x, const double *y) {
    double mean = 0;
    for (size_t i = 0; i < count; i++) {
        mean += x[i] / (double)count;
    }
    double covariance = 0;
    double variance = 0;
    for (size_t i = 0; i < count; i++) {
        covariance += (x[i] - mean) * y[i];
        variance += (x[i] - mean) * (x[i] - mean);
    }
    return count > 1 ? covariance / variance : NAN;
}

void print_heading(const char *title) {
    printf("\n%-48s %10s %10s\n", title, "predicted", "observed");
}

static const char *verdict(Study *study, bool agrees) {
    study->disagreements += agrees ? 0 : 1;
    return agrees ? "ok" : "DISAGREES";
}

void compare(Study *study, const char *label, double predicted, double observed, double allowed,
             const char *remark) {
    printf("  %-46s %10.3f %10.3f  %s%s\n", label, predicted, observed,
           verdict(study, fabs(observed - predicted) <= allowed), remark);
    fflush(stdout);
}

void compare_count(Study *study, const char *label, double published, double count) {
    printf("  %-46s %10.0f %10.0f  %s\n", label, published, count,
           verdict(study, count == published));
}

/* The error from touching points falls at almost the rate of the h^2 term, and a plain fit of their
 * sum gives neither. Second differences over levels cancel that term, and the reference too. */
static double fit_contact_rate(const Curve *curve) {
    double x[MAX_POINTS] = {0};
    double y[MAX_POINTS] = {0};
    const double complex *values = curve->values;
    const double shrink = pow(curve->h[1] / curve->h[0], 2);
    for (size_t i = 0; i + 2 < curve->count; i++) {
        x[i] = log(curve->nodes[i]);
        y[i] = log(cabs(values[i + 2] - values[i + 1] - shrink * (values[i + 1] - values[i])));
    }
    return -fit_slope(curve->count - 2, x, y);
}

void report_curve(Study *study, FILE *table, const Curve *curve) {
    const double size = cabs(curve->reference);
    double x[MAX_POINTS] = {0};
    double y[MAX_POINTS] = {0};
    size_t fitted = 0;
    double log_constant = 0;
    for (; fitted < curve->count && curve->errors[fitted] > rounding * size; fitted++) {
        x[fitted] = log(curve->nodes[fitted]);
        y[fitted] = log(curve->errors[fitted]);
        log_constant += y[fitted] + curve->rate * x[fitted];
    }
    for (size_t i = 0; i < curve->count; i++) {
        const double predicted =
            exp(log_constant / (double)fitted - curve->rate * log(curve->nodes[i]));
        fprintf(table, "%s,%.17g,%.17g,%.17g,%.17g,%.17g,%d\n", curve->label, curve->nodes[i],
                curve->h[i], curve->errors[i], curve->errors[i] / size, predicted, i < fitted);
    }
    char remark[2 * LABEL_CAPACITY] = "";
    if (curve->contact_rate > 0) {
        snprintf(remark, sizeof remark, " (touching: less the h^2 term; with it, %.3f for %.3f)",
                 -fit_slope(fitted, x, y), curve->rate);
        compare(study, curve->label, curve->contact_rate, fit_contact_rate(curve),
                rate_allowance * curve->contact_rate, remark);
        return;
    }
    if (fitted < curve->count) {
        snprintf(remark, sizeof remark, " (%zu of %zu points left out: at rounding error)",
                 curve->count - fitted, curve->count);
    }
    compare(study, curve->label, curve->rate, -fit_slope(fitted, x, y),
            rate_allowance * curve->rate, remark);
}
