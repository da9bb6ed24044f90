/* The loops over points, which each loops_*.c compiles into the table that it names LOOPS.
 *
 * The lanes beyond a cloud's last point repeat the first lane, with no weight. So whatever lies in
 * the padding can neither reach a result nor choose a branch, which would change the rounding. */
#ifndef HBEM_KERNEL_VECTOR_LOOPS_H
#define HBEM_KERNEL_VECTOR_LOOPS_H

#include "kernel/loops.h"
#include "kernel/radial.h"

_Static_assert(LANES <= CLOUD_PADDING, "a cloud's last vector must lie within its padding");

/* Calls a loop with the kind as a constant. */
#define FOR_KIND(kind, loop, ...)                                                                  \
    switch (kind) {                                                                                \
        KIND_CASE(KERNEL_LOG, loop, __VA_ARGS__)                                                   \
        KIND_CASE(KERNEL_INVERSE, loop, __VA_ARGS__)                                               \
        KIND_CASE(KERNEL_POWER, loop, __VA_ARGS__)                                                 \
        KIND_CASE(KERNEL_HANKEL, loop, __VA_ARGS__)                                                \
        KIND_CASE(KERNEL_SPHERICAL, loop, __VA_ARGS__)                                             \
        KIND_CASE(KERNEL_HANKEL_REST, loop, __VA_ARGS__)                                           \
        KIND_CASE(KERNEL_SPHERICAL_REST, loop, __VA_ARGS__)                                        \
    }
#define KIND_CASE(kind, loop, ...)                                                                 \
    case kind:                                                                                     \
        loop(kind, __VA_ARGS__);                                                                   \
        break;

INLINE size_t lanes_from(size_t first, size_t count) {
    return count - first < LANES ? count - first : LANES;
}

INLINE void load_points(int n, const Cloud *cloud, size_t first, size_t lanes, Vector *points) {
#pragma GCC unroll 3
    for (int a = 0; a < n; a++) {
        const double *coordinates = cloud->coordinates + (size_t)a * cloud->stride + first;
        points[a] = vector_load_first(coordinates, lanes, coordinates[0]);
    }
}

INLINE Vector squared_distances(int n, const double *point, size_t stride, const Vector *points,
                                double height) {
    Vector sum = BROADCAST(height * height);
#pragma GCC unroll 3
    for (int a = 0; a < n; a++) {
        const Vector difference = points[a] - point[(size_t)a * stride];
        sum += difference * difference;
    }
    return sum;
}

INLINE Vector distances_to(int n, const double *point, size_t stride, const Vector *points,
                           double height) {
    if (n == 1 && height == 0) {
        return vector_abs(points[0] - point[0]);
    }
    return vector_sqrt(squared_distances(n, point, stride, points, height));
}

INLINE void values_loop(KernelKind kind, const Kernel *kernel, size_t count,
                        const double *distances, double complex *values) {
    const Radial radial = radial_of(kind, kernel);
    for (size_t j = 0; j < count; j += LANES) {
        const size_t lanes = lanes_from(j, count);
        Vector r = BROADCAST(distances[j]);
        if (lanes == LANES) {
            r = vector_load(distances + j);
        } else {
            memcpy(&r, distances + j, lanes * sizeof *distances);
        }
        const ComplexVector value = radial_finish(&radial, radial_values(kind, &radial, r), 1);
        vector_store_complex(value, lanes, values + j);
    }
}

static void values(const Kernel *kernel, size_t count, const double *distances,
                   double complex *results){
    FOR_KIND(kernel->kind, values_loop, kernel, count, distances, results)}

INLINE ComplexVector sum_over_sources(KernelKind kind, int n, const Radial *radial,
                                      const Interaction *sources, const Vector *points) {
    ComplexVector sum = {0};
    for (size_t i = 0; i < sources->count; i++) {
        const Vector r =
            distances_to(n, sources->coordinates + i, sources->stride, points, sources->height);
        const ComplexVector value = radial_values(kind, radial, r);
        sum.re += sources->weights[i] * value.re;
        if (!is_real(kind)) {
            sum.im += sources->weights[i] * value.im;
        }
    }
    return sum;
}

