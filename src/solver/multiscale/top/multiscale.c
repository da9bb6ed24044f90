#include "solver/multiscale/top/multiscale.h"

#include <math.h>
#include <stdlib.h>

#include "field/charge_tree.h"
#include "solver/equation.h"
#include "solver/mode_search.h"
#include "solver/multiscale/stages.h"
#include "solver/multiscale/static_store.h"
#include "solver/multiscale/top/basis_tree.h"
#include "solver/multiscale/tuning.h"

/* A source in a medium may lie within a leaf, which then acts as a uniform ball. */
static Wave held_off(const Problem *problem, const TopElement *leaf, const Wave *wave) {
    const Level *level = leaf->kind->level;
    double framed[MAX_DIMENSION];
    Wave held = *wave;
    similarity_apply(&leaf->node->placement.map, level->form->shape->barycentre, framed);
    similarity_apply(&problem->shape->to_world, framed, held.vector);
    const double shell = level->shell * level->size * problem->shape->to_world.ratio;
    const double distance = vector_distance(problem->ambient, held.vector, wave->vector);
    const double felt = ball_distance(problem->ambient, shell, distance);
    if (wave->kind != WAVE_SOURCE || !problem_has_media(problem) || felt == distance) {
        return *wave;
    }
    held.vector[0] += felt;
    return held;
}

static Status test_waves(Context *context, const Multiscale *own, const TopElement *element,
                         const Waves *waves, const Matrix *sides) {
    const Problem *problem = &own->system.problem;
    const Kind *kind = element->kind;
    Matrix field;
    TRY(matrix_create(context, COMPLEX, kind->moments[FINE][0].points->count, 1, &field));
    Status status = HBEM_OK;
    for (size_t w = 0; w < waves->count && status == HBEM_OK; w++) {
        const Wave *wave = &waves->items[w];
        const Moments *moments = &kind->moments[FINE][wave->kind == WAVE_PLANE ? PLANE_WAVES : 0];
        const Wave held = kind->members ? *wave : held_off(problem, element, wave);
        status = equation_right_side(context, problem, &held, &element->node->placement.map,
                                     moments->points, complex_entry(&field, 0, 0));
        const Matrix values = matrix_block(&field, 0, 0, moments->points->count, 1);
        const Matrix side = matrix_block(sides, element->first_unknown, w, kind->width, 1);
        matrix_apply_real(&moments->charges, TRANSPOSED, &values, &side);
    }
    matrix_free(&field);
    return status;
}

static void radiate(void *system, const Matrix *coefficients, const Matrix *charges) {
    const Multiscale *own = system;
    for (size_t e = 0; e < own->mesh.element_count; e++) {
        const TopElement *element = &own->elements[e];
        const Matrix *moments = &element->kind->moments[FINE][PLANE_WAVES].charges;
        const Matrix from = matrix_block(coefficients, element->first_unknown, 0, moments->columns,
                                         charges->columns);
        const Matrix to =
            matrix_block(charges, element->first_emitter, 0, moments->rows, charges->columns);
        matrix_apply_real(moments, AS_IS, &from, &to);
    }
}

static Status solve(Context *context, System *system, const Waves *waves, const Matrix *answer) {
    Multiscale *own = (Multiscale *)system;
    const Matrix coefficients = matrix_block(answer, system->emitters.centres.count, 0,
                                             system->coefficient_count, waves->count);
    for (size_t e = 0; e < own->mesh.element_count; e++) {
        TRY(test_waves(context, own, &own->elements[e], waves, &coefficients));
    }
    TRY(own->plan.solver->solve(context, own, &coefficients));
    radiate(system, &coefficients, answer);
    return HBEM_OK;
}

static size_t child_emitters(const System *system, size_t child) {
    const Multiscale *own = (const Multiscale *)system;
    const TopNode *node = &own->mesh.nodes[own->mesh.nodes->first_child + child];
    const TopElement *first = &own->elements[node->first_element];
    return first[node->element_count].first_emitter - first->first_emitter;
}

/* By Cauchy and Schwarz, since a medium's bases are orthonormal in L^2 and hold the constant. Their
 * cuts are already finer for the waves' delay, which must not count twice. */
static double medium_charge(const System *system, size_t child,
                            const double complex *coefficients) {
    const Multiscale *own = (const Multiscale *)system;
    const TopNode *node = &own->mesh.nodes[own->mesh.nodes->first_child + child];
    const TopElement *first = &own->elements[node->first_element];
    double charge = 0;
    for (const TopElement *element = first; element < first + node->element_count; element++) {
        const Kind *kind = element->kind;
        if (kind->level->mass != 0) {
            charge += vector_norm((int)kind->width, kind->totals) *
                      vector_norm(2 * (int)kind->width,
                                  (const double *)(coefficients + element->first_unknown));
        }
    }
    return charge / schedule_delay_factor(&own->hierarchy.schedule);
}

static void destroy(System *system) {
    Multiscale *own = (Multiscale *)system;
    Scatterer *scatterer = own->hierarchy.scatterer;
    StaticStages *shared = own->hierarchy.shared;
    hierarchy_free(&own->hierarchy, shared ? (Index)shared->stage_count : 0);
    if (shared) {
        static_store_release(scatterer, shared);
    }
    top_mesh_free(&own->mesh);
    if (own->state) {
        own->plan.solver->free_state(own->state);
    }
    pool_free(&own->pool);
    free(own);
}

