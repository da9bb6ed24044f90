#include <math.h>
#include <stdlib.h>

#include "api/option_checks.h"
#include "api/scattering.h"
#include "solver/limit/quantities.h"

Status charge_mesh(Context *context, const Shape *shape, const hbem_options *options, Mesh *mesh) {
    options = options_or_defaults(options);
    TRY(options_check(context, options));
    TRY(options_element_mesh(context, options, shape, mesh));
    if (mesh->pieces[0].elements > 1e9) {
        return FAIL(context, HBEM_INVALID_INPUT, "cannot give the charges of %.3g elements",
                    mesh->pieces[0].elements);
    }
    return HBEM_OK;
}

typedef struct {
    Mesh whole, scattering;
    Matrix charges; /* of the parts that scatter */
} Job;

static Status fill(Context *context, Solution *solution, const hbem_options *options, Job *job,
                   double complex *charges) {
    const Scatterer *scatterer = solution->solver->scatterer;
    TRY(charge_mesh(context, scatterer->whole, options, &job->whole));
    const Piece *whole = &job->whole.pieces[0];
    const size_t count = (size_t)whole->elements;
    const Matrix all = {COMPLEX, count, solution->waves.count, count, (double *)charges};
    if (scatterer->shape == scatterer->whole) {
        return solution_charges(context, solution, &job->whole, &all);
    }
    for (size_t i = 0; i < count * all.columns; i++) {
        charges[i] = 0;
    }
    if (!scatterer->shape) {
        return HBEM_OK;
    }
    TRY(charge_mesh(context, scatterer->shape, options, &job->scattering));
    TRY(matrix_create(context, COMPLEX, (size_t)job->scattering.pieces[0].elements, all.columns,
                      &job->charges));
    TRY(solution_charges(context, solution, &job->scattering, &job->charges));
    size_t from = 0;
    size_t to = 0;
    for (size_t p = 0; p < whole->shape->child_count; p++) {
        const size_t rows = (size_t)whole->children[p]->elements;
        if (attractor_scatters(whole->children[p]->shape, scatterer->ambient)) {
            const Matrix source = matrix_block(&job->charges, from, 0, rows, all.columns);
            const Matrix target = matrix_block(&all, to, 0, rows, all.columns);
            matrix_copy(&source, AS_IS, &target);
            from += rows;
        }
        to += rows;
    }
    return HBEM_OK;
}

Status whole_charges(Context *context, Solution *solution, const hbem_options *options,
                     double complex *charges) {
    Job job = {0};
    const Status status = fill(context, solution, options, &job, charges);
    mesh_free(&job.whole);
    mesh_free(&job.scattering);
    matrix_free(&job.charges);
    return status;
}
