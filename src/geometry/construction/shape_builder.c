#include "geometry/construction/shape_builder.h"

#include <math.h>

#include "geometry/construction/attractor.h"
#include "geometry/construction/frame.h"

/* A quarter turn typed as an expression leaves entries of this size in place of 0. */
static const double negligible_tilt = 1e-15;

static int part_n(const PartDefinition *part) {
    return part->system.maps[0].n;
}

static int coordinates_needed(const ScreenDefinition *definition) {
    int n = 1;
    for (size_t p = 0; p < definition->part_count; p++) {
        const PartDefinition *part = &definition->parts[p];
        n = part_n(part) > n ? part_n(part) : n;
        for (int row = n; row < MAX_AMBIENT; row++) {
            bool is_used = part->placement.shift[row] != 0;
            for (int column = 0; column < part_n(part); column++) {
                is_used |=
                    fabs(part->placement.matrix[row * MAX_AMBIENT + column]) > negligible_tilt;
            }
            n = is_used ? row + 1 : n;
        }
    }
    return n;
}

/* The placement in R^n. Only the images of the part's own axes need stay within R^n. */
static void restrict_placement(const PartDefinition *part, int n, Similarity *placement) {
    similarity_identity(n, placement);
    placement->ratio = part->placement.ratio;
    for (int row = 0; row < n; row++) {
        placement->shift[row] = part->placement.shift[row];
        for (int column = 0; column < n; column++) {
            placement->matrix[row * n + column] =
                part->placement.matrix[row * MAX_AMBIENT + column];
        }
    }
    if (n == 2 && part_n(part) == 1) {
        placement->matrix[1] = -placement->matrix[2];
        placement->matrix[3] = placement->matrix[0];
    }
}

static bool same_numbers(size_t count, const double *a, const double *b, double tolerance) {
    for (size_t i = 0; i < count; i++) {
        if (fabs(a[i] - b[i]) > tolerance) {
            return false;
        }
    }
    return true;
}

static bool same_attractor(const Shape *a, const Shape *b) {
    const double tolerance = 2 * (a->resolution + b->resolution);
    const size_t n = (size_t)a->n;
    bool same = a->has_index == b->has_index && a->index_re == b->index_re &&
                a->index_im == b->index_im && a->child_count == b->child_count &&
                same_numbers(a->child_count, a->weights, b->weights, 0);
    for (size_t m = 0; same && m < a->child_count; m++) {
        same = a->maps[m].ratio == b->maps[m].ratio &&
               same_numbers(n, a->maps[m].shift, b->maps[m].shift, tolerance) &&
               same_numbers(n * n, a->maps[m].matrix, b->maps[m].matrix, 0);
    }
    return same;
}

static Status create_part(Context *context, Pool *pool, const PartDefinition *part, int n,
                          Measure measure, const Shape **shape) {
    Shape *made = NULL;
    TRY(attractor_create(context, pool, &part->system, n, measure, &made));
    made->has_index = part->has_index;
    made->index_re = part->index_re;
    made->index_im = part->index_im;
    *shape = made;
    return HBEM_OK;
}

/* Makes part p a child, and gives the map from its frame to the user's coordinates. */
static Status add_part(Context *context, Pool *pool, const PartDefinition *part, Measure measure,
                       size_t p, Shape *whole, Similarity *world_map) {
    const Shape *child = NULL;
    const Status status = create_part(context, pool, part, whole->n, measure, &child);
    if (status != HBEM_OK) {
        return FAIL(context, status, "part %zu: %s", p + 1, context->message);
    }
    Similarity placement;
    restrict_placement(part, whole->n, &placement);
    similarity_compose(&placement, &child->to_world, world_map);
    for (size_t earlier = 0; earlier < p; earlier++) {
        if (same_attractor(whole->children[earlier], child)) {
            child = whole->children[earlier];
            break;
        }
    }
    whole->children[p] = child;
    whole->weights[p] = part->share;
    whole->dimension = fmax(whole->dimension, child->dimension);
    whole->is_hausdorff &= child->is_hausdorff;
    return HBEM_OK;
}

static Status union_create(Context *context, Pool *pool, const ScreenDefinition *definition,
                           Measure measure, const Shape **shape) {
    const int n = coordinates_needed(definition);
    if (n > MAX_AMBIENT) {
        return FAIL(context, HBEM_INVALID_INPUT, "a part of a union has n = %d; at most 3 fit", n);
    }
    Shape *made = NULL;
    TRY(shape_allocate(context, pool, n, definition->part_count, &made));
    Similarity *world_maps = pool_allocate(context, pool, made->child_count, sizeof *world_maps);
    if (!world_maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    made->is_union = true;
    made->is_hausdorff = true;
    for (size_t p = 0; p < made->child_count; p++) {
        TRY(add_part(context, pool, &definition->parts[p], measure, p, made, &world_maps[p]));
    }
    TRY(shape_set_frame(context, world_maps, made));
    *shape = made;
    return HBEM_OK;
}

Status shape_create(Context *context, Pool *pool, const ScreenDefinition *definition,
                    Measure measure, const Shape **shape) {
    if (definition->is_union) {
        return union_create(context, pool, definition, measure, shape);
    }
    const PartDefinition *only = &definition->parts[0];
    return create_part(context, pool, only, part_n(only), measure, shape);
}
