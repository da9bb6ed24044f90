#include "geometry/separation/overlap.h"

#include <stdio.h>

#include "geometry/pairs/class_system.h"
#include "geometry/separation/crowding.h"

/* With more slack than this, different pieces could pass for the same. */
static const double largest_telling_slack = 1e-2;

/* What follows the numbers of maps in a message. */
typedef struct {
    char text[40];
} Owner;

static Owner owning_part(size_t part) {
    Owner owner;
    (void)snprintf(owner.text, sizeof owner.text, " of part %zu", part + 1);
    return owner;
}

static Status refuse_children(Context *context, const Shape *shape, size_t a, size_t b,
                              const char *owner, const char *evidence) {
    return FAIL(context, HBEM_INVALID_INPUT,
                "%s %zu and %zu%s overlap: %s. Pieces may touch but not overlap, so move, shrink "
                "or remove one of them",
                shape->is_union ? "parts" : "maps", (a < b ? a : b) + 1, (a < b ? b : a) + 1, owner,
                evidence);
}

/* Names the two children of a diagonal class from which this step descends. */
static Status refuse(Context *context, const ClassGraph *graph, ClassOrigin origin,
                     const char *evidence) {
    Pair pair = class_graph_pair(graph, origin.parent);
    while (!pair_is_diagonal(&pair)) {
        origin = graph->nodes[origin.parent].origin;
        pair = class_graph_pair(graph, origin.parent);
    }
    const ClassOrigin *part = &graph->nodes[origin.parent].origin;
    const Owner owner = part->parent != NO_CLASS ? owning_part(part->first_child) : (Owner){""};
    return refuse_children(context, pair.first, origin.first_child, origin.second_child, owner.text,
                           evidence);
}

/* The graph may fill up before it has tried all pairs of thousands of children. This does not. */
static Status check_children_differ(Context *context, const Shape *shape, PairTable *table) {
    Placement whole;
    placement_identity(shape->n, &whole);
    for (size_t m = 0; m < shape->child_count; m++) {
        Placement placement;
        placement_split_second(&whole, shape, m, &placement);
        size_t index = 0;
        TRY(pair_table_add(context, table, shape, shape->children[m], &placement, &index));
        if (index == m) {
            continue;
        }
        /* Children smaller than the slack may be alike in this frame, but not in their own. */
        Pair pair = {.first = shape->children[index], .second = shape->children[m]};
        placement_split_first(&placement, shape, index, &pair.placement);
        return pair_is_diagonal(&pair) && pair.placement.slack < largest_telling_slack
                   ? refuse_children(context, shape, index, m, "", "they give the same piece")
                   : HBEM_OK;
    }
    return HBEM_OK;
}

/* A diagonal class has spectral radius 1 at t = d. Any other that reaches 1 there holds as much of
 * the measure as a whole piece does. */
static Status check_contacts(Context *context, Pool *pool, const ClassGraph *graph) {
    /* Just above the dimension, so that rounding does not decide. */
    const double margin = 1e-7;
    Components components;
    TRY(components_create(context, pool, graph, &components));
    for (size_t c = 0; c < components.count; c++) {
        if (!component_recurs(&components, c) ||
            component_size(&components, c) > LARGEST_DENSE_BLOCK) {
            continue;
        }
        const size_t index = components.members[components.starts[c]];
        const Pair pair = class_graph_pair(graph, index);
        if (pair_is_diagonal(&pair)) {
            continue;
        }
        const double dimension = (pair.first->dimension + pair.second->dimension) / 2;
        bool converges = false;
        TRY(component_converges(context, &components, c, dimension * (1 + margin), &converges));
        if (!converges) {
            return refuse(context, graph, graph->nodes[index].origin,
                          "they share a set of positive measure");
        }
    }
    return HBEM_OK;
}

static Status check_flats(Context *context, const Shape *attractor, const char *owner) {
    const Overfill overfill = find_overfill(attractor);
    if (overfill.dimension == 0) {
        return HBEM_OK;
    }
    const char *flat = overfill.dimension == 1   ? "line"
                       : overfill.dimension == 2 ? "plane"
                                                 : "subspace";
    char evidence[200];
    if (overfill.count == attractor->child_count) {
        (void)snprintf(evidence, sizeof evidence,
                       "the set lies in a %s, but its ratios give a dimension above %d", flat,
                       overfill.dimension);
    } else {
        (void)snprintf(evidence, sizeof evidence,
                       "%zu maps take one %s onto itself, and their ratios alone give a dimension "
                       "above %d",
                       overfill.count, flat, overfill.dimension);
    }
    return refuse_children(context, attractor, overfill.first, overfill.second, owner, evidence);
}

static Status note_shared_measure(Context *context, const Shape *shape, const char *owner) {
    const SharedMeasure shared = find_shared_measure(shape);
    if (shared.share > 0) {
        add_note(context,
                 "%s %zu and %zu%s seem to overlap, though that could not be proved: about %.0f%% "
                 "of the set lies within %.0e diameters of two pieces. They count as touching, "
                 "but the dimension and the measure may be wrong, and solves slow",
                 shape->is_union ? "parts" : "maps", shared.first + 1, shared.second + 1, owner,
                 100 * shared.share, shared.distance);
    }
    return HBEM_OK;
}

typedef Status (*AttractorCheck)(Context *context, const Shape *attractor, const char *owner);

/* Equal parts are one shape, which is checked once. */
static Status check_attractors(Context *context, const Shape *shape, AttractorCheck check) {
    if (!shape->is_union) {
        return check(context, shape, "");
    }
    for (size_t p = 0; p < shape->child_count; p++) {
        size_t twin = 0;
        while (shape->children[twin] != shape->children[p]) {
            twin++;
        }
        TRY(twin == p ? check(context, shape->children[p], owning_part(p).text) : HBEM_OK);
    }
    return HBEM_OK;
}

Status check_no_overlap(Context *context, const Shape *shape) {
    PairTable table = {0};
    Status status = check_children_differ(context, shape, &table);
    pair_table_free(&table);
    TRY(status);

    const Pair root = diagonal_pair(shape, shape);
    ClassGraph graph;
    Pool pool = {0};
    status = contact_graph_create(context, &root, &graph);
    if (status == HBEM_OK) {
        status = graph.has_coincidence ? refuse(context, &graph, graph.coincidence,
                                                "a piece of one is also a piece of the other")
                                       : check_contacts(context, &pool, &graph);
    }
    /* Finitely many neighbours, of which none coincide, prove that pieces do not overlap (Bandt and
     * Graf). */
    const bool is_decided = class_graph_is_closed(&graph);
    pool_free(&pool);
    class_graph_free(&graph);
    TRY(status);
    TRY(check_attractors(context, shape, check_flats));
    if (is_decided) {
        return HBEM_OK;
    }
    TRY(shape->is_union ? note_shared_measure(context, shape, "") : HBEM_OK);
    return check_attractors(context, shape, note_shared_measure);
}
