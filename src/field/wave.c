#include "field/wave.h"

#include <math.h>
#include <stdlib.h>

#include "core/complex_number.h"

/* Grid points carry rounding, and one meant to lie on a source should count as such. */
static const double point_rounding = 1e-15;

static double dot(int n, const double *x, const double *y) {
    double sum = 0;
    for (int a = 0; a < n; a++) {
        sum += x[a] * y[a];
    }
    return sum;
}

static Status call_back(Context *context, const Wave *wave, size_t count, const double *points,
                        double complex *values) {
    if (wave->field(wave->user, count, points, (hbem_complex *)values)) {
        return FAIL(context, HBEM_CANCELLED, "cancelled by the incident field's callback");
    }
    return HBEM_OK;
}

Status wave_at_points(Context *context, int ambient, double wavenumber, const Wave *wave,
                      size_t count, const double *points, double complex *values) {
    if (wave->kind == WAVE_CALLBACK) {
        return call_back(context, wave, count, points, values);
    }
    const Kernel green = kernel_green(ambient, wavenumber);
    for (size_t i = 0; i < count; i++) {
        const double *point = points + i * (size_t)ambient;
        if (wave->kind == WAVE_PLANE) {
            values[i] = cexp(I * (wavenumber * dot(ambient, wave->vector, point)));
            continue;
        }
        const double distance = vector_distance(ambient, point, wave->vector);
        values[i] = CMPLX(NAN, NAN);
        if (distance > point_rounding * vector_norm(ambient, point)) {
            kernel_values(&green, 1, &distance, &values[i]);
        }
    }
    return HBEM_OK;
}

double complex plane_wave_in_frame(const Problem *problem, const double *direction,
                                   double *wavevector) {
    const Shape *shape = problem->shape;
    for (int a = 0; a < shape->n; a++) {
        wavevector[a] = problem_frame_wavenumber(problem) * direction[a];
    }
    return cexp(I * (problem->wavenumber * dot(shape->n, direction, shape->to_world.shift)));
}

static double complex plane_on_cloud(const Problem *problem, const Wave *wave,
                                     const Similarity *map, const Cloud *cloud,
                                     double complex *values) {
    const int n = map->n;
    double wavevector[MAX_AMBIENT] = {0};
    double local[MAX_AMBIENT] = {0};
    const double complex phase = plane_wave_in_frame(problem, wave->vector, wavevector);
    for (int a = 0; a < n; a++) {
        for (int b = 0; b < n; b++) {
            local[a] += map->ratio * map->matrix[b * n + a] * wavevector[b];
        }
    }
    kernel_phases(&problem->kernel, local, cloud, values);
    return phase * cexp(I * dot(n, wavevector, map->shift));
}

static double source_on_cloud(const Problem *problem, const Wave *wave, const Similarity *map,
                              const Cloud *cloud, double complex *values) {
    const Location source = problem_locate(problem, wave->vector);
    const Location local = location_within(map, &source);
    const Kernel kernel = kernel_at_scale(&problem->kernel, map->ratio);
    kernel_row(&kernel, local.position, local.height, cloud, values);
    return 1 / charge_scale(problem->ambient, problem->shape->to_world.ratio);
}

static Status callback_on_cloud(Context *context, const Problem *problem, const Wave *wave,
                                const Similarity *map, const Cloud *cloud, double complex *values) {
    const size_t ambient = (size_t)problem->ambient;
    double *points = allocate(context, cloud->count, ambient * sizeof *points);
    if (!points) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < cloud->count; i++) {
        double local[MAX_AMBIENT];
        double framed[MAX_AMBIENT];
        cloud_get(cloud, i, local);
        similarity_apply(map, local, framed);
        similarity_apply(&problem->shape->to_world, framed, points + i * ambient);
    }
    const Status status = call_back(context, wave, cloud->count, points, values);
    free(points);
    return status;
}

Status wave_on_cloud(Context *context, const Problem *problem, const Wave *wave,
                     const Similarity *map, const Cloud *cloud, double complex *values) {
    double complex factor = 1;
    if (wave->kind == WAVE_PLANE) {
        factor = plane_on_cloud(problem, wave, map, cloud, values);
    } else if (wave->kind == WAVE_SOURCE) {
        factor = source_on_cloud(problem, wave, map, cloud, values);
    } else {
        TRY(callback_on_cloud(context, problem, wave, map, cloud, values));
    }
    for (size_t i = 0; i < cloud->count; i++) {
        if (!isfinite(creal(values[i])) || !isfinite(cimag(values[i]))) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "an incident field is not finite at a quadrature node%s",
                        wave->kind == WAVE_SOURCE ? ": a source lies on one; refine the mesh" : "");
        }
        values[i] *= factor;
    }
    return HBEM_OK;
}
