#include "geometry/pairs/class_graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/heap.h"
#include "core/memory.h"
#include "geometry/pairs/walk.h"

/* What placing a class and looking it up costs for each coordinate, in tests of balls. */
static const double placement_work = 20;

Pair diagonal_pair(const Shape *x_shape, const Shape *y_shape) {
    Pair pair = {.first = x_shape, .second = y_shape};
    placement_identity(x_shape->n, &pair.placement);
    return pair;
}

Pair fixed_point_pair(const Shape *attractor, size_t map) {
    Pair pair = diagonal_pair(attractor, NULL);
    pair.placement.map.ratio = 0;
    similarity_fixed_point(&attractor->maps[map], pair.placement.map.shift);
    pair.placement.slack = attractor->resolution / (1 - attractor->maps[map].ratio);
    return pair;
}

Balls pair_balls(const Pair *pair) {
    const Similarity *map = &pair->placement.map;
    return (Balls){vector_norm(map->n, map->shift), pair->first->radius,
                   pair->second ? map->ratio * pair->second->radius : 0};
}

bool balls_are_close(const Balls *balls, double reach) {
    return balls->distance < reach * fmax(balls->first_radius, balls->second_radius) +
                                 fmin(balls->first_radius, balls->second_radius);
}

static bool has_equal_sizes(const Pair *pair) {
    return pair->second && fabs(pair->placement.map.ratio - 1) <= SIZE_TIE;
}

static bool is_same_set(const Shape *a, const Shape *b) {
    if (a == b) {
        return true;
    }
    bool same = a->is_union == b->is_union && a->child_count == b->child_count;
    for (size_t m = 0; same && m < a->child_count; m++) {
        const Similarity *s = &a->maps[m];
        const Similarity *other = &b->maps[m];
        same = s->ratio == other->ratio && vector_distance(a->n, s->shift, other->shift) == 0 &&
               vector_distance(a->n * a->n, s->matrix, other->matrix) == 0;
    }
    return same;
}

bool pair_is_diagonal(const Pair *pair) {
    const Similarity *map = &pair->placement.map;
    const double slack = pair->placement.slack;
    if (!has_equal_sizes(pair) || vector_norm(map->n, map->shift) > slack) {
        return false;
    }
    Similarity identity;
    similarity_identity(map->n, &identity);
    return vector_distance(map->n * map->n, map->matrix, identity.matrix) <= slack &&
           is_same_set(pair->first, pair->second);
}

static Pair mirrored(const Pair *pair) {
    Pair mirror;
    mirror.first = pair->second;
    mirror.second = pair->first;
    placement_swap(&pair->placement, &mirror.placement);
    return mirror;
}

double pair_put_larger_first(Pair *pair) {
    const double ratio = pair->placement.map.ratio;
    if (!pair->second || ratio <= 1 + SIZE_TIE) {
        return 1;
    }
    *pair = mirrored(pair);
    return ratio;
}

size_t pair_find(const PairTable *table, const Pair *pair) {
    const size_t index = pair_table_find(table, pair->first, pair->second, &pair->placement);
    if (index != NO_CLASS || !has_equal_sizes(pair)) {
        return index;
    }
    const Pair mirror = mirrored(pair);
    return pair_table_find(table, mirror.first, mirror.second, &mirror.placement);
}

void class_graph_free(ClassGraph *graph) {
    pair_table_free(&graph->table);
    free(graph->nodes);
    free(graph->links);
    memset(graph, 0, sizeof *graph);
}

Pair class_graph_pair(const ClassGraph *graph, size_t index) {
    const void *first = NULL;
    const void *second = NULL;
    Pair pair;
    pair_table_get(&graph->table, index, &first, &second, &pair.placement);
    pair.first = first;
    pair.second = second;
    return pair;
}

bool class_graph_is_full(const ClassGraph *graph) {
    return graph->table.count >= graph->class_limit || graph->work >= graph->work_limit;
}

bool class_graph_is_closed(const ClassGraph *graph) {
    for (size_t index = 0; index < graph->table.count; index++) {
        if (!graph->nodes[index].is_split) {
            return false;
        }
    }
    return true;
}

static Status find_or_add(Context *context, ClassGraph *graph, const Pair *pair, ClassOrigin origin,
                          size_t *index) {
    graph->work += placement_work * pair->first->n;
    *index = pair_find(&graph->table, pair);
    if (*index != NO_CLASS) {
        return HBEM_OK;
    }
    const size_t count = graph->table.count;
    ClassNode *nodes = grow(context, graph->nodes, &graph->node_capacity, count + 1, sizeof *nodes);
    if (!nodes) {
        return HBEM_OUT_OF_MEMORY;
    }
    graph->nodes = nodes;
    nodes[count] = (ClassNode){.origin = origin, .latest_link = NO_CLASS};
    return pair_table_add(context, &graph->table, pair->first, pair->second, &pair->placement,
                          index);
}

