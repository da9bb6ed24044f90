#include "geometry/flat.h"

#include <math.h>
#include <string.h>

/* A direction gathers the rounding of two fixed points, and of each direction before it. */
static const double flat_resolutions = 32;

void flat_extend(Flat *flat, const double *to, const double *from, double allowance) {
    double rest[MAX_DIMENSION];
    for (int i = 0; i < MAX_DIMENSION; i++) {
        rest[i] = to[i] - from[i];
    }
    for (int b = 0; b < 2 * flat->dimension; b++) { /* twice, against cancellation */
        const double *direction = flat->directions[b % flat->dimension];
        double share = 0;
        for (int i = 0; i < MAX_DIMENSION; i++) {
            share += direction[i] * rest[i];
        }
        for (int i = 0; i < MAX_DIMENSION; i++) {
            rest[i] -= share * direction[i];
        }
    }
    const double length = vector_norm(MAX_DIMENSION, rest);
    if (length > allowance && flat->dimension < MAX_DIMENSION) {
        for (int i = 0; i < MAX_DIMENSION; i++) {
            flat->directions[flat->dimension][i] = rest[i] / length;
        }
        flat->dimension++;
    }
}

void flat_extend_by_image(Flat *flat, const Similarity *map, const double *direction,
                          double allowance) {
    const double origin[MAX_DIMENSION] = {0};
    double image[MAX_DIMENSION] = {0};
    Similarity turn = *map;
    turn.ratio = 1;
    memset(turn.shift, 0, sizeof turn.shift);
    similarity_apply(&turn, direction, image);
    flat_extend(flat, image, origin, allowance);
}

/* The hull holds the fixed points, and its directions are closed under the matrices. The farthest
 * point goes first, since it gives the sharpest direction. */
Flat attractor_flat(size_t count, const Similarity *maps, double flatness) {
    Flat flat = {0};
    double point[MAX_DIMENSION] = {0};
    double farthest[MAX_DIMENSION] = {0};
    double size = 0;
    similarity_fixed_point(&maps[0], flat.point);
    for (size_t m = 0; m < count; m++) {
        similarity_fixed_point(&maps[m], point);
        const double distance = vector_distance(MAX_DIMENSION, flat.point, point);
        if (distance >= size) {
            size = distance;
            memcpy(farthest, point, sizeof point);
        }
    }
    flat_extend(&flat, farthest, flat.point, 0);
    for (size_t m = 1; m < count; m++) {
        similarity_fixed_point(&maps[m], point);
        flat_extend(&flat, point, flat.point, flatness * size);
    }
    for (int b = 0; b < flat.dimension; b++) {
        for (size_t m = 0; m < count; m++) {
            flat_extend_by_image(&flat, &maps[m], flat.directions[b], flatness);
        }
    }
    return flat;
}

bool flat_is_invariant(const Flat *flat, const Similarity *map, double allowance) {
    Flat wider = *flat;
    double image[MAX_DIMENSION] = {0};
    similarity_apply(map, flat->point, image);
    flat_extend(&wider, image, flat->point, allowance);
    for (int b = 0; b < flat->dimension && wider.dimension == flat->dimension; b++) {
        flat_extend_by_image(&wider, map, flat->directions[b], allowance);
    }
    return wider.dimension == flat->dimension;
}

double rounding_flatness(double resolution, double largest_ratio) {
    return flat_resolutions * resolution / (1 - largest_ratio);
}
