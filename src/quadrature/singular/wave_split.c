#include "quadrature/singular/wave_split.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "core/budget.h"
#include "core/heap.h"
#include "quadrature/tasks.h"

/* Sizes this close are the same product of ratios, taken in another order. */
static const double size_rounding = 16 * DBL_EPSILON;

enum { INSTANCE_LIMIT = 1000000, LEAST_INSTANCES = 10000, CLOSE_BATCH = 4096 };
static const double split_work_limit = 2e9;
static const double kernel_work_limit = 3e10;

Status prepare_pair(Context *context, CloseMeans *means, const Shape *first, const Shape *second,
                    double size, double ratio) {
    const double wavenumber = means->kernel.wavenumber * size;
    TRY(rule_families_prepare(context, &means->families, first, wavenumber * first->radius));
    return second ? rule_families_prepare(context, &means->families, second,
                                          wavenumber * ratio * second->radius)
                  : HBEM_OK;
}

PairRule sized_pair_rule(const CloseMeans *means, const SizedPair *pair) {
    return choose_pair_rule(&means->families, &pair->pair, means->kernel.wavenumber * pair->size,
                            means->families.tolerance);
}

Mean separated_mean(const CloseMeans *means, const SizedPair *pair, const PairRule *rule) {
    const Kernel kernel = kernel_at_scale(&means->kernel, pair->size);
    RuleBuffer buffer;
    const Cloud second = place_second(rule, &pair->pair, &buffer);
    const Cloud *first = &rule->first->nodes;
    const double magnitude = kernel_magnitude(&kernel, rule->nearest);
    return (Mean){.value = first->count < second.count ? kernel_pair_sum(&kernel, first, &second)
                                                       : kernel_pair_sum(&kernel, &second, first),
                  .error = magnitude * rule->error,
                  .rounding = magnitude * pair_rule_rounding(rule, &pair->pair, &kernel),
                  .magnitude = magnitude};
}

typedef enum { SPLIT, SEPARATED, CLOSE } Treatment;

/* A class at one size. */
typedef struct {
    size_t class_index;
    double size;
    size_t next_size;  /* the class's next instance, or NO_CLASS */
    size_t split_next; /* the instance that was split before this one */
    Treatment treatment;
    Mean mean;
} Instance;

typedef struct {
    CloseMeans *means;
    ClassGraph graph;
    size_t *first_instance; /* of each class */
    size_t listed_classes, class_capacity;
    Instance *instances;
    size_t count, capacity;
    Heap waiting; /* largest first, so parents come before their children */
    size_t last_split;
    double work;
    Pool pool;
} Splitting;

static SizedPair instance_pair(const Splitting *splitting, const Instance *instance) {
    return (SizedPair){class_graph_pair(&splitting->graph, instance->class_index), instance->size};
}

static size_t find_instance(const Splitting *splitting, size_t class_index, double size) {
    size_t index = splitting->first_instance[class_index];
    while (index != NO_CLASS &&
           fabs(splitting->instances[index].size - size) > size_rounding * size) {
        index = splitting->instances[index].next_size;
    }
    return index;
}

static Status list_new_classes(Context *context, Splitting *splitting) {
    const size_t classes = splitting->graph.table.count;
    size_t *first = grow(context, splitting->first_instance, &splitting->class_capacity, classes,
                         sizeof *first);
    if (!first) {
        return HBEM_OUT_OF_MEMORY;
    }
    splitting->first_instance = first;
    while (splitting->listed_classes < classes) {
        first[splitting->listed_classes++] = NO_CLASS;
    }
    return HBEM_OK;
}

static Status add_instance(Context *context, Splitting *splitting, size_t class_index,
                           double size) {
    TRY(list_new_classes(context, splitting));
    if (find_instance(splitting, class_index, size) != NO_CLASS) {
        return HBEM_OK;
    }
    Instance *instances = grow(context, splitting->instances, &splitting->capacity,
                               splitting->count + 1, sizeof *instances);
    if (!instances) {
        return HBEM_OUT_OF_MEMORY;
    }
    splitting->instances = instances;
    instances[splitting->count] = (Instance){.class_index = class_index,
                                             .size = size,
                                             .next_size = splitting->first_instance[class_index]};
    splitting->first_instance[class_index] = splitting->count;
    return heap_push(context, &splitting->waiting, size, splitting->count++);
}

static Status split_instance(Context *context, Splitting *splitting, size_t index) {
    ClassGraph *graph = &splitting->graph;
    splitting->instances[index].split_next = splitting->last_split;
    splitting->last_split = index;
    const Instance instance = splitting->instances[index];
    if (!graph->nodes[instance.class_index].is_split) {
        TRY(class_graph_split(context, graph, instance.class_index));
    }
    const ClassNode *node = &graph->nodes[instance.class_index];
    for (size_t l = 0; l < node->link_count; l++) {
        const ClassLink *link = &graph->links[node->first_link + l];
        TRY(add_instance(context, splitting, link->target, instance.size * link->scale));
    }
    return HBEM_OK;
}

