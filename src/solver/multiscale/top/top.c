#include "solver/multiscale/top/top.h"

#include <math.h>

#include "solver/multiscale/planning.h"

Status top_kind(Context *context, Multiscale *top, const TopNode *node, Kind **kind) {
    TRY(hierarchy_kind(context, &top->hierarchy, node->type, node->placement.map.ratio, kind));
    return hierarchy_want_moments(context, &top->hierarchy, *kind, FINE, PLANE_WAVES);
}

Status top_plan_pair(Context *context, Multiscale *top, size_t row, size_t column, TopPair *pair) {
    Hierarchy *hierarchy = &top->hierarchy;
    const TopElement *elements[2] = {&top->elements[row], &top->elements[column]};
    OrderedPair ordered = {DIAGONAL_CLASS, false};
    if (column != row) {
        TRY(order_pair(context, hierarchy->types, elements[0]->node->type,
                       &elements[0]->node->placement, elements[1]->node->type,
                       &elements[1]->node->placement, &ordered));
    }
    pair->is_swapped = ordered.is_swapped;
    TRY(hierarchy_block(context, hierarchy, elements[pair->is_swapped]->kind,
                        elements[!pair->is_swapped]->kind, ordered.placement, FINE, &pair->block));
    hierarchy->blocks[pair->block].is_top = true;
    if (column != row) {
        return HBEM_OK;
    }
    TRY(hierarchy_afford_plan(context, hierarchy));
    return report_progress(context, "neighbourhoods",
                           (double)row / (double)top->mesh.element_count);
}

Status top_afford(Context *context, Multiscale *top, double operations, double bytes) {
    const Hierarchy *hierarchy = &top->hierarchy;
    TRY(hierarchy_afford(context, hierarchy, operations, bytes));
    top->peak_bytes =
        fmax(top->peak_bytes, bytes + hierarchy->bytes + hierarchy_plan_bytes(hierarchy));
    return HBEM_OK;
}
