/* Where the recursion starts: the elements of a given mesh, or static pieces. */
#ifndef HBEM_SOLVER_RECURSIVE_LEAVES_H
#define HBEM_SOLVER_RECURSIVE_LEAVES_H

#include "solver/elements.h"
#include "solver/recursive/compression.h"
#include "solver/scatterer.h"

/* Makes every quadrature node a leaf. */
Status make_node_leaves(Context *context, Elements *elements, SkeletonTree *tree);

/* For a compressed piece up to an element, whose children have been through this: its trial and
 * test functions, and for an element its response, trial test^T / self mean. */
Status respond_as_element(Context *context, const Elements *elements, const Piece *piece,
                          Skeleton *skeleton);

/* The diameter below which a piece may be taken as static. */
double static_width(const Problem *problem, const Demand *demand);

/* Makes every element of a mesh of that width a static leaf, and bounds the error of doing so. */
Status make_static_leaves(Context *context, Scatterer *scatterer, const Elements *elements,
                          const Demand *demand, Work *work, SkeletonTree *tree, double *error);

#endif