static Status plan_elements(Context *context, Multiscale *own) {
    const TopMesh *mesh = &own->mesh;
    own->elements = pool_allocate(context, &own->pool, mesh->element_count + 1, sizeof(TopElement));
    if (!own->elements) {
        return HBEM_OUT_OF_MEMORY;
    }
    top_mesh_number(mesh);
    for (const TopNode *node = mesh->nodes; node < mesh->nodes + mesh->count; node++) {
        if (node->first_child == 0) {
            TopElement *element = &own->elements[node->first_element];
            element->node = node;
            TRY(own->plan.solver->find_kind(context, own, node, &element->kind));
        }
    }
    return HBEM_OK;
}

static Status place_emitters(Context *context, Multiscale *own) {
    TopElement *end = &own->elements[own->mesh.element_count];
    for (TopElement *element = own->elements; element < end; element++) {
        element[1].first_unknown = element->first_unknown + element->kind->width;
        element[1].first_emitter =
            element->first_emitter + element->kind->moments[FINE][PLANE_WAVES].points->count;
    }
    own->system.coefficient_count = end->first_unknown;
    Cloud *centres = &own->system.emitters.centres;
    TRY(cloud_create(context, &own->pool, own->system.problem.shape->n, end->first_emitter,
                     centres));
    double *losses = pool_allocate(context, &own->pool, end->first_unknown, sizeof *losses);
    if (!losses) {
        return HBEM_OUT_OF_MEMORY;
    }
    own->system.losses = losses;
    own->hierarchy.bytes +=
        (double)(own->mesh.capacity * sizeof(TopNode) +
                 own->mesh.element_count * sizeof(TopElement) +
                 sizeof(double) * (end->first_unknown + ((size_t)centres->n + 1) * centres->count));
    for (const TopElement *element = own->elements; element < end; element++) {
        for (size_t u = element->first_unknown; u < element[1].first_unknown; u++) {
            losses[u] = cimag(element->kind->level->mass);
        }
        cloud_place(element->kind->moments[FINE][PLANE_WAVES].points, &element->node->placement.map,
                    1, centres, element->first_emitter);
    }
    return HBEM_OK;
}

static Status find_bases(Context *context, Multiscale *own, Work *work) {
    Hierarchy *hierarchy = &own->hierarchy;
    double start = wall_seconds();
    own->state = pool_allocate(context, &own->pool, 1, own->plan.solver->state_size);
    if (!own->state) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(plan_elements(context, own));
    TRY(own->plan.solver->plan(context, own));
    work_clock(work, HBEM_STAGE_MESH, &start);
    TRY(hierarchy_compute(context, hierarchy));
    work_clock(work, HBEM_STAGE_ASSEMBLY, &start);
    return place_emitters(context, own);
}

Status multiscale_start(Context *context, Solver *solver, TypeTable *types, Layout *layout,
                        const TopPlan *top, Multiscale **made) {
    Multiscale *own = *made = allocate(context, 1, sizeof *own);
    if (!own) {
        return HBEM_OUT_OF_MEMORY;
    }
    own->system = (System){.problem = solver->problem,
                           .solve = solve,
                           .attach_tree = basis_tree_attach,
                           .child_emitters = child_emitters,
                           .medium_charge = medium_charge,
                           .destroy = destroy};
    own->plan = *top;
    own->mesh = layout->mesh;
    layout->mesh = (TopMesh){0};
    own->hierarchy = (Hierarchy){.problem = &own->system.problem,
                                 .scatterer = solver->scatterer,
                                 .types = types,
                                 .schedule = layout->schedule,
                                 .work = &solver->work};
    return find_bases(context, own, &solver->work);
}

Status multiscale_finish(Context *context, Multiscale *own) {
    System *system = &own->system;
    const Hierarchy *hierarchy = &own->hierarchy;
    Work *work = hierarchy->work;
    double start = wall_seconds();
    TRY(own->plan.solver->build(context, own));
    system->bytes += hierarchy->bytes;
    if (work->bytes > 0) { /* else it is the first, and only the last one's resonance counts */
        const Inverse inverse = {.order = system->coefficient_count,
                                 .solve = own->plan.solver->solve_roughly,
                                 .data = own,
                                 .unit = 1,
                                 .radiate = radiate,
                                 .is_dear =
                                     own->plan.solver->solve_roughly != own->plan.solver->solve};
        TRY(resonance_measure(context, system, &inverse));
    }
    work_clock(work, HBEM_STAGE_SOLVE, &start);
    system->sampling_error =
        hierarchy->schedule.balance.shared_error * hierarchy->schedule.tolerance;
    system->error.truncation = system->sampling_error * long_wave_damping(&system->problem) +
                               schedule_cover_error(&hierarchy->schedule);
    for (const Form *form = hierarchy->types->sites.forms; form->shape; form++) {
        system->asymmetry = fmax(system->asymmetry, form->group.mismatch);
    }
    system->mesh_error = usual_leaf_error * hierarchy->schedule.tolerance;
    for (size_t i = hierarchy->level_count; i-- > 0 && hierarchy->levels[i]->is_leaf;) {
        system->largest_element = hierarchy->levels[i]->size;
    }
    return HBEM_OK;
}
