#include "solver/assembly.h"

enum { STRIP = 64 };

/* Also takes the entries from the shape's frame to the user's units. */
static void finish_strip(const Matrix *matrix, size_t first, bool is_lower, double scale) {
    const size_t width = matrix->rows - first < STRIP ? matrix->rows - first : STRIP;
    const size_t top = is_lower ? first : 0;
    for (size_t i = top; i < matrix->rows; i += STRIP) {
        const size_t end = i + STRIP < matrix->rows ? i + STRIP : matrix->rows;
        for (size_t row = i; row < end; row++) {
            for (size_t column = first; column < first + width && (!is_lower || column <= row);
                 column++) {
                const double complex entry = scale * *complex_entry(matrix, row, column);
                *complex_entry(matrix, row, column) = entry;
                if (is_lower) {
                    *complex_entry(matrix, column, row) = entry;
                }
            }
        }
    }
}

static Status fill(Context *context, Elements *elements, double complex *entries) {
    const double count = elements->mesh.pieces[0].elements;
    double h = 0;
    TRY(check_mesh(context, &elements->discretisation, &elements->mesh, &h));
    if (count > 1e8) {
        return FAIL(context, HBEM_INVALID_INPUT, "no memory holds the matrix of %.3g elements",
                    count);
    }
    Matrix matrix = {COMPLEX, (size_t)count, (size_t)count, (size_t)count, NULL};
    matrix.data = (double *)entries;
    const AssemblyTarget target = whole_target(&matrix, !elements->discretisation.is_collocation);
    TRY(assemble(context, elements, &target));
    const Problem *problem = &elements->problem;
    const double scale = 1 / charge_scale(problem->ambient, problem->shape->to_world.ratio);
#pragma omp parallel for schedule(dynamic)
    for (size_t first = 0; first < matrix.columns; first += STRIP) {
        finish_strip(&matrix, first, target.is_lower, scale);
    }
    return HBEM_OK;
}

Status assemble_whole(Context *context, const Problem *problem,
                      const Discretisation *discretisation, double complex *entries) {
    Elements elements;
    Status status = elements_create(context, problem, discretisation, &elements);
    if (status == HBEM_OK) {
        status = fill(context, &elements, entries);
    }
    elements_free(&elements);
    return status;
}
