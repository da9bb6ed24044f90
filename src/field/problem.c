#include "field/problem.h"

#include <math.h>

#include "core/complex_number.h"
#include "geometry/distance.h"

Problem problem_create(const Shape *shape, int ambient, double wavenumber) {
    return (Problem){.shape = shape,
                     .ambient = ambient,
                     .wavenumber = wavenumber,
                     .kernel = kernel_green(ambient, wavenumber * shape->to_world.ratio)};
}

double problem_frame_wavenumber(const Problem *problem) {
    return problem->wavenumber * problem->shape->to_world.ratio;
}

Location problem_locate(const Problem *problem, const double *point) {
    const Shape *shape = problem->shape;
    Location world = {.height = vector_norm(problem->ambient - shape->n, point + shape->n)};
    for (int a = 0; a < shape->n; a++) {
        world.position[a] = point[a];
    }
    return location_within(&shape->to_world, &world);
}

Location location_within(const Similarity *frame, const Location *location) {
    Location local = {.height = location->height / frame->ratio};
    similarity_apply_inverse(frame, location->position, local.position);
    return local;
}

double location_radius(int n, const Location *location) {
    double squares = location->height * location->height;
    for (int a = 0; a < n; a++) {
        squares += location->position[a] * location->position[a];
    }
    return sqrt(squares);
}

void point_pair(const Shape *shape, double size, const Location *location, double slack,
                PiecePair *pair) {
    pair->first = shape;
    pair->second = NULL;
    pair->size = size;
    pair->height = location->height;
    placement_identity(shape->n, &pair->placement);
    pair->placement.slack = slack;
    pair->placement.map.ratio = 0;
    for (int a = 0; a < shape->n; a++) {
        pair->placement.map.shift[a] = location->position[a];
    }
}

double problem_distance(const Problem *problem, const double *point) {
    const Location location = problem_locate(problem, point);
    return shape_distance(problem->shape, location.position, location.height);
}

size_t first_equal_part(const Shape *whole, size_t part) {
    size_t first = 0;
    while (whole->children[first] != whole->children[part]) {
        first++;
    }
    return first;
}

double least_map_ratio(const Shape *whole) {
    double least = 1;
    for (size_t p = 0; p < part_count(whole); p++) {
        least = fmin(least, whole->children[p]->least_ratio);
    }
    return least;
}

bool problem_index(const Problem *problem, const Shape *part, double complex *index) {
    *index = part->has_index ? CMPLX(part->index_re, part->index_im) : problem->media.index;
    return problem_has_media(problem) && (part->has_index || problem->media.has_default);
}

bool problem_has_soft_part(const Problem *problem) {
    bool has = false;
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        double complex index = 0;
        has |= !problem_index(problem, problem->shape->children[p], &index);
    }
    return has;
}

double problem_soft_distance(const Problem *problem, const double *point) {
    const Shape *whole = problem->shape;
    const Location location = problem_locate(problem, point);
    double least = INFINITY;
    for (size_t p = 0; problem_has_media(problem) && p < part_count(whole); p++) {
        double complex index = 0;
        if (!problem_index(problem, whole->children[p], &index)) {
            const Location local = location_within(&whole->maps[p], &location);
            least =
                fmin(least, whole->maps[p].ratio *
                                shape_distance(whole->children[p], local.position, local.height));
        }
    }
    return isfinite(least) ? least : problem_distance(problem, point);
}

bool problem_is_soft_at(const Problem *problem, const double *point) {
    const Shape *whole = problem->shape;
    if (!problem_has_media(problem) || !whole->is_union) {
        return !problem_has_media(problem);
    }
    const Location location = problem_locate(problem, point);
    for (size_t p = 0; p < whole->child_count; p++) {
        const Location local = location_within(&whole->maps[p], &location);
        double complex index = 0;
        if (!problem_index(problem, whole->children[p], &index) &&
            shape_is_within(whole->children[p], local.position,
                            2 * whole->resolution / whole->maps[p].ratio)) {
            return true;
        }
    }
    return false;
}

double problem_largest_index(const Problem *problem) {
    double largest = 1;
    for (size_t p = 0; p < part_count(problem->shape); p++) {
        double complex index = 0;
        if (problem_index(problem, problem->shape->children[p], &index)) {
            largest = fmax(largest, creal(index));
        }
    }
    return largest;
}
