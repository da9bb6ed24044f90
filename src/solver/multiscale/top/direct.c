#include "solver/multiscale/top/direct.h"

#include <math.h>

#include "solver/multiscale/top/absorbers.h"
#include "solver/multiscale/top/spread.h"

typedef struct {
    TopPair *pairs; /* the lower triangle, by rows */
    Factor factor;
    Spread spread; /* in its place */
} Direct;

static Status plan(Context *context, Multiscale *top) {
    Direct *direct = top->state;
    const size_t count = top->mesh.element_count;
    const size_t pair_count = count * (count + 1) / 2;
    TRY(top_afford(context, top, 0, (double)(pair_count * sizeof(TopPair))));
    top->hierarchy.has_complex_top = top->system.problem.wavenumber > 0;
    TopPair *pair = direct->pairs =
        pool_allocate(context, &top->hierarchy.plan_pool, pair_count, sizeof *pair);
    for (size_t i = 0; pair && i < count; i++) {
        for (size_t j = 0; j <= i; j++) {
            TRY(top_plan_pair(context, top, i, j, pair++));
        }
    }
    return pair ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

/* The matrix begins at row `corner`. */
static void fill_rows(const Multiscale *top, size_t i, const TopPair *pairs, size_t corner,
                      const Matrix *matrix) {
    const TopElement *row = &top->elements[i];
    const bool is_complex = top->hierarchy.has_complex_top;
    for (size_t j = 0; j <= i; j++) {
        const TopElement *column = &top->elements[j];
        const size_t rows = row->kind->width;
        const size_t columns = column->kind->width;
        const double *values = top->hierarchy.blocks[pairs[j].block].values;
        for (size_t c = 0; c < columns; c++) {
            double complex *target =
                complex_entry(matrix, row->first_unknown - corner, column->first_unknown + c);
            for (size_t r = 0; r < rows; r++) {
                const size_t at = pairs[j].is_swapped ? c + r * columns : r + c * rows;
                target[r] = CMPLX(values[at], is_complex ? values[at + rows * columns] : 0);
            }
        }
    }
    for (size_t u = row->first_unknown; u < row[1].first_unknown; u++) {
        *complex_entry(matrix, u - corner, u) += element_mass(&top->system.problem, row);
    }
}

static Status fill_band(Context *context, const void *user, size_t first, size_t count,
                        const Matrix *band) {
    (void)context;
    const Multiscale *top = user;
    const Direct *direct = top->state;
#pragma omp parallel for schedule(dynamic)
    for (size_t i = first; i < first + count; i++) {
        fill_rows(top, i, direct->pairs + i * (i + 1) / 2, top->elements[first].first_unknown,
                  band);
    }
    return HBEM_OK;
}

static Status build(Context *context, Multiscale *top) {
    Direct *direct = top->state;
    const size_t order = top->system.coefficient_count;
    const Cost cost = whole_top_cost(spread_ranks(context), (double)order);
    top->system.bytes = cost.bytes;
    TRY(top_afford(context, top, cost.operations, cost.bytes));
    if (is_spread(spread_ranks(context), (double)order)) {
        const Status status = spread_factor(context, top, fill_band, top, &direct->spread);
        hierarchy_free_blocks(&top->hierarchy);
        return status;
    }
    TRY(report_progress(context, "factorisation", 0));
    Matrix matrix;
    TRY(matrix_create(context, COMPLEX, order, order, &matrix));
    (void)fill_band(context, top, 0, top->mesh.element_count, &matrix);
    hierarchy_free_blocks(&top->hierarchy);
    return factor_create(context, &matrix, SYMMETRIC, &direct->factor);
}

static Status solve(Context *context, void *top, const Matrix *sides) {
    const Direct *direct = ((Multiscale *)top)->state;
    return direct->spread.backend ? spread_solve(context, &direct->spread, sides)
                                  : factor_solve(context, &direct->factor, sides);
}

static void free_state(void *state) {
    Direct *direct = state;
    factor_free(&direct->factor);
    spread_free(&direct->spread);
}

const TopSolver DIRECT_TOP = {sizeof(Direct), top_kind, plan, build, solve, solve, free_state};