Status class_graph_add_root(Context *context, ClassGraph *graph, const Pair *pair,
                            ClassLink *link) {
    Pair root = *pair;
    *link = (ClassLink){.weight = 1, .scale = pair_put_larger_first(&root)};
    if (pair_is_diagonal(&root)) {
        placement_identity(root.first->n, &root.placement);
    }
    TRY(find_or_add(context, graph, &root, (ClassOrigin){NO_CLASS, 0, 0}, &link->target));
    graph->nodes[link->target].importance = 1;
    return HBEM_OK;
}

/* Links with one parent, target and scale are merged: M^2 pairs of children are far fewer classes.
 */
static Status add_link(Context *context, ClassGraph *graph, size_t parent, ClassLink link) {
    ClassNode *from = &graph->nodes[parent];
    ClassNode *to = &graph->nodes[link.target];
    if (to->latest_link != NO_CLASS && to->latest_link >= from->first_link &&
        graph->links[to->latest_link].scale == link.scale) {
        graph->links[to->latest_link].weight += link.weight;
        return HBEM_OK;
    }
    ClassLink *links =
        grow(context, graph->links, &graph->link_capacity, graph->link_count + 1, sizeof *links);
    if (!links) {
        return HBEM_OUT_OF_MEMORY;
    }
    graph->links = links;
    to->latest_link = graph->link_count;
    links[graph->link_count++] = link;
    from->link_count++;
    return HBEM_OK;
}

/* A linear function that hardly ever ties on different arguments. */
static double generic_height(int count, const double *x) {
    const double factor = 1 / M_E; /* transcendental, unlike the entries of a turn */
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum = factor * sum + x[i];
    }
    return sum;
}

/* Turns the pair as a whole to raise its shift, or the second piece to raise its matrix. */
static void turn_highest(const Symmetries *group, bool is_whole, Similarity *map) {
    const Similarity given = *map;
    double highest = -INFINITY;
    for (const Similarity *turn = group->turns; turn < group->turns + group->count; turn++) {
        Similarity turned;
        similarity_compose(is_whole ? turn : &given, is_whole ? &given : turn, &turned);
        const double height = is_whole ? generic_height(given.n, turned.shift)
                                       : generic_height(given.n * given.n, turned.matrix);
        if (height > highest) {
            highest = height;
            *map = turned;
        }
    }
}

/* Replaces a pair by a standard one among its images under the symmetries of each piece. */
static void standardise(ClassGraph *graph, Pair *pair) {
    if (graph->symmetries && graph->symmetries->count > 1) {
        Similarity *map = &pair->placement.map;
        turn_highest(graph->symmetries, true, map);
        turn_highest(graph->symmetries, false, map);
        pair->placement.slack += pair->first->resolution * (1 + vector_norm(map->n, map->shift));
        graph->work += placement_work * (double)graph->symmetries->count;
    }
}

/* The class that is being split. */
typedef struct {
    ClassGraph *graph;
    size_t index;
    bool is_symmetric; /* diagonal, with one measure: a pair of children stands for its reverse too
                        */
} Parent;

static Status add_child(Context *context, void *user, const WalkedPair *pair, Split *split) {
    const Parent *parent = user;
    ClassGraph *graph = parent->graph;
    *split = SPLIT_NEITHER;
    Pair child = {pair->first.shape, pair->second.shape, *pair->placement};
    const ClassOrigin origin = {parent->index, pair->first.child, pair->second.child};
    ClassLink link = {.weight = pair->weight,
                      .scale = pair->first.size * pair_put_larger_first(&child)};
    if (!graph->has_coincidence && pair_is_diagonal(&child)) {
        graph->has_coincidence = true;
        graph->coincidence = origin;
    }
    standardise(graph, &child);
    TRY(find_or_add(context, graph, &child, origin, &link.target));
    return add_link(context, graph, origin.parent, link);
}

static Status add_diagonal_children(Context *context, ClassGraph *graph, size_t parent,
                                    const Pair *pair) {
    for (size_t m = 0; m < pair->first->child_count; m++) {
        Pair child = {.first = pair->first->children[m], .second = pair->second->children[m]};
        placement_identity(pair->first->n, &child.placement);
        ClassLink link = {.weight = pair->first->weights[m] * pair->second->weights[m],
                          .scale = pair->first->maps[m].ratio};
        TRY(find_or_add(context, graph, &child, (ClassOrigin){parent, m, m}, &link.target));
        TRY(add_link(context, graph, parent, link));
    }
    return HBEM_OK;
}

static bool meets_child(const Shape *first, size_t m, const Placement *placement,
                        double second_radius) {
    const Similarity *map = &first->maps[m];
    double square = 0;
    for (int a = 0; a < map->n; a++) {
        const double step = map->shift[a] - placement->map.shift[a];
        square += step * step;
    }
    const double contact =
        (map->ratio * first->children[m]->radius + second_radius) * (1 + SIZE_TIE) +
        placement->slack;
    return square <= contact * contact;
}

