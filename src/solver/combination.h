/* How the results of successive systems make a value, and how that value is judged. */
#ifndef HBEM_SOLVER_COMBINATION_H
#define HBEM_SOLVER_COMBINATION_H

#include <stddef.h>

enum { MAX_SYSTEMS = 4, CHECK_COUNT = 2 };

/* A weighted sum of results, by system. */
typedef struct {
    double of[MAX_SYSTEMS];
} Weights;

/* The error of the value is the sum of the other four. Each of the first two is the larger of what
 * the last systems show, and what those before predict. */
typedef struct {
    Weights value, observed[CHECK_COUNT], natural[CHECK_COUNT], swing, uncertainty;
} Combination;

/* The last of two systems or more, judged by its difference from the one before. */
static inline Combination combine_last(size_t count) {
    Combination combination = {0};
    combination.value.of[count - 1] = combination.uncertainty.of[count - 1] = 1;
    combination.uncertainty.of[count - 2] = -1;
    return combination;
}

#endif
