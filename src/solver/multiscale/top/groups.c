#include "solver/multiscale/top/groups.h"

#include <stdlib.h>

#include "core/parallel.h"
#include "solver/multiscale/top/tuning.h"

/* A thread solves for so many groups at a time: enough for matrix products, and few enough that
 * there are several batches. They do not depend on the threads, so neither do the bits. */
enum { LEAST_BATCH = 8, MOST_BATCH = 32, WANTED_BATCHES = 4 };

static size_t unknowns_of(const Multiscale *top, const TopNode *node) {
    const TopElement *first = &top->elements[node->first_element];
    return first[node->element_count].first_unknown - first->first_unknown;
}

static bool are_alike(const Multiscale *top, const TopNode *first, const TopNode *second) {
    bool are = first->type == second->type && first->element_count == second->element_count;
    for (size_t e = 0; are && e < first->element_count; e++) {
        are = top->elements[first->first_element + e].kind ==
              top->elements[second->first_element + e].kind;
    }
    return are;
}

static void count_inverse(const SmoothPart *smooth, const TopNode *node, Cost *cost) {
    const double order = (double)unknowns_of(smooth->top, node);
    const size_t *first = smooth->first_points + node->first_element;
    const double points = (double)(first[node->element_count] - *first);
    cost->operations +=
        symmetric_factor_operations(order) +
        smooth_block_operations(points * points / 2, order / (double)node->element_count);
    cost->bytes += sizeof(double complex) * order * order;
}

/* `examples` holds a node for each inverse. */
static void collect(const SmoothPart *smooth, const TopNode *node, double most_unknowns,
                    const TopNode **examples, Groups *groups) {
    const Multiscale *top = groups->top;
    const double order = (double)unknowns_of(top, node);
    if (node->first_child != 0 && order > most_unknowns) {
        for (size_t m = 0; m < node->type->children.count; m++) {
            collect(smooth, &top->mesh.nodes[node->first_child + m], most_unknowns, examples,
                    groups);
        }
        return;
    }
    if (order == 0) {
        return;
    }
    size_t inverse = 0;
    while (inverse < groups->inverse_count && !are_alike(top, examples[inverse], node)) {
        inverse++;
    }
    if (inverse == groups->inverse_count) {
        examples[groups->inverse_count++] = node;
        count_inverse(smooth, node, &groups->cost);
    }
    groups->items[groups->count++] = (Group){node, inverse};
    groups->solve_operations += 2 * entry_operations * order * order;
}

static int by_inverse(const void *a, const void *b) {
    const Group *first = a;
    const Group *second = b;
    if (first->inverse != second->inverse) {
        return first->inverse < second->inverse ? -1 : 1;
    }
    return first->node < second->node ? -1 : 1;
}

