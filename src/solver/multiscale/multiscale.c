#include "solver/multiscale/multiscale.h"

#include <math.h>
#include <stdlib.h>

#include "solver/equation.h"
#include "solver/multiscale/basis_tree.h"
#include "solver/multiscale/planning.h"
#include "solver/multiscale/stages.h"
#include "solver/multiscale/tuning.h"

typedef struct {
    Index block;
    bool is_swapped;
} TopPair;

/* A source in a medium may lie within a leaf's shell, where the shell's potential is constant. */
static Wave held_off(const Problem *problem, const TopElement *leaf, const Wave *wave) {
    const Level *level = leaf->kind->level;
    double framed[MAX_DIMENSION];
    Wave held = *wave;
    similarity_apply(&leaf->node->placement.map, level->form->shape->barycentre, framed);
    similarity_apply(&problem->shape->to_world, framed, held.vector);
    const double shell = level->shell * level->size * problem->shape->to_world.ratio;
    if (wave->kind != WAVE_SOURCE || !problem_has_media(problem) ||
        vector_distance(problem->ambient, held.vector, wave->vector) >= shell) {
        return *wave;
    }
    held.vector[0] += shell;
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

static Status solve_top(Context *context, void *system, const Matrix *sides) {
    return factor_solve(context, &((const Multiscale *)system)->factor, sides);
}

static Status solve(Context *context, System *system, const Waves *waves, const Matrix *answer) {
    const Multiscale *own = (Multiscale *)system;
    const Matrix coefficients = matrix_block(answer, system->emitters.centres.count, 0,
                                             system->coefficient_count, waves->count);
    for (size_t e = 0; e < own->mesh.element_count; e++) {
        TRY(test_waves(context, own, &own->elements[e], waves, &coefficients));
    }
    TRY(factor_solve(context, &own->factor, &coefficients));
    radiate(system, &coefficients, answer);
    return HBEM_OK;
}

static void destroy(System *system) {
    Multiscale *own = (Multiscale *)system;
    hierarchy_free(&own->hierarchy);
    top_mesh_free(&own->mesh);
    factor_free(&own->factor);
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
            TRY(hierarchy_kind(context, &own->hierarchy, node->type, node->placement.map.ratio,
                               &element->kind));
            TRY(hierarchy_want_moments(context, &own->hierarchy, element->kind, FINE, PLANE_WAVES));
        }
    }
    return HBEM_OK;
}

