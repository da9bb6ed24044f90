/* An attractor's affine hull holds its fixed points, and its directions are closed under the maps'
 * matrices. */
#include "io/screen/span.h"

#include <math.h>

/* Relative to the screen's size: a set this thin is flat, but for rounding. */
static const double flatness = 1e-9;

/* Orthonormal directions, padded with zeros. */
typedef struct {
    int count;
    double vectors[MAX_DIMENSION][MAX_DIMENSION];
} Basis;

static void extend(Basis *basis, const double *to, const double *from, double size) {
    double rest[MAX_DIMENSION];
    for (int i = 0; i < MAX_DIMENSION; i++) {
        rest[i] = to[i] - from[i];
    }
    for (int b = 0; b < 2 * basis->count; b++) { /* twice, against cancellation */
        const double *vector = basis->vectors[b % basis->count];
        double share = 0;
        for (int i = 0; i < MAX_DIMENSION; i++) {
            share += vector[i] * rest[i];
        }
        for (int i = 0; i < MAX_DIMENSION; i++) {
            rest[i] -= share * vector[i];
        }
    }
    const double length = vector_norm(MAX_DIMENSION, rest);
    if (length > flatness * size && basis->count < MAX_DIMENSION) {
        for (int i = 0; i < MAX_DIMENSION; i++) {
            basis->vectors[basis->count][i] = rest[i] / length;
        }
        basis->count++;
    }
}

static void extend_by_image(Basis *basis, Similarity map, const double *direction) {
    const double origin[MAX_DIMENSION] = {0};
    double image[MAX_DIMENSION] = {0};
    map.ratio = 1;
    for (int i = 0; i < map.n; i++) {
        map.shift[i] = 0;
    }
    similarity_apply(&map, direction, image);
    extend(basis, image, origin, 1);
}

/* Gives a point of the set too. */
static Basis directions_of(const MapSystem *system, double *first) {
    Basis basis = {0};
    double point[MAX_DIMENSION] = {0};
    double size = 0;
    similarity_fixed_point(&system->maps[0], first);
    for (size_t m = 1; m < system->map_count; m++) {
        similarity_fixed_point(&system->maps[m], point);
        size = fmax(size, vector_distance(MAX_DIMENSION, first, point));
    }
    for (size_t m = 1; m < system->map_count; m++) {
        similarity_fixed_point(&system->maps[m], point);
        extend(&basis, point, first, size);
    }
    for (int b = 0; b < basis.count; b++) {
        for (size_t m = 0; m < system->map_count; m++) {
            extend_by_image(&basis, system->maps[m], basis.vectors[b]);
        }
    }
    return basis;
}

int screen_span(const ScreenDefinition *definition) {
    Basis whole = {0};
    double first[MAX_DIMENSION] = {0};
    for (size_t p = 0; p < definition->part_count; p++) {
        const PartDefinition *part = &definition->parts[p];
        double own[MAX_DIMENSION] = {0};
        double placed[MAX_DIMENSION] = {0};
        const Basis basis = directions_of(&part->system, own);
        if (!definition->is_union) {
            return basis.count;
        }
        for (int b = 0; b < basis.count; b++) {
            extend_by_image(&whole, part->placement, basis.vectors[b]);
        }
        similarity_apply(&part->placement, own, p == 0 ? first : placed);
        if (p > 0) {
            extend(&whole, placed, first, vector_distance(MAX_DIMENSION, placed, first));
        }
    }
    return whole.count;
}
