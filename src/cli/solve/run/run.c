#include "cli/solve/run/run.h"

#include "cli/options/values.h"
#include "cli/pictures/coarse_mesh.h"
#include "cli/solve/run/follow.h"
#include "cli/streams/console.h"
#include "core/budget.h"

#include <math.h>

/* These do not depend on the machine, since the batches could change a result's last bits. */
enum { BATCH_BYTES = 128 << 20, MOST_WAVES_A_BATCH = 2048 };

/* Up to this many elements, a solver chosen automatically may be the dense one. */
enum { MOST_DENSE_ELEMENTS = 65536 };

/* A coarse mesh shows the charges, and costs little beside the solve. A line's are cheaper. */
enum { COARSE_ELEMENTS = 1024, COARSE_ELEMENTS_ON_LINE = 4096 };

static Status plan_solves(Context *context, const Problem *problem, Cost *cost) {
    hbem_waves *waves = NULL;
    Status status = problem_waves(context, problem, 0, problem->waves.count, &waves);
    if (status == HBEM_OK) {
        status = hbem_solver_plan(context, problem->screen, problem->options, problem->greatest_k,
                                  waves, &cost->greatest_operations, &cost->bytes);
    }
    hbem_waves_free(waves);
    cost->least_operations = cost->greatest_operations;
    if (status != HBEM_OK || problem->least_k == problem->greatest_k) {
        return status;
    }
    return hbem_solver_plan(context, problem->screen, problem->options, problem->least_k, NULL,
                            &cost->least_operations, NULL);
}

static Status plan_batches(Context *context, Run *run) {
    const Problem *problem = &run->problem;
    const double wave_bytes = (double)values_per_wave(problem) * sizeof(hbem_complex);
    const double fitting =
        fmin(fmax(1, floor((double)BATCH_BYTES / wave_bytes)), MOST_WAVES_A_BATCH);
    run->batch_size = (size_t)fmin(fitting, (double)problem->waves.count);
    run->held_bytes = (double)run->batch_size * sizeof(hbem_complex) *
                          (double)(problem->directions.count + run->charge_count) +
                      (double)problem->points.count * problem->ambient * sizeof(double);
    /* The near field's batches shrink if they must, but a worker's share should spare them that. */
    run->cost.bytes += run->held_bytes + (double)run->batch_size * wave_bytes;
    return memory_require(context, run->held_bytes, "holding the fields",
                          "ask for fewer points, angles or waves");
}

static Status finest_level(Context *context, const hbem_screen *screen, double most_elements,
                           hbem_options *mesh, int *level) {
    for (*level = 0;; ++*level) {
        double count = 0;
        TRY(hbem_options_set_level(mesh, *level + 1));
        TRY(hbem_mesh_count(context, screen, mesh, &count));
        if (count > most_elements) {
            return HBEM_OK;
        }
    }
}

static Status check_matrix_fits(Context *context, const hbem_screen *screen, double elements) {
    const double most_elements = sqrt(memory_available(context) / sizeof(hbem_complex));
    if (elements <= most_elements) {
        return HBEM_OK;
    }
    hbem_options *mesh = NULL;
    TRY(hbem_options_create(context, &mesh));
    int level = 0;
    const Status status = finest_level(context, screen, most_elements, mesh, &level);
    hbem_options_free(mesh);
    TRY(status);
    char advice[32];
    (void)snprintf(advice, sizeof advice, "--level %d would fit", level);
    return memory_require(context, elements * elements * sizeof(hbem_complex), "--save-matrix",
                          advice);
}

/* The given mesh if a dense matrix may be made for it; otherwise a coarse one. */
static Status choose_charge_mesh(Context *context, const Arguments *arguments, Run *run) {
    const Problem *problem = &run->problem;
    const Discretisation *chosen = &problem->discretisation;
    const double coarse =
        hbem_screen_n(problem->screen) == 1 ? COARSE_ELEMENTS_ON_LINE : COARSE_ELEMENTS;
    double count = INFINITY;
    if (has_given_mesh(chosen)) {
        TRY(hbem_mesh_count(context, problem->screen, problem->options, &count));
    }
    TRY(hbem_options_create(context, &run->charge_mesh));
    if (run->save_matrix) {
        TRY(check_matrix_fits(context, problem->screen, count));
    }
    if (run->save_matrix || chosen->solver == HBEM_SOLVER_DENSE ||
        count <= (chosen->solver == HBEM_SOLVER_AUTO ? (double)MOST_DENSE_ELEMENTS : coarse)) {
        TRY(option_accuracy(context, arguments, run->charge_mesh));
    } else {
        TRY(choose_coarse_mesh(context, problem->screen, coarse, run->charge_mesh, &count));
    }
    run->charge_count = (size_t)count;
    return HBEM_OK;
}

Status run_prepare(Context *context, const Arguments *arguments, Run *run) {
    run->pictures = !option_given(arguments, "--no-plot");
    run->save_matrix = option_given(arguments, "--save-matrix");
    run->hdf5 = run->save_matrix || option_given(arguments, "--hdf5");
    TRY(require_mesh(context, arguments, "--save-matrix"));
    TRY(option_max_memory(context, arguments));
    TRY(problem_read(context, arguments, &run->problem));
    console_stage("planning");
    TRY(follow_folder(context, arguments, &run->problem));
    note_coarse_directions(context, run->problem.ambient, problem_size(&run->problem),
                           &run->problem.directions);
    TRY(plan_solves(context, &run->problem, &run->cost));
    if (run->hdf5) {
        TRY(choose_charge_mesh(context, arguments, run));
    }
    TRY(plan_batches(context, run));
    return identity_create(context, &run->problem, &run->identity);
}

void run_free(Run *run) {
    folder_close(&run->folder);
    json_decref(run->identity.inputs);
    hbem_options_free(run->charge_mesh);
    problem_free(&run->problem);
}

double fraction_of_run(const Run *run, size_t index, double wave) {
    const Problem *problem = &run->problem;
    return ((double)index + wave / (double)problem->waves.count) /
           (double)problem->wavenumbers.count;
}

PictureRun run_for_pictures(const Run *run) {
    const Problem *problem = &run->problem;
    const bool is_backscatter = problem->directions.is_backscatter;
    return (PictureRun){
        .folder = run->folder.path.text,
        .screen = problem->screen,
        .ambient = problem->ambient,
        .is_aperture = problem->scattering.is_aperture,
        .is_medium = problem->scattering.is_medium,
        .index = hbem_screen_has_index(problem->screen) ? "" : problem->scattering.index,
        .wavenumbers = problem->wavenumbers,
        .frequencies = problem->frequencies,
        .wave_count = problem->waves.count,
        .waves = problem->waves.items,
        .theta = is_backscatter ? problem->waves.theta : problem->directions.theta,
        .phi = is_backscatter ? problem->waves.phi : problem->directions.phi,
        .is_backscatter = is_backscatter,
        .grid = problem->grid.axis_count > 0 ? &problem->grid : NULL,
        .point_count = problem->points.count,
        .points = problem->points.coordinates,
    };
}
