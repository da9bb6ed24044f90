#include "cli/solve/run/run.h"

#include "cli/options/values.h"
#include "cli/pictures/coarse_mesh.h"
#include "cli/solve/run/follow.h"
#include "cli/streams/console.h"
#include "core/budget.h"

#include <math.h>

/* These do not depend on the machine, since the batches could change a result's last bits. */
enum { BATCH_BYTES = 128 << 20, MOST_WAVES_A_BATCH = 2048 };

/* A batch's charges take at most so many bytes. With its fields they take at most this part of what
 * a given mesh's system leaves of a given limit. The fields are held for two solves, and as a
 * result. */
static const double MOST_CHARGE_BYTES = 2e9, BATCH_SHARE = 0.25, FIELD_COPIES = 3;

/* Up to this many elements, a solver chosen automatically may be the dense one. */
enum { MOST_DENSE_ELEMENTS = 65536 };

/* A coarse mesh shows the charges, and costs little beside the solve. A line's are cheaper. */
enum { COARSE_ELEMENTS = 1024, COARSE_ELEMENTS_ON_LINE = 4096 };

/* The cost leaves out the waves' charges, which take `charge_bytes` each. */
static Status plan_solves(Context *context, const Problem *problem, Cost *cost,
                          double *charge_bytes) {
    hbem_waves *waves = NULL;
    Status status = problem_waves(context, problem, 0, problem->waves.count, &waves);
    if (status == HBEM_OK) {
        status = hbem_solver_plan(context, problem->screen, problem->options, problem->greatest_k,
                                  waves, &cost->greatest_operations, &cost->bytes);
    }
    hbem_waves_free(waves);
    TRY(status);
    if (problem->waves.count > 1) {
        Context silent = without_callbacks(context);
        const double with_waves = cost->bytes;
        TRY(adopt_status(context, &silent,
                         hbem_solver_plan(&silent, problem->screen, problem->options,
                                          problem->greatest_k, NULL, NULL, &cost->bytes)));
        *charge_bytes = fmax(with_waves - cost->bytes, 0) / (double)problem->waves.count;
    }
    cost->least_operations = cost->greatest_operations;
    if (problem->least_k == problem->greatest_k) {
        return HBEM_OK;
    }
    return hbem_solver_plan(context, problem->screen, problem->options, problem->least_k, NULL,
                            &cost->least_operations, NULL);
}

static double batch_room(const Context *context, const Run *run) {
    if (context->max_memory == 0) {
        return INFINITY;
    }
    const double system = has_given_mesh(&run->problem.discretisation) ? run->cost.bytes : 0;
    return BATCH_SHARE * fmax(context->max_memory - system, BATCH_SHARE * context->max_memory);
}

static Status plan_batches(Context *context, Run *run, double charge_bytes) {
    const Problem *problem = &run->problem;
    const double wave_bytes = (double)values_per_wave(problem) * sizeof(hbem_complex);
    const double kept_bytes =
        (double)(sizeof(hbem_complex) * (problem->directions.count + run->charge_count));
    const double usual = fmin((double)BATCH_BYTES / wave_bytes, MOST_CHARGE_BYTES / charge_bytes);
    const double fitting = batch_room(context, run) / (charge_bytes + FIELD_COPIES * kept_bytes);
    run->batch_size = (size_t)fmin(fmax(1, fmin(usual, fitting)),
                                   fmin((double)problem->waves.count, MOST_WAVES_A_BATCH));
    run->held_bytes = (double)run->batch_size * kept_bytes +
                      (double)(problem->points.count + problem->directions.count) *
                          problem->ambient * sizeof(double);
    /* The near field's batches shrink if they must, but a worker's share should spare them that. */
    run->cost.bytes += run->held_bytes + (double)run->batch_size * (wave_bytes + charge_bytes);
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
    double charge_bytes = 0;
    TRY(plan_solves(context, &run->problem, &run->cost, &charge_bytes));
    if (run->hdf5) {
        TRY(choose_charge_mesh(context, arguments, run));
    }
    TRY(plan_batches(context, run, charge_bytes));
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
