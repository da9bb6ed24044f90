/* All that decides the numbers of a run, read from the command line. */
#ifndef HBEM_CLI_SOLVE_PROBLEM_PROBLEM_H
#define HBEM_CLI_SOLVE_PROBLEM_PROBLEM_H

#include "cli/solve/problem/directions.h"
#include "cli/solve/problem/discretisation.h"
#include "cli/solve/problem/scattering.h"
#include "cli/solve/problem/waves.h"

typedef struct {
    Pool pool;
    hbem_screen *screen;
    int ambient;
    Scattering scattering;
    NumberList wavenumbers;
    NumberList frequencies; /* empty unless they gave the wavenumbers */
    double least_k, greatest_k;
    WaveList waves;
    Discretisation discretisation;
    hbem_options *options;
    FarFieldDirections directions;
    PointList points; /* the field points; empty for no near field */
    Grid grid;        /* without axes unless the points are a grid */
} Problem;

/* The problem starts zeroed. Free it even after a failure. */
Status problem_read(Context *context, const Arguments *arguments, Problem *problem);
void problem_free(Problem *problem);

/* Waves first to first + count - 1, for the library. Free them even after a failure. */
Status problem_waves(Context *context, const Problem *problem, size_t first, size_t count,
                     hbem_waves **waves);

/* The complex values that one wave gives: the far, scattered and total fields. */
size_t values_per_wave(const Problem *problem);

/* The largest k times the screen's diameter. */
double problem_size(const Problem *problem);

/* A wavenumber as the user gave it: "k = 20" or "1000 Hz". */
typedef struct {
    char text[32];
} Pitch;

Pitch problem_pitch(const Problem *problem, size_t index);
/* "wavenumbers" or "frequencies", whichever were given. */
const char *problem_pitches(const Problem *problem);

#endif
