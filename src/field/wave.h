/* Incident fields. */
#ifndef HBEM_FIELD_WAVE_H
#define HBEM_FIELD_WAVE_H

#include "field/problem.h"

typedef enum { WAVE_PLANE, WAVE_SOURCE, WAVE_CALLBACK } WaveKind;

/* In the user's coordinates. At k = 0 a plane wave is the constant 1. */
typedef struct {
    WaveKind kind;
    double vector[MAX_AMBIENT]; /* a unit direction, or the source's position */
    hbem_field_callback field;
    void *user;
    double amplitude; /* of a callback on the screen, once a solution for the limit has found it */
} Wave;

typedef struct {
    size_t count;
    const Wave *items;
} Waves;

/* At points in the user's coordinates. NaN at a source. */
Status wave_at_points(Context *context, int ambient, double wavenumber, const Wave *wave,
                      size_t count, const double *points, double complex *values);

/* On a cloud in the frame of a piece, which `map` takes to the shape's frame. */
Status wave_on_cloud(Context *context, const Problem *problem, const Wave *wave,
                     const Similarity *map, const Cloud *cloud, double complex *values);

/* e^(ik direction . x) = phase e^(i wavevector . y), for y in the shape's frame. */
double complex plane_wave_in_frame(const Problem *problem, const double *direction,
                                   double *wavevector);

#endif