static Status plan_pairs(Context *context, Multiscale *own, TopPair *pairs) {
    Hierarchy *hierarchy = &own->hierarchy;
    for (size_t i = 0; i < own->mesh.element_count; i++) {
        const TopElement *row = &own->elements[i];
        for (const TopElement *column = own->elements; column <= row; column++, pairs++) {
            OrderedPair pair = {DIAGONAL_CLASS, false};
            if (column != row) {
                TRY(order_pair(context, hierarchy->types, row->node->type, &row->node->placement,
                               column->node->type, &column->node->placement, &pair));
            }
            pairs->is_swapped = pair.is_swapped;
            TRY(hierarchy_block(context, hierarchy, (pair.is_swapped ? column : row)->kind,
                                (pair.is_swapped ? row : column)->kind, pair.placement, FINE,
                                &pairs->block));
            hierarchy->blocks[pairs->block].is_top = true;
        }
        TRY(work_afford(context, hierarchy->work, 0, hierarchy_plan_bytes(hierarchy)));
        TRY(report_progress(context, "neighbourhoods",
                            (double)i / (double)own->mesh.element_count));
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
    for (const TopElement *element = own->elements; element < end; element++) {
        for (size_t u = element->first_unknown; u < element[1].first_unknown; u++) {
            losses[u] = cimag(element->kind->level->mass);
        }
        cloud_place(element->kind->moments[FINE][PLANE_WAVES].points, &element->node->placement.map,
                    1, centres, element->first_emitter);
    }
    return HBEM_OK;
}

static void fill_rows(const Multiscale *own, size_t i, const TopPair *pairs, const Matrix *matrix) {
    const TopElement *row = &own->elements[i];
    const bool is_complex = own->system.problem.wavenumber > 0;
    for (size_t j = 0; j <= i; j++) {
        const TopElement *column = &own->elements[j];
        const size_t rows = row->kind->width;
        const size_t columns = column->kind->width;
        const double *values = own->hierarchy.blocks[pairs[j].block].values;
        for (size_t c = 0; c < columns; c++) {
            double complex *target =
                complex_entry(matrix, row->first_unknown, column->first_unknown + c);
            for (size_t r = 0; r < rows; r++) {
                const size_t at = pairs[j].is_swapped ? c + r * columns : r + c * rows;
                target[r] = CMPLX(values[at], is_complex ? values[at + rows * columns] : 0);
            }
        }
    }
    for (size_t u = row->first_unknown; u < row[1].first_unknown; u++) {
        *complex_entry(matrix, u, u) += row->kind->level->mass;
    }
}

static Status factor_top(Context *context, Multiscale *own, const TopPair *pairs, Work *work) {
    const size_t order = own->system.coefficient_count;
    const double bytes = sizeof(double complex) * (double)order * (double)order;
    const double operations = 4.0 / 3 * pow((double)order, 3);
    own->peak_bytes = bytes + own->hierarchy.bytes + hierarchy_plan_bytes(&own->hierarchy);
    TRY(work_afford(context, work, operations, own->peak_bytes));
    work->operations += operations;
    own->system.bytes = bytes + own->hierarchy.bytes;
    TRY(report_progress(context, "factorisation", 0));
    Matrix matrix;
    TRY(matrix_create(context, COMPLEX, order, order, &matrix));
#pragma omp parallel for schedule(dynamic)
    for (size_t i = 0; i < own->mesh.element_count; i++) {
        fill_rows(own, i, pairs + i * (i + 1) / 2, &matrix);
    }
    hierarchy_free_blocks(&own->hierarchy);
    return factor_create(context, &matrix, SYMMETRIC, &own->factor);
}

static Status build(Context *context, Multiscale *own, Work *work) {
    System *system = &own->system;
    Hierarchy *hierarchy = &own->hierarchy;
    double start = wall_seconds();
    const size_t count = own->mesh.element_count;
    TopPair *pairs =
        pool_allocate(context, &hierarchy->plan_pool, count * (count + 1) / 2, sizeof *pairs);
    if (!pairs) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(plan_elements(context, own));
    TRY(plan_pairs(context, own, pairs));
    work_clock(work, HBEM_STAGE_MESH, &start);
    TRY(hierarchy_compute(context, hierarchy));
    work_clock(work, HBEM_STAGE_ASSEMBLY, &start);
    TRY(place_emitters(context, own));
    TRY(factor_top(context, own, pairs, work));
    const Inverse inverse = {system->coefficient_count, solve_top, own, 1, radiate};
    TRY(resonance_measure(context, &system->problem, &system->emitters, &inverse,
                          &system->resonance));
    work_clock(work, HBEM_STAGE_SOLVE, &start);
    system->error.truncation = shared_error * hierarchy->schedule.tolerance;
    for (size_t i = hierarchy->level_count; i-- > 0 && hierarchy->levels[i]->is_leaf;) {
        system->largest_element = hierarchy->levels[i]->size;
    }
    return HBEM_OK;
}

Status multiscale_create(Context *context, const Problem *problem, TypeTable *types, Layout *layout,
                         Work *work, System **system) {
    Multiscale *own = allocate(context, 1, sizeof *own);
    if (!own) {
        return HBEM_OUT_OF_MEMORY;
    }
    own->system = (System){
        .problem = *problem, .solve = solve, .attach_tree = basis_tree_attach, .destroy = destroy};
    own->mesh = layout->mesh;
    layout->mesh = (TopMesh){0};
    const Kernel laplace = kernel_green(problem->ambient, 0);
    own->hierarchy = (Hierarchy){.problem = &own->system.problem,
                                 .types = types,
                                 .schedule = layout->schedule,
                                 .work = work,
                                 .static_offset = creal(equation_static_constant(
                                     problem->ambient, &problem->kernel, &laplace, 1))};
    const Status status = build(context, own, work);
    if (status != HBEM_OK) {
        destroy(&own->system);
        return status;
    }
    *system = &own->system;
    return HBEM_OK;
}
