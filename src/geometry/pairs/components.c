#include "geometry/pairs/components.h"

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
