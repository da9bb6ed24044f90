#include "geometry/class_system.h"

#include <math.h>

#include "core/budget.h"
#include "core/factor.h"
#include "core/threads.h"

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

/* Factors the component's block of I - S. */
static Status component_factor(Context *context, const Components *components, size_t c,
                               double power, Factor *factor) {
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
    *converges = status == HBEM_OK;
    for (size_t row = 0; row < size; row++) {
        *converges &= x.data[row] > 0;
    }
    factor_free(&factor);
    matrix_free(&x);
    return status == HBEM_SINGULAR ? HBEM_OK : status;
}

typedef struct {
    const Components *components;
    const RadialTerms *terms;
    size_t stride;
    double *values;
    /* Most links have the scale of the one before. */
    double scale, log_scale, factors[MAX_TERMS];
} Substitution;

static void set_scale(Substitution *work, double scale) {
    if (scale != work->scale) {
        work->scale = scale;
        work->log_scale = log(scale);
        for (size_t j = 0; j < work->terms->count; j++) {
            work->factors[j] = pow(scale, work->terms->power[j]);
        }
    }
}

static void add_earlier_components(Substitution *work, size_t c, size_t index) {
    const ClassGraph *graph = work->components->graph;
    const ClassNode *node = &graph->nodes[index];
    double *sums = work->values + index * work->stride;
    for (size_t l = 0; l < node->link_count; l++) {
        const ClassLink *link = &graph->links[node->first_link + l];
        if (component_holds(work->components, c, link->target)) {
            continue;
        }
        set_scale(work, link->scale);
        const double *x = work->values + link->target * work->stride;
        for (size_t j = 0; j < work->terms->count; j++) {
            const double shifted = work->terms->has_logarithm[j] ? work->log_scale * x[j + 1] : 0;
            sums[j] += link->weight * work->factors[j] * (x[j] + shifted);
        }
    }
}

/* What log(scale r) = log scale + log r adds to term j from within the component. */
static double own_logarithms(Substitution *work, size_t c, size_t index, size_t j) {
    const ClassGraph *graph = work->components->graph;
    const ClassNode *node = &graph->nodes[index];
    double sum = 0;
    for (size_t l = 0; l < node->link_count && work->terms->has_logarithm[j]; l++) {
        const ClassLink *link = &graph->links[node->first_link + l];
        if (component_holds(work->components, c, link->target)) {
            set_scale(work, link->scale);
            sum += link->weight * work->factors[j] * work->log_scale *
                   work->values[link->target * work->stride + j + 1];
        }
    }
    return sum;
}

static Status solve_block(Context *context, Substitution *work, size_t c, Matrix *x,
                          Factor *factor) {
    const RadialTerms *terms = work->terms;
    const size_t *members = work->components->members + work->components->starts[c];
    TRY(matrix_create(context, REAL, component_size(work->components, c), 1, x));
    for (size_t j = terms->count; j-- > 0;) {
        if (j + 1 == terms->count || terms->power[j] != terms->power[j + 1]) {
            factor_free(factor);
            TRY(component_factor(context, work->components, c, terms->power[j], factor));
        }
        for (size_t row = 0; row < x->rows; row++) {
            x->data[row] = work->values[members[row] * work->stride + j] +
                           own_logarithms(work, c, members[row], j);
        }
        TRY(factor_solve(context, factor, x));
        for (size_t row = 0; row < x->rows; row++) {
            work->values[members[row] * work->stride + j] = x->data[row];
        }
    }
    return HBEM_OK;
}

Status components_solve(Context *context, const Components *components, const RadialTerms *terms,
                        size_t stride, double *values) {
    Substitution work = {.components = components, .terms = terms, .stride = stride};
    work.values = values;
    Status status = HBEM_OK;
    const int threads = suspend_threads();
    for (size_t c = 0; c < components->count && status == HBEM_OK; c++) {
        for (size_t i = components->starts[c]; i < components->starts[c + 1]; i++) {
            add_earlier_components(&work, c, components->members[i]);
        }
        if (component_recurs(components, c)) {
            Matrix x = {0};
            Factor factor = {0};
            status = solve_block(context, &work, c, &x, &factor);
            matrix_free(&x);
            factor_free(&factor);
        }
    }
    resume_threads(threads);
    return status;
}
