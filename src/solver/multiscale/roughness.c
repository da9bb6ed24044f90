#include "solver/multiscale/roughness.h"

#include <math.h>

#include "solver/multiscale/tuning.h"
#include "solver/skeleton/field_probe.h"
#include "solver/stop.h"

/* The first element from this node on that is too rough, or the number of nodes. */
static Status find_rough(Context *context, Probes *probes, const TopMesh *mesh, const Wave *wave,
                         size_t *node) {
    for (; *node < mesh->count; ++*node) {
        const TopNode *own = &mesh->nodes[*node];
        if (own->first_child == 0) {
            FieldSample sample;
            TRY(probe_field(context, probes, wave, own->type->form->shape, &own->placement.map,
                            &sample));
            if (is_rough(probes, &sample, wave->amplitude)) {
                break;
            }
        }
    }
    return HBEM_OK;
}

static Status refine_for_wave(Context *context, Probes *probes, TypeTable *types, const Wave *wave,
                              size_t limit, TopMesh *mesh, double *roughest) {
    for (size_t node = 0;; node++) {
        TRY(find_rough(context, probes, mesh, wave, &node));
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
            size_t node = 0;
            status = find_rough(context, &probes, mesh, &waves->items[w], &node);
            *is_smooth = node == mesh->count;
        }
    }
    probes_free(&probes);
    return status;
}
