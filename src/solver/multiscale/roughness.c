#include "solver/multiscale/roughness.h"

#include <math.h>

#include "solver/field_probe.h"
#include "solver/multiscale/tuning.h"
#include "solver/stop.h"

static Status probe_node(Context *context, Probes *probes, const TopNode *node, const Wave *wave,
                         FieldSample *sample) {
    return probe_field(context, probes, wave, node->type->form->shape, &node->placement.map,
                       sample);
}

/* The field's size on the whole screen: that on the elements, weighted by their own sizes. */
static Status measure(Context *context, Probes *probes, const TopMesh *mesh, const Wave *wave,
                      double *scale) {
    double weights = 0;
    *scale = 0;
    for (const TopNode *node = mesh->nodes; node < mesh->nodes + mesh->count; node++) {
        if (node->first_child == 0) {
            FieldSample sample;
            TRY(probe_node(context, probes, node, wave, &sample));
            const double weight =
                pow(node->placement.map.ratio, node->type->form->shape->dimension);
            *scale += weight * sample.modulus;
            weights += weight;
        }
    }
    *scale /= weights;
    return HBEM_OK;
}

/* The first element from this node on that is too rough, or the number of nodes. */
static Status find_rough(Context *context, Probes *probes, const TopMesh *mesh, const Wave *wave,
                         double scale, size_t *node) {
    for (; *node < mesh->count; ++*node) {
        if (mesh->nodes[*node].first_child == 0) {
            FieldSample sample;
            TRY(probe_node(context, probes, &mesh->nodes[*node], wave, &sample));
            if (is_rough(probes, &sample, scale)) {
                break;
            }
        }
    }
    return HBEM_OK;
}

static Status refine_for_wave(Context *context, Probes *probes, TypeTable *types, const Wave *wave,
                              size_t limit, TopMesh *mesh, double *roughest) {
    double scale = 0;
    TRY(measure(context, probes, mesh, wave, &scale));
    for (size_t node = 0;; node++) {
        TRY(find_rough(context, probes, mesh, wave, scale, &node));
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
    Probes probes = probes_start(problem, tolerance);
    const size_t limit = mesh->element_count + MOST_ROUGH_ELEMENTS;
    Status status = HBEM_OK;
    *roughest = INFINITY;
    for (size_t w = 0; w < waves->count && status == HBEM_OK; w++) {
        if (waves->items[w].kind == WAVE_CALLBACK) {
            status =
                refine_for_wave(context, &probes, types, &waves->items[w], limit, mesh, roughest);
        }
    }
    probes_free(&probes);
    return status;
}

Status is_smooth_on(Context *context, const Problem *problem, const Waves *waves, double tolerance,
                    const TopMesh *mesh, bool *is_smooth) {
    Probes probes = probes_start(problem, tolerance);
    Status status = HBEM_OK;
    *is_smooth = true;
    for (size_t w = 0; w < waves->count && status == HBEM_OK && *is_smooth; w++) {
        if (waves->items[w].kind == WAVE_CALLBACK) {
            double scale = 0;
            size_t node = 0;
            status = measure(context, &probes, mesh, &waves->items[w], &scale);
            /* When the mesh was made, the scale came from coarser elements, and was a little off.
             */
            if (status == HBEM_OK) {
                status = find_rough(context, &probes, mesh, &waves->items[w], 2 * scale, &node);
            }
            *is_smooth = node == mesh->count;
        }
    }
    probes_free(&probes);
    return status;
}
