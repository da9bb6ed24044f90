/* In space the real part becomes W(r / gap) cos(kr) / (4 pi r), with W Kaiser's odd step. The
 * numerator is odd and band-limited, so the quotient is band-limited in space. The plane's Green's
 * function is the integral of that of space along a line, and is smoothed by the same integral. */
#include "field/grid/smooth_kernel.h"

#include <math.h>

#include "field/grid/kaiser.h"

/* Across a piece the fastest wave turns by piece_phase, and so many terms leave 1e-15 of it. */
enum { TERMS = 10 };
static const double piece_phase = 0.5;
/* Steps of the trapezium rule along the line, for each radian that its integrand turns. */
static const double steps_per_radian = 0.5;
/* In gaps. The imaginary part has its limit there, and the real part is still finite. */
static const double least_distance = 1e-20;

SmoothKernel smooth_kernel_of(int ambient, double wavenumber, double gap, double tolerance) {
    return (SmoothKernel){ambient, kernel_green(ambient, wavenumber), gap, -log(tolerance), 0,
                          NULL};
}

double smooth_kernel_bandwidth(const SmoothKernel *kernel) {
    return kernel->green.wavenumber + kernel->beta / kernel->gap;
}

static double tabulated(const SmoothKernel *kernel, double distance) {
    const double place = distance / kernel->gap * (double)kernel->piece_count;
    const size_t piece = (size_t)fmin(place, (double)kernel->piece_count - 1);
    const double *coefficients = kernel->table + piece * TERMS;
    const double x = 2 * (place - (double)piece) - 1;
    double later = 0;
    double sum = 0;
#pragma GCC unroll 16
    for (int j = TERMS - 1; j > 0; j--) { /* Clenshaw's recurrence */
        const double next = coefficients[j] - later + 2 * x * sum;
        later = sum;
        sum = next;
    }
    return coefficients[0] - later + x * sum;
}

static double space_value(const SmoothKernel *kernel, const SmoothKernel *unused, double distance) {
    (void)unused;
    return kaiser_step(kernel->beta, distance / kernel->gap) *
           cos(kernel->green.wavenumber * distance) / (4 * M_PI * distance);
}

/* Along the line r = distance cosh(t). The integrand is even in t, and dies smoothly at the gap. */
static double plane_value(const SmoothKernel *kernel, const SmoothKernel *space, double distance) {
    const double end = acosh(kernel->gap / distance);
    const size_t steps =
        (size_t)ceil(steps_per_radian * smooth_kernel_bandwidth(kernel) * kernel->gap * (1 + end));
    double removed = 0;
    for (size_t i = 0; i < steps; i++) {
        const double r = distance * cosh(end * (double)i / (double)steps);
        removed += (i == 0 ? 0.5 : 1) *
                   (cos(kernel->green.wavenumber * r) - 4 * M_PI * r * tabulated(space, r));
    }
    double complex whole = 0;
    kernel_values(&kernel->green, 1, &distance, &whole);
    return creal(whole) - removed * end / (2 * M_PI * (double)steps);
}

typedef double (*Value)(const SmoothKernel *kernel, const SmoothKernel *space, double distance);

static Status fill_table(Context *context, Pool *pool, Value value, SmoothKernel *kernel) {
    const SmoothKernel space = *kernel;
    kernel->table = pool_allocate(context, pool, kernel->piece_count, TERMS * sizeof(double));
    if (!kernel->table) {
        return HBEM_OUT_OF_MEMORY;
    }
#pragma omp parallel for schedule(dynamic)
    for (size_t piece = 0; piece < kernel->piece_count; piece++) {
        for (int i = 0; i < TERMS; i++) {
            const double angle = M_PI * (i + 0.5) / (double)TERMS;
            const double place = (double)piece + (1 + cos(angle)) / 2;
            const double sample =
                value(kernel, &space, place * kernel->gap / (double)kernel->piece_count);
            for (int j = 0; j < TERMS; j++) {
                kernel->table[piece * TERMS + (size_t)j] +=
                    (j == 0 ? 1 : 2) * sample * cos(j * angle) / (double)TERMS;
            }
        }
    }
    return HBEM_OK;
}

Status smooth_kernel_tabulate(Context *context, Pool *pool, SmoothKernel *kernel) {
    kernel->piece_count = (size_t)ceil(smooth_kernel_bandwidth(kernel) * kernel->gap / piece_phase);
    TRY(fill_table(context, pool, space_value, kernel));
    return kernel->ambient == 2 ? fill_table(context, pool, plane_value, kernel) : HBEM_OK;
}

void smooth_kernel_values(const SmoothKernel *kernel, size_t count, double *distances,
                          double complex *values) {
    for (size_t i = 0; i < count; i++) {
        distances[i] = distances[i] > 0 ? distances[i] : least_distance * kernel->gap;
    }
    kernel_values(&kernel->green, count, distances, values);
    for (size_t i = 0; i < count; i++) {
        if (distances[i] < kernel->gap) {
            values[i] = CMPLX(tabulated(kernel, distances[i]), cimag(values[i]));
        }
    }
}

void smooth_kernel_row(const SmoothKernel *kernel, const double *point, const Cloud *cloud,
                       double *distances, double complex *values) {
    const double *axes[MAX_AMBIENT];
    double centre[MAX_AMBIENT];
    for (int a = 0; a < MAX_AMBIENT; a++) { /* the first axis stands in for those that it lacks */
        axes[a] = cloud->coordinates + (a < cloud->n ? (size_t)a * cloud->stride : 0);
        centre[a] = point[a < cloud->n ? a : 0];
    }
    const double counts[MAX_AMBIENT] = {1, cloud->n > 1, cloud->n > 2};
#pragma omp simd
    for (size_t i = 0; i < cloud->count; i++) {
        const double x = axes[0][i] - centre[0];
        const double y = axes[1][i] - centre[1];
        const double z = axes[2][i] - centre[2];
        distances[i] = sqrt(x * x + counts[1] * y * y + counts[2] * z * z);
    }
    smooth_kernel_values(kernel, cloud->count, distances, values);
}
