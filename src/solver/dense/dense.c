#include "solver/dense/dense.h"

#include <stdlib.h>

#include "core/factor.h"
#include "solver/dense/element_tree.h"
#include "solver/dense/right_side.h"
#include "solver/equation.h"
#include "solver/mode_search.h"

/* Assembly and the solves cost about as much as this many more rows of the factorisation. */
static const double overhead_rows = 100;
/* The least eigenvalue that is to be expected, over the largest element's self mean. */
static const double least_eigenvalue = 0.1;

typedef struct {
    System system;
    Elements elements;
    Tests tests;
    ElementTree tree;
    const DenseBackend *backend;
    void *factor;
} Dense;

double dense_operations(const Problem *problem, const Discretisation *discretisation,
                        double order) {
    const double thirds =
        (problem->wavenumber > 0 ? 4 : 1) * (discretisation->is_collocation ? 2 : 1);
    return thirds / 3 * order * order * (order + overhead_rows);
}

static Status solve(Context *context, System *system, const Waves *waves, const Matrix *charges) {
    Dense *dense = (Dense *)system;
    TRY(right_sides(context, &dense->tests, waves, charges));
    return dense->backend->solve(context, dense->factor, charges);
}

static Status attach_tree(Context *context, System *system, size_t point_count, ChargeTree *tree) {
    Dense *dense = (Dense *)system;
    return element_tree_attach(context, &dense->elements, point_count, &dense->tree, tree);
}

static void destroy(System *system) {
    Dense *dense = (Dense *)system;
    dense->backend->destroy(dense->factor);
    element_tree_free(&dense->tree);
    elements_free(&dense->elements);
    free(dense);
}

static Status measure_resonance(Context *context, Dense *dense) {
    System *system = &dense->system;
    const Inverse inverse = {
        .order = system->emitters.centres.count,
        .solve = dense->backend->solve,
        .data = dense->factor,
        .unit = least_eigenvalue / charge_scale(system->problem.ambient, system->largest_element)};
    return resonance_measure(context, system, &inverse);
}

typedef struct {
    const Problem *problem;
    double *losses;
} LossList;

static void note_loss(void *user, size_t index, const Piece *element, const Similarity *map,
                      double weight) {
    (void)map;
    (void)weight;
    const LossList *list = user;
    list->losses[index] = cimag(equation_mass(list->problem, element->shape, element->size));
}

static Status list_losses(Context *context, Dense *dense) {
    System *system = &dense->system;
    const size_t count = system->emitters.centres.count;
    LossList list = {&system->problem,
                     pool_allocate(context, &dense->elements.pool, count, sizeof(double))};
    if (!list.losses) {
        return HBEM_OUT_OF_MEMORY;
    }
    piece_walk(dense->elements.mesh.pieces, 0, count, note_loss, &list);
    system->losses = list.losses;
    return HBEM_OK;
}

static Status build(Context *context, const Discretisation *discretisation, Work *work,
                    Dense *dense) {
    System *system = &dense->system;
    const DenseBackend *backend = dense->backend;
    Elements *elements = &dense->elements;
    double start = wall_seconds();
    TRY(elements_create(context, &system->problem, discretisation, elements));
    TRY(elements_emitters(context, elements, TRIAL, &system->emitters));
    dense->tests = (Tests){.elements = elements, .emitters = system->emitters};
    if (discretisation->is_collocation) {
        TRY(elements_emitters(context, elements, TEST, &dense->tests.emitters));
    }
    work_clock(work, HBEM_STAGE_MESH, &start);
    system->largest_element = mesh_largest_element(&elements->mesh);
    const size_t order = system->emitters.centres.count;
    AssemblyTarget target;
    TRY(backend->create(context, backend, order, !discretisation->is_collocation, &dense->factor,
                        &target));
    Status assembled = assemble(context, elements, &target);
    work_clock(work, HBEM_STAGE_ASSEMBLY, &start);
    if (assembled == HBEM_OK) {
        assembled = report_progress(context, "factorisation", 0);
    }
    TRY(backend->factor(context, dense->factor, assembled));
    work_clock(work, HBEM_STAGE_SOLVE, &start);
    work->operations += dense_operations(&system->problem, discretisation, (double)order);
    system->bytes =
        sizeof(double complex) * (double)target.matrix.rows * (double)target.matrix.columns;
    if (elements->means) {
        system->error.compression = discretisation->tolerance;
        system->error.truncation = pair_means_truncation(elements->means);
        system->assembly_operations = pair_means_operations(elements->means);
        work->operations += system->assembly_operations;
    }
    return problem_has_media(&system->problem) ? list_losses(context, dense)
                                               : measure_resonance(context, dense);
}

Status dense_create(Context *context, const Problem *problem, const Discretisation *discretisation,
                    const DenseBackend *backend, Work *work, System **system) {
    Dense *dense = allocate(context, 1, sizeof *dense);
    if (!dense) {
        return HBEM_OUT_OF_MEMORY;
    }
    dense->system = (System){
        .problem = *problem, .solve = solve, .attach_tree = attach_tree, .destroy = destroy};
    dense->backend = backend;
    const Status status = build(context, discretisation, work, dense);
    if (status != HBEM_OK) {
        destroy(&dense->system);
        return status;
    }
    *system = &dense->system;
    return HBEM_OK;
}
