#include "geometry/distance.h"

#include <math.h>

/* A point within this many resolutions of the set may be a rounded point of it. */
static const double on_set_resolutions = 4;

typedef struct {
    double height, resolution;
    double nearest;
} Search;

/* The point is in the frame of a piece of this size. */
static void descend(Search *search, const Shape *shape, const double *point, double size) {
    const double centre = size * vector_norm(shape->n, point);
    const double radius = size * shape->radius;
    const double height = search->height;
    const double gap = fmax(centre - radius, 0);
    search->nearest =
        fmin(search->nearest, sqrt((centre + radius) * (centre + radius) + height * height));
    for (size_t m = 0; m < shape->child_count; m++) {
        if (search->nearest <= search->resolution ||
            2 * sqrt(gap * gap + height * height) >= search->nearest) {
            return;
        }
        double local[MAX_DIMENSION];
        similarity_apply_inverse(&shape->maps[m], point, local);
        descend(search, shape->children[m], local, size * shape->maps[m].ratio);
    }
}

double shape_distance(const Shape *shape, const double *point, double height) {
    Search search = {height, on_set_resolutions * shape->resolution, INFINITY};
    descend(&search, shape, point, 1);
    return search.nearest <= search.resolution ? 0 : search.nearest;
}

bool shape_is_within(const Shape *shape, const double *point, double distance) {
    Search search = {0, 2 * distance, 4 * distance};
    descend(&search, shape, point, 1);
    return search.nearest <= search.resolution;
}
