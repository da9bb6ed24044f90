#include "solver/dense/poses.h"

#include <math.h>
#include <string.h>

#include "geometry/pairs/symmetry.h"

/* Scores are products with these numbers, which no symmetry should leave in place. */
static const double score_weights[MAX_AMBIENT * MAX_AMBIENT] = {
    0.8346, 0.3571, 0.1618, -0.2236, 0.6932, 0.0577, -0.1141, 0.2718, 0.5772};
/* Pieces change places only for a score that is better by more than rounding. */
static const double least_swap_gain = 1e-9;
/* The search compares all pairs of maps, and costs more than it saves on fewer nodes for each. */
static const double least_nodes_a_map = 8;

typedef struct {
    Symmetries symmetries;
    double (*probes)[MAX_AMBIENT]; /* each turn times the first weights */
    bool has_inversion; /* x -> -x, which between parallel pieces does what a swap would */
} Group;

typedef struct Turning {
    const Group *group; /* NULL if the piece is never turned */
    uint32_t *orders;   /* at g elements + i, the element that turn g takes element i to */
} Turning;

static double dot(const double *x, const double *y) {
    return x[0] * y[0] + x[1] * y[1] + x[2] * y[2];
}

static Status make_group(Context *context, Pool *pool, const Shape *shape, Group *group) {
    TRY(symmetries_find(context, pool, shape, &group->symmetries));
    group->probes = pool_allocate(context, pool, group->symmetries.count, sizeof *group->probes);
    if (!group->probes) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t g = 0; g < group->symmetries.count; g++) {
        const Similarity *turn = &group->symmetries.turns[g];
        similarity_apply(turn, score_weights, group->probes[g]);
        double trace = 0;
        for (int a = 0; a < shape->n; a++) {
            trace += turn->matrix[a * shape->n + a];
        }
        group->has_inversion = group->has_inversion || trace == -shape->n;
    }
    return HBEM_OK;
}

static Status find_group(Context *context, const Mesh *mesh, size_t index, Poses *poses) {
    const Shape *shape = mesh->pieces[index].shape;
    for (size_t i = index; i-- > 0;) {
        if (mesh->pieces[i].shape == shape) {
            poses->by_piece[index].group = poses->by_piece[i].group;
            return HBEM_OK;
        }
    }
    if (shape->is_union || !shape->is_hausdorff ||
        mesh->pieces[0].nodes < least_nodes_a_map * (double)shape->child_count) {
        return HBEM_OK;
    }
    Group *group = pool_allocate(context, &poses->pool, 1, sizeof *group);
    if (!group) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(make_group(context, &poses->pool, shape, group));
    const size_t count = group->symmetries.count;
    poses->by_piece[index].group = count > 1 && count <= UINT8_MAX ? group : NULL;
    return HBEM_OK;
}

/* A mesh that is finer in places may split mirror images differently. */
static bool splits_alike(const Piece *piece, const Symmetries *group) {
    const size_t count = piece->shape->child_count;
    bool is_alike = true;
    for (size_t i = 0; piece->children && i < group->count * count; i++) {
        is_alike =
            is_alike && piece->children[group->images[i].child] == piece->children[i % count];
    }
    return is_alike;
}

static Status list_orders(Context *context, const Piece *piece, Poses *poses) {
    Turning *own = &poses->by_piece[piece->index];
    const Symmetries *group = &own->group->symmetries;
    const size_t elements = (size_t)piece->elements;
    const size_t children = piece->is_element ? 0 : piece->shape->child_count;
    own->orders = pool_allocate(context, &poses->pool, group->count * elements, sizeof(uint32_t));
    uint32_t *starts = pool_allocate(context, &poses->pool, children + 1, sizeof *starts);
    if (!own->orders || !starts) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t j = 0; j < children; j++) {
        starts[j + 1] = starts[j] + (uint32_t)piece->children[j]->elements;
    }
    for (size_t i = 0; i < group->count * children; i++) {
        const size_t j = i % children;
        const size_t count = starts[j + 1] - starts[j];
        const ChildImage image = group->images[i];
        const uint32_t *inner =
            poses->by_piece[piece->children[j]->index].orders + image.turn * count;
        uint32_t *order = own->orders + i / children * elements + starts[j];
        for (size_t e = 0; e < count; e++) {
            order[e] = starts[image.child] + inner[e];
        }
    }
    return HBEM_OK;
}

Status poses_create(Context *context, const Mesh *mesh, Poses *poses) {
    *poses = (Poses){0};
    poses->by_piece = pool_allocate(context, &poses->pool, mesh->count, sizeof(Turning));
    if (!poses->by_piece) {
        return HBEM_OUT_OF_MEMORY;
    }
    bool is_alike = true;
    for (size_t i = 0; i < mesh->count; i++) {
        TRY(find_group(context, mesh, i, poses));
        const Group *group = poses->by_piece[i].group;
        is_alike = is_alike && (!group || splits_alike(&mesh->pieces[i], &group->symmetries));
    }
    /* The whole shape is paired only with itself. */
    for (size_t i = mesh->count; i-- > 1;) {
        if (!is_alike) {
            poses->by_piece[i].group = NULL;
        } else if (poses->by_piece[i].group && mesh->pieces[i].is_in_mesh) {
            TRY(list_orders(context, &mesh->pieces[i], poses));
        }
    }
    return HBEM_OK;
}