Status groups_create(Context *context, const TopMatrix *matrix, double most_unknowns,
                     Groups *groups) {
    *groups = (Groups){.top = matrix->smooth.top};
    const TopMesh *mesh = &groups->top->mesh;
    groups->items = pool_allocate(context, &groups->pool, mesh->element_count, sizeof(Group));
    const TopNode **examples =
        pool_allocate(context, &groups->pool, mesh->element_count, sizeof(TopNode *));
    if (!groups->items || !examples) {
        return HBEM_OUT_OF_MEMORY;
    }
    collect(&matrix->smooth, mesh->nodes, most_unknowns, examples, groups);
    const double order = (double)groups->top->system.coefficient_count;
    if (groups->count == 1 && is_spread(spread_ranks(context), order)) {
        const Cost shared = whole_top_cost(spread_ranks(context), order);
        groups->cost.operations += shared.operations - symmetric_factor_operations(order);
        groups->cost.bytes = shared.bytes;
        groups->spread = pool_allocate(context, &groups->pool, 1, sizeof(Spread));
        return groups->spread ? HBEM_OK : HBEM_OUT_OF_MEMORY;
    }
    qsort(groups->items, groups->count, sizeof(Group), by_inverse);
    groups->inverses = pool_allocate(context, &groups->pool, groups->inverse_count, sizeof(Factor));
    return groups->inverses ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

void groups_free(Groups *groups) {
    for (size_t i = 0; groups->inverses && i < groups->inverse_count; i++) {
        factor_free(&groups->inverses[i]);
    }
    if (groups->spread) {
        spread_free(groups->spread);
    }
    pool_free(&groups->pool);
    *groups = (Groups){0};
}

typedef struct {
    const TopMatrix *matrix;
    size_t origin;       /* the element of the first column */
    size_t first, count; /* those of the rows */
    Matrix values, room;
} Assembly;

static Status fill_column(Context *context, void *user, size_t index) {
    (void)context;
    const Assembly *job = user;
    const TopElement *elements = job->matrix->smooth.top->elements;
    const size_t column = job->origin + index;
    for (size_t row = column > job->first ? column : job->first; row < job->first + job->count;
         row++) {
        const Matrix block = matrix_block(
            &job->values, elements[row].first_unknown - elements[job->first].first_unknown,
            elements[column].first_unknown - elements[job->origin].first_unknown,
            elements[row].kind->width, elements[column].kind->width);
        smooth_block(&job->matrix->smooth, row, column, &job->room, &block);
        for (size_t i = 0; column == row && i < block.rows; i++) {
            *complex_entry(&block, i, i) += job->matrix->masses[row];
        }
    }
    return HBEM_OK;
}

static Status fill(Context *context, Assembly *job) {
    TRY(smooth_block_room(context, &job->matrix->smooth, &job->room));
    const Status status =
        run_parallel(context, job->first + job->count - job->origin, 1, fill_column, job);
    matrix_free(&job->room);
    TRY(status);
    near_part_add(&job->matrix->near, job->origin, job->first, job->count, &job->values);
    return HBEM_OK;
}

static Status fill_band(Context *context, const void *matrix, size_t first, size_t count,
                        const Matrix *band) {
    return fill(context, &(Assembly){matrix, 0, first, count, *band, {0}});
}

static Status assemble_group(Context *context, const TopMatrix *matrix, const TopNode *node,
                             Matrix *values) {
    const size_t order = unknowns_of(matrix->smooth.top, node);
    const size_t first = node->first_element;
    TRY(matrix_create(context, COMPLEX, order, order, values));
    return fill(context, &(Assembly){matrix, first, first, node->element_count, *values, {0}});
}

Status groups_factor(Context *context, const TopMatrix *matrix, const Groups *groups) {
    if (groups->spread) {
        add_trace(context, "k = %.10g: the iteration gives way to a direct solve",
                  groups->top->system.problem.wavenumber);
        return spread_factor(context, groups->top, fill_band, matrix, groups->spread);
    }
    for (const Group *group = groups->items; group < groups->items + groups->count; group++) {
        Factor *inverse = &groups->inverses[group->inverse];
        if (inverse->pivots) {
            continue;
        }
        TRY(report_progress(context, "factorisation",
                            (double)group->inverse / (double)groups->inverse_count));
        Matrix values;
        Status status = assemble_group(context, matrix, group->node, &values);
        if (status == HBEM_OK) {
            status = factor_create(context, &values, SYMMETRIC, inverse);
        }
        matrix_free(&values);
        TRY(status);
    }
    return HBEM_OK;
}

typedef struct {
    const Groups *groups;
    const Matrix *sides;
} Sides;

/* Of the groups from this one on that share its inverse and its batch. */
static size_t batch_length(const Groups *groups, size_t first) {
    const size_t even = (groups->count + WANTED_BATCHES - 1) / WANTED_BATCHES;
    const size_t batch = even < LEAST_BATCH ? LEAST_BATCH : even > MOST_BATCH ? MOST_BATCH : even;
    size_t count = 1;
    while (first + count < groups->count && (first + count) % batch != 0 &&
           groups->items[first + count].inverse == groups->items[first].inverse) {
        count++;
    }
    return count;
}

static void exchange(const Sides *job, const Group *first, const Matrix *batch, bool is_back) {
    const size_t columns = job->sides->columns;
    for (size_t g = 0; g * columns < batch->columns; g++) {
        const size_t row = job->groups->top->elements[first[g].node->first_element].first_unknown;
        const Matrix own = matrix_block(job->sides, row, 0, batch->rows, columns);
        const Matrix packed = matrix_block(batch, 0, g * columns, batch->rows, columns);
        matrix_copy(is_back ? &packed : &own, AS_IS, is_back ? &own : &packed);
    }
}

static Status solve_batch(Context *context, void *user, size_t index) {
    const Sides *job = user;
    const Group *first = &job->groups->items[index];
    if (index > 0 && batch_length(job->groups, index - 1) > 1) {
        return HBEM_OK;
    }
    const Factor *inverse = &job->groups->inverses[first->inverse];
    Matrix batch;
    TRY(matrix_create(context, COMPLEX, inverse->matrix.rows,
                      batch_length(job->groups, index) * job->sides->columns, &batch));
    exchange(job, first, &batch, false);
    const Status status = factor_solve(context, inverse, &batch);
    exchange(job, first, &batch, true);
    matrix_free(&batch);
    return status;
}

Status groups_solve(Context *context, const Groups *groups, const Matrix *sides) {
    if (groups->spread) {
        return spread_solve(context, groups->spread, sides);
    }
    return groups->count == 1
               ? factor_solve(context, groups->inverses, sides)
               : run_parallel(context, groups->count, 1, solve_batch, &(Sides){groups, sides});
}
