/* The time that a sweep will take, from that of its finished wavenumbers. The solvers' own plans
 * are too rough for this: in the limit h -> 0 they cannot know how far a solve will refine. */
#ifndef HBEM_CLI_SOLVE_SWEEP_FORECAST_H
#define HBEM_CLI_SOLVE_SWEEP_FORECAST_H

#include <stddef.h>

typedef struct {
    double k;
    double seconds; /* 0 until it is finished */
} Timing;

/* The sum of all the times, or NaN while too little is known. The first `warm_up` include work that
 * the others share. */
double forecast_seconds(size_t count, const Timing *timings, size_t warm_up);

#endif
