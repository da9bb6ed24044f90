/* How pair classes split into one another. The mean of |x - y|^e over a class, in the frame of its
 * first piece, is the sum over its links of weight scale^e times the mean over the target.
 *
 * The first piece of a class is the larger. Splitting a class splits that piece, or both if they
 * are equal in size. A class can lead back to itself only if its pieces touch. */
#ifndef HBEM_GEOMETRY_PAIRS_CLASS_GRAPH_H
#define HBEM_GEOMETRY_PAIRS_CLASS_GRAPH_H

#include "geometry/pairs/pair_class.h"
#include "geometry/pairs/symmetry.h"

typedef struct {
    const Shape *first;
    const Shape *second; /* NULL for a point, at the placement's shift */
    Placement placement;
} Pair;

/* One set against itself, with two measures; and an attractor against the fixed point of a map. */
Pair diagonal_pair(const Shape *x_shape, const Shape *y_shape);
Pair fixed_point_pair(const Shape *attractor, size_t map);

/* The balls that hold a pair's pieces, in the frame of the first. */
typedef struct {
    double distance; /* between their centres */
    double first_radius, second_radius;
} Balls;

Balls pair_balls(const Pair *pair);
/* Whether the smaller ball comes within `reach` radii of the centre of the larger. */
bool balls_are_close(const Balls *balls, double reach);
/* Whether the pair is one set twice over, with whatever measures. */
bool pair_is_diagonal(const Pair *pair);
/* Puts the larger piece first, and returns its size in the old frame. */
double pair_put_larger_first(Pair *pair);
/* pair_table_find for the pair, or for its mirror image if the pieces are equal in size. */
size_t pair_find(const PairTable *table, const Pair *pair);

typedef struct {
    size_t target;
    double weight, scale;
} ClassLink;

/* Children of the first and second piece of a class. A piece that was not split has child 0. */
typedef struct {
    size_t parent; /* NO_CLASS for a root */
    size_t first_child, second_child;
} ClassOrigin;

typedef struct {
    ClassOrigin origin; /* how it was first reached */
    size_t first_link, link_count;
    size_t latest_link; /* of those that lead here */
    double importance;  /* roughly its coefficient in the roots' means */
    bool is_split;      /* if not, it may still have some of its links */
} ClassNode;

/* Set the first five fields, and zero the rest. */
typedef struct {
    double exponent;    /* t: importance is that for |x - y|^-t */
    bool contacts_only; /* drops classes whose balls do not meet */
    size_t class_limit;
    double work_limit; /* in tests of one ball against another, of a few nanoseconds */
    /* If every piece is one attractor, with a measure that its symmetries keep, then classes that
     * they relate may be merged. Otherwise NULL. */
    const Symmetries *symmetries;

    double work;
    PairTable table;
    ClassNode *nodes;
    ClassLink *links;
    size_t node_capacity, link_count, link_capacity;
    bool has_coincidence; /* two different pieces have turned out to be one */
    ClassOrigin coincidence;
} ClassGraph;

void class_graph_free(ClassGraph *graph);
Pair class_graph_pair(const ClassGraph *graph, size_t index);
bool class_graph_is_full(const ClassGraph *graph);
/* Whether every class was split, so that no others exist. */
bool class_graph_is_closed(const ClassGraph *graph);

/* The link leads from the pair's own frame to its class. */
Status class_graph_add_root(Context *context, ClassGraph *graph, const Pair *pair, ClassLink *link);

/* Leaves is_split false if the graph fills up. */
Status class_graph_split(Context *context, ClassGraph *graph, size_t index);

/* Splits the classes that the filter wants split, the most important first, until none is left or
 * the graph is full. */
typedef bool (*ClassFilter)(const void *user, const Pair *pair, double importance);
Status class_graph_grow(Context *context, ClassGraph *graph, ClassFilter wants_split,
                        const void *user);

/* The graph of the classes below a pair whose balls meet, as far as a fraction of a second goes.
 * Free it even on failure. */
Status contact_graph_create(Context *context, const Pair *root, ClassGraph *graph);

#endif
