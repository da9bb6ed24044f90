#include "field/target_boxes.h"

#include <math.h>
#include <stdlib.h>

/* No axis has more nodes: a box that would need them leaves the work to its halves. */
enum { MOST_ORDER = 32 };
/* A box has nodes only if its points are this many times as many. */
static const double least_saving = 1.5;

static int axis_count(const Problem *problem) {
    return problem->shape->n + (problem->shape->n < problem->ambient);
}

static double coordinate(int n, const Target *target, int axis) {
    return axis < n ? target->location.position[axis] : target->location.height;
}

static Location location_at(const TargetBoxes *boxes, const double *coordinates) {
    Location location = {.height = boxes->axes > boxes->n ? coordinates[boxes->n] : 0};
    for (int a = 0; a < MAX_AMBIENT; a++) {
        location.position[a] = a < boxes->n ? coordinates[a] : 0;
    }
    return location;
}

static void bound(const Problem *problem, const Target *targets, TargetBox *box) {
    for (int a = 0; a < axis_count(problem); a++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t i = 0; i < box->count; i++) {
            const double x = coordinate(problem->shape->n, &targets[i], a);
            least = x < least ? x : least;
            most = x > most ? x : most;
        }
        box->middles[a] = (least + most) / 2;
        box->half_widths[a] = (most - least) / 2;
    }
    box->radius = vector_norm(MAX_AMBIENT, box->half_widths);
}

