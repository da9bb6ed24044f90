#include "solver/dense/assembly.h"

/* No memory holds a larger matrix, and the count of its bytes would soon overflow. */
static const double most_elements = 1e8;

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
    const AssemblyTarget target = whole_target(&matrix, false);
    return elements->discretisation.is_collocation ? assemble(context, elements, &target)
                                                   : assemble_symmetric(context, elements, &matrix);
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
