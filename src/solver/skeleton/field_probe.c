#include "solver/skeleton/field_probe.h"

#include <math.h>
#include <stdlib.h>

#include "core/interpolative.h"
#include "field/charge_tree.h"
#include "quadrature/cubature/attractor_points.h"
#include "solver/equation.h"
#include "solver/skeleton/far_skeleton.h"
#include "solver/skeleton/spread_points.h"

/* A distant source's interpolant errs by up to this many tolerances of the skeleton. */
static const double roughness_allowance = 10;
/* That tolerance lies between the rounding of a caller's field and this. */
static const double field_rounding = 1e-14, loosest_probe = 1e-3;
/* An interpolant magnifies the noise of its values by about this. */
static const double noise_gain = 10;

/* The interpolation from a skeleton to many points of a piece. */
typedef struct Probe {
    Viewpoint view;
    Cloud points;
    Interpolation interpolation;
    double complex *values;
} Probe;

Probes probes_start(const Problem *problem, double tolerance) {
    const double rounding = field_rounding * (1 + problem_frame_wavenumber(problem));
    return (Probes){.problem = problem,
                    .tolerance = fmax(fmin(tolerance, loosest_probe), rounding)};
}

void probes_free(Probes *probes) {
    for (size_t i = 0; i < probes->count; i++) {
        interpolation_free(&probes->items[i].interpolation);
    }
    free(probes->items);
    pool_free(&probes->pool);
}

static Status build_probe(Context *context, Pool *pool, Probe *probe) {
    const size_t count = viewpoint_candidates(&probe->view);
    TRY(spread_points(context, pool, probe->view.shape, count, &probe->points));
    /* The charge gathers at the corners, so a field's narrow peak counts most there. */
    Cloud corners;
    TRY(attractor_extremes(context, pool, probe->view.shape, &corners));
    for (size_t i = 0; i < corners.count && i < count / 2; i++) {
        double corner[MAX_DIMENSION] = {0};
        cloud_get(&corners, i, corner);
        cloud_set(&probe->points, count - 1 - i, corner);
    }
    probe->values = pool_allocate(context, pool, count, sizeof *probe->values);
    if (!probe->values) {
        return HBEM_OUT_OF_MEMORY;
    }
    Matrix rows;
    TRY(matrix_create(context, REAL, viewpoint_rows(&probe->view), count, &rows));
    Status status = viewpoint_see(context, &probe->view, &probe->points, &rows);
    if (status == HBEM_OK) {
        status = interpolation_create(context, &rows, probe->view.tolerance, &probe->interpolation);
    }
    matrix_free(&rows);
    return status;
}

static Status find_probe(Context *context, Probes *probes, const Shape *shape, double size,
                         const Probe **probe) {
    const Problem *problem = probes->problem;
    const Viewpoint view =
        viewpoint_of(shape, problem->ambient, problem_frame_wavenumber(problem) * size, REACH,
                     probes->tolerance);
    for (size_t i = 0; i < probes->count; i++) {
        *probe = &probes->items[i];
        if ((*probe)->view.shape == view.shape &&
            fabs((*probe)->view.wavenumber - view.wavenumber) <= SIZE_TIE * view.wavenumber) {
            return HBEM_OK;
        }
    }
    Probe *items =
        grow(context, probes->items, &probes->capacity, probes->count + 1, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    probes->items = items;
    items[probes->count] = (Probe){.view = view};
    *probe = &items[probes->count];
    return build_probe(context, &probes->pool, &items[probes->count++]);
}

static double largest_residual(const Probe *probe) {
    const Interpolation *p = &probe->interpolation;
    double largest = 0;
    for (size_t j = 0; j < p->rest.columns; j++) {
        double complex residual = probe->values[p->order[p->rank + j]];
        for (size_t i = 0; i < p->rank; i++) {
            residual -= *real_entry(&p->rest, i, j) * probe->values[p->order[i]];
        }
        largest = fmax(largest, cabs(residual));
    }
    return largest;
}

double sampling_noise(const Problem *problem, double size, size_t count,
                      const double complex *values) {
    double variation = 0;
    for (size_t i = 1; i < count; i++) {
        variation = fmax(variation, cabs(values[i] - values[0]));
    }
    return noise_gain * problem->shape->resolution * variation / size;
}

Status probe_field(Context *context, Probes *probes, const Wave *wave, const Shape *shape,
                   const Similarity *map, FieldSample *sample) {
    const Probe *probe = NULL;
    TRY(find_probe(context, probes, shape, map->ratio, &probe));
    TRY(equation_right_side(context, probes->problem, wave, map, &probe->points, probe->values));
    const double noise =
        sampling_noise(probes->problem, map->ratio, probe->points.count, probe->values);
    *sample = (FieldSample){.residual = fmax(largest_residual(probe) - noise, 0)};
    for (size_t i = 0; i < probe->points.count; i++) {
        sample->modulus += cabs(probe->values[i]) / (double)probe->points.count;
    }
    return HBEM_OK;
}

bool is_rough(const Probes *probes, const FieldSample *sample, double scale) {
    return sample->residual >
           roughness_allowance * probes->tolerance * fmax(sample->modulus, scale);
}
