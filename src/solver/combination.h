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

/* An error that falls by r a solve leaves r / (1 - r) of the last difference. The methods make r at
 * most 1/3. This allows for 3/8, and `make bench-estimates` checks it. */
static const double remaining_difference = 0.6;

/* The last of two systems or more, judged by its difference from the one before. */
static inline Combination combine_last(size_t count) {
    Combination combination = {0};
    combination.value.of[count - 1] = 1;
    combination.uncertainty.of[count - 1] = remaining_difference;
    combination.uncertainty.of[count - 2] = -remaining_difference;
    return combination;
}

#endif
