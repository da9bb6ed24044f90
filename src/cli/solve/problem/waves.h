/* The incident waves, numbered in the order of their options. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_WAVES_H
#define HBEM_CLI_SOLVE_PROBLEM_WAVES_H

#include "cli/pictures/picture_run.h"
#include "cli/solve/problem/angles.h"

/* A plane wave's vector has length 1. */
typedef PictureWave Wave;

typedef struct {
    size_t count, capacity;
    Wave *items;
    Angles *origins; /* where each plane wave comes from */
    /* Of --direction-theta and --direction-phi; empty unless those give all the waves. */
    NumberList theta, phi;
} WaveList;

/* The list starts zeroed. Free it even after a failure. */
Status waves_read(Context *context, const Arguments *arguments, Pool *pool, int ambient,
                  WaveList *waves);
void waves_free(WaveList *waves);

#endif
