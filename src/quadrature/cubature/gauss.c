/* The orthonormal polynomials satisfy x p_j = b_(j+1) p_(j+1) + a_j p_j + b_j p_(j-1). Expanding
 * each p_j(s_m x) in p_0 to p_j turns the invariance of the measure into one equation for a_j and
 * one for b_(j+1). This is Mantica's method; unlike those that start from moments it is stable. */
#include "quadrature/cubature/gauss.h"

#include <math.h>

#include "core/tridiagonal.h"

/* A map x -> slope x + shift of the line, with the expansions of p_j and p_(j-1) after it. */
typedef struct {
    double weight, slope, shift;
    double current[MAX_GAUSS_NODES + 1], previous[MAX_GAUSS_NODES + 1];
} LineMap;

/* Coefficients not yet found are 0. */
typedef struct {
    double a[MAX_GAUSS_NODES + 1], b[MAX_GAUSS_NODES + 1];
} Jacobi;

static LineMap restrict_to_line(const Similarity *map, double weight, const Span *line) {
    LineMap restricted = {.weight = weight, .current = {1}};
    double image[MAX_DIMENSION];
    similarity_apply(map, line->origin, image);
    span_coordinates(line, image, &restricted.shift);
    double turn = 0;
    for (int i = 0; i < map->n * map->n; i++) {
        turn += line->axes[0][i / map->n] * map->matrix[i] * line->axes[0][i % map->n];
    }
    restricted.slope = copysign(map->ratio, turn);
    return restricted;
}

/* Coefficient i of s(x) p_j(s(x)). */
static double times_map(const Jacobi *jacobi, const LineMap *map, size_t i) {
    const double *u = map->current;
    const double below = i > 0 ? jacobi->b[i] * u[i - 1] : 0;
    return map->shift * u[i] +
           map->slope * (below + jacobi->a[i] * u[i] + jacobi->b[i + 1] * u[i + 1]);
}

static void find_diagonal(size_t j, size_t map_count, const LineMap *maps, Jacobi *jacobi) {
    double known = 0;
    double own_share = 0;
    for (const LineMap *map = maps; map < maps + map_count; map++) {
        for (size_t i = 0; i <= j; i++) {
            known += map->weight * map->current[i] * times_map(jacobi, map, i);
        }
        own_share += map->weight * map->slope * map->current[j] * map->current[j];
    }
    jacobi->a[j] = known / (1 - own_share);
}

/* Also moves the expansions on to p_(j+1). */
static void find_off_diagonal(size_t j, size_t map_count, LineMap *maps, Jacobi *jacobi) {
    double known = 0;
    double own_share = 0;
    for (LineMap *map = maps; map < maps + map_count; map++) {
        for (size_t i = 0; i <= j; i++) {
            map->previous[i] = times_map(jacobi, map, i) - jacobi->a[j] * map->current[i] -
                               jacobi->b[j] * map->previous[i];
            known += map->weight * map->previous[i] * map->previous[i];
        }
        own_share += map->weight * pow(map->slope * map->current[j], 2);
    }
    jacobi->b[j + 1] = sqrt(known / (1 - own_share));
    for (LineMap *map = maps; map < maps + map_count; map++) {
        map->current[j + 1] = map->slope * map->current[j];
        for (size_t i = 0; i <= j; i++) {
            const double next = map->previous[i] / jacobi->b[j + 1];
            map->previous[i] = map->current[i];
            map->current[i] = next;
        }
    }
}

static Status find_jacobi(Context *context, const Shape *attractor, const Span *line, size_t count,
                          Jacobi *jacobi) {
    Pool pool = {0};
    LineMap *maps = pool_allocate(context, &pool, attractor->child_count, sizeof *maps);
    if (!maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < attractor->child_count; m++) {
        maps[m] = restrict_to_line(&attractor->maps[m], attractor->weights[m], line);
    }
    for (size_t j = 0; j < count; j++) {
        find_diagonal(j, attractor->child_count, maps, jacobi);
        find_off_diagonal(j, attractor->child_count, maps, jacobi);
    }
    pool_free(&pool);
    return HBEM_OK;
}

/* Golub and Welsch: the nodes are the Jacobi matrix's eigenvalues. */
Status gauss_rule(Context *context, Pool *pool, const Shape *attractor, const Span *line,
                  size_t count, Cloud *rule) {
    Jacobi jacobi = {{0}, {0}};
    TRY(find_jacobi(context, attractor, line, count, &jacobi));
    TRY(cloud_create(context, pool, attractor->n, count, rule));
    Matrix vectors;
    TRY(matrix_create(context, REAL, count, count, &vectors));
    const Status status = tridiagonal_eigenvectors(context, jacobi.a, jacobi.b + 1, &vectors);
    for (size_t i = 0; i < count; i++) {
        double node[MAX_DIMENSION];
        span_point(line, &jacobi.a[i], node);
        cloud_set(rule, i, node);
        rule->weights[i] = pow(*real_entry(&vectors, 0, i), 2);
    }
    matrix_free(&vectors);
    return status;
}
