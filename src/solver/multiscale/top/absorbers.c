#include "solver/multiscale/top/absorbers.h"

#include <math.h>

#include "core/random.h"
#include "solver/multiscale/planning.h"
#include "solver/multiscale/tuning.h"

bool is_shielded(const Problem *problem, const TopNode *node) {
    double complex index = 0;
    return node->type->is_interior && !problem_index(problem, node->type->form->shape, &index);
}

static bool has_basis_near(const Multiscale *top, const TopNode *own, const TopNode *node) {
    if (is_shielded(&top->system.problem, node) || !top_nodes_are_near(own, node, top->plan.gap)) {
        return false;
    }
    bool has = node->first_child == 0;
    for (size_t m = 0; node->first_child != 0 && m < node->type->children.count && !has; m++) {
        has = has_basis_near(top, own, &top->mesh.nodes[node->first_child + m]);
    }
    return has;
}

/* The charge whose own block has the imaginary part 1. */
static double unit_charge(const Problem *problem) {
    return sqrt(problem->ambient == 2 ? 4 : 4 * M_PI / problem_frame_wavenumber(problem));
}

/* A standing wave can vanish at the barycentres of all elements of a lattice. So the point is the
 * barycentre of some piece a few levels down, which lacks their symmetry. */
static Status create_point(Context *context, Pool *pool, const Shape *shape, Cloud *cloud) {
    enum { DEPTH = 3 };
    uint64_t seed = 1;
    TRY(cloud_create(context, pool, shape->n, 1, cloud));
    cloud_set(cloud, 0, shape->barycentre);
    for (int depth = 0; depth < DEPTH; depth++) {
        double point[MAX_DIMENSION];
        double image[MAX_DIMENSION];
        cloud_get(cloud, 0, point);
        similarity_apply(&shape->maps[random_bits(&seed) % shape->child_count], point, image);
        cloud_set(cloud, 0, image);
    }
    return HBEM_OK;
}

/* It is a leaf, but for its place and its charge. */
static Status create_kind(Context *context, Multiscale *top, PieceType *type, size_t width,
                          Kind **kind) {
    Kind *leaf = NULL;
    TRY(hierarchy_kind(context, &top->hierarchy, type, least_leaf, &leaf));
    *kind = pool_allocate(context, &top->pool, 1, sizeof(Kind));
    double *charge = pool_allocate(context, &top->pool, CLOUD_PADDING, sizeof *charge);
    Cloud *point = pool_allocate(context, &top->pool, 1, sizeof *point);
    if (!*kind || !charge || !point) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(create_point(context, &top->pool, type->form->shape, point));
    *charge = unit_charge(&top->system.problem);
    **kind = (Kind){.type = type, .level = leaf->level, .index = NO_INDEX, .width = width};
    for (size_t reach = 0; reach < REACH_COUNT; reach++) {
        (*kind)->moments[FINE][reach] =
            (Moments){point, {REAL, 1, width, 1, charge}, {REAL, width, 1, 1, charge}};
    }
    return HBEM_OK;
}

Status absorber_kind(Context *context, Multiscale *top, const TopNode *node, Kind **kind) {
    const size_t form_count = top->system.problem.shape->child_count + 1;
    if (!top->absorbers) {
        top->absorbers = pool_allocate(context, &top->pool, 2 * form_count, sizeof(Kind *));
    }
    if (!top->absorbers) {
        return HBEM_OUT_OF_MEMORY;
    }
    const size_t width = has_basis_near(top, node, top->mesh.nodes) ? 0 : 1;
    Kind **known = &top->absorbers[2 * (size_t)node->type->form->index + width];
    if (!*known) {
        TRY(create_kind(context, top, node->type, width, known));
    }
    *kind = *known;
    return HBEM_OK;
}

/* It cancels the real part of the block, and doubles the imaginary part. */
double complex absorber_mass(const SmoothKernel *kernel) {
    double distance = 0;
    double complex own = 0;
    smooth_kernel_values(kernel, 1, &distance, &own);
    return -conj(own) / cimag(own);
}

double complex element_mass(const Problem *problem, const TopElement *element) {
    return is_shielded(problem, element->node) ? I * interior_loss : kind_mass(element->kind);
}
