#include "solver/multiscale/roughness.h"

#include <math.h>
#include <stdlib.h>

#include "core/interpolative.h"
#include "field/charge_tree.h"
#include "solver/equation.h"
#include "solver/multiscale/tuning.h"
#include "solver/skeleton/far_skeleton.h"
#include "solver/skeleton/spread_points.h"
#include "solver/stop.h"

/* The interpolation from a skeleton to many points of a piece. */
typedef struct {
    Viewpoint view;
    Cloud points;
    Interpolation interpolation;
    double complex *values;
} Probe;

typedef struct {
    const Problem *problem;
    double tolerance;
    Probe *probes;
    size_t count, capacity;
    Pool pool;
} Trial;

static Status build_probe(Context *context, Pool *pool, Probe *probe) {
    const size_t count = viewpoint_candidates(&probe->view);
    TRY(spread_points(context, pool, probe->view.shape, count, &probe->points));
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

static Status find_probe(Context *context, Trial *trial, const TopNode *node, const Probe **probe) {
    const Problem *problem = trial->problem;
    const Viewpoint view = viewpoint_of(
        node->type->form->shape, problem->ambient,
        problem_frame_wavenumber(problem) * node->placement.map.ratio, REACH, trial->tolerance);
    for (size_t i = 0; i < trial->count; i++) {
        *probe = &trial->probes[i];
        if ((*probe)->view.shape == view.shape &&
            fabs((*probe)->view.wavenumber - view.wavenumber) <= SIZE_TIE * view.wavenumber) {
            return HBEM_OK;
        }
    }
    Probe *probes =
        grow(context, trial->probes, &trial->capacity, trial->count + 1, sizeof *probes);
    if (!probes) {
        return HBEM_OUT_OF_MEMORY;
    }
    trial->probes = probes;
    probes[trial->count] = (Probe){.view = view};
    *probe = &probes[trial->count];
    return build_probe(context, &trial->pool, &probes[trial->count++]);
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

/* Fills in the probe's values, and gives their mean modulus. */
static Status sample(Context *context, Trial *trial, const TopNode *node, const Wave *wave,
                     const Probe **probe, double *size) {
    TRY(find_probe(context, trial, node, probe));
    const Cloud *points = &(*probe)->points;
    TRY(equation_right_side(context, trial->problem, wave, &node->placement.map, points,
                            (*probe)->values));
    *size = 0;
    for (size_t i = 0; i < points->count; i++) {
        *size += cabs((*probe)->values[i]) / (double)points->count;
    }
    return HBEM_OK;
}

/* The field's size on the whole screen: that on the elements, weighted by their own sizes. */
static Status measure(Context *context, Trial *trial, const TopMesh *mesh, const Wave *wave,
                      double *scale) {
    double weights = 0;
    *scale = 0;
    for (const TopNode *node = mesh->nodes; node < mesh->nodes + mesh->count; node++) {
        if (node->first_child == 0) {
            const Probe *probe = NULL;
            double size = 0;
            TRY(sample(context, trial, node, wave, &probe, &size));
            const double weight =
                pow(node->placement.map.ratio, node->type->form->shape->dimension);
            *scale += weight * size;
            weights += weight;
        }
    }
    *scale /= weights;
    return HBEM_OK;
}

/* The first element from this node on that is too rough, or the number of nodes. The residual is
 * relative to the field's size on the element, or to the scale if that is larger. */
static Status find_rough(Context *context, Trial *trial, const TopMesh *mesh, const Wave *wave,
                         double scale, size_t *node) {
    for (; *node < mesh->count; ++*node) {
        if (mesh->nodes[*node].first_child == 0) {
            const Probe *probe = NULL;
            double size = 0;
            TRY(sample(context, trial, &mesh->nodes[*node], wave, &probe, &size));
            if (largest_residual(probe) >
                roughness_allowance * trial->tolerance * fmax(size, scale)) {
                break;
            }
        }
    }
    return HBEM_OK;
}

static Trial start_trial(const Problem *problem, double tolerance) {
    const double rounding = field_rounding * (1 + problem_frame_wavenumber(problem));
    return (Trial){.problem = problem, .tolerance = fmax(fmin(tolerance, loosest_probe), rounding)};
}

static Status end_trial(Trial *trial, Status status) {
    for (size_t i = 0; i < trial->count; i++) {
        interpolation_free(&trial->probes[i].interpolation);
    }
    free(trial->probes);
    pool_free(&trial->pool);
    return status;
}

static Status refine_for_wave(Context *context, Trial *trial, TypeTable *types, const Wave *wave,
                              size_t limit, TopMesh *mesh, double *roughest) {
    double scale = 0;
    TRY(measure(context, trial, mesh, wave, &scale));
    for (size_t node = 0;; node++) {
        TRY(find_rough(context, trial, mesh, wave, scale, &node));
        if (node == mesh->count) {
            return HBEM_OK;
        }
        if (mesh->element_count > limit) {
            return GIVE_UP(
                context, STOP_BUDGET,
                "the incident field is too rough for the multiscale solver at this accuracy");
        }
        *roughest = fmin(*roughest, mesh->nodes[node].placement.map.ratio);
        TRY(top_mesh_split(context, types, mesh, node));
    }
}

Status refine_where_rough(Context *context, const Problem *problem, TypeTable *types,
                          const Waves *waves, double tolerance, TopMesh *mesh, double *roughest) {
    Trial trial = start_trial(problem, tolerance);
    const size_t limit = mesh->element_count + MOST_ROUGH_ELEMENTS;
    Status status = HBEM_OK;
    *roughest = INFINITY;
    for (size_t w = 0; w < waves->count && status == HBEM_OK; w++) {
        if (waves->items[w].kind == WAVE_CALLBACK) {
            status =
                refine_for_wave(context, &trial, types, &waves->items[w], limit, mesh, roughest);
        }
    }
    return end_trial(&trial, status);
}

Status is_smooth_on(Context *context, const Problem *problem, const Waves *waves, double tolerance,
                    const TopMesh *mesh, bool *is_smooth) {
    Trial trial = start_trial(problem, tolerance);
    Status status = HBEM_OK;
    *is_smooth = true;
    for (size_t w = 0; w < waves->count && status == HBEM_OK && *is_smooth; w++) {
        if (waves->items[w].kind == WAVE_CALLBACK) {
            double scale = 0;
            size_t node = 0;
            status = measure(context, &trial, mesh, &waves->items[w], &scale);
            /* When the mesh was made, the scale came from coarser elements, and was a little off.
             */
            if (status == HBEM_OK) {
                status = find_rough(context, &trial, mesh, &waves->items[w], 2 * scale, &node);
            }
            *is_smooth = node == mesh->count;
        }
    }
    return end_trial(&trial, status);
}
