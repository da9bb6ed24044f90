#include "solver/solution.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/budget.h"
#include "field/far_field.h"

/* Directions: enough to fit a rate, and a prime, so that they share no symmetry of the screen. */
enum { SIGNATURE_LENGTH = 61 };

Status waves_check(Context *context, const Solver *solver, const Waves *waves, double *closest,
                   double *farthest) {
    *closest = INFINITY;
    *farthest = 0;
    for (size_t w = 0; w < waves->count; w++) {
        if (waves->items[w].kind != WAVE_SOURCE) {
            continue;
        }
        const double distance = problem_distance(&solver->problem, waves->items[w].vector);
        if (distance == 0 && problem_is_soft_at(&solver->problem, waves->items[w].vector)) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "wave %zu is a source that lies on the screen, where the total field must "
                        "vanish; move it off",
                        w + 1);
        }
        if (!(distance < FARTHEST_DISTANCE)) {
            return FAIL(context, HBEM_INVALID_INPUT,
                        "wave %zu is a source over 1e100 diameters away; use a plane wave", w + 1);
        }
        const double clearance =
            problem_has_media(&solver->problem)
                ? problem_soft_distance(&solver->problem, waves->items[w].vector)
                : distance;
        *closest = fmin(*closest, fmax(clearance, LEAST_DISTANCE));
        *farthest = fmax(*farthest, distance);
    }
    return HBEM_OK;
}

static void forget(Answer *answer) {
    matrix_free(&answer->charges);
    matrix_free(&answer->signature);
    free(answer->scattering);
    *answer = (Answer){0};
}

static Status sign(Context *context, const System *system, Answer *answer) {
    const Problem *problem = &system->problem;
    const size_t ambient = (size_t)problem->ambient;
    double directions[SIGNATURE_LENGTH * MAX_AMBIENT];
    for (size_t j = 0; j < SIGNATURE_LENGTH; j++) {
        spread_direction(problem->ambient, j, SIGNATURE_LENGTH, directions + j * ambient);
    }
    TRY(matrix_create(context, COMPLEX, SIGNATURE_LENGTH, answer->charges.columns,
                      &answer->signature));
    return far_field(context, problem, &system->emitters, &answer->charges, directions,
                     &answer->signature);
}

static Status answer_system(Context *context, Solution *solution, System *system, Answer *answer) {
    Solver *solver = solution->solver;
    const size_t emitters = system->emitters.centres.count;
    double start = wall_seconds();
    TRY(matrix_create(context, COMPLEX, emitters + system->coefficient_count, solution->waves.count,
                      &answer->charges));
    TRY(system->solve(context, system, &solution->waves, &answer->charges));
    answer->coefficients = matrix_block(&answer->charges, emitters, 0, system->coefficient_count,
                                        solution->waves.count);
    answer->charges.rows = emitters;
    if (!solver->settings.has_mesh && solver->problem.wavenumber > 0) {
        Context spare = holding_memory(context, solver->work.bytes);
        TRY(adopt_status(context, &spare, sign(&spare, system, answer)));
    }
    answer->serial = system->serial;
    work_clock(&solver->work, HBEM_STAGE_SOLVE, &start);
    return HBEM_OK;
}

/* Of the answers that the solver's systems give, or will. */
static double answer_bytes(const Solution *solution) {
    const Solver *solver = solution->solver;
    double bytes = solver->count > 0 ? 0 : solver->wave_bytes;
    for (size_t j = 0; j < solver->count; j++) {
        const System *system = solver->systems[j];
        bytes += (double)(sizeof(double complex) * (system->emitters.centres.count +
                                                    system->coefficient_count + SIGNATURE_LENGTH));
    }
    return bytes * (double)solution->waves.count;
}

Context solution_spare_memory(const Context *context, const Solution *solution) {
    return holding_memory(context, solution->solver->work.bytes + answer_bytes(solution));
}

/* A refinement's answers take the place of older ones, and their refusal would lose the result. */
static Status afford_first_answers(Context *context, const Solution *solution) {
    const double bytes = answer_bytes(solution);
    return solution->answers[0].serial != 0 || solution->waves.count == 1 ||
                   memory_is_negligible(context, bytes)
               ? HBEM_OK
               : memory_require(context, bytes, "holding the charges",
                                "solve for fewer waves at a time");
}

/* Lines the answers up with the solver's systems, which only ever leave at the front. */
static Status catch_up(Context *context, Solution *solution) {
    const Solver *solver = solution->solver;
    Answer *answers = solution->answers;
    while (answers[0].serial != 0 && answers[0].serial != solver->systems[0]->serial) {
        forget(&answers[0]);
        memmove(answers, answers + 1, (MAX_SYSTEMS - 1) * sizeof *answers);
        answers[MAX_SYSTEMS - 1] = (Answer){0};
    }
    for (size_t j = 0; j < solver->count; j++) {
        if (answers[j].serial == 0) {
            forget(&answers[j]);
            TRY(answer_system(context, solution, solver->systems[j], &answers[j]));
        }
    }
    return HBEM_OK;
}

