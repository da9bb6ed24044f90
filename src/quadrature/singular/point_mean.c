#include "quadrature/singular/point_mean.h"

#include <math.h>

/* A piece of less importance than this has its tolerance loosened in proportion. */
static const double full_importance = 2e-3;
/* A point that rounding may have moved by this many diameters is lost in the piece. */
static const double slack_limit = 0.05;

/* The point as one piece sees it. */
typedef struct {
    const Shape *shape;
    double point[MAX_DIMENSION];
    double height, slack;
    double size, weight;
    double importance; /* weight (size / that of the whole)^-t */
} View;

static View child_view(const View *view, size_t m, double exponent) {
    const Shape *shape = view->shape;
    const double ratio = shape->maps[m].ratio;
    const double gain = exponent == 1 ? 1 / ratio : pow(ratio, -exponent);
    View child = {.shape = shape->children[m],
                  .height = view->height / ratio,
                  .slack = (view->slack + shape->resolution) / ratio,
                  .size = view->size * ratio,
                  .weight = view->weight * shape->weights[m],
                  .importance = view->importance * shape->weights[m] * gain};
    similarity_apply_inverse(&shape->maps[m], view->point, child.point);
    return child;
}

/* Out of line, so that its buffer is not part of the recursion's stack. */
__attribute__((noinline)) static double complex by_rule(const Kernel *kernel, const View *view,
                                                        const Cloud *nodes) {
    double complex values[MAX_RULE_NODES];
    const Kernel scaled = kernel_at_scale(kernel, view->size);
    kernel_row(&scaled, view->point, view->height, nodes, values);
    double complex sum = 0;
    for (size_t i = 0; i < nodes->count; i++) {
        sum += nodes->weights[i] * values[i];
    }
    return sum;
}

static double complex roughly(const Kernel *kernel, const View *view, double distance) {
    const double typical = view->size * hypot(distance, view->shape->radius / 2);
    double complex value = 0;
    kernel_values(kernel, 1, &typical, &value);
    return value;
}

/* Recurses into all children but the largest, so that a ratio near 1 needs no deep stack. */
static bool add_piece(const CloseMeans *means, View view, double complex *sum) {
    const RuleFamilies *families = &means->families;
    for (;;) {
        const Shape *shape = view.shape;
        const double distance = hypot(vector_norm(shape->n, view.point), view.height);
        const double tolerance = fmin(
            families->tolerance * fmax(1, full_importance / view.importance), LOOSEST_TOLERANCE);
        double error = 0;
        const FamilyRule *rule =
            choose_rule(families, shape, distance / shape->radius,
                        means->kernel.wavenumber * view.size * shape->radius, tolerance, &error);
        if (error <= tolerance) {
            *sum += view.weight * by_rule(&means->kernel, &view, &rule->nodes);
            return true;
        }
        const bool is_lost = view.slack > slack_limit && distance < 2 * shape->radius;
        if (is_lost || view.importance < full_importance * families->tolerance) {
            *sum += view.weight * roughly(&means->kernel, &view, distance);
            return view.importance < families->tolerance;
        }
        size_t largest = 0;
        for (size_t m = 1; m < shape->child_count; m++) {
            largest = shape->maps[m].ratio > shape->maps[largest].ratio ? m : largest;
        }
        for (size_t m = 0; m < shape->child_count; m++) {
            if (m != largest && !add_piece(means, child_view(&view, m, families->exponent), sum)) {
                return false;
            }
        }
        view = child_view(&view, largest, families->exponent);
    }
}

bool point_mean(const CloseMeans *means, const SizedPair *pair, double height,
                double complex *value) {
    const Placement *placement = &pair->pair.placement;
    View view = {.shape = pair->pair.first,
                 .height = height,
                 .slack = placement->slack,
                 .size = pair->size,
                 .weight = 1,
                 .importance = 1};
    for (int a = 0; a < view.shape->n; a++) {
        view.point[a] = placement->map.shift[a];
    }
    *value = 0;
    return add_piece(means, view, value);
}
