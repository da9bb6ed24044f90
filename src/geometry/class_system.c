#include "geometry/class_system.h"

#include <math.h>

#include "core/budget.h"

/* Tarjan's search, with its own stack, since chains of classes can be long. */
typedef struct {
    Components *components;
    size_t *visit; /* when a class was first seen, from 1; SIZE_MAX once it has a component */
    size_t *low, *next_link;
    size_t *path, *pending;
    size_t visits, depth, pending_count;
} Search;

static void enter(Search *search, size_t index) {
    search->visit[index] = search->low[index] = ++search->visits;
    search->path[search->depth++] = index;
    search->pending[search->pending_count++] = index;
}

static void close_component(Search *search, size_t root) {
    Components *components = search->components;
    size_t end = components->starts[components->count];
    size_t index = NO_CLASS;
    while (index != root) {
        index = search->pending[--search->pending_count];
        search->visit[index] = search->low[index] = SIZE_MAX;
        components->position[index] = end;
        components->members[end++] = index;
    }
    components->starts[++components->count] = end;
}

static void search_from(Search *search, size_t root) {
    const ClassGraph *graph = search->components->graph;
    enter(search, root);
    while (search->depth > 0) {
        const size_t index = search->path[search->depth - 1];
        const ClassNode *node = &graph->nodes[index];
        if (search->next_link[index] == node->link_count) {
            search->depth--;
            if (search->low[index] == search->visit[index]) {
                close_component(search, index);
            }
            continue;
        }
        const size_t target = graph->links[node->first_link + search->next_link[index]].target;
        if (search->visit[target] == 0) {
            enter(search, target);
            continue;
        }
        if (search->low[target] < search->low[index]) {
            search->low[index] = search->low[target];
        }
        search->next_link[index]++;
    }
}

Status components_create(Context *context, Pool *pool, const ClassGraph *graph,
                         Components *components) {
    const size_t count = graph->table.count;
    size_t *room = pool_allocate(context, pool, 8 * count + 1, sizeof *room);
    if (!room) {
        return HBEM_OUT_OF_MEMORY;
    }
    *components = (Components){
        .graph = graph, .members = room, .position = room + count, .starts = room + 7 * count};
    Search search = {.components = components,
                     .visit = room + 2 * count,
                     .low = room + 3 * count,
                     .next_link = room + 4 * count,
                     .path = room + 5 * count,
                     .pending = room + 6 * count};
    for (size_t index = 0; index < count; index++) {
        if (search.visit[index] == 0) {
            search_from(&search, index);
        }
    }
    return HBEM_OK;
}

bool component_recurs(const Components *components, size_t c) {
    const ClassGraph *graph = components->graph;
    const ClassNode *node = &graph->nodes[components->members[components->starts[c]]];
    for (size_t l = 0; l < node->link_count; l++) {
        if (component_holds(components, c, graph->links[node->first_link + l].target)) {
            return true;
        }
    }
    return false;
}

Status component_factor(Context *context, const Components *components, size_t c, double power,
                        Factor *factor) {
    const ClassGraph *graph = components->graph;
    const size_t start = components->starts[c];
    const size_t size = component_size(components, c);
    if (size > LARGEST_SEARCHED_COMPONENT) {
        TRY(memory_require(context, sizeof(double) * (double)size * (double)size,
                           "the system of touching pieces", "use the barycentre rule"));
    }
    Matrix block = {0};
    TRY(matrix_create(context, REAL, size, size, &block));
    for (size_t row = 0; row < size; row++) {
        const ClassNode *node = &graph->nodes[components->members[start + row]];
        *real_entry(&block, row, row) = 1;
        for (size_t l = 0; l < node->link_count; l++) {
            const ClassLink *link = &graph->links[node->first_link + l];
            if (component_holds(components, c, link->target)) {
                *real_entry(&block, row, components->position[link->target] - start) -=
                    link->weight * pow(link->scale, power);
            }
        }
    }
    return factor_create(context, &block, GENERAL, factor);
}

/* For S >= 0, the radius is below 1 just when (I - S) x = 1 has a positive solution. */
Status component_converges(Context *context, const Components *components, size_t c, double t,
                           bool *converges) {
    const double largest_trusted = 1e14;
    const size_t size = component_size(components, c);
    Matrix x = {0};
    TRY(matrix_create(context, REAL, size, 1, &x));
    for (size_t row = 0; row < size; row++) {
        x.data[row] = 1;
    }
    Factor factor = {0};
    Status status = component_factor(context, components, c, -t, &factor);
    if (status == HBEM_OK) {
        status = factor_solve(context, &factor, &x);
    }
    double least = INFINITY;
    for (size_t row = 0; row < size; row++) {
        least = x.data[row] > 0 ? fmin(least, x.data[row]) : 0;
    }
    *converges = status == HBEM_OK && least > 0 && least < largest_trusted;
    factor_free(&factor);
    matrix_free(&x);
    return status == HBEM_SINGULAR ? HBEM_OK : status;
}
