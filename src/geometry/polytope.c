/* Wolfe's method for the point of least norm in the set of differences a - b. It keeps a simplex of
 * such differences, and adds the one that reaches furthest towards the origin. */
#include "geometry/polytope.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_CORNERS = MAX_DIMENSION + 1, MAX_STEPS = 200 };

static const double rounding = 4 * DBL_EPSILON;

typedef struct {
    int n, count;
    double corners[MAX_CORNERS][MAX_DIMENSION];
    double weights[MAX_CORNERS];
    double nearest[MAX_DIMENSION]; /* the corners' weighted mean */
} Simplex;

static double dot(int n, const double *x, const double *y) {
    double sum = 0;
    for (int a = 0; a < n; a++) {
        sum += x[a] * y[a];
    }
    return sum;
}

static double norm(int n, const double *x) {
    return sqrt(dot(n, x, x));
}

/* The point with the largest sign * (direction . x). */
static void support(const Polytope *polytope, const double *direction, double sign, double *point) {
    const int n = polytope->map->n;
    double turned[MAX_DIMENSION] = {0};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            turned[j] += sign * direction[i] * polytope->map->matrix[i * n + j];
        }
    }
    const double *best = polytope->points;
    double reach = -INFINITY;
    for (size_t i = 0; i < polytope->count; i++) {
        const double *candidate = polytope->points + i * (size_t)n;
        const double height = dot(n, turned, candidate);
        if (height > reach) {
            reach = height;
            best = candidate;
        }
    }
    similarity_apply(polytope->map, best, point);
}

static void least_difference(const Polytope *a, const Polytope *b, const double *direction,
                             double *difference) {
    double other[MAX_DIMENSION];
    support(a, direction, -1, difference);
    support(b, direction, 1, other);
    for (int i = 0; i < a->map->n; i++) {
        difference[i] -= other[i];
    }
}

/* Takes from x its components along orthonormal vectors. The second pass keeps the direction of a
 * small remainder accurate, and that direction chooses the next corner. */
static void orthogonalise(int n, int count, double basis[][MAX_DIMENSION], double *x,
                          double *components) {
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < count; i++) {
            const double component = dot(n, basis[i], x);
            components[i] += component;
            for (int a = 0; a < n; a++) {
                x[a] -= component * basis[i][a];
            }
        }
    }
}

/* The point of least norm in the corners' affine span, and its weights. False if they are flat. */
static bool project(const Simplex *simplex, double *point, double *weights) {
    const int n = simplex->n;
    const int edges = simplex->count - 1;
    double basis[MAX_DIMENSION][MAX_DIMENSION];
    double triangle[MAX_DIMENSION][MAX_DIMENSION] = {{0}};
    for (int i = 0; i < edges; i++) {
        for (int a = 0; a < n; a++) {
            basis[i][a] = simplex->corners[i + 1][a] - simplex->corners[0][a];
        }
        orthogonalise(n, i, basis, basis[i], triangle[i]);
        triangle[i][i] = norm(n, basis[i]);
        if (triangle[i][i] <= DBL_EPSILON) {
            return false;
        }
        for (int a = 0; a < n; a++) {
            basis[i][a] /= triangle[i][i];
        }
    }
    double components[MAX_DIMENSION] = {0};
    memcpy(point, simplex->corners[0], sizeof simplex->corners[0]);
    orthogonalise(n, edges, basis, point, components);
    weights[0] = 1;
    for (int i = edges - 1; i >= 0; i--) {
        for (int j = i + 1; j < edges; j++) {
            components[i] += triangle[j][i] * weights[j + 1];
        }
        weights[i + 1] = -components[i] / triangle[i][i];
        weights[0] -= weights[i + 1];
    }
    return true;
}

/* Moves the weights towards a target until one reaches 0, and drops that corner. False if none. */
static bool drop_corner(Simplex *simplex, const double *target) {
    int dropped = -1;
    double step = INFINITY;
    for (int i = 0; i < simplex->count; i++) {
        if (target[i] < 0 && simplex->weights[i] / (simplex->weights[i] - target[i]) < step) {
            step = simplex->weights[i] / (simplex->weights[i] - target[i]);
            dropped = i;
        }
    }
    for (int i = 0; i < simplex->count; i++) {
        simplex->weights[i] =
            fmax(simplex->weights[i] + fmin(step, 1) * (target[i] - simplex->weights[i]), 0);
    }
    if (dropped < 0) {
        return false;
    }
    const int last = --simplex->count;
    simplex->weights[dropped] = simplex->weights[last];
    memmove(simplex->corners[dropped], simplex->corners[last], sizeof simplex->corners[0]);
    return true;
}

static bool add_corner(Simplex *simplex, const double *corner) {
    if (simplex->count > simplex->n) {
        return false;
    }
    memcpy(simplex->corners[simplex->count], corner, sizeof simplex->corners[0]);
    simplex->weights[simplex->count++] = 0;
    double target[MAX_CORNERS] = {0};
    do {
        if (!project(simplex, simplex->nearest, target)) {
            return false;
        }
    } while (drop_corner(simplex, target));
    return true;
}

PolytopeDistance polytope_distance(const Polytope *a, const Polytope *b, double enough) {
    const int n = a->map->n;
    Simplex simplex = {.n = n};
    for (int i = 0; i < n; i++) {
        simplex.nearest[i] = a->map->shift[i] - b->map->shift[i];
    }
    PolytopeDistance distance = {0, INFINITY, INFINITY, 0};
    while (distance.steps++ < MAX_STEPS && distance.upper > rounding) {
        double corner[MAX_DIMENSION] = {0};
        least_difference(a, b, simplex.nearest, corner);
        distance.vertices = fmin(distance.vertices, norm(n, corner));
        distance.upper = fmin(distance.upper, distance.vertices);
        const double length = norm(n, simplex.nearest);
        if (length > 0) {
            distance.lower = fmax(distance.lower, dot(n, simplex.nearest, corner) / length);
        }
        if (distance.lower >= fmin(enough, distance.upper - rounding) ||
            !add_corner(&simplex, corner)) {
            break;
        }
        distance.upper = fmin(distance.upper, norm(n, simplex.nearest));
    }
    return distance;
}
