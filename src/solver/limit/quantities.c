#include "solver/limit/quantities.h"

#include <math.h>

#include "field/far_field.h"
#include "solver/equation.h"
#include "solver/limit/refinement.h"

static Status evaluate_far_field(Context *context, const Quantity *quantity, Solution *solution,
                                 size_t system, const Matrix *values) {
    const System *own = solution->solver->systems[system];
    return far_field(context, &own->problem, &own->emitters, &solution->answers[system].charges,
                     quantity->data, values);
}

static Status widen_to_mean(Context *context, const Quantity *quantity, Solution *solution,
                            double *scales) {
    (void)quantity;
    const Solver *solver = solution->solver;
    const double *sections = NULL;
    TRY(solution_scattering(context, solution, solver->count - 1, &sections));
    for (size_t w = 0; w < solution->waves.count; w++) {
        scales[w] = fmax(scales[w], sqrt(sections[w] / (2 * M_PI * (solver->problem.ambient - 1))));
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

Status solution_far_field(Context *context, Solution *solution, const double *directions,
                          const Matrix *values, double *error) {
    const Quantity quantity = far_field_quantity(directions);
    return solution_evaluate(context, solution, &quantity, values, error);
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
        double extinction = 0;
        if (wave->kind == WAVE_PLANE) {
            TRY(extinction_cross_section(context, &own->problem, &own->emitters, &charges,
                                         wave->vector, &extinction));
        }
        *complex_entry(values, 0, w) = CMPLX(scattering[w], extinction);
    }
    return HBEM_OK;
}

Status solution_cross_sections(Context *context, Solution *solution, double *scattering,
                               double *extinction) {
    TRY(solution_update(context, solution, NULL));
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
    const System *own = solution->solver->systems[system];
    const Answer *answer = &solution->answers[system];
    const Matrix *unknowns = own->coefficient_count > 0 ? &answer->coefficients : &answer->charges;
    for (size_t w = 0; w < values->columns; w++) {
        double loss = 0;
        for (size_t i = 0; own->losses && i < unknowns->rows; i++) {
            loss += own->losses[i] * pow(cabs(*complex_entry(unknowns, i, w)), 2);
        }
        *complex_entry(values, 0, w) = equation_absorption(&own->problem, loss);
    }
    return HBEM_OK;
}

Status solution_absorption(Context *context, Solution *solution, double *absorption) {
    TRY(solution_update(context, solution, NULL));
    const Quantity quantity = {.evaluate = evaluate_absorption,
                               .name = solution_is_settled(solution) ? NULL : "the absorption",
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
    return status;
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
    TRY(solution_update(context, solution, NULL));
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