/* Hoare's selection of the median. */
static void halve_box(int n, const TargetBox *box, Target *targets) {
    int axis = 0;
    for (int a = 1; a < MAX_AMBIENT; a++) {
        axis = box->half_widths[a] > box->half_widths[axis] ? a : axis;
    }
    const ptrdiff_t middle = (ptrdiff_t)box->count / 2;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)box->count - 1; low < high;) {
        const double pivot = coordinate(n, &targets[middle], axis);
        ptrdiff_t i = low;
        ptrdiff_t j = high;
        while (i <= j) {
            while (coordinate(n, &targets[i], axis) < pivot) {
                i++;
            }
            while (coordinate(n, &targets[j], axis) > pivot) {
                j--;
            }
            if (i <= j) {
                const Target moved = targets[i];
                targets[i++] = targets[j];
                targets[j--] = moved;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

void targets_halve(const Problem *problem, Target *targets, size_t count) {
    TargetBox box = {.count = count};
    bound(problem, targets, &box);
    halve_box(problem->shape->n, &box, targets);
}

/* With m nodes on a half-width h, the error is about rho^-m from the nearest source, on Bernstein's
 * ellipse rho, and 2 (k h / 2)^m / m! from the wave. */
static size_t axis_order(const TargetBox *box, int axis, double wavenumber, double tolerance) {
    const double h = box->half_widths[axis];
    if (h == 0) {
        return 1;
    }
    const double across = sqrt(fmax(box->radius * box->radius - h * h, 0));
    const double z = (BOX_REACH * box->radius - across) / h;
    double source = 1;
    double wave = 2;
    size_t order = 0;
    while (order <= MOST_ORDER && source + wave > tolerance) {
        order++;
        source /= z + sqrt(z * z - 1);
        wave *= wavenumber * h / (2 * (double)order);
    }
    return order;
}

static Status add_box(Context *context, TargetBoxes *boxes, size_t first, size_t count) {
    TargetBox *grown =
        grow(context, boxes->boxes, &boxes->capacity, boxes->count + 1, sizeof *grown);
    if (!grown) {
        return HBEM_OUT_OF_MEMORY;
    }
    boxes->boxes = grown;
    grown[boxes->count++] = (TargetBox){.first = first, .count = count};
    return HBEM_OK;
}

Status target_boxes_create(Context *context, const Problem *problem, Target *targets, size_t count,
                           double tolerance, TargetBoxes *boxes) {
    *boxes = (TargetBoxes){.n = problem->shape->n, .axes = axis_count(problem), .targets = targets};
    TRY(add_box(context, boxes, 0, count));
    for (size_t b = 0; b < boxes->count; b++) {
        TargetBox *box = &boxes->boxes[b];
        bound(problem, targets + box->first, box);
        box->centre = location_at(boxes, box->middles);
        size_t nodes = 1;
        size_t static_nodes = 1;
        bool is_resolved = true;
        for (int a = 0; a < MAX_AMBIENT; a++) {
            box->orders[a] = axis_order(box, a, problem_frame_wavenumber(problem), tolerance);
            is_resolved &= box->orders[a] <= MOST_ORDER;
            nodes *= box->orders[a];
            static_nodes *= axis_order(box, a, 0, tolerance);
        }
        if (is_resolved && (double)box->count > least_saving * (double)nodes) {
            box->first_node = boxes->node_count;
            box->node_count = nodes;
            boxes->node_count += nodes;
        }
        if (box->radius > 0 && (double)box->count > 2 * least_saving * (double)static_nodes) {
            halve_box(boxes->n, box, targets + box->first);
            box->halves = boxes->count;
            const TargetBox whole = *box;
            TRY(add_box(context, boxes, whole.first, whole.count / 2));
            TRY(add_box(context, boxes, whole.first + whole.count / 2,
                        whole.count - whole.count / 2));
        }
    }
    return HBEM_OK;
}

void target_boxes_free(TargetBoxes *boxes) {
    free(boxes->boxes);
    *boxes = (TargetBoxes){0};
}

static double chebyshev_node(size_t i, size_t order) {
    return cos(M_PI * ((double)i + 0.5) / (double)order);
}

Location box_node(const TargetBoxes *boxes, const TargetBox *box, size_t node) {
    double coordinates[MAX_AMBIENT];
    for (int a = 0; a < MAX_AMBIENT; a++) {
        coordinates[a] =
            box->middles[a] +
            box->half_widths[a] * chebyshev_node(node % box->orders[a], box->orders[a]);
        node /= box->orders[a];
    }
    return location_at(boxes, coordinates);
}

typedef struct {
    size_t order;
    double nodes[MOST_ORDER], weights[MOST_ORDER], values[MOST_ORDER];
} Lagrange;

/* The barycentric formula, at x in [-1, 1]. */
static void lagrange_at(Lagrange *axis, double x) {
    const double beside_node = 1e-100;
    double sum = 0;
    for (size_t i = 0; i < axis->order; i++) {
        axis->values[i] =
            axis->weights[i] / (x == axis->nodes[i] ? beside_node : x - axis->nodes[i]);
        sum += axis->values[i];
    }
    for (size_t i = 0; i < axis->order; i++) {
        axis->values[i] *= 1 / sum;
    }
}

static double complex interpolant(const Lagrange *axes, const double complex *nodes) {
    double complex total = 0;
    for (size_t k = 0; k < axes[2].order; k++) {
        for (size_t j = 0; j < axes[1].order; j++) {
            double complex line = 0;
            for (size_t i = 0; i < axes[0].order; i++) {
                line += axes[0].values[i] * *nodes++;
            }
            total += axes[1].values[j] * axes[2].values[k] * line;
        }
    }
    return total;
}

static void interpolate_box(const TargetBoxes *boxes, const TargetBox *box,
                            const Matrix *node_values, const Matrix *values) {
    Lagrange axes[MAX_AMBIENT];
    for (int a = 0; a < MAX_AMBIENT; a++) {
        axes[a].order = box->orders[a];
        axes[a].values[0] = 1;
        for (size_t i = 0; i < axes[a].order; i++) {
            const double x = chebyshev_node(i, axes[a].order);
            axes[a].nodes[i] = x;
            axes[a].weights[i] = (i % 2 ? -1 : 1) * sqrt(1 - x * x);
        }
    }
    for (const Target *target = boxes->targets + box->first;
         target < boxes->targets + box->first + box->count; target++) {
        for (int a = 0; a < MAX_AMBIENT; a++) {
            if (a < boxes->axes && axes[a].order > 1) {
                lagrange_at(&axes[a], (coordinate(boxes->n, target, a) - box->middles[a]) /
                                          box->half_widths[a]);
            }
        }
        for (size_t wave = 0; wave < values->columns; wave++) {
            *complex_entry(values, target->index, wave) +=
                interpolant(axes, complex_entry(node_values, box->first_node, wave));
        }
    }
}

void target_boxes_interpolate(const TargetBoxes *boxes, const Matrix *node_values,
                              const Matrix *values) {
    for (const TargetBox *box = boxes->boxes; box < boxes->boxes + boxes->count; box++) {
        bool is_used = false;
        for (size_t i = 0; i < values->columns * box->node_count && !is_used; i++) {
            is_used = *complex_entry(node_values, box->first_node + i % box->node_count,
                                     i / box->node_count) != 0;
        }
        if (is_used) {
            interpolate_box(boxes, box, node_values, values);
        }
    }
}
