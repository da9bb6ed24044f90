#include "quadrature/barycentre/tile_sum.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "quadrature/ordered_sum.h"

static const double rounding = 64 * DBL_EPSILON;
static const double largest_distance = 1e150; /* the kernels square it */

typedef struct Rectangle {
    NodeRange rows, columns;
    size_t class_index;
    size_t first_tile;
    double weight;
} Rectangle;

static Status add_rectangle(Context *context, TileSum *sum, Rectangle rectangle) {
    const size_t tiles = block_count(rectangle.rows.count) * block_count(rectangle.columns.count);
    if (tiles == 0) {
        return HBEM_OK;
    }
    Rectangle *all = grow(context, sum->rectangles, &sum->capacity, sum->count + 1, sizeof *all);
    if (!all) {
        return HBEM_OUT_OF_MEMORY;
    }
    sum->rectangles = all;
    rectangle.first_tile = sum->tile_count;
    all[sum->count++] = rectangle;
    sum->tile_count += tiles;
    return HBEM_OK;
}

/* Past the limit, where node numbers may overflow, work is only counted for the refusal. */
Status tile_sum_add(Context *context, TileSum *sum, const Piece *first, const Piece *second,
                    size_t class_index, double weight) {
    sum->work += first->nodes * second->nodes;
    if (sum->work > MOST_KERNEL_VALUES) {
        return HBEM_OK;
    }
    Rectangle rectangle = {all_nodes(first), all_nodes(second), class_index, 0, weight};
    if (class_index != NO_CLASS) {
        TRY(cached_nodes(context, &sum->nodes, first, &rectangle.rows));
        TRY(cached_nodes(context, &sum->nodes, second, &rectangle.columns));
    }
    return add_rectangle(context, sum, rectangle);
}

Status tile_sum_add_siblings(Context *context, TileSum *sum, const Piece *x, const Piece *y,
                             double weight) {
    double before = 0;
    for (size_t m = 0; m < x->shape->child_count; m++) {
        const double nodes = x->children[m]->nodes;
        sum->work += (x == y ? 1 : 2) * before * nodes;
        if (before > 0 && sum->work <= MOST_KERNEL_VALUES) {
            Rectangle below = {.rows = {x, (size_t)before, (size_t)nodes, NULL},
                               .columns = {y, 0, (size_t)before, NULL},
                               .class_index = NO_CLASS,
                               .weight = x == y ? 2 * weight : weight};
            TRY(add_rectangle(context, sum, below));
            if (x != y) {
                below.rows.piece = y;
                below.columns.piece = x;
                TRY(add_rectangle(context, sum, below));
            }
        }
        before += nodes;
    }
    return HBEM_OK;
}

static bool is_singular(const Kernel *kernel) {
    return kernel->kind != KERNEL_HANKEL_REST && kernel->kind != KERNEL_SPHERICAL_REST;
}

static bool clouds_meet(const Cloud *first, const Cloud *second, double tolerance) {
    for (size_t i = 0; i < first->count; i++) {
        double x[MAX_DIMENSION] = {0};
        cloud_get(first, i, x);
        for (size_t j = 0; j < second->count; j++) {
            int a = 0;
            while (a < first->n &&
                   fabs(x[a] - second->coordinates[(size_t)a * second->stride + j]) <= tolerance) {
                a++;
            }
            if (a == first->n) {
                return true;
            }
        }
    }
    return false;
}

/* Rounding may keep coincident nodes just apart, and the sum would then be finite but absurd. */
static Status check_apart(Context *context, const Kernel *kernel, const Cloud *first,
                          const Cloud *second, double slack) {
    if (is_singular(kernel) && clouds_meet(first, second, rounding + slack)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the barycentre rule puts a node on the kernel's singularity, because the "
                    "barycentre of one piece is also a node or the fixed point of another; use a "
                    "finer mesh, or a tolerance in place of a mesh");
    }
    return HBEM_OK;
}

static Status overflow(Context *context) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "the kernel overflows on pieces this small; use a coarser mesh");
}

static double complex sum_clouds(const Kernel *kernel, const Cloud *a, const Cloud *b) {
    return a->count <= b->count ? kernel_pair_sum(kernel, a, b) : kernel_pair_sum(kernel, b, a);
}

