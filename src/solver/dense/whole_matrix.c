#include <string.h>

#include "solver/dense/assembly.h"

/* No memory holds a larger matrix, and the count of its bytes would soon overflow. */
static const double most_elements = 1e8;

enum { STRIP = 32 };

/* Through a buffer, since the columns of a matrix of order 2^p all share the same cache sets. */
static void mirror_strip(const Matrix *matrix, size_t first) {
    double complex buffer[STRIP * STRIP];
    const size_t width = matrix->rows - first < STRIP ? matrix->rows - first : STRIP;
    for (size_t top = 0; top <= first; top += STRIP) {
        const size_t height = top < first ? STRIP : width;
        for (size_t i = 0; i < height; i++) {
            const double complex *column = complex_entry(matrix, first, top + i);
            for (size_t j = 0; j < width; j++) {
                buffer[i + j * STRIP] = column[j];
            }
        }
        for (size_t j = 0; j < width; j++) {
            memcpy(complex_entry(matrix, top, first + j), buffer + j * STRIP,
                   (top < first ? STRIP : j) * sizeof *buffer);
        }
    }
}

static Status fill(Context *context, Elements *elements, double complex *entries) {
    const double count = elements->mesh.pieces[0].elements;
    double h = 0;
    TRY(check_mesh(context, &elements->discretisation, &elements->mesh, &h));
    if (count > most_elements) {
        return FAIL(context, HBEM_INVALID_INPUT, "no memory holds the matrix of %.3g elements",
                    count);
    }
    Matrix matrix = {COMPLEX, (size_t)count, (size_t)count, (size_t)count, NULL};
    matrix.data = (double *)entries;
    const AssemblyTarget target = whole_target(&matrix, !elements->discretisation.is_collocation);

    TRY(assemble(context, elements, &target));
#pragma omp parallel for schedule(dynamic)
    for (size_t first = 0; first < (target.is_lower ? matrix.columns : 0); first += STRIP) {
        mirror_strip(&matrix, first);
    }
    return HBEM_OK;
}

Status assemble_whole(Context *context, const Problem *problem,
                      const Discretisation *discretisation, double complex *entries) {
    Problem scaled = *problem;
    scaled.kernel.factor /= charge_scale(problem->ambient, problem->shape->to_world.ratio);
    Elements elements;
    Status status = elements_create(context, &scaled, discretisation, &elements);
    if (status == HBEM_OK) {
        status = fill(context, &elements, entries);
    }
    elements_free(&elements);
    return status;
}
