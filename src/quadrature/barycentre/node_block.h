/* The barycentre rule's nodes, made a block at a time so that no mesh is ever held whole. */
#ifndef HBEM_QUADRATURE_BARYCENTRE_NODE_BLOCK_H
#define HBEM_QUADRATURE_BARYCENTRE_NODE_BLOCK_H

#include "geometry/mesh.h"

enum { BLOCK_NODES = 256 };

/* Nodes of a piece, numbered in the order of their words. */
typedef struct {
    const Piece *piece;
    size_t first, count;
    const Cloud *kept; /* all of them, in one block, or NULL */
} NodeRange;

typedef struct {
    double coordinates[MAX_DIMENSION * (BLOCK_NODES + CLOUD_PADDING)];
    double weights[BLOCK_NODES + CLOUD_PADDING];
} NodeBlock;

static inline NodeRange all_nodes(const Piece *piece) {
    return (NodeRange){piece, 0, (size_t)piece->nodes, NULL};
}

static inline size_t block_count(size_t nodes) {
    return (nodes + BLOCK_NODES - 1) / BLOCK_NODES;
}

enum { KEPT_KINDS = 32 };

/* The nodes of the first few small kinds of piece that are asked for. A zeroed cache is empty. */
typedef struct {
    Pool pool;
    size_t count;
    const Piece *pieces[KEPT_KINDS];
    Cloud clouds[KEPT_KINDS];
} NodeCache;

/* all_nodes, kept in the cache if they fit. */
Status cached_nodes(Context *context, NodeCache *cache, const Piece *piece, NodeRange *range);

/* The images under `map` of block `index` of the range. The piece has mass 1. */
Cloud node_block_fill(NodeBlock *block, const NodeRange *range, size_t index,
                      const Similarity *map);

#endif
