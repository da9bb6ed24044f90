#include "quadrature/barycentre/node_block.h"

typedef struct {
    Cloud cloud;
    size_t skip, wanted;
} Filling;

static void append(Filling *filling, const Similarity *map, const double *point, double weight) {
    double image[MAX_DIMENSION];
    similarity_apply(map, point, image);
    cloud_set(&filling->cloud, filling->cloud.count, image);
    filling->cloud.weights[filling->cloud.count++] = weight;
}

/* A node is the image of the barycentre under its word's maps, with the product of their weights.
 */
static void fill_children(Filling *filling, const Piece *piece, const Similarity *map,
                          double weight) {
    const Shape *shape = piece->shape;
    for (size_t m = 0; m < shape->child_count && filling->cloud.count < filling->wanted; m++) {
        const Piece *child = piece->children[m];
        if ((double)filling->skip >= child->nodes) {
            filling->skip -= (size_t)child->nodes;
        } else if (child->children) {
            Similarity inner;
            similarity_compose(map, &shape->maps[m], &inner);
            fill_children(filling, child, &inner, weight * shape->weights[m]);
        } else {
            double node[MAX_DIMENSION];
            similarity_apply(&shape->maps[m], child->shape->barycentre, node);
            append(filling, map, node, weight * shape->weights[m]);
        }
    }
}

Status cached_nodes(Context *context, NodeCache *cache, const Piece *piece, NodeRange *range) {
    *range = all_nodes(piece);
    size_t i = 0;
    while (i < cache->count && cache->pieces[i] != piece) {
        i++;
    }
    if (i == KEPT_KINDS || range->count > BLOCK_NODES) {
        return HBEM_OK;
    }
    if (i == cache->count) {
        TRY(piece_nodes(context, &cache->pool, piece, &cache->clouds[i]));
        cache->pieces[cache->count++] = piece;
    }
    range->kept = &cache->clouds[i];
    return HBEM_OK;
}

Cloud node_block_fill(NodeBlock *block, const NodeRange *range, size_t index,
                      const Similarity *map) {
    const Piece *piece = range->piece;
    const size_t left = range->count - index * BLOCK_NODES;
    Filling filling = {
        .cloud = {map->n, 0, BLOCK_NODES + CLOUD_PADDING, block->coordinates, block->weights},
        .skip = range->first + index * BLOCK_NODES,
        .wanted = left < BLOCK_NODES ? left : BLOCK_NODES};
    if (range->kept) {
        filling.cloud.count = filling.wanted;
        cloud_place(range->kept, map, 1, &filling.cloud, 0);
    } else if (piece->children) {
        fill_children(&filling, piece, map, 1);
    } else {
        append(&filling, map, piece->shape->barycentre, 1);
    }
    const double origin[MAX_DIMENSION] = {0};
    for (size_t i = filling.wanted; i < filling.wanted + CLOUD_PADDING; i++) {
        cloud_set(&filling.cloud, i, origin);
        block->weights[i] = 0;
    }
    return filling.cloud;
}
