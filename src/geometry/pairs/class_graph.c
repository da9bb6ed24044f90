#include "geometry/pairs/class_graph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/heap.h"
#include "core/memory.h"

/* Sizes that differ by less than this are equal. */
static const double size_tie = 1e-9;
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
    return pair->second && fabs(pair->placement.map.ratio - 1) <= size_tie;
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
    if (!pair->second || ratio <= 1 + size_tie) {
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

static Status add_child(Context *context, ClassGraph *graph, Pair *child, ClassOrigin origin,
                        double weight, double scale) {
    ClassLink link = {.weight = weight, .scale = scale * pair_put_larger_first(child)};
    if (!graph->has_coincidence && pair_is_diagonal(child)) {
        graph->has_coincidence = true;
        graph->coincidence = origin;
    }
    TRY(find_or_add(context, graph, child, origin, &link.target));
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

static bool meets_child(const Pair *pair, double second_radius, size_t m) {
    const Similarity *map = &pair->first->maps[m];
    double square = 0;
    for (int a = 0; a < map->n; a++) {
        const double step = map->shift[a] - pair->placement.map.shift[a];
        square += step * step;
    }
    const double contact =
        (map->ratio * pair->first->children[m]->radius + second_radius) * (1 + size_tie) +
        pair->placement.slack;
    return square <= contact * contact;
}

/* Which children of the first piece to set against a second piece of this weight. */
typedef struct {
    size_t end, skipped;
    double weight;
} Row;

/* Clears is_split if it has to stop. */
static Status add_row(Context *context, ClassGraph *graph, const Pair *pair, ClassOrigin origin,
                      Row row) {
    const Shape *first = pair->first;
    const double second_radius = pair_balls(pair).second_radius;
    graph->work += (double)row.end;
    for (size_t m = 0; m < row.end; m++) {
        if (class_graph_is_full(graph)) {
            graph->nodes[origin.parent].is_split = false;
            break;
        }
        if (m == row.skipped || (graph->contacts_only && !meets_child(pair, second_radius, m))) {
            continue;
        }
        Pair child;
        child.first = first->children[m];
        child.second = pair->second;
        placement_split_first(&pair->placement, first, m, &child.placement);
        origin.first_child = m;
        TRY(add_child(context, graph, &child, origin, row.weight * first->weights[m],
                      first->maps[m].ratio));
    }
    return HBEM_OK;
}

static Status split_both(Context *context, ClassGraph *graph, size_t parent, const Pair *pair) {
    const Shape *second = pair->second;
    const bool diagonal = pair_is_diagonal(pair);
    if (diagonal) {
        TRY(add_diagonal_children(context, graph, parent, pair));
    }
    for (size_t m = 0; m < second->child_count && graph->nodes[parent].is_split; m++) {
        Row row = {pair->first->child_count, diagonal ? m : SIZE_MAX, second->weights[m]};
        if (diagonal && pair->first == second) {
            row.end = m;
            row.weight *= 2;
        }
        Pair half = {.first = pair->first, .second = second->children[m]};
        placement_split_second(&pair->placement, second, m, &half.placement);
        TRY(add_row(context, graph, &half, (ClassOrigin){parent, 0, m}, row));
    }
    return HBEM_OK;
}

Status class_graph_split(Context *context, ClassGraph *graph, size_t index) {
    const Pair pair = class_graph_pair(graph, index);
    graph->nodes[index].first_link = graph->link_count;
    graph->nodes[index].link_count = 0;
    graph->nodes[index].is_split = true;
    if (has_equal_sizes(&pair)) {
        return split_both(context, graph, index, &pair);
    }
    return add_row(context, graph, &pair, (ClassOrigin){index, 0, 0},
                   (Row){pair.first->child_count, SIZE_MAX, 1});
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

Status contact_graph_create(Context *context, const Pair *root, ClassGraph *graph) {
    const Shape *shape = root->first;
    *graph = (ClassGraph){.exponent = shape->dimension,
                          .contacts_only = true,
                          .class_limit = 6000 + 32 * shape->child_count,
                          .work_limit = 3e7};
    const double slack_limit = fmin(fmax(1e-8, 1e4 * shape->resolution), 1e-2);
    ClassLink link;
    TRY(class_graph_add_root(context, graph, root, &link));
    return class_graph_grow(context, graph, is_sharp, &slack_limit);
}