bool solution_is_settled(const Solution *solution) {
    return solution->solver->count > 0 && solution->settled > solution->solver->serial_at_start;
}

Focus solution_focus(const Solution *solution, const FieldPoints *points) {
    return (Focus){solution->waves, solution->closest, solution->singularity,
                   points ? *points : (FieldPoints){.closest = INFINITY}, solution->has_jump};
}

Status solution_update(Context *context, Solution *solution, const FieldPoints *points) {
    const Focus focus = solution_focus(solution, points);
    TRY(afford_first_answers(context, solution));
    Context beside = holding_memory(context, answer_bytes(solution));
    TRY(adopt_status(context, &beside, solver_prepare(&beside, solution->solver, &focus)));
    if (solution->solver->count == 0) {
        return HBEM_OK;
    }
    beside = holding_memory(context, answer_bytes(solution));
    return adopt_status(context, &beside, catch_up(&beside, solution));
}

Status solution_refine(Context *context, Solution *solution, const FieldPoints *points,
                       double error) {
    const Focus focus = solution_focus(solution, points);
    Context beside = holding_memory(context, answer_bytes(solution));
    TRY(adopt_status(context, &beside, solver_refine(&beside, solution->solver, &focus, error)));
    beside = holding_memory(context, answer_bytes(solution));
    return adopt_status(context, &beside, catch_up(&beside, solution));
}

Status solution_start(Context *context, Solver *solver, const Waves *waves, Solution *solution) {
    *solution = (Solution){.solver = solver, .singularity = INFINITY};
    TRY(waves_check(context, solver, waves, &solution->closest, &solution->farthest));
    Wave *items = pool_allocate(context, &solution->pool, waves->count, sizeof *items);
    if (!items) {
        return HBEM_OUT_OF_MEMORY;
    }
    memcpy(items, waves->items, waves->count * sizeof *items);
    solution->own_waves = items;
    solution->waves = (Waves){waves->count, items};
    return solver->settings.has_mesh ? solution_update(context, solution, NULL) : HBEM_OK;
}

void solution_clear(Solution *solution) {
    for (size_t j = 0; j < MAX_SYSTEMS; j++) {
        forget(&solution->answers[j]);
    }
    pool_free(&solution->pool);
}

Status solution_scattering(Context *context, Solution *solution, size_t system,
                           const double **sections) {
    Answer *answer = &solution->answers[system];
    const System *own = solution->solver->systems[system];
    if (!answer->scattering) {
        double *made = allocate(context, solution->waves.count, sizeof *made);
        const Status status =
            made ? scattering_cross_sections(context, &own->problem, &own->emitters,
                                             &answer->charges, made)
                 : HBEM_OUT_OF_MEMORY;
        if (status != HBEM_OK) {
            free(made);
            return status;
        }
        answer->scattering = made;
    }
    *sections = answer->scattering;
    return HBEM_OK;
}

double answer_sampled_mean(const Answer *answer, size_t wave) {
    double norm = 0;
    for (size_t i = 0; i < answer->signature.rows; i++) {
        norm = hypot(norm, cabs(*complex_entry(&answer->signature, i, wave)));
    }
    return norm / sqrt((double)answer->signature.rows);
}

/* The signature may miss narrow beams, and the cross-section may underflow. */
Status solution_far_mean(Context *context, Solution *solution, size_t wave, double *mean) {
    const size_t last = solution->solver->count - 1;
    const double *sections = NULL;
    TRY(solution_scattering(context, solution, last, &sections));
    *mean = sections[wave] >= DBL_MIN
                ? sqrt(sections[wave] / (2 * M_PI * (solution->solver->problem.ambient - 1)))
                : answer_sampled_mean(&solution->answers[last], wave);
    return HBEM_OK;
}

Status solution_plane_far_mean(Context *context, Solution *solution, double *mean) {
    Solver *solver = solution->solver;
    if (solution->plane_far_mean == 0) {
        const size_t last = solver->count - 1;
        Wave wave = {.kind = WAVE_PLANE};
        wave.vector[solver->problem.ambient - 1] = -1;
        Solution plane = {.solver = solver, .waves = {1, &wave}};
        Status status = answer_system(context, &plane, solver->systems[last], &plane.answers[last]);
        if (status == HBEM_OK) {
            status = solution_far_mean(context, &plane, 0, &solution->plane_far_mean);
        }
        solution_clear(&plane);
        TRY(status);
    }
    *mean = solution->plane_far_mean;
    return HBEM_OK;
}

Status solution_tree(Context *context, Solution *solution, size_t system, size_t point_count,
                     ChargeTree *tree) {
    System *own = solution->solver->systems[system];
    *tree = (ChargeTree){.problem = &own->problem,
                         .wave_count = solution->waves.count,
                         .root = {.shape = own->problem.shape,
                                  .charges = solution->answers[system].charges,
                                  .incoming = solution->answers[system].coefficients},
                         .data = &solution->waves};
    similarity_identity(own->problem.shape->n, &tree->root.map);
    return own->attach_tree(context, own, point_count, tree);
}
