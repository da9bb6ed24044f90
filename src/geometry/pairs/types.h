/* Types of piece. A piece's neighbours are the pieces near it, split until none is larger than it.
 * Its type is its shape and their sites, up to its symmetries. A parent's type decides its
 * children's, so types are found on demand, from the top. None of this depends on a piece's size.
 */
#ifndef HBEM_GEOMETRY_PAIRS_TYPES_H
#define HBEM_GEOMETRY_PAIRS_TYPES_H

#include "geometry/pairs/sites.h"

/* The class of a piece against itself. */
enum { DIAGONAL_CLASS = 0 };

/* A piece within the frame of another. Its placement leads from the frame of its type. */
typedef struct {
    struct PieceType *type;
    Index placement; /* a class */
    Index turn;      /* of a child: its placement is its map after this symmetry */
    double ratio;
} Member;

typedef struct {
    size_t count;
    Member *items; /* NULL until they are asked for */
} Members;

typedef struct PieceType {
    const Form *form;
    Index index;
    size_t site_count;
    Index *sites; /* in rising order */
    Members children;
    bool is_interior; /* to a solid part; false until types_mark_interior has run */
    /* Where it was first met, and its neighbours there. */
    struct PieceType *parent;
    size_t child;
    Members neighbours;
    const struct Pairing *patch;
} PieceType;

/* A zeroed TypeTable is empty and may be freed. */
typedef struct {
    Sites sites;
    PairTable classes; /* of placements, without tags */
    PieceType **types; /* the whole shape's first */
    size_t count, capacity;
    IndexTable by_sites;
    /* The pairings so far. */
    const struct Pairing **pairings;
    size_t pairing_count, pairing_capacity;
    IndexTable by_pair;
    double pair_count;
    /* Whether the outer pieces of a patch are typed as if the screen ended there. */
    bool resolves_outlines;
    Pool pool;
} TypeTable;

Status types_create(Context *context, const Shape *whole, const Index *layers, double gap,
                    TypeTable *table);
void types_free(TypeTable *table);

Status types_class(Context *context, TypeTable *table, const Placement *placement, Index *index);
void types_placement(const TypeTable *table, Index index, Placement *placement);

/* Fills in the type's children, in the order of its shape's maps. */
Status type_children(Context *context, TypeTable *table, PieceType *type);

/* The type's children, then its neighbours. One that is larger than the largest child is split, but
 * at most once. */
Status type_patch_members(Context *context, TypeTable *table, PieceType *type, Members *members);

#endif
