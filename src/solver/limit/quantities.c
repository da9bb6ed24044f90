#include "solver/limit/quantities.h"

#include <math.h>

#include "core/budget.h"
#include "field/far_field.h"
#include "solver/equation.h"
#include "solver/limit/own_field.h"
#include "solver/limit/refinement.h"

/* A small or faint scatterer's forward field is nearly real, and its errors swamp the imaginary
 * part that gives the extinction. From this ratio on, that is taken as scattering plus absorption;
 * and sooner, if rounding would take more than the second's part of the tolerance. */
static const double swamping_ratio = 1e3, swamped_part = 0.01;
/* Below this part of the scattering, the absorption may lack two of the digits that were asked. */
static const double small_absorption = 0.01;

static Status evaluate_far_field(Context *context, const Quantity *quantity, Solution *solution,
                                 size_t system, const Matrix *values) {
    const System *own = solution->solver->systems[system];
    return far_field(context, &own->problem, &own->emitters, &solution->answers[system].charges,
                     quantity->data, values);
}

static Status widen_to_mean(Context *context, const Quantity *quantity, Solution *solution,
                            double *scales) {
    (void)quantity;
    for (size_t w = 0; w < solution->waves.count; w++) {
        double mean = 0;
        TRY(solution_far_mean(context, solution, w, &mean));
        scales[w] = fmax(scales[w], mean);
    }
    return HBEM_OK;
}

static Quantity far_field_quantity(const double *directions) {
    return (Quantity){.evaluate = evaluate_far_field,
                      .widen_scales = widen_to_mean,
                      .data = directions,
                      .name = "the far field",
                      .stage = HBEM_STAGE_FAR_FIELD};
}

/* The directions are held throughout, and for the limit each system's values too. */
Status solution_far_field(Context *context, Solution *solution, const double *directions,
                          const Matrix *values, double *error) {
    const Solver *solver = solution->solver;
    const size_t copies = solver->settings.has_mesh ? 0 : solver->method->combine ? MAX_SYSTEMS : 2;
    const double bytes = (double)(values->rows * sizeof(double)) * solver->problem.ambient +
                         (double)copies * matrix_bytes(COMPLEX, values->rows, values->columns);
    if (!memory_is_negligible(context, bytes)) {
        TRY(memory_require(context, bytes, "the far field", "ask for fewer directions at a time"));
    }
    const Quantity quantity = far_field_quantity(directions);
    Context beside = holding_memory(context, bytes);
    return adopt_status(context, &beside,
                        solution_evaluate(&beside, solution, &quantity, values, error));
}

static Status evaluate_by_wave(Context *context, const Quantity *quantity, Solution *solution,
                               size_t system, const Matrix *values) {
    const System *own = solution->solver->systems[system];
    return far_field_by_wave(context, &own->problem, &own->emitters,
                             &solution->answers[system].charges, quantity->data, values);
}

/* The waves' values make one pattern, which has one scale as a far field does. */
static Status widen_to_largest(Context *context, const Quantity *quantity, Solution *solution,
                               double *scales) {
    TRY(widen_to_mean(context, quantity, solution, scales));
    for (size_t w = 1; w < solution->waves.count; w++) {
        scales[0] = fmax(scales[0], scales[w]);
    }
    for (size_t w = 1; w < solution->waves.count; w++) {
        scales[w] = scales[0];
    }
    return HBEM_OK;
}

Status solution_far_field_by_wave(Context *context, Solution *solution, const double *directions,
                                  const Matrix *values, double *error) {
    Quantity quantity = far_field_quantity(directions);
    quantity.evaluate = evaluate_by_wave;
    quantity.widen_scales = widen_to_largest;
    return solution_evaluate(context, solution, &quantity, values, error);
}

