#include "solver/dense/stencil.h"

#include <float.h>

enum { MOST_KINDS = 256, USES_BEFORE_BUILDING = 64, LEAST_CREDIT = -3 };

typedef struct {
    size_t difference;
    double weight;
} Term;

struct Stencil {
    size_t uses;
    Cloud differences;   /* row node less column node; empty if there is no stencil */
    size_t *first_terms; /* of each entry, by columns, and the end of the last */
    Term *terms;
};

typedef struct {
    const Patch *rows, *columns;
    const Similarity *turn;
    PairTable known;
    size_t *latest_terms; /* by difference: 1 + its last term */
    Stencil *stencil;
} Builder;

static Status add_pair(Context *context, Builder *builder, size_t entry, size_t i, size_t j) {
    Stencil *stencil = builder->stencil;
    const int n = builder->turn->n;
    double x[MAX_AMBIENT] = {0};
    double y[MAX_AMBIENT] = {0};
    Placement difference = {.map.n = n, .slack = DBL_EPSILON};
    cloud_get(&builder->rows->nodes, i, x);
    cloud_get(&builder->columns->nodes, j, y);
    similarity_apply(builder->turn, y, difference.map.shift);
    for (int a = 0; a < n; a++) {
        difference.map.shift[a] = x[a] - difference.map.shift[a];
    }
    size_t index = 0;
    TRY(pair_table_add(context, &builder->known, NULL, NULL, &difference, &index));
    cloud_set(&stencil->differences, index, difference.map.shift);
    if (builder->latest_terms[index] <= stencil->first_terms[entry]) {
        builder->latest_terms[index] = ++stencil->first_terms[entry + 1];
    }
    Term *term = &stencil->terms[builder->latest_terms[index] - 1];
    term->difference = index;
    term->weight += builder->rows->nodes.weights[i] * builder->columns->nodes.weights[j];
    return HBEM_OK;
}

static Status build(Context *context, Pool *pool, Builder *builder) {
    const Patch *rows = builder->rows;
    const Patch *columns = builder->columns;
    Stencil *stencil = builder->stencil;
    const size_t pairs = rows->nodes.count * columns->nodes.count;
    const size_t entries = rows->count * columns->count;
    TRY(cloud_create(context, pool, builder->turn->n, pairs, &stencil->differences));
    stencil->first_terms = pool_allocate(context, pool, entries + 1, sizeof(size_t));
    stencil->terms = pool_allocate(context, pool, pairs, sizeof(Term));
    builder->latest_terms = pool_allocate(context, pool, pairs, sizeof(size_t));
    if (!stencil->first_terms || !stencil->terms || !builder->latest_terms) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t entry = 0; entry < entries; entry++) {
        const size_t *row = rows->first_nodes + entry % rows->count;
        const size_t *column = columns->first_nodes + entry / rows->count;
        stencil->first_terms[entry + 1] = stencil->first_terms[entry];
        for (size_t j = column[0]; j < column[1]; j++) {
            for (size_t i = row[0]; i < row[1]; i++) {
                TRY(add_pair(context, builder, entry, i, j));
            }
        }
    }
    stencil->differences.count = 2 * builder->known.count <= pairs ? builder->known.count : 0;
    return HBEM_OK;
}

Status stencils_find(Context *context, Stencils *stencils, const Patch *rows, const Patch *columns,
                     const Similarity *placement, const Stencil **stencil) {
    *stencil = NULL;
    if (stencils->credit < LEAST_CREDIT) {
        return HBEM_OK;
    }
    if (!stencils->items) {
        stencils->items = pool_allocate(context, &stencils->pool, MOST_KINDS, sizeof(Stencil));
    }
    if (!stencils->items) {
        return HBEM_OUT_OF_MEMORY;
    }
    Placement turn = {*placement, 4 * DBL_EPSILON};
    for (int a = 0; a < placement->n; a++) {
        turn.map.shift[a] = 0;
    }
    size_t kind = pair_table_find(&stencils->kinds, rows, columns, &turn);
    if (kind == NO_CLASS) {
        return stencils->kinds.count < MOST_KINDS
                   ? pair_table_add(context, &stencils->kinds, rows, columns, &turn, &kind)
                   : HBEM_OK;
    }
    Stencil *own = &stencils->items[kind];
    Status status = HBEM_OK;
    if (++own->uses == USES_BEFORE_BUILDING) {
        Builder builder = {.rows = rows, .columns = columns, .turn = &turn.map, .stencil = own};
        status = build(context, &stencils->pool, &builder);
        pair_table_free(&builder.known);
        stencils->credit += own->differences.count > 0 ? 1 : -1;
    }
    *stencil = own->differences.count > 0 ? own : NULL;
    return status;
}

void stencils_free(Stencils *stencils) {
    pair_table_free(&stencils->kinds);
    pool_free(&stencils->pool);
}

void stencil_apply(const Stencil *stencil, const Kernel *kernel, const double *shift,
                   double complex *values, const Matrix *tile) {
    kernel_row(kernel, shift, 0, &stencil->differences, values);
    const size_t *first = stencil->first_terms;
    for (size_t j = 0; j < tile->columns; j++) {
        for (size_t i = 0; i < tile->rows; i++, first++) {
            /* Two sums, since each addition waits for the one before. */
            double complex sums[2] = {0};
            const Term *term = stencil->terms + first[0];
            const Term *end = stencil->terms + first[1];
            for (; term + 1 < end; term += 2) {
                sums[0] += term[0].weight * values[term[0].difference];
                sums[1] += term[1].weight * values[term[1].difference];
            }
            *complex_entry(tile, i, j) =
                sums[0] + sums[1] + (term < end ? term->weight * values[term->difference] : 0);
        }
    }
}
