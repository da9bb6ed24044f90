/* The charges of all elements of a mesh, as a tree for near fields. */
#ifndef HBEM_SOLVER_DENSE_ELEMENT_TREE_H
#define HBEM_SOLVER_DENSE_ELEMENT_TREE_H

#include "field/charge_tree.h"
#include "solver/elements.h"
#include "solver/skeleton/skeleton_tree.h"

/* A zeroed ElementTree is empty and may be freed. */
typedef struct {
    SkeletonTree skeletons;
    bool is_compressed;
    Pool pool;
} ElementTree;

/* Completes a tree whose root holds the elements' charges. Pieces are compressed if that pays for
 * so many field points. */
Status element_tree_attach(Context *context, Elements *elements, size_t point_count,
                           ElementTree *element_tree, ChargeTree *tree);
void element_tree_free(ElementTree *element_tree);

#endif
