#include "solver/multiscale/top/direct.h"

#include <math.h>

typedef struct {
    TopPair *pairs; /* the lower triangle, by rows */
    Factor factor;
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

static void fill_rows(const Multiscale *top, size_t i, const TopPair *pairs, const Matrix *matrix) {
    const TopElement *row = &top->elements[i];
    const bool is_complex = top->hierarchy.has_complex_top;
    for (size_t j = 0; j <= i; j++) {
        const TopElement *column = &top->elements[j];
        const size_t rows = row->kind->width;
        const size_t columns = column->kind->width;
        const double *values = top->hierarchy.blocks[pairs[j].block].values;
        for (size_t c = 0; c < columns; c++) {
            double complex *target =
                complex_entry(matrix, row->first_unknown, column->first_unknown + c);
            for (size_t r = 0; r < rows; r++) {
                const size_t at = pairs[j].is_swapped ? c + r * columns : r + c * rows;
                target[r] = CMPLX(values[at], is_complex ? values[at + rows * columns] : 0);
            }
        }
    }
    for (size_t u = row->first_unknown; u < row[1].first_unknown; u++) {
        *complex_entry(matrix, u, u) += row->kind->level->mass;
    }
}

static Status build(Context *context, Multiscale *top) {
    Direct *direct = top->state;
    const size_t order = top->system.coefficient_count;
    top->system.bytes = sizeof(double complex) * (double)order * (double)order;
    TRY(top_afford(context, top, symmetric_factor_operations((double)order), top->system.bytes));
    TRY(report_progress(context, "factorisation", 0));
    Matrix matrix;
    TRY(matrix_create(context, COMPLEX, order, order, &matrix));
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < top->mesh.element_count; i++) {
        fill_rows(top, i, direct->pairs + i * (i + 1) / 2, &matrix);
    }
    hierarchy_free_blocks(&top->hierarchy);
    return factor_create(context, &matrix, SYMMETRIC, &direct->factor);
}

static Status solve(Context *context, void *top, const Matrix *sides) {
    return factor_solve(context, &((const Direct *)((Multiscale *)top)->state)->factor, sides);
}

static void free_state(void *state) {
    factor_free(&((Direct *)state)->factor);
}

const TopSolver DIRECT_TOP = {sizeof(Direct), top_kind, plan, build, solve, solve, free_state};
