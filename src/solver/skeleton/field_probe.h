/* Nothing is known of a caller's own field. So it is tried on a piece: it is smooth there if its
 * values on a skeleton give those on the rest of the piece, as a distant source's do. */
#ifndef HBEM_SOLVER_SKELETON_FIELD_PROBE_H
#define HBEM_SOLVER_SKELETON_FIELD_PROBE_H

#include "field/wave.h"

/* A far field averages the residual, but a close point feels it in full. With this part of the
 * tolerance, a smooth field's is below a tenth of that. */
static const double pointwise_probe = 0.01;

/* A probe for each shape and size that has been tried. */
typedef struct {
    const Problem *problem;
    double tolerance;
    struct Probe *items;
    size_t count, capacity;
    Pool pool;
} Probes;

typedef struct {
    double modulus;  /* the field's mean */
    double residual; /* the largest of its interpolant, beyond the noise */
} FieldSample;

Probes probes_start(const Problem *problem, double tolerance);
void probes_free(Probes *probes);

/* The residual that comes from rounding the points, for a field with these values on a piece. */
double sampling_noise(const Problem *problem, double size, size_t count,
                      const double complex *values);

/* On the piece that `map` takes into the whole shape's frame. */
Status probe_field(Context *context, Probes *probes, const Wave *wave, const Shape *shape,
                   const Similarity *map, FieldSample *sample);

/* The residual is relative to the field on the piece, or to the scale if that is larger. */
bool is_rough(const Probes *probes, const FieldSample *sample, double scale);

#endif
