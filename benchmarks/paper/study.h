/* The numerical experiments of Gibbs, Hewett and Moiola, through the public API. */
#ifndef HBEM_BENCHMARKS_PAPER_STUDY_H
#define HBEM_BENCHMARKS_PAPER_STUDY_H

#include <complex.h>
#include <stdbool.h>
#include <stdio.h>

#include "hbem.h"

enum { MAX_POINTS = 16, LABEL_CAPACITY = 64 };

typedef struct {
    hbem_context *context;
    const char *folder;
    int disagreements;
} Study;

/* The errors of one rule on one screen, which should fall like nodes^-rate. */
typedef struct {
    char label[LABEL_CAPACITY];
    double rate;
    double contact_rate; /* of a further error from points where pieces touch, or 0 */
    double complex reference;
    size_t count;
    double complex values[MAX_POINTS];
    double nodes[MAX_POINTS], h[MAX_POINTS], errors[MAX_POINTS];
} Curve;

/* These end the program on failure. */
void require(const hbem_context *context, hbem_status status);
FILE *open_table(const Study *study, const char *name, const char *header);
void close_table(FILE *table);
/* With its parameter rho, unless that is 0. */
hbem_screen *load_screen(const Study *study, const char *name, double rho);
hbem_options *level_options(const Study *study, int level);

static inline double complex value_of(hbem_integral integral) {
    return integral.value.re + integral.value.im * I;
}

void add_point(Curve *curve, double h, hbem_integral integral);

/* The least-squares slope of y against x. */
double fit_slope(size_t count, const double *x, const double *y);

void print_heading(const char *title);
/* Prints a row of the table, and counts a disagreement. */
void compare(Study *study, const char *label, double predicted, double observed, double allowed,
             const char *remark);
void compare_count(Study *study, const char *label, double published, double count);

#define CURVE_HEADER "curve,nodes,h,absolute_error,relative_error,predicted_error,fitted"

/* Fits the curve's rate, compares it with the predicted one, and writes its rows. */
void report_curve(Study *study, FILE *table, const Curve *curve);

void study_cantor_sets(Study *study);
void study_cantor_dusts(Study *study);
void study_vanishing_gap(Study *study);
void study_interval(Study *study);
void study_examples(Study *study);
void study_meshes(Study *study);
void study_snowflake(Study *study);
void study_six_dimensions(Study *study);

/* The snowflake's measure in the experiments on the chaos game. */
void set_snowflake_weights(const Study *study, hbem_options *options);

#endif
