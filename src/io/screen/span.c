#include "io/screen/span.h"

#include "geometry/flat.h"

/* Relative to the screen's size: to its waves, a set this thin is flat. */
static const double flatness = 1e-9;

int screen_span(const ScreenDefinition *definition) {
    Flat whole = {0};
    for (size_t p = 0; p < definition->part_count; p++) {
        const PartDefinition *part = &definition->parts[p];
        const Flat own = attractor_flat(part->system.map_count, part->system.maps, flatness);
        if (!definition->is_union) {
            return own.dimension;
        }
        for (int b = 0; b < own.dimension; b++) {
            flat_extend_by_image(&whole, &part->placement, own.directions[b], flatness);
        }
        double placed[MAX_DIMENSION] = {0};
        similarity_apply(&part->placement, own.point, p == 0 ? whole.point : placed);
        if (p > 0) {
            flat_extend(&whole, placed, whole.point,
                        flatness * vector_distance(MAX_DIMENSION, placed, whole.point));
        }
    }
    return whole.dimension;
}