static double absorption_of(const Solution *solution, size_t system, size_t wave) {
    const System *own = solution->solver->systems[system];
    const Answer *answer = &solution->answers[system];
    const Matrix *unknowns = own->coefficient_count > 0 ? &answer->coefficients : &answer->charges;
    double loss = 0;
    for (size_t i = 0; own->losses && i < unknowns->rows; i++) {
        loss += own->losses[i] * pow(cabs(*complex_entry(unknowns, i, wave)), 2);
    }
    return equation_absorption(&own->problem, loss);
}

/* Collocation does not conserve energy, so nothing else gives its extinction. */
static bool swamps_extinction(const Solver *solver, double complex forward, double lost) {
    const Problem *problem = &solver->problem;
    const double rounding = problem->shape->resolution * (1 + problem_frame_wavenumber(problem));
    const double most = fmin(swamping_ratio, swamped_part * solver->settings.tolerance / rounding);
    return (problem_has_media(problem) || !solver->settings.discretisation.is_collocation) &&
           cabs(forward) > fmax(most, 1) * lost;
}

/* Scattering as the real part, and extinction, or 0, as the imaginary part. */
static Status evaluate_sections(Context *context, const Quantity *quantity, Solution *solution,
                                size_t system, const Matrix *values) {
    (void)quantity;
    const System *own = solution->solver->systems[system];
    const double *scattering = NULL;
    TRY(solution_scattering(context, solution, system, &scattering));
    for (size_t w = 0; w < values->columns; w++) {
        const Matrix *all = &solution->answers[system].charges;
        const Matrix charges = matrix_block(all, 0, w, all->rows, 1);
        const Wave *wave = &solution->waves.items[w];
        double complex forward = 0;
        if (wave->kind == WAVE_PLANE) {
            TRY(forward_cross_section(context, &own->problem, &own->emitters, &charges,
                                      wave->vector, &forward));
        }
        const double lost = scattering[w] + absorption_of(solution, system, w);
        const bool is_swamped = swamps_extinction(solution->solver, forward, lost);
        *complex_entry(values, 0, w) = CMPLX(scattering[w], is_swamped ? lost : cimag(forward));
    }
    return HBEM_OK;
}

Status solution_cross_sections(Context *context, Solution *solution, double *scattering,
                               double *extinction) {
    TRY(survey_and_update(context, solution, NULL));
    /* Once a far field has met the tolerance, the cross-sections go with it as they are. */
    const Quantity quantity = {.evaluate = evaluate_sections,
                               .name = solution_is_settled(solution) ? NULL : "the cross-section",
                               .stage = HBEM_STAGE_FAR_FIELD,
                               .is_implied = true};
    Matrix values;
    TRY(matrix_create(context, COMPLEX, 1, solution->waves.count, &values));
    double error = 0;
    const Status status = solution_evaluate(context, solution, &quantity, &values, &error);
    for (size_t w = 0; w < values.columns; w++) {
        const double complex both = *complex_entry(&values, 0, w);
        if (scattering) {
            scattering[w] = creal(both);
        }
        if (extinction) {
            extinction[w] = solution->waves.items[w].kind == WAVE_PLANE ? cimag(both) : NAN;
        }
    }
    matrix_free(&values);
    return status;
}

static Status evaluate_absorption(Context *context, const Quantity *quantity, Solution *solution,
                                  size_t system, const Matrix *values) {
    (void)context;
    (void)quantity;
    for (size_t w = 0; w < values->columns; w++) {
        *complex_entry(values, 0, w) = absorption_of(solution, system, w);
    }
    return HBEM_OK;
}

/* As a square, it has twice the relative error of the field. */
static Status widen_to_extinction(Context *context, const Quantity *quantity, Solution *solution,
                                  double *scales) {
    (void)quantity;
    const double *scattering = NULL;
    TRY(solution_scattering(context, solution, solution->solver->count - 1, &scattering));
    for (size_t w = 0; w < solution->waves.count; w++) {
        scales[w] = 2 * (scales[w] + scattering[w]);
    }
    return HBEM_OK;
}

