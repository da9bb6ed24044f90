#include "field/problem.h"

#include <math.h>

#include "geometry/distance.h"

Problem problem_create(const Shape *shape, int ambient, double wavenumber) {
    return (Problem){shape, ambient, wavenumber,
                     kernel_green(ambient, wavenumber * shape->to_world.ratio)};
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
