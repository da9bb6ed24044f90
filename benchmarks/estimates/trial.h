/* One seeded problem, and what solving it twice shows of its error estimate. */
#ifndef HBEM_BENCHMARKS_ESTIMATES_TRIAL_H
#define HBEM_BENCHMARKS_ESTIMATES_TRIAL_H

#include <stdbool.h>
#include <stdint.h>

#include "hbem.h"
#include "solver/method.h"

enum {
    MOST_TARGETS = 24,
    PAIRED_DIRECTIONS = 16,
    SCREEN_TEXT_CAPACITY = 4096,
    METHOD_NAME_CAPACITY = 32
};

typedef enum {
    FAR_FIELD,
    ONE_DIRECTION,
    NEAR_POINTS,
    ONE_POINT,
    CLOSE_SOURCE, /* its far field */
    CAPACITY,
    /* For media, these stand in for the capacity and the one point. */
    INNER_POINTS,
    INNER_SOURCE, /* its field at points close to it */
    /* The worst of many waves, each seen in many directions, all asked for one at a time. */
    WORST_PLANE_WAVE,
    WORST_SOURCE,
    OUTPUT_COUNT
} Output;

typedef struct {
    const char *family;
    char screen[SCREEN_TEXT_CAPACITY]; /* a bundled name, or YAML on one line */
    int ambient;
    double wavenumber, tolerance;
    const struct TopSolver *top; /* of the solve under test; likewise */
    double max_memory;           /* of the solve under test; 0 for the context's */
    Output output;
    size_t wave_count;
    double waves[3 * PAIRED_DIRECTIONS]; /* directions or sources */
    bool is_own_field; /* the waves are multipoles in the plane, given as callbacks */
    int order;         /* theirs */
    size_t target_count;
    double targets[3 * MOST_TARGETS]; /* directions or points */
    const Method *method, *reference; /* NULL for the library's choice */
    bool is_reference;
} Trial;

typedef struct {
    char method[METHOD_NAME_CAPACITY];
    double estimate;
    double error;      /* the difference from the reference */
    double doubt;      /* the reference's own estimate */
    double truncation; /* that part of a multiscale estimate; NaN for other methods */
} Verdict;

static inline bool trial_has_points(const Trial *trial) {
    return trial->output == NEAR_POINTS || trial->output == ONE_POINT ||
           trial->output == INNER_POINTS || trial->output == INNER_SOURCE;
}

static inline bool trial_has_source(const Trial *trial) {
    return trial->output == CLOSE_SOURCE || trial->output == INNER_SOURCE ||
           trial->output == WORST_SOURCE;
}

static inline bool trial_is_scan(const Trial *trial) {
    return trial->output == WORST_PLANE_WAVE || trial->output == WORST_SOURCE;
}

hbem_status trial_screen(hbem_context *context, const Trial *trial, hbem_screen **screen);
/* The same index and seed always give the same trial. A scan has only the last two outputs. */
hbem_status trial_draw(hbem_context *context, uint64_t seed, size_t index, bool is_scan,
                       Trial *trial);
hbem_status trial_judge(hbem_context *context, const Trial *trial, Verdict *verdict);

#endif
