/* Many field points, sorted into nested boxes. The field of sources far from a box is smooth there.
 * It is summed at the box's Chebyshev nodes alone, and interpolated to the points at the end. */
#ifndef HBEM_FIELD_TARGET_BOXES_H
#define HBEM_FIELD_TARGET_BOXES_H

#include "core/matrix.h"
#include "field/problem.h"

typedef struct {
    Location location;
    size_t index; /* its row among the values */
} Target;

/* Sources count as far from a box beyond this many of its radii from its centre. */
#define BOX_REACH 3.0

typedef struct {
    Location centre;
    double radius;
    double middles[MAX_AMBIENT], half_widths[MAX_AMBIENT]; /* the height is the last axis */
    size_t first, count;                                   /* of the targets */
    size_t halves; /* the first of its two; 0 if it has none */
    size_t orders[MAX_AMBIENT];
    size_t first_node, node_count; /* none where they would save nothing */
} TargetBox;

/* A zeroed TargetBoxes is empty and may be freed. */
typedef struct {
    int n, axes;
    Target *targets;
    TargetBox *boxes; /* the first holds all */
    size_t count, capacity;
    size_t node_count;
} TargetBoxes;

/* Moves the lower half of the targets, along the axis on which they spread most, to the front. */
void targets_halve(const Problem *problem, Target *targets, size_t count);

/* Reorders the targets, which must outlive the boxes. The tolerance is relative. */
Status target_boxes_create(Context *context, const Problem *problem, Target *targets, size_t count,
                           double tolerance, TargetBoxes *boxes);
void target_boxes_free(TargetBoxes *boxes);

Location box_node(const TargetBoxes *boxes, const TargetBox *box, size_t node);

/* Adds to the targets' values the interpolants of the nodes'. */
void target_boxes_interpolate(const TargetBoxes *boxes, const Matrix *node_values,
                              const Matrix *values);

#endif
