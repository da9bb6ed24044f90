#include "geometry/pairs/class_system.h"

#include <float.h>
#include <math.h>

#include "core/factor.h"
#include "core/threads.h"

/* A component's block of S by rows, and the factors of I - S if it is small. */
typedef struct {
    Pool pool;
    size_t size;
    size_t *row_starts, *columns;
    double *entries, *sides;
    Factor factor;
} Block;

static void block_free(Block *block) {
    pool_free(&block->pool);
    factor_free(&block->factor);
}

static Status factor_block(Context *context, Block *block) {
    Matrix dense = {0};
    TRY(matrix_create(context, REAL, block->size, block->size, &dense));
    for (size_t row = 0; row < block->size; row++) {
        *real_entry(&dense, row, row) = 1;
        for (size_t i = block->row_starts[row]; i < block->row_starts[row + 1]; i++) {
            *real_entry(&dense, row, block->columns[i]) -= block->entries[i];
        }
    }
    return factor_create(context, &dense, GENERAL, &block->factor);
}

/* Free it even on failure. */
static Status block_create(Context *context, const Components *components, size_t c, double power,
                           Block *block) {
    const ClassGraph *graph = components->graph;
    const size_t start = components->starts[c];
    *block = (Block){.size = component_size(components, c)};
    size_t room = 0;
    for (size_t row = 0; row < block->size; row++) {
        room += graph->nodes[components->members[start + row]].link_count;
    }
    block->row_starts =
        pool_allocate(context, &block->pool, block->size + 1 + room, sizeof(size_t));
    block->sides = pool_allocate(context, &block->pool, block->size + room, sizeof(double));
    if (!block->row_starts || !block->sides) {
        return HBEM_OUT_OF_MEMORY;
    }
    block->columns = block->row_starts + block->size + 1;
    block->entries = block->sides + block->size;
    size_t count = 0;
    for (size_t row = 0; row < block->size; row++) {
        const ClassNode *node = &graph->nodes[components->members[start + row]];
        for (size_t l = 0; l < node->link_count; l++) {
            const ClassLink *link = &graph->links[node->first_link + l];
            if (component_holds(components, c, link->target)) {
                block->columns[count] = components->position[link->target] - start;
                block->entries[count++] = link->weight * pow(link->scale, power);
            }
        }
        block->row_starts[row + 1] = count;
    }
    return block->size <= LARGEST_DENSE_BLOCK ? factor_block(context, block) : HBEM_OK;
}

/* Gauss-Seidel. The search that found the component left children before their parents. */
static Status iterate_block(Context *context, const Block *block, double *x) {
    enum { MOST_SWEEPS = 2000 };
    for (size_t row = 0; row < block->size; row++) {
        block->sides[row] = x[row];
    }
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
        bool has_settled = true;
        for (size_t row = 0; row < block->size; row++) {
            double sum = block->sides[row];
            double modulus = fabs(sum);
            for (size_t i = block->row_starts[row]; i < block->row_starts[row + 1]; i++) {
                const double term = block->entries[i] * x[block->columns[i]];
                sum += term;
                modulus += fabs(term);
            }
            has_settled &= isfinite(sum) && fabs(sum - x[row]) <= 2 * DBL_EPSILON * modulus;
            x[row] = sum;
        }
        if (has_settled) {
            return HBEM_OK;
        }
    }
    return FAIL(context, HBEM_SINGULAR, "the integral over touching pieces does not settle");
}

/* Overwrites the right-hand side with the solution. */
static Status block_solve(Context *context, const Block *block, const Matrix *x) {
    return block->size <= LARGEST_DENSE_BLOCK ? factor_solve(context, &block->factor, x)
                                              : iterate_block(context, block, x->data);
}

/* For S >= 0, the radius is below 1 just when (I - S) x = 1 has a positive solution. */
Status component_converges(Context *context, const Components *components, size_t c, double t,
                           bool *converges) {
    Matrix x = {0};
    TRY(matrix_create(context, REAL, component_size(components, c), 1, &x));
    for (size_t row = 0; row < x.rows; row++) {
        x.data[row] = 1;
    }
    Block block;
    Status status = block_create(context, components, c, -t, &block);
    if (status == HBEM_OK) {
        status = block_solve(context, &block, &x);
    }
    *converges = status == HBEM_OK;
    for (size_t row = 0; row < x.rows; row++) {
        *converges &= x.data[row] > 0;
    }
    block_free(&block);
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

static Status solve_component(Context *context, Substitution *work, size_t c, Matrix *x,
                              Block *block) {
    const RadialTerms *terms = work->terms;
    const size_t *members = work->components->members + work->components->starts[c];
    TRY(matrix_create(context, REAL, component_size(work->components, c), 1, x));
    for (size_t j = terms->count; j-- > 0;) {
        if (j + 1 == terms->count || terms->power[j] != terms->power[j + 1]) {
            block_free(block);
            TRY(block_create(context, work->components, c, terms->power[j], block));
        }
        for (size_t row = 0; row < x->rows; row++) {
            x->data[row] = work->values[members[row] * work->stride + j] +
                           own_logarithms(work, c, members[row], j);
        }
        TRY(block_solve(context, block, x));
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
            Block block = {0};
            status = solve_component(context, &work, c, &x, &block);
            matrix_free(&x);
            block_free(&block);
        }
    }
    resume_threads(threads);
    return status;
}
