#include "geometry/shape.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/random.h"

/* Weights typed to ten digits pass, and are then scaled to sum to 1. */
static const double weight_sum_allowance = 1e-9;
/* Weights this close to ratio^d differ from it only by the rounding of d. */
static const double hausdorff_allowance = 1e-13;

Status shape_allocate(Context *context, Pool *pool, int n, size_t child_count, Shape **shape) {
    Shape *made = pool_allocate(context, pool, 1, sizeof *made);
    const Shape **children = pool_allocate(context, pool, child_count, sizeof(const Shape *));
    Similarity *maps = pool_allocate(context, pool, child_count, sizeof *maps);
    double *weights = pool_allocate(context, pool, child_count, sizeof *weights);
    if (!made || !children || !maps || !weights) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < child_count; m++) {
        children[m] = made;
    }
    *made = (Shape){
        .n = n, .child_count = child_count, .children = children, .maps = maps, .weights = weights};
    *shape = made;
    return HBEM_OK;
}

void shape_set_barycentre(Shape *shape) {
    const int n = shape->n;
    double linear[MAX_DIMENSION * MAX_DIMENSION] = {0};
    double shift[MAX_DIMENSION] = {0};
    const double origin[MAX_DIMENSION] = {0};
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        double image[MAX_DIMENSION];
        similarity_apply(map, shape->is_union ? shape->children[m]->barycentre : origin, image);
        for (int a = 0; a < n; a++) {
            shift[a] += shape->weights[m] * image[a];
        }
        for (int i = 0; i < n * n && !shape->is_union; i++) {
            linear[i] += shape->weights[m] * map->ratio * map->matrix[i];
        }
    }
    affine_fixed_point(n, linear, shift, shape->barycentre);
}

/* One step of C = sum of w (ratio^2 A C A^T + d d^T), where d leads to a child's barycentre. */
static void spread_covariance(const Shape *shape, const double *inner, double *outer) {
    const int n = shape->n;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Similarity *map = &shape->maps[m];
        double centre[MAX_DIMENSION];
        similarity_apply(map, shape->barycentre, centre);
        for (int i = 0; i < n * n; i++) {
            const int a = i / n;
            const int b = i % n;
            double turned = 0;
            for (int j = 0; j < n * n; j++) {
                turned += map->matrix[a * n + j / n] * inner[j] * map->matrix[b * n + j % n];
            }
            outer[i] += shape->weights[m] *
                        (map->ratio * map->ratio * turned +
                         (centre[a] - shape->barycentre[a]) * (centre[b] - shape->barycentre[b]));
        }
    }
}

/* With the covariance scaled to trace 1, its second eigenvalue x has x (1 - x) = (1 - |C|^2) / 2:
 * exactly in the plane, and nearly for a thin set in space. */
double shape_breadth(const Shape *attractor) {
    const double neglected_size = 0.05; /* such pieces hold 0.25% of the moments */
    const int n = attractor->n;
    double covariance[MAX_DIMENSION * MAX_DIMENSION] = {0};
    for (int left = (int)ceil(log(neglected_size) / log(attractor->largest_ratio)); left > 0;
         left--) {
        double outer[MAX_DIMENSION * MAX_DIMENSION] = {0};
        spread_covariance(attractor, covariance, outer);
        memcpy(covariance, outer, sizeof outer);
    }
    double trace = 0;
    for (int a = 0; a < n; a++) {
        trace += covariance[a * n + a];
    }
    const double squares = pow(vector_norm(n * n, covariance) / trace, 2);
    return sqrt(fmax((1 - sqrt(fmax(2 * squares - 1, 0))) / 2, DBL_EPSILON));
}

Status check_weights(Context *context, size_t map_count, size_t count, const double *weights) {
    if (count != map_count) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "there are %zu weights for %zu maps; give one a map", count, map_count);
    }
    double sum = 0;
    for (size_t m = 0; m < count; m++) {
        if (!(weights[m] > 0)) {
            return FAIL(context, HBEM_INVALID_INPUT, "weight %zu is %g; weights must be positive",
                        m + 1, weights[m]);
        }
        sum += weights[m];
    }
    if (!(fabs(sum - 1) <= weight_sum_allowance)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the weights sum to %.10g; they must sum to 1 (write 1/3, not 0.333)", sum);
    }
    return HBEM_OK;
}

double potential_exponent(const Shape *attractor, int ambient) {
    return fmin(attractor->dimension - (ambient - 2), 1) / 2;
}

double slowest_map_ratio(const Shape *shape) {
    double ratio = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        ratio = fmax(ratio, shape->children[m]->largest_ratio);
    }
    return ratio;
}

void shape_set_measure(const double *weights, Shape *shape) {
    long double sum = 0;
    shape->is_hausdorff = true;
    for (size_t m = 0; m < shape->child_count; m++) {
        const double hausdorff = pow(shape->maps[m].ratio, shape->dimension);
        shape->weights[m] = weights ? weights[m] : hausdorff;
        shape->is_hausdorff &=
            fabs(shape->weights[m] - hausdorff) <= hausdorff_allowance * hausdorff;
        sum += shape->weights[m];
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        shape->weights[m] = (double)(shape->weights[m] / sum);
    }
    shape_set_barycentre(shape);
}

Status shape_with_weights(Context *context, Pool *pool, const Shape *attractor, size_t count,
                          const double *weights, const Shape **shape) {
    if (attractor->is_union) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "a union takes no weights: each part has an equal share of the measure");
    }
    TRY(check_weights(context, attractor->child_count, count, weights));
    Shape *made = NULL;
    TRY(shape_allocate(context, pool, attractor->n, count, &made));
    const Shape blank = *made;
    *made = *attractor;
    made->children = blank.children;
    made->weights = blank.weights;
    shape_set_measure(weights, made);
    *shape = made;
    return HBEM_OK;
}

size_t shape_random_point(const Shape *shape, double resolution, uint64_t *seed, double *point) {
    /* Only a ratio within 1e-3 of 1 needs more. */
    enum { MOST_LEVELS = 20000 };
    Similarity map;
    similarity_identity(shape->n, &map);
    size_t child = 0;
    for (int level = 0; map.ratio > resolution && level < MOST_LEVELS; level++) {
        size_t m = 0;
        for (double left = fabs(random_signed(seed));
             m + 1 < shape->child_count && left > shape->weights[m]; m++) {
            left -= shape->weights[m];
        }
        const Similarity outer = map;
        similarity_compose(&outer, &shape->maps[m], &map);
        shape = shape->children[m];
        child = level == 0 ? m : child;
    }
    similarity_apply(&map, shape->barycentre, point);
    return child;
}
