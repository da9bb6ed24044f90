/* The pieces that an adaptive rule has split a shape into, and their points in the user's
 * coordinates. A piece is stored as the last letter of its word, so a million take little room. */
#ifndef HBEM_QUADRATURE_CUBATURE_PIECE_TREE_H
#define HBEM_QUADRATURE_CUBATURE_PIECE_TREE_H

#include "quadrature/cubature/checked_rule.h"

typedef struct {
    const Shape *attractor;
    const CheckedRule *rule;
    Similarity to_world;
    Similarity *maps; /* the attractor's, in the user's coordinates */
} TreePart;

typedef struct {
    const TreePart *part;
    size_t parent, map; /* a whole part is its own parent */
    size_t first_child; /* 0 until it is split */
    double weight;
    double size; /* relative to its part */
    size_t depth;
} TreePiece;

/* A zeroed tree is empty and may be freed. Its first pieces are its parts. */
typedef struct {
    Pool pool;
    size_t part_count;
    TreePart *parts;
    CheckedRule *rules;
    TreePiece *pieces;
    size_t count, capacity;
} PieceTree;

/* Free it even on failure. */
Status piece_tree_create(Context *context, const Shape *shape, int degree, PieceTree *tree);
void piece_tree_free(PieceTree *tree);
/* Does nothing to a piece that is split already. */
Status piece_tree_split(Context *context, PieceTree *tree, size_t index);

/* Writes the points of the piece's rule one after another. Returns how far rounding may have moved
 * them, in diameters of the piece. */
double piece_tree_points(const PieceTree *tree, size_t index, double *points);

/* A piece with more blur than this is not worth splitting. */
#define LARGEST_BLUR 5e-4

#endif