INLINE void interaction_loop(KernelKind kind, int n, const Kernel *kernel,
                             const Interaction *interaction) {
    /* Copies, which the compiler knows that no store can change. */
    const Interaction job = *interaction;
    const Cloud targets = *job.targets;
    const Radial radial = radial_of(kind, kernel);

    double weight = 0;
    for (size_t i = 0; i < job.count && radial.offset != 0; i++) {
        weight += job.weights[i];
    }
    ComplexVector total = {0};
    for (size_t j = 0; j < targets.count; j += LANES) {
        const size_t lanes = lanes_from(j, targets.count);
        Vector points[MAX_DIMENSION];
        load_points(n, &targets, j, lanes, points);
        const ComplexVector potential =
            radial_finish(&radial, sum_over_sources(kind, n, &radial, &job, points), weight);
        if (job.values != NULL) {
            vector_store_complex(potential, lanes, job.values + j);
        } else if (job.real_parts != NULL) {
            vector_store(potential.re, lanes, job.real_parts + j);
        } else {
            const Vector weights = vector_load_first(targets.weights + j, lanes, 0);
            total.re += weights * potential.re;
            total.im += weights * potential.im;
        }
    }
    if (job.weighted_sum != NULL) {
        *job.weighted_sum = __builtin_complex(vector_sum(total.re), vector_sum(total.im));
    }
}

static void interact(const Kernel *kernel, const Interaction *interaction) {
    const int n = interaction->targets->n;
    if (n == 1) {
        FOR_KIND(kernel->kind, interaction_loop, 1, kernel, interaction)
    } else if (n == 2) {
        FOR_KIND(kernel->kind, interaction_loop, 2, kernel, interaction)
    } else if (n == 3) {
        FOR_KIND(kernel->kind, interaction_loop, 3, kernel, interaction)
    } else {
        FOR_KIND(kernel->kind, interaction_loop, n, kernel, interaction)
    }
}

static void phases(const double *wavevector, const Cloud *cloud, double complex *results) {
    for (size_t j = 0; j < cloud->count; j += LANES) {
        const size_t lanes = lanes_from(j, cloud->count);
        Vector points[MAX_DIMENSION];
        load_points(cloud->n, cloud, j, lanes, points);
        Vector angle = {0};
        for (int a = 0; a < cloud->n; a++) {
            angle += wavevector[a] * points[a];
        }
        vector_store_complex(vector_phase(angle), lanes, results + j);
    }
}

/* Sources whose powers are raised side by side, to hide the latency of each multiplication. */
enum { MOMENT_SOURCES = 4 };

/* For both kinds the even moments are those of s(r) r^(2j), with s the static kernel, and the odd
 * ones those of r^(2j). Adds the terms of the sources from `start` at one vector of targets. */
INLINE void add_moments(KernelKind kind, const Cloud *sources, size_t start, const Vector *points,
                        Vector weights, size_t count, Vector *sums) {
    Vector squares[MOMENT_SOURCES] = {0}, statics[MOMENT_SOURCES] = {0};
    Vector powers[MOMENT_SOURCES] = {0};
#pragma GCC unroll 4
    for (size_t i = 0; i < MOMENT_SOURCES; i++) {
        if (start + i < sources->count) {
            squares[i] = squared_distances(sources->n, sources->coordinates + start + i,
                                           sources->stride, points, 0);
            statics[i] =
                kind == KERNEL_HANKEL ? 0.5 * vector_log(squares[i]) : 1 / vector_sqrt(squares[i]);
            powers[i] = sources->weights[start + i] * weights;
        }
    }
    for (size_t j = 0; j < count; j += 2) {
#pragma GCC unroll 4
        for (size_t i = 0; i < MOMENT_SOURCES; i++) {
            sums[j] += powers[i] * statics[i];
            sums[j + 1] += powers[i];
            powers[i] *= squares[i];
        }
    }
}

static void moments(KernelKind kind, const Cloud *first, const Cloud *second, size_t count,
                    double *results) {
    Vector sums[MAX_MOMENTS];
    memset(sums, 0, (count + count % 2) * sizeof *sums);
    for (size_t j = 0; j < second->count; j += LANES) {
        const size_t lanes = lanes_from(j, second->count);
        const Vector weights = vector_load_first(second->weights + j, lanes, 0);
        Vector points[MAX_DIMENSION];
        load_points(first->n, second, j, lanes, points);
        for (size_t i = 0; i < first->count; i += MOMENT_SOURCES) {
            add_moments(kind, first, i, points, weights, count, sums);
        }
    }
    for (size_t j = 0; j < count; j++) {
        results[j] = vector_sum(sums[j]);
    }
}

const KernelLoops LOOPS = {values, interact, phases, moments};

#endif