void poses_free(Poses *poses) {
    pool_free(&poses->pool);
    poses->by_piece = NULL;
}

/* The g with the best score of g^-1 shift, which is the product of the shift with its probe. */
static uint8_t best_first_turn(const Group *group, const Similarity *map, double *score) {
    double shift[MAX_AMBIENT] = {0};
    memcpy(shift, map->shift, (size_t)map->n * sizeof *shift);
    uint8_t chosen = 0;
    *score = dot(score_weights, shift);
    for (size_t g = 1; group && g < group->symmetries.count; g++) {
        const double own = dot(group->probes[g], shift);
        chosen = own > *score ? (uint8_t)g : chosen;
        *score = own > *score ? own : *score;
    }
    return chosen;
}

/* The h with the best score of the matrix times h, which is that of h against matrix^T weights. */
static uint8_t best_second_turn(const Symmetries *group, const Similarity *map) {
    const int n = map->n;
    double weights[MAX_AMBIENT * MAX_AMBIENT] = {0};
    for (int i = 0; i < n * n; i++) {
        for (int a = 0; a < n; a++) {
            weights[i] += map->matrix[a * n + i / n] * score_weights[a * n + i % n];
        }
    }
    uint8_t chosen = 0;
    double best = -INFINITY;
    for (size_t h = 0; h < group->count; h++) {
        double score = 0;
        for (int i = 0; i < n * n; i++) {
            score += weights[i] * group->turns[h].matrix[i];
        }
        if (score > best) {
            best = score;
            chosen = (uint8_t)h;
        }
    }
    return chosen;
}

static const Group *group_of(const Poses *poses, const Piece *piece) {
    return poses->by_piece[piece->index].group;
}

static void turn_pair(const Poses *poses, PosedPair *posed) {
    Pose *pose = &posed->pose;
    if (pose->turns[0] > 0) {
        const Placement turn = {group_of(poses, posed->pieces[0])->symmetries.turns[pose->turns[0]],
                                0};
        const Placement before = posed->placement;
        placement_relative(&turn, &before, &posed->placement);
    }
    const Group *group = group_of(poses, posed->pieces[1]);
    pose->turns[1] = group ? best_second_turn(&group->symmetries, &posed->placement.map) : 0;
    if (pose->turns[1] > 0) {
        const Placement turn = {group->symmetries.turns[pose->turns[1]], 0};
        const Placement before = posed->placement;
        placement_compose(&before, &turn, &posed->placement);
    }
}

void poses_standardise(const Poses *poses, const Piece *rows, const Piece *columns,
                       const Placement *placement, PosedPair *posed) {
    posed->pieces[0] = rows;
    posed->pieces[1] = columns;
    posed->placement = *placement;
    posed->pose = (Pose){0};
    if (!poses->by_piece) {
        return;
    }
    double score = 0;
    const Group *group = group_of(poses, rows);
    posed->pose.turns[0] = best_first_turn(group, &placement->map, &score);
    if (rows == columns ? !(group && group->has_inversion) : rows->index > columns->index) {
        Placement swapped;
        placement_swap(placement, &swapped);
        double other = 0;
        const uint8_t turn = best_first_turn(group_of(poses, columns), &swapped.map, &other);
        if (rows != columns || other > score + least_swap_gain * fabs(score)) {
            *posed = (PosedPair){{columns, rows}, swapped, {{turn, 0}, true}};
        }
    }
    turn_pair(poses, posed);
}

/* The order of the turn a b^-1. */
static const uint32_t *order_between(const Poses *poses, const Piece *piece, size_t a, size_t b) {
    const Turning *turning = &poses->by_piece[piece->index];
    const Symmetries *group = &turning->group->symmetries;
    size_t turn = 0;
    while (group->products[turn * group->count + b] != a) {
        turn++;
    }
    return turning->orders + turn * (size_t)piece->elements;
}

/* The block's line i is the standard one's g^-1 i, which is the first block's g_0 g^-1 i. */
Reordering poses_reordering(const Poses *poses, Pose first, const PosedPair *block, int side) {
    const int role = side != block->pose.is_swapped;
    const size_t own = block->pose.turns[role];
    if (own == first.turns[role]) {
        return (Reordering){NULL, NULL};
    }
    return (Reordering){order_between(poses, block->pieces[role], first.turns[role], own),
                        order_between(poses, block->pieces[role], own, first.turns[role])};
}
