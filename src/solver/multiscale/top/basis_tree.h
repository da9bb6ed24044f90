/* A multiscale solution as a tree of charges: down the top mesh, and on through the bases. */
#ifndef HBEM_SOLVER_MULTISCALE_TOP_BASIS_TREE_H
#define HBEM_SOLVER_MULTISCALE_TOP_BASIS_TREE_H

#include "solver/system.h"

Status basis_tree_attach(Context *context, System *system, size_t point_count, ChargeTree *tree);

#endif
