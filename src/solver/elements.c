#include "solver/elements.h"

#include <math.h>
#include <stdlib.h>

#include "core/terms.h"
#include "geometry/construction/mesh_builder.h"
#include "solver/equation.h"

/* Widths this close are one width computed in two ways. */
static const double width_rounding = 1e-12;
/* The error of a product of a few rotations. */
static const double orientation_rounding = 1e-15;

/* One diagonal entry would take an hour. */
static const double most_element_nodes = 1e6;

Status check_mesh(Context *context, const Discretisation *discretisation, const Mesh *mesh,
                  double *h) {
    *h = 0;
    for (size_t i = 0; i < mesh->count; i++) {
        const Piece *piece = &mesh->pieces[i];
        if (piece->shape->is_union) {
            continue;
        }
        *h = fmax(*h, piece->h);
        if (discretisation->is_collocation &&
            discretisation->collocation_map >= piece->shape->child_count) {
            return FAIL(context, HBEM_INVALID_INPUT, "%s is %zu, but there are %zu maps",
                        term(context, TERM_COLLOCATION_MAP), discretisation->collocation_map + 1,
                        piece->shape->child_count);
        }
        if (piece->is_element && piece->nodes > most_element_nodes) {
            return FAIL(
                context, HBEM_INVALID_INPUT,
                "an element would have %.3g quadrature nodes, and the limit is a million; use "
                "a coarser quadrature, or %s for exact entries",
                piece->nodes, term(context, TERM_HIGH_ORDER_RULE));
        }
    }
    if (discretisation->widths.h_quad > *h * (1 + width_rounding)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "%s is larger than the elements' width h; it must be at most %.6g",
                    term(context, TERM_H_QUAD), *h * mesh->pieces[0].shape->to_world.ratio);
    }
    return HBEM_OK;
}

Status elements_create(Context *context, const Problem *problem,
                       const Discretisation *discretisation, Elements *elements) {
    *elements = (Elements){.problem = *problem, .discretisation = *discretisation};
    TRY(mesh_create(context, problem->shape, &discretisation->widths, &elements->mesh));
    if (discretisation->rule == HBEM_RULE_HIGH_ORDER) {
        TRY(pair_means_create(context, &problem->kernel, discretisation->tolerance,
                              &elements->means));
    }
    return HBEM_OK;
}

void elements_free(Elements *elements) {
    mesh_free(&elements->mesh);
    pair_means_free(elements->means);
    pool_free(&elements->pool);
    *elements = (Elements){0};
}

static Status element_nodes(Context *context, Pool *pool, Elements *elements, const Piece *element,
                            Role role, double reach, Cloud *nodes) {
    const Discretisation *discretisation = &elements->discretisation;
    const Shape *shape = element->shape;
    if (role == TEST && discretisation->is_collocation) {
        double point[MAX_DIMENSION] = {0};
        similarity_fixed_point(&shape->maps[discretisation->collocation_map], point);
        TRY(cloud_create(context, pool, shape->n, 1, nodes));
        cloud_set(nodes, 0, point);
        nodes->weights[0] = 1;
        return HBEM_OK;
    }
    if (discretisation->rule == HBEM_RULE_HIGH_ORDER) {
        return pair_means_rule(context, elements->means, pool, shape, element->size, reach, nodes);
    }
    return piece_nodes(context, pool, element, nodes);
}

Status elements_nodes(Context *context, Pool *pool, Elements *elements, Role role, double reach,
                      Cloud **nodes) {
    const Mesh *mesh = &elements->mesh;
    Cloud *clouds = pool_allocate(context, pool, mesh->count, sizeof *clouds);
    if (!clouds) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < mesh->count; i++) {
        const Piece *piece = &mesh->pieces[i];
        if (piece->is_element && piece->is_in_mesh) {
            TRY(element_nodes(context, pool, elements, piece, role, reach, &clouds[i]));
        }
    }
    *nodes = clouds;
    return HBEM_OK;
}

Status elements_self_mean(Context *context, const Elements *elements, const Piece *element,
                          double complex *mean) {
    const Discretisation *discretisation = &elements->discretisation;
    return equation_self_term(
        context, &elements->problem, element->shape, element->size, element->h_quad / element->size,
        discretisation->is_collocation ? discretisation->collocation_map : GALERKIN, mean);
}

/* Elements of one kind and orientation form a group. */
typedef struct {
    Context *context;
    Status status;
    Emitters *emitters;
    PairTable groups;
} Grouping;

static void join_group(void *user, size_t index, const Piece *element, const Similarity *map,
                       double weight) {
    (void)weight;
    Grouping *grouping = user;
    cloud_set(&grouping->emitters->centres, index, map->shift);
    Placement orientation = {.map = *map, .slack = orientation_rounding};
    orientation.map.ratio = 1;
    for (int a = 0; a < map->n; a++) {
        orientation.map.shift[a] = 0;
    }
    if (grouping->status == HBEM_OK) {
        grouping->status = pair_table_add(grouping->context, &grouping->groups, element, NULL,
                                          &orientation, &grouping->emitters->groups[index]);
    }
}

static Status place_groups(Context *context, Pool *pool, const PairTable *groups,
                           const Cloud *nodes, Emitters *emitters) {
    emitters->group_count = groups->count;
    size_t *first = pool_allocate(context, pool, groups->count + 1, sizeof *first);
    if (!first) {
        return HBEM_OUT_OF_MEMORY;
    }
    emitters->first_nodes = first;
    const void *kind = NULL;
    const void *unused = NULL;
    Placement orientation;
    for (size_t group = 0; group < groups->count; group++) {
        pair_table_get(groups, group, &kind, &unused, &orientation);
        first[group + 1] = first[group] + nodes[((const Piece *)kind)->index].count;
    }
    TRY(cloud_create(context, pool, groups->n, first[groups->count], &emitters->nodes));
    for (size_t group = 0; group < groups->count; group++) {
        pair_table_get(groups, group, &kind, &unused, &orientation);
        const Piece *element = kind;
        orientation.map.ratio = element->size;
        cloud_place(&nodes[element->index], &orientation.map, 1, &emitters->nodes, first[group]);
    }
    return HBEM_OK;
}

Status elements_emitters(Context *context, Elements *elements, Role role, Emitters *emitters) {
    const Piece *whole = &elements->mesh.pieces[0];
    const size_t count = (size_t)whole->elements;
    Cloud *nodes = NULL;
    TRY(elements_nodes(context, &elements->pool, elements, role, INFINITY, &nodes));
    TRY(cloud_create(context, &elements->pool, whole->shape->n, count, &emitters->centres));
    emitters->groups = pool_allocate(context, &elements->pool, count, sizeof *emitters->groups);
    if (!emitters->groups) {
        return HBEM_OUT_OF_MEMORY;
    }
    Grouping grouping = {.context = context, .emitters = emitters};
    piece_walk(whole, 0, count, join_group, &grouping);
    if (grouping.status == HBEM_OK) {
        grouping.status = place_groups(context, &elements->pool, &grouping.groups, nodes, emitters);
    }
    pair_table_free(&grouping.groups);
    return grouping.status;
}
