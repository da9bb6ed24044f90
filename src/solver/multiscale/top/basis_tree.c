/* Above the elements, a branch has no kind, and its index is its node. From there down, its index
 * is the symmetry that turns its type's frame, and `incoming` holds its coefficients. */
#include "solver/multiscale/top/basis_tree.h"

#include "solver/multiscale/top/top.h"
#include "solver/multiscale/tuning.h"

/* The points of each level's skeleton, after each of its symmetries. */
static Status turn_skeletons(Context *context, Multiscale *own) {
    const Hierarchy *hierarchy = &own->hierarchy;
    Cloud **turned = pool_allocate(context, &own->pool, hierarchy->level_count, sizeof(Cloud *));
    for (size_t i = 0; turned && i < hierarchy->level_count; i++) {
        const Level *level = hierarchy->levels[i];
        const Symmetries *group = &level->form->group;
        const Cloud *points = &level->skeletons[FINE][0]->points;
        Cloud *clouds = pool_allocate(context, &own->pool, group->count, sizeof *clouds);
        if (!clouds) {
            return HBEM_OUT_OF_MEMORY;
        }
        for (size_t g = 0; g < group->count; g++) {
            TRY(cloud_create(context, &own->pool, points->n, points->count, &clouds[g]));
            cloud_place(points, &group->turns[g], 1, &clouds[g], 0);
        }
        turned[level->index] = clouds;
    }
    own->turned = turned;
    return turned ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

/* Completes a branch that has its coefficients. */
static Status radiate(Context *context, const ChargeTree *tree, const Kind *kind, size_t turn,
                      Branch *branch) {
    const Matrix *moments = &kind->moments[FINE][0].charges;
    branch->kind = kind;
    branch->index = turn;
    branch->is_element = !kind->members;
    branch->shell = kind->level->shell;
    branch->points = &((const Multiscale *)tree->owner)->turned[kind->level->index][turn];
    TRY(matrix_create(context, COMPLEX, moments->rows, tree->wave_count, &branch->charges));
    matrix_apply_real(moments, AS_IS, &branch->incoming, &branch->charges);
    matrix_scale(&branch->charges, 1 / charge_scale(tree->problem->ambient, branch->map.ratio));
    return HBEM_OK;
}

static Status open_kind(Context *context, const ChargeTree *tree, const Branch *branch,
                        Branch *children) {
    const Kind *kind = branch->kind;
    for (size_t m = 0, row = 0; m < kind->type->children.count; m++) {
        const Kind *member = kind->members[m];
        const ChildImage image = turned_child(kind->type, branch->index, m);
        Branch *child = &children[image.child];
        TRY(matrix_create(context, COMPLEX, member->width, tree->wave_count, &child->incoming));
        const Matrix basis = matrix_block(&kind->basis, row, 0, member->width, kind->width);
        matrix_apply_real(&basis, AS_IS, &branch->incoming, &child->incoming);
        TRY(radiate(context, tree, member, image.turn, child));
        row += member->width;
    }
    return HBEM_OK;
}

static Status fill_node(Context *context, const ChargeTree *tree, size_t index, Branch *branch) {
    const Multiscale *own = tree->owner;
    const TopNode *node = &own->mesh.nodes[index];
    const TopElement *first = &own->elements[node->first_element];
    if (node->first_child == 0) {
        const Matrix coefficients = matrix_block(&tree->root.incoming, first->first_unknown, 0,
                                                 first->kind->width, tree->wave_count);
        TRY(matrix_clone(context, &coefficients, AS_IS, COMPLEX, &branch->incoming));
        return radiate(context, tree, first->kind, node->turn, branch);
    }
    branch->index = index;
    const Branch emitters = {
        .charges = matrix_block(&tree->root.charges, first->first_emitter, 0,
                                first[node->element_count].first_emitter - first->first_emitter,
                                tree->wave_count)};
    TRY(matrix_create(context, COMPLEX, 1, tree->wave_count, &branch->charges));
    for (size_t w = 0; w < tree->wave_count; w++) {
        *complex_entry(&branch->charges, 0, w) =
            branch_total_charge(&emitters, w) /
            charge_scale(tree->problem->ambient, branch->map.ratio);
    }
    return HBEM_OK;
}

static Status open_branch(Context *context, const ChargeTree *tree, const Branch *branch,
                          Branch *children) {
    if (branch->kind) {
        return open_kind(context, tree, branch, children);
    }
    const TopNode *node = &((const Multiscale *)tree->owner)->mesh.nodes[branch->index];
    for (size_t m = 0; m < node->type->children.count; m++) {
        TRY(fill_node(context, tree, node->first_child + m,
                      &children[turned_child(node->type, node->turn, m).child]));
    }
    return HBEM_OK;
}

Status basis_tree_attach(Context *context, System *system, size_t point_count, ChargeTree *tree) {
    Multiscale *own = (Multiscale *)system;
    (void)point_count;
    tree->open = open_branch;
    tree->owner = own;
    tree->tolerance = field_tolerance * own->hierarchy.schedule.tolerance;
    return own->turned ? HBEM_OK : turn_skeletons(context, own);
}