/* Counts the work, and clears is_split if the graph fills up. */
static size_t next_to_link(void *user, const WalkedPair *pair, bool of_first, size_t m) {
    const Parent *parent = user;
    ClassGraph *graph = parent->graph;
    if (!of_first) {
        return graph->nodes[parent->index].is_split ? m : NO_CHILD;
    }
    const Shape *first = pair->first.shape;
    const Shape *second = pair->second.shape;
    const size_t end = parent->is_symmetric ? pair->second.child : first->child_count;
    graph->work += m == 0 ? (double)end : 0;
    if (m < end && class_graph_is_full(graph)) {
        graph->nodes[parent->index].is_split = false;
        return NO_CHILD;
    }
    const size_t linked_already = pair->is_diagonal ? pair->second.child : NO_CHILD;
    const double second_radius = second ? pair->placement->map.ratio * second->radius : 0;
    for (; m < end; m++) {
        if (m != linked_already &&
            (!graph->contacts_only || meets_child(first, m, pair->placement, second_radius))) {
            return m;
        }
    }
    return NO_CHILD;
}

static const PairVisitor linking = {add_child, next_to_link};

Status class_graph_split(Context *context, ClassGraph *graph, size_t index) {
    const Pair pair = class_graph_pair(graph, index);
    graph->nodes[index].first_link = graph->link_count;
    graph->nodes[index].link_count = 0;
    graph->nodes[index].is_split = true;
    const bool is_diagonal = pair_is_diagonal(&pair);
    if (is_diagonal) {
        TRY(add_diagonal_children(context, graph, index, &pair));
    }
    Parent parent = {graph, index, is_diagonal && pair.first == pair.second};
    const WalkedPair start = {.first = {.shape = pair.first, .size = 1},
                              .second = {.shape = pair.second},
                              .placement = &pair.placement,
                              .weight = parent.is_symmetric ? 2 : 1,
                              .is_diagonal = is_diagonal};
    return pair_walk_below(context, &linking, &parent, &start,
                           has_equal_sizes(&pair) ? SPLIT_SECOND_THEN_FIRST : SPLIT_FIRST);
}

static Status offer(Context *context, const ClassGraph *graph, size_t index,
                    ClassFilter wants_split, const void *user, Heap *heap) {
    const ClassNode *node = &graph->nodes[index];
    if (node->is_split) {
        return HBEM_OK;
    }
    const Pair pair = class_graph_pair(graph, index);
    return wants_split(user, &pair, node->importance)
               ? heap_push(context, heap, node->importance, index)
               : HBEM_OK;
}

static Status grow_by_importance(Context *context, ClassGraph *graph, ClassFilter wants_split,
                                 const void *user, Heap *heap) {
    for (size_t index = 0; index < graph->table.count; index++) {
        TRY(offer(context, graph, index, wants_split, user, heap));
    }
    while (heap->count > 0 && !class_graph_is_full(graph)) {
        const size_t index = heap_pop(heap).index;
        if (graph->nodes[index].is_split) {
            continue;
        }
        TRY(class_graph_split(context, graph, index));
        const ClassNode node = graph->nodes[index];
        for (size_t l = 0; l < node.link_count; l++) {
            const ClassLink *link = &graph->links[node.first_link + l];
            graph->nodes[link->target].importance +=
                node.importance * link->weight * pow(link->scale, -graph->exponent);
            TRY(offer(context, graph, link->target, wants_split, user, heap));
        }
    }
    return HBEM_OK;
}

Status class_graph_grow(Context *context, ClassGraph *graph, ClassFilter wants_split,
                        const void *user) {
    Heap heap = {0};
    const Status status = grow_by_importance(context, graph, wants_split, user, &heap);
    heap_free(&heap);
    return status;
}

/* Deep in the graph, rounding would let unrelated placements pass for one class. */
static bool is_sharp(const void *user, const Pair *pair, double importance) {
    (void)importance;
    return pair->placement.slack < *(const double *)user;
}

/* Every screen pays for its graph of contacts, so one that does not close is cut short. */
enum { CONTACT_CLASSES = 6000, CONTACT_CLASSES_A_CHILD = 32 };
static const double contact_work_limit = 3e7;
/* A class is split while its slack is below the first of these. Coarsely resolved maps may still
 * grow their error by the second, but never beyond the third, where a placement means little. */
static const double sharp_slack = 1e-8;
static const double least_slack_growth = 1e4;
static const double largest_slack = 1e-2;

Status contact_graph_create(Context *context, const Pair *root, ClassGraph *graph) {
    const Shape *shape = root->first;
    *graph =
        (ClassGraph){.exponent = shape->dimension,
                     .contacts_only = true,
                     .class_limit = CONTACT_CLASSES + CONTACT_CLASSES_A_CHILD * shape->child_count,
                     .work_limit = contact_work_limit};
    const double slack_limit =
        fmin(fmax(sharp_slack, least_slack_growth * shape->resolution), largest_slack);
    ClassLink link;
    TRY(class_graph_add_root(context, graph, root, &link));
    return class_graph_grow(context, graph, is_sharp, &slack_limit);
}
