#include "geometry/distance.h"

#include <math.h>

/* A point within this many resolutions of the set may be a rounded point of it. */
static const double on_set_resolutions = 4;

typedef struct {
    double height, resolution;
    double nearest;
} Search;

static double distance_between(int n, const double *x, const double *y) {
    double squares = 0;
    for (int a = 0; a < n; a++) {
        squares += (x[a] - y[a]) * (x[a] - y[a]);
    }
    return sqrt(squares);
}

/* Takes in a ball that holds part of the set, and tells whether it is worth looking into. */
static inline bool meet_ball(Search *search, double centre, double radius) {
    const double height = search->height * search->height;
    const double farthest = (centre + radius) * (centre + radius) + height;
    if (farthest < search->nearest * search->nearest) {
        search->nearest = sqrt(farthest);
    }
    const double gap = centre > radius ? centre - radius : 0;
    return search->nearest > search->resolution &&
           4 * (gap * gap + height) < search->nearest * search->nearest;
}

/* The point is in the frame of a piece of this size. The child that it lies deepest in goes first,
 * which for a point of a solid set is nearly always the one that holds it. */
static void descend(Search *search, const Shape *shape, const double *point, double size) {
    size_t first = 0;
    double least = INFINITY;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double depth =
            distance_between(shape->n, point, shape->maps[m].shift) / shape->maps[m].ratio;
        first = depth < least ? m : first;
        least = depth < least ? depth : least;
    }
    for (size_t i = 0; i < shape->child_count && search->nearest > search->resolution; i++) {
        const size_t m = i == 0 ? first : i - (i <= first);
        const Similarity *map = &shape->maps[m];
        if (meet_ball(search, size * distance_between(shape->n, point, map->shift),
                      size * map->ratio * shape->children[m]->radius)) {
            double local[MAX_DIMENSION];
            similarity_apply_inverse(map, point, local);
            descend(search, shape->children[m], local, size * map->ratio);
        }
    }
}

static void search_shape(Search *search, const Shape *shape, const double *point) {
    if (meet_ball(search, vector_norm(shape->n, point), shape->radius)) {
        descend(search, shape, point, 1);
    }
}

double shape_distance(const Shape *shape, const double *point, double height) {
    Search search = {height, on_set_resolutions * shape->resolution, INFINITY};
    search_shape(&search, shape, point);
    if (search.nearest > search.resolution) {
        return search.nearest;
    }
    /* A height keeps its digits, however far the set lies from the origin. */
    return height > on_set_resolutions * LEAST_RESOLUTION ? height : 0;
}

bool shape_is_within(const Shape *shape, const double *point, double distance) {
    Search search = {0, 2 * distance, 4 * distance};
    search_shape(&search, shape, point);
    return search.nearest <= search.resolution;
}
