/* A solution's charges as a tree of pieces, opened only where they are looked at. */
#ifndef HBEM_FIELD_CHARGE_TREE_H
#define HBEM_FIELD_CHARGE_TREE_H

#include "core/matrix.h"
#include "field/problem.h"
#include "geometry/mesh.h"

/* Beyond this many radii from its centre, a piece's point charges have its field. */
#define REACH 2.2

typedef struct {
    const Shape *shape;
    Similarity map;      /* from the piece's frame to the whole shape's */
    const Cloud *points; /* in the piece's frame; NULL if it must be opened for every point */
    Matrix charges;      /* at those points, in that frame, a column a wave */
    bool is_element;     /* its density is constant, and it cannot be opened */
    double shell;        /* the radius of the shell with an element's self-term, in its frame */
    /* For the tree's own use. */
    const void *kind;
    size_t index;
    Matrix incoming;
} Branch;

typedef struct ChargeTree {
    const Problem *problem;
    size_t wave_count;
    Branch root; /* its charges need only have the right total */
    /* Fills in the children, given their shapes and maps. */
    Status (*open)(Context *context, const struct ChargeTree *tree, const Branch *branch,
                   Branch *children);
    /* If positive, fields may err by this much, relatively. Then elements act as balls, and
     * threads may open the tree side by side. */
    double tolerance;
    void *owner;
    const void *data;
} ChargeTree;

/* One child for each of the shape's. Close them even after a failure. */
Status branch_open(Context *context, const ChargeTree *tree, const Branch *branch,
                   Branch **children);
void branch_close(const Branch *branch, Branch *children);

double complex branch_total_charge(const Branch *branch, size_t wave);

/* A uniform ball has the same self-term as a shell of this radius. At `distance` from its centre,
 * its potential is that of a point charge at the distance returned. */
double ball_distance(int ambient, double shell, double distance);

/* charges[element, wave], in the whole shape's frame, for a mesh of that shape. */
Status tree_mesh_charges(Context *context, const ChargeTree *tree, const Mesh *mesh,
                         const Matrix *charges);

#endif