/* A medium in a shadow, or one that the wave hardly enters, has fewer digits of its own. */
static Status note_small_absorption(Context *context, Solution *solution,
                                    const double *absorption) {
    const double *scattering = NULL;
    TRY(solution_scattering(context, solution, solution->solver->count - 1, &scattering));
    bool is_small = false;
    for (size_t w = 0; w < solution->waves.count; w++) {
        is_small |= absorption[w] > 0 && absorption[w] < small_absorption * scattering[w];
    }
    if (is_small) {
        add_note(
            context,
            "the absorption is under %g%% of the scattering, and the tolerance holds its error "
            "only relative to their sum",
            100 * small_absorption);
    }
    return HBEM_OK;
}

Status solution_absorption(Context *context, Solution *solution, double *absorption) {
    TRY(survey_and_update(context, solution, NULL));
    const Quantity quantity = {.evaluate = evaluate_absorption,
                               .widen_scales = widen_to_extinction,
                               .name = "the absorption",
                               .stage = HBEM_STAGE_FAR_FIELD,
                               .is_implied = true};
    Matrix values;
    TRY(matrix_create(context, COMPLEX, 1, solution->waves.count, &values));
    double error = 0;
    const Status status = solution_evaluate(context, solution, &quantity, &values, &error);
    for (size_t w = 0; w < values.columns; w++) {
        absorption[w] = *real_entry(&values, 0, w);
    }
    matrix_free(&values);
    const Solver *solver = solution->solver;
    return status == HBEM_OK && solver_scatters(solver) && !solver->settings.has_mesh
               ? note_small_absorption(context, solution, absorption)
               : status;
}

static Status evaluate_charges(Context *context, const Quantity *quantity, Solution *solution,
                               size_t system, const Matrix *values) {
    ChargeTree tree;
    TRY(solution_tree(context, solution, system, 0, &tree));
    TRY(tree_mesh_charges(context, &tree, quantity->data, values));
    matrix_scale(values, charge_scale(tree.problem->ambient, tree.problem->shape->to_world.ratio));
    return HBEM_OK;
}

/* Charges of small elements have no limit worth extrapolating to: the last system's are given. */
Status solution_charges(Context *context, Solution *solution, const Mesh *mesh,
                        const Matrix *charges) {
    if (!solution_is_settled(solution) && !solution->solver->settings.has_mesh) {
        const Status status = solution_cross_sections(context, solution, NULL, NULL);
        if (status != HBEM_TOLERANCE_NOT_REACHED) {
            TRY(status);
        }
    }
    TRY(survey_and_update(context, solution, NULL));
    if (!solver_scatters(solution->solver)) {
        matrix_clear(charges);
        return HBEM_OK;
    }
    const Quantity quantity = {.data = mesh};
    return evaluate_charges(context, &quantity, solution, solution->solver->count - 1, charges);
}

static Status evaluate_capacity(Context *context, const Quantity *quantity, Solution *solution,
                                size_t system, const Matrix *values) {
    (void)context;
    (void)quantity;
    const Problem *problem = &solution->solver->problem;
    const Branch whole = {.charges = solution->answers[system].charges};
    const double charge = creal(branch_total_charge(&whole, 0));
    *complex_entry(values, 0, 0) = equation_capacity(problem, charge);
    return HBEM_OK;
}

Status solution_capacity(Context *context, Solution *solution, double closest, double *capacity,
                         double *error) {
    const Quantity quantity = {.evaluate = evaluate_capacity,
                               .points = &(FieldPoints){.closest = closest},
                               .name = "the capacity",
                               .stage = HBEM_STAGE_FAR_FIELD};
    double value[2] = {0};
    const Matrix values = {COMPLEX, 1, 1, 1, value};
    const Status status = solution_evaluate(context, solution, &quantity, &values, error);
    *capacity = value[0];
    return status;
}
