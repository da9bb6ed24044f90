#include "quadrature/cubature/piece_tree.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Counts as blur, to stop the pieces at the origin before they underflow. */
static const double underflow_guard = 1e-280;
/* An integrand may be infinite at a corner, so corners are drawn in by this many blurs, but no more
 * than halfway to the centre. */
static const double inset_blurs = 16;
static const double largest_inset = 0.5;

/* A map that fixes the origin to rounding is made to fix it exactly. Pieces there can then shrink
 * far below the rounding of the screen's size, as a singularity at the origin needs. */
static Status set_world_maps(Context *context, Pool *pool, TreePart *part) {
    const Shape *attractor = part->attractor;
    part->maps = pool_allocate(context, pool, attractor->child_count, sizeof *part->maps);
    if (!part->maps) {
        return HBEM_OUT_OF_MEMORY;
    }
    Similarity identity;
    Similarity from_world;
    similarity_identity(attractor->n, &identity);
    similarity_relative(&part->to_world, &identity, &from_world);
    for (size_t m = 0; m < attractor->child_count; m++) {
        Similarity *map = &part->maps[m];
        Similarity inner;
        similarity_compose(&attractor->maps[m], &from_world, &inner);
        similarity_compose(&part->to_world, &inner, map);
        map->ratio = attractor->maps[m].ratio;
        for (int a = 0; a < map->n; a++) {
            if (fabs(map->shift[a]) <= 2 * DBL_EPSILON * part->to_world.ratio) {
                map->shift[a] = 0;
            }
        }
    }
    return HBEM_OK;
}

static Status add_part(Context *context, const Shape *shape, size_t index, int degree,
                       PieceTree *tree) {
    TreePart *part = &tree->parts[index];
    *part = (TreePart){.attractor = shape->children[index], .to_world = shape->to_world};
    if (shape->is_union) {
        similarity_compose(&shape->to_world, &shape->maps[index], &part->to_world);
    }
    size_t same = 0;
    while (tree->parts[same].attractor != part->attractor) {
        same++;
    }
    part->rule = &tree->rules[same];
    if (same == index) {
        TRY(checked_rule_create(context, &tree->pool, part->attractor, degree, &tree->rules[same]));
    }
    tree->pieces[tree->count++] = (TreePiece){.part = part,
                                              .parent = index,
                                              .weight = shape->is_union ? shape->weights[index] : 1,
                                              .size = 1};
    return set_world_maps(context, &tree->pool, part);
}

Status piece_tree_create(Context *context, const Shape *shape, int degree, PieceTree *tree) {
    const size_t count = shape->is_union ? shape->child_count : 1;
    *tree = (PieceTree){0};
    tree->parts = pool_allocate(context, &tree->pool, count, sizeof *tree->parts);
    tree->rules = pool_allocate(context, &tree->pool, count, sizeof *tree->rules);
    tree->pieces = grow(context, NULL, &tree->capacity, count, sizeof *tree->pieces);
    if (!tree->parts || !tree->rules || !tree->pieces) {
        return HBEM_OUT_OF_MEMORY;
    }
    tree->part_count = count;
    for (size_t index = 0; index < count; index++) {
        TRY(add_part(context, shape, index, degree, tree));
    }
    return HBEM_OK;
}

void piece_tree_free(PieceTree *tree) {
    for (size_t index = 0; index < tree->part_count; index++) {
        checked_rule_free(&tree->rules[index]);
    }
    pool_free(&tree->pool);
    free(tree->pieces);
    *tree = (PieceTree){0};
}

Status piece_tree_split(Context *context, PieceTree *tree, size_t index) {
    const TreePiece piece = tree->pieces[index];
    const Shape *attractor = piece.part->attractor;
    if (piece.first_child != 0) {
        return HBEM_OK;
    }
    TreePiece *pieces = grow(context, tree->pieces, &tree->capacity,
                             tree->count + attractor->child_count, sizeof *pieces);
    if (!pieces) {
        return HBEM_OUT_OF_MEMORY;
    }
    tree->pieces = pieces;
    pieces[index].first_child = tree->count;
    for (size_t m = 0; m < attractor->child_count; m++) {
        pieces[tree->count++] = (TreePiece){piece.part,
                                            index,
                                            m,
                                            0,
                                            piece.weight * attractor->weights[m],
                                            piece.size * attractor->maps[m].ratio,
                                            piece.depth + 1};
    }
    return HBEM_OK;
}

double piece_tree_points(const PieceTree *tree, size_t index, double *points) {
    const TreePart *part = tree->pieces[index].part;
    Similarity maps[2] = {part->to_world};
    size_t depth = 0;
    for (; tree->pieces[index].parent != index; index = tree->pieces[index].parent, depth++) {
        similarity_compose(&part->maps[tree->pieces[index].map], &maps[depth % 2],
                           &maps[1 - depth % 2]);
    }
    const Similarity *map = &maps[depth % 2];
    const int n = map->n;
    const double blur = part->attractor->resolution / 2 +
                        (DBL_EPSILON * vector_norm(n, map->shift) + underflow_guard) / map->ratio;
    const double *centre = part->rule->centre;
    const double inset = fmin(inset_blurs * blur, largest_inset);
    for (size_t i = 0; i < part->rule->points.count; i++) {
        double point[MAX_DIMENSION];
        cloud_get(&part->rule->points, i, point);
        for (int a = 0; a < n && i >= part->rule->first_corner; a++) {
            point[a] += inset * (centre[a] - point[a]);
        }
        similarity_apply(map, point, points + i * (size_t)n);
    }
    return blur;
}
