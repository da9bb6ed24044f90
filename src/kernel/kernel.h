/* Radial kernels on batches of points, in the best instruction set that the processor has.
 * Nothing here allocates or starts threads. Two clouds in one call have the same n.
 * Distances between points come from their squares, so they must lie in about [1e-150, 1e150].
 * At r = 0 only the remainders are finite. */
#ifndef HBEM_KERNEL_KERNEL_H
#define HBEM_KERNEL_KERNEL_H

#include <complex.h>

#include "geometry/cloud.h"
#include "kernel/definition.h"

/* Phi_t: log r for t = 0, and r^-t otherwise. */
Kernel kernel_power(double t);
/* The Green's function of R^2 or R^3. For k = 0 it is -log(r) / (2 pi) or 1 / (4 pi r). */
Kernel kernel_green(int ambient, double wavenumber);
/* kernel_green at k > 0, less that at k = 0. */
Kernel kernel_remainder(int ambient, double wavenumber);
/* r -> kernel(scale r): the kernel within the frame of a piece of that size. */
Kernel kernel_at_scale(const Kernel *kernel, double scale);

/* values[i] = kernel(distances[i]) */
void kernel_values(const Kernel *kernel, size_t count, const double *distances,
                   double complex *values);
/* values[j] = kernel(|point - y_j|), for exactly the cloud's count. The point has the cloud's n
 * coordinates and lies `height` away from the cloud's space. */
void kernel_row(const Kernel *kernel, const double *point, double height, const Cloud *cloud,
                double complex *values);
/* The same for the real part alone. */
void kernel_row_real(const Kernel *kernel, const double *point, double height, const Cloud *cloud,
                     double *values);
/* values[j] = sum over i of w_i kernel(|x_i - y_j|), for sources x and targets y. */
void kernel_potentials(const Kernel *kernel, const Cloud *sources, const Cloud *targets,
                       double complex *values);
/* The sum of w_i w'_j kernel(|x_i - y_j|). Fastest with the larger cloud second. */
double complex kernel_pair_sum(const Kernel *kernel, const Cloud *first, const Cloud *second);

/* values[j] = e^(i wavevector . y_j). The kernel only chooses the instruction set. */
void kernel_phases(const Kernel *kernel, const double *wavevector, const Cloud *cloud,
                   double complex *values);

/* Pair sums of the terms of a Green's function's series in k, for j below count <= MAX_MOMENTS.
 * KERNEL_SPHERICAL: moments[j] of r^(j-1). KERNEL_HANKEL, count even: moments[2j] of r^(2j) log r
 * and moments[2j+1] of r^(2j). The kernel's other fields play no part. */
void kernel_moments(const Kernel *kernel, const Cloud *first, const Cloud *second, size_t count,
                    double *moments);

const char *kernel_instruction_set(void);
/* Refuses an HBEM_ISA that is unknown, or that the processor lacks. */
Status kernel_check_instruction_set(Context *context);

#endif
