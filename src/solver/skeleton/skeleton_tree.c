#include "solver/skeleton/skeleton_tree.h"

#include <stdlib.h>

#include "solver/equation.h"

Status skeleton_tree_create(Context *context, const Mesh *mesh, SkeletonTree *tree) {
    *tree = (SkeletonTree){0};
    tree->own = allocate(context, mesh->count, sizeof *tree->own);
    tree->by_piece = allocate(context, mesh->count, sizeof(Skeleton *));
    if (!tree->own || !tree->by_piece) {
        return HBEM_OUT_OF_MEMORY;
    }
    tree->count = mesh->count;
    return HBEM_OK;
}

void skeleton_tree_free(SkeletonTree *tree) {
    for (size_t i = 0; i < tree->count; i++) {
        skeleton_free(&tree->own[i]);
    }
    free(tree->own);
    free(tree->by_piece);
    *tree = (SkeletonTree){0};
}

static Status start_skeleton(Context *context, const Problem *problem, const Piece *piece,
                             bool has_children, SkeletonTree *tree) {
    const Kernel kernel = equation_kernel(problem, piece->size);
    Skeleton *skeleton = &tree->own[piece->index];
    tree->by_piece[piece->index] = skeleton;
    TRY(skeleton_init(context, piece->shape, problem->ambient, &kernel, has_children, skeleton));
    for (size_t m = 0; has_children && m < piece->shape->child_count; m++) {
        skeleton->children[m] = tree->by_piece[piece->children[m]->index];
    }
    return HBEM_OK;
}

Status skeleton_tree_leaf(Context *context, const Problem *problem, const Piece *piece,
                          const Cloud *points, SkeletonTree *tree) {
    TRY(start_skeleton(context, problem, piece, false, tree));
    tree->own[piece->index].points = *points;
    return HBEM_OK;
}

Status skeleton_tree_branch(Context *context, const Problem *problem, const Piece *piece,
                            SkeletonTree *tree) {
    return start_skeleton(context, problem, piece, true, tree);
}