static Status split_all(Context *context, Splitting *splitting) {
    const CloseMeans *means = splitting->means;
    while (splitting->waiting.count > 0) {
        const size_t index = heap_pop(&splitting->waiting).index;
        Instance *instance = &splitting->instances[index];
        const SizedPair pair = instance_pair(splitting, instance);
        const PairRule rule = sized_pair_rule(means, &pair);
        if (rule.error <= means->families.tolerance) {
            instance->treatment = SEPARATED;
            splitting->work += pair_rule_work(&rule);
        } else if (pair_phase(&means->kernel, &pair) <= SERIES_LIMIT) {
            instance->treatment = CLOSE;
        } else {
            TRY(split_instance(context, splitting, index));
        }
        if (class_graph_is_full(&splitting->graph) ||
            splitting->count > splitting->graph.class_limit ||
            splitting->work > kernel_work_limit) {
            splitting->means->lacked_memory |= splitting->work <= kernel_work_limit &&
                                               splitting->graph.work < split_work_limit &&
                                               splitting->graph.class_limit < INSTANCE_LIMIT;
            return FAIL(context, HBEM_TOLERANCE_NOT_REACHED,
                        "a piece %.3g wavelengths across is too large for the high-order rule",
                        means->kernel.wavenumber * splitting->instances[0].size / (2 * M_PI));
        }
    }
    return HBEM_OK;
}

static void integrate_instance(void *user, size_t index) {
    const Splitting *splitting = user;
    Instance *instance = &splitting->instances[index];
    if (instance->treatment == SEPARATED) {
        const SizedPair pair = instance_pair(splitting, instance);
        const PairRule rule = sized_pair_rule(splitting->means, &pair);
        instance->mean = separated_mean(splitting->means, &pair, &rule);
    }
}

static Status solve_close_instances(Context *context, Splitting *splitting) {
    const size_t room = splitting->count < CLOSE_BATCH ? splitting->count : CLOSE_BATCH;
    SizedPair *pairs = pool_allocate(context, &splitting->pool, room, sizeof *pairs);
    Mean *results = pool_allocate(context, &splitting->pool, room, sizeof *results);
    size_t *indices = pool_allocate(context, &splitting->pool, room, sizeof *indices);
    if (!pairs || !results || !indices) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t index = 0; index < splitting->count;) {
        size_t count = 0;
        for (; index < splitting->count && count < room; index++) {
            if (splitting->instances[index].treatment == CLOSE) {
                indices[count] = index;
                pairs[count++] = instance_pair(splitting, &splitting->instances[index]);
            }
        }
        TRY(close_means_compute(context, splitting->means, count, pairs, results));
        for (size_t i = 0; i < count; i++) {
            splitting->instances[indices[i]].mean = results[i];
        }
    }
    return HBEM_OK;
}

static const Mean *linked_mean(const Splitting *splitting, const ClassLink *link, double size) {
    return &splitting->instances[find_instance(splitting, link->target, size * link->scale)].mean;
}

static void sum_children(const Splitting *splitting, Instance *instance) {
    const ClassNode *node = &splitting->graph.nodes[instance->class_index];
    Mean *sum = &instance->mean;
    for (size_t l = 0; l < node->link_count; l++) {
        const ClassLink *link = &splitting->graph.links[node->first_link + l];
        const Mean *child = linked_mean(splitting, link, instance->size);
        sum->value += link->weight * child->value;
        sum->error += link->weight * child->error;
        sum->rounding += link->weight * (child->rounding + SUM_ROUNDING * cabs(child->value));
        sum->magnitude += link->weight * child->magnitude;
    }
}

static Status compute(Context *context, Splitting *splitting, size_t count, const SizedPair *pairs,
                      Mean *results) {
    ClassLink *roots = pool_allocate(context, &splitting->pool, count, sizeof *roots);
    if (!roots) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t i = 0; i < count; i++) {
        TRY(class_graph_add_root(context, &splitting->graph, &pairs[i].pair, &roots[i]));
        TRY(add_instance(context, splitting, roots[i].target, pairs[i].size * roots[i].scale));
    }
    TRY(split_all(context, splitting));
    TRY(close_means_charge(context, splitting->means, &splitting->graph, splitting->work));
    TRY(run_tasks(context, splitting->count, splitting->work, integrate_instance, splitting));
    TRY(solve_close_instances(context, splitting));
    for (size_t index = splitting->last_split; index != NO_CLASS;
         index = splitting->instances[index].split_next) {
        sum_children(splitting, &splitting->instances[index]);
    }
    for (size_t i = 0; i < count; i++) {
        results[i] = *linked_mean(splitting, &roots[i], pairs[i].size);
    }
    return HBEM_OK;
}

Status split_means_compute(Context *context, CloseMeans *means, size_t count,
                           const SizedPair *pairs, Mean *results) {
    const double bytes = (double)(pair_table_class_bytes(MAX_AMBIENT) + sizeof(ClassNode) +
                                  sizeof(ClassLink) + sizeof(Instance));
    const size_t limit =
        (size_t)fmax((double)memory_holds(context, INSTANCE_LIMIT, bytes), LEAST_INSTANCES);
    Splitting splitting = {.means = means,
                           .graph = {.class_limit = limit, .work_limit = split_work_limit},
                           .last_split = NO_CLASS};
    const Status status = compute(context, &splitting, count, pairs, results);
    class_graph_free(&splitting.graph);
    free(splitting.first_instance);
    free(splitting.instances);
    heap_free(&splitting.waiting);
    pool_free(&splitting.pool);
    if (status == HBEM_TOLERANCE_NOT_REACHED && count > 1) {
        TRY(split_means_compute(context, means, count / 2, pairs, results));
        return split_means_compute(context, means, count - count / 2, pairs + count / 2,
                                   results + count / 2);
    }
    return status;
}
