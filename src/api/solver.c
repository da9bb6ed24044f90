#include <math.h>
#include <stdlib.h>

#include "api/aperture.h"
#include "solver/choice/choice.h"
#include "solver/dense/assembly.h"
#include "solver/media.h"

static Status check_wavenumber(Context *context, double wavenumber) {
    if (!(wavenumber > 0 && isfinite(wavenumber))) {
        return FAIL(context, HBEM_INVALID_INPUT, "k is %g; it must be positive and finite",
                    wavenumber);
    }
    return HBEM_OK;
}

static Status plan(Context *context, const hbem_screen *screen, const hbem_options *options,
                   double wavenumber, Solver *solver, double *operations, double *bytes) {
    Scatterer *scatterer = NULL;
    Settings settings;
    TRY(read_settings(context, screen, options, &scatterer, &settings));
    TRY(check_wavenumber(context, wavenumber));
    TRY(solver_init(context, scatterer, &settings, wavenumber, solver));
    Prediction cost;
    const Status status = solver_choose(context, solver, &cost);
    if (operations) {
        *operations = cost.operations;
    }
    if (bytes) {
        *bytes = cost.bytes;
    }
    return status;
}

static Status read_waves(Context *context, const Solver *solver, const hbem_waves *waves,
                         Waves *list) {
    if (!waves || waves->count == 0) {
        return FAIL(context, HBEM_INVALID_INPUT, "there are no incident waves");
    }
    if (waves->ambient != solver->problem.ambient) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the waves live in %d dimensions, but the solver in %d", waves->ambient,
                    solver->problem.ambient);
    }
    *list = (Waves){waves->count, waves->items};
    return HBEM_OK;
}

hbem_status hbem_solver_plan(hbem_context *context, const hbem_screen *screen,
                             const hbem_options *options, double wavenumber,
                             const hbem_waves *waves, double *operations, double *bytes) {
    Solver solver;
    TRY(plan(context, screen, options, wavenumber, &solver, operations, bytes));
    if (!waves) {
        return HBEM_OK;
    }
    Waves list;
    double closest = 0;
    double farthest = 0;
    TRY(read_waves(context, &solver, waves, &list));
    if (bytes) {
        *bytes += (double)list.count * solver.wave_bytes;
    }
    if (options_or_defaults(options)->is_aperture) {
        TRY(aperture_find_sides(context, waves, NULL));
    }
    return waves_check(context, &solver, &list, &closest, &farthest);
}

hbem_status hbem_solver_create(hbem_context *context, const hbem_screen *screen,
                               const hbem_options *options, double wavenumber,
                               hbem_solver **solver) {
    if (!solver) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the solver");
    }
    SolverHandle *handle = allocate(context, 1, sizeof *handle);
    *solver = (hbem_solver *)handle;
    if (!handle) {
        return HBEM_OUT_OF_MEMORY;
    }
    handle->is_aperture = options_or_defaults(options)->is_aperture;
    Status status = plan(context, screen, options, wavenumber, *solver, NULL, NULL);
    if (status == HBEM_OK) {
        status = solver_start(context, *solver);
    }
    if (status != HBEM_OK) {
        hbem_solver_free(*solver);
        *solver = NULL;
    }
    return status;
}

void hbem_solver_free(hbem_solver *solver) {
    if (solver) {
        solver_clear(solver);
        free(solver);
    }
}

double hbem_solver_elements(const hbem_solver *solver) {
    return solver ? solver->elements : NAN;
}

double hbem_solver_h(const hbem_solver *solver) {
    return solver ? solver->h : NAN;
}

hbem_solver_kind hbem_solver_used(const hbem_solver *solver) {
    return solver ? solver->method->kind : HBEM_SOLVER_AUTO;
}

const char *hbem_solver_method(const hbem_solver *solver) {
    return solver ? solver->method->name : NULL;
}

hbem_rule hbem_solver_rule(const hbem_solver *solver) {
    if (!solver) {
        return HBEM_RULE_BARYCENTRE;
    }
    return solver->method->has_exact_entries ? HBEM_RULE_HIGH_ORDER
                                             : solver->settings.discretisation.rule;
}

double hbem_solver_seconds(const hbem_solver *solver, hbem_stage stage) {
    return solver && (unsigned)stage < STAGE_COUNT ? solver->work.seconds[stage] : NAN;
}

hbem_status hbem_assemble(hbem_context *context, const hbem_screen *screen,
                          const hbem_options *options, double wavenumber, hbem_complex *matrix) {
    if (!matrix || !options || !options_name_mesh(options)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "assembly needs a given mesh, and room for the matrix");
    }
    Scatterer *scatterer = NULL;
    Settings settings;
    TRY(read_settings(context, screen, options, &scatterer, &settings));
    TRY(check_wavenumber(context, wavenumber));
    if (scatterer->shape != scatterer->whole) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the matrix is infinite where the screen's dimension is not above D - 2 = %d",
                    scatterer->ambient - 2);
    }
    Problem problem = problem_create(scatterer->shape, scatterer->ambient, wavenumber);
    TRY(media_attach(context, scatterer, settings.has_index, settings.index, &problem));
    if (media_are_transparent(&problem)) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the matrix is infinite for the refractive index 1");
    }
    return assemble_whole(context, &problem, &settings.discretisation, (double complex *)matrix);
}

static Status start_solution(Context *context, Solver *solver, const hbem_waves *waves,
                             SolutionHandle *handle) {
    Waves list;
    TRY(read_waves(context, solver, waves, &list));
    if (solver_is_aperture(solver)) {
        handle->sides = allocate(context, list.count, sizeof *handle->sides);
        TRY(handle->sides ? aperture_find_sides(context, waves, handle->sides)
                          : HBEM_OUT_OF_MEMORY);
    }
    return solution_start(context, solver, &list, &handle->solution);
}

hbem_status hbem_solve(hbem_context *context, hbem_solver *solver, const hbem_waves *waves,
                       hbem_solution **solution) {
    if (solution) {
        *solution = NULL;
    }
    if (!context || !solver || !solution) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the solver or the place for the solution is NULL");
    }
    SolutionHandle *handle = allocate(context, 1, sizeof *handle);
    *solution = (hbem_solution *)handle;
    const Status status =
        handle ? start_solution(context, solver, waves, handle) : HBEM_OUT_OF_MEMORY;
    if (status != HBEM_OK) {
        hbem_solution_free(*solution);
        *solution = NULL;
    }
    return status;
}
