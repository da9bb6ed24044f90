/* The Green's function made band-limited, as in Ewald's splitting. Beyond a gap it is Phi itself.
 * Within, its real part is smoothed, so that its spectrum ends at k + beta / gap. */
#ifndef HBEM_FIELD_GRID_SMOOTH_KERNEL_H
#define HBEM_FIELD_GRID_SMOOTH_KERNEL_H

#include "core/complex_number.h"
#include "kernel/kernel.h"

typedef struct {
    int ambient;
    Kernel green;
    double gap;
    double beta;        /* e^-beta of the spectrum is left beyond its end */
    size_t piece_count; /* of the table within the gap */
    double *table;      /* Chebyshev coefficients, piece by piece */
} SmoothKernel;

/* Without its table, which smooth_kernel_tabulate adds. The wavenumber is positive. */
SmoothKernel smooth_kernel_of(int ambient, double wavenumber, double gap, double tolerance);
Status smooth_kernel_tabulate(Context *context, Pool *pool, SmoothKernel *kernel);

double smooth_kernel_bandwidth(const SmoothKernel *kernel);

/* Spoils distances of 0. */
void smooth_kernel_values(const SmoothKernel *kernel, size_t count, double *distances,
                          double complex *values);

/* From a point to each of a cloud's, with room for the distances. */
void smooth_kernel_row(const SmoothKernel *kernel, const double *point, const Cloud *cloud,
                       double *distances, double complex *values);

#endif