static const Rectangle *rectangle_of_tile(const TileSum *sum, size_t tile) {
    size_t low = 0;
    size_t high = sum->count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (sum->rectangles[middle].first_tile <= tile) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return &sum->rectangles[low];
}

typedef struct {
    const TileSum *sum;
    const Kernel *kernel;
} TileTask;

static Status tile_term(Context *context, const void *user, size_t index, double complex *value) {
    const TileTask *task = user;
    const Rectangle *rectangle = rectangle_of_tile(task->sum, index);
    const Piece *first = rectangle->rows.piece;
    Placement identity;
    placement_identity(first->shape->n, &identity);
    Placement placement = identity;
    if (rectangle->class_index != NO_CLASS) {
        const void *tags[2];
        pair_table_get(&task->sum->classes, rectangle->class_index, &tags[0], &tags[1], &placement);
    }
    const size_t tile = index - rectangle->first_tile;
    const size_t across = block_count(rectangle->columns.count);
    NodeBlock blocks[2];
    const Cloud x = node_block_fill(&blocks[0], &rectangle->rows, tile / across, &identity.map);
    const Cloud y = node_block_fill(&blocks[1], &rectangle->columns, tile % across, &placement.map);
    const double reach =
        first->shape->radius + placement.map.ratio * rectangle->columns.piece->shape->radius;
    const double distance = vector_norm(x.n, placement.map.shift);
    if (!(distance < largest_distance)) {
        return overflow(context);
    }
    if (distance <= reach) {
        TRY(check_apart(context, task->kernel, &x, &y, placement.slack + first->shape->resolution));
    }
    const Kernel kernel = kernel_at_scale(task->kernel, first->size);
    *value = rectangle->weight * sum_clouds(&kernel, &x, &y);
    return HBEM_OK;
}

static Status finite_sum(Context *context, const Terms *terms, double complex *value) {
    TRY(ordered_sum(context, terms, 0, terms->count, value));
    return isfinite(cabs(*value)) ? HBEM_OK : overflow(context);
}

Status tile_sum_evaluate(Context *context, const TileSum *sum, const Kernel *kernel,
                         double complex *value) {
    TRY(check_work(context, sum->work, MOST_KERNEL_VALUES, COARSER_MESH));
    const TileTask task = {sum, kernel};
    return finite_sum(context, &(Terms){tile_term, &task, sum->tile_count, sum->work}, value);
}

void tile_sum_free(TileSum *sum) {
    pair_table_free(&sum->classes);
    pool_free(&sum->nodes.pool);
    free(sum->rectangles);
}

typedef struct {
    const Kernel *kernel;
    const double *point;
    NodeRange before, after;
} PointTask;

static Status point_term(Context *context, const void *user, size_t index, double complex *value) {
    const PointTask *task = user;
    const int n = task->before.piece->shape->n;
    double coordinates[MAX_DIMENSION + CLOUD_PADDING] = {0};
    double weights[1 + CLOUD_PADDING] = {1};
    const Cloud point = {n, 1, 1, coordinates, weights};
    cloud_set(&point, 0, task->point);
    Similarity identity;
    similarity_identity(n, &identity);
    NodeBlock block;
    const size_t split = block_count(task->before.count);
    const Cloud nodes = index < split
                            ? node_block_fill(&block, &task->before, index, &identity)
                            : node_block_fill(&block, &task->after, index - split, &identity);
    TRY(check_apart(context, task->kernel, &point, &nodes, task->before.piece->shape->resolution));
    *value = kernel_pair_sum(task->kernel, &point, &nodes);
    return HBEM_OK;
}

Status point_sum(Context *context, const Kernel *kernel, const Piece *piece, const double *point,
                 size_t omitted_child, double complex *value) {
    TRY(check_work(context, piece->nodes, MOST_NODES, COARSER_MESH));
    PointTask task = {kernel, point, all_nodes(piece), {piece, 0, 0, NULL}};
    if (omitted_child != EVERY_CHILD) {
        task.before.count = 0;
        for (size_t m = 0; m < omitted_child; m++) {
            task.before.count += (size_t)piece->children[m]->nodes;
        }
        task.after.first = task.before.count + (size_t)piece->children[omitted_child]->nodes;
        task.after.count = (size_t)piece->nodes - task.after.first;
    }
    const size_t count = block_count(task.before.count) + block_count(task.after.count);
    return finite_sum(context, &(Terms){point_term, &task, count, piece->nodes}, value);
}
