#include <math.h>
#include <stdlib.h>

#include "api/scattering.h"
#include "solver/choice/choice.h"
#include "solver/limit/quantities.h"

typedef struct {
    Solver solver;
    Solution solution;
    Mesh mesh;
    double complex *charges;
} Job;

static Status give_equilibrium(Context *context, Job *job, const hbem_options *mesh, size_t count,
                               double *charges) {
    job->charges = allocate(context, count, sizeof *job->charges);
    if (!job->charges) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(whole_charges(context, &job->solution, mesh, job->charges));
    double total = 0;
    for (size_t e = 0; e < count; e++) {
        total += creal(job->charges[e]);
    }
    for (size_t e = 0; e < count; e++) {
        charges[e] = total > 0 ? creal(job->charges[e]) / total : 0;
    }
    return HBEM_OK;
}

static Status solve(Context *context, const hbem_screen *screen, const hbem_options *options,
                    Job *job) {
    Scatterer *scatterer = NULL;
    Settings settings;
    TRY(read_settings(context, screen, options, &scatterer, &settings));
    if (settings.has_mesh) {
        return FAIL(context, HBEM_INVALID_INPUT, "the capacity takes a tolerance, not a mesh");
    }
    Prediction cost;
    TRY(solver_init(context, scatterer, &settings, 0, &job->solver));
    TRY(solver_choose(context, &job->solver, &cost));
    TRY(solver_start(context, &job->solver));
    const Wave one = {.kind = WAVE_PLANE};
    const Waves waves = {1, &one};
    return solution_start(context, &job->solver, &waves, &job->solution);
}

hbem_status hbem_capacity(hbem_context *context, const hbem_screen *screen,
                          const hbem_options *options, double *capacity, double *error_estimate,
                          const hbem_options *mesh, double *charges) {
    if (!capacity || !mesh != !charges) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the capacity is NULL, or only one of mesh and charges is");
    }
    if (options && options->index_re.is_set) {
        return FAIL(context, HBEM_INVALID_INPUT,
                    "the capacity is that of a conductor; leave out the refractive index");
    }
    if (options && options->is_aperture) {
        return FAIL(context, HBEM_INVALID_INPUT, "an aperture has no capacity; leave it out");
    }
    Job job = {0};
    double closest = INFINITY;
    double error = 0;
    size_t count = 0;
    Status status = solve(context, screen, options, &job);
    if (status == HBEM_OK && mesh) {
        status = charge_mesh(context, job.solver.scatterer->whole, mesh, &job.mesh);
        if (status == HBEM_OK) {
            closest = job.mesh.pieces[job.mesh.count - 1].size;
            count = (size_t)job.mesh.pieces[0].elements;
        }
    }
    if (status == HBEM_OK) {
        status = solution_capacity(context, &job.solution, closest, capacity,
                                   error_estimate ? error_estimate : &error);
    }
    if (mesh && (status == HBEM_OK || status == HBEM_TOLERANCE_NOT_REACHED)) {
        const Status given = give_equilibrium(context, &job, mesh, count, charges);
        status = given == HBEM_OK ? status : given;
    }
    solution_clear(&job.solution);
    solver_clear(&job.solver);
    mesh_free(&job.mesh);
    free(job.charges);
    return status;
}
