#include "solver/recursive/descent.h"

#include <math.h>
#include <stdlib.h>

#include "core/budget.h"
#include "solver/equation.h"
#include "solver/recursive/tuning.h"
#include "solver/skeleton/field_probe.h"

/* A few seconds' work. */
enum { MAX_OPENED = 200000 };

Status descent_create(Context *context, const System *system, const Skeleton *root,
                      Descent *descent) {
    *descent = (Descent){.problem = &system->problem, .sampling_error = system->sampling_error};
    return merge_create(context, root, COMPLEX, &descent->root);
}

static void forget_merges(Descent *descent) {
    while (descent->merge_count > 0) {
        merge_free(&descent->merges[--descent->merge_count]);
    }
    descent->merge_bytes = 0;
}

void descent_free(Descent *descent) {
    forget_merges(descent);
    free(descent->merges);
    merge_free(&descent->root);
    *descent = (Descent){0};
}

/* Valid until the next call. */
static Status find_merge(Context *context, Descent *descent, const Skeleton *skeleton,
                         const Merge **merge) {
    *merge = &descent->root;
    for (size_t i = 0; (*merge)->skeleton != skeleton && i < descent->merge_count; i++) {
        *merge = &descent->merges[i];
    }
    if ((*merge)->skeleton == skeleton) {
        return HBEM_OK;
    }
    if (!memory_is_negligible(context, descent->merge_bytes / cache_memory) &&
        descent->merge_bytes > cache_memory * memory_available(context)) {
        forget_merges(descent);
    }
    Merge *merges = grow(context, descent->merges, &descent->merge_capacity,
                         descent->merge_count + 1, sizeof *merges);
    if (!merges) {
        return HBEM_OUT_OF_MEMORY;
    }
    descent->merges = merges;
    Merge *made = &merges[descent->merge_count];
    const Status status = merge_create(context, skeleton, COMPLEX, made);
    if (status != HBEM_OK) {
        merge_free(made);
        return status;
    }
    descent->merge_count++;
    descent->merge_bytes += merge_bytes(skeleton, 0);
    *merge = made;
    return HBEM_OK;
}

/* One piece of the screen, with the scratch space of one step. */
typedef struct {
    const Skeleton *skeleton;
    Similarity map;
    Matrix fields, stacked, spread;
    Pool pool;
} Visit;

static Status finish(Visit *visit, Status status) {
    matrix_free(&visit->fields);
    matrix_free(&visit->stacked);
    matrix_free(&visit->spread);
    pool_free(&visit->pool);
    return status;
}

static Visit child_visit(const Visit *parent, size_t m) {
    Visit child = {.skeleton = parent->skeleton->children[m]};
    similarity_compose(&parent->map, &parent->skeleton->shape->maps[m], &child.map);
    return child;
}

/* Nothing is known of a callback, so see whether P^T interpolates it. Its residuals on all pieces
 * may add up, so small pieces get no looser test than large ones. */
static Status callback_is_represented(Context *context, const Descent *descent, const Wave *wave,
                                      const Matrix *field, Visit *visit, bool *is_represented) {
    const Problem *problem = descent->problem;
    const Skeleton *skeleton = visit->skeleton;
    Cloud candidates;
    TRY(skeleton_candidates(context, &visit->pool, skeleton, &candidates));
    double complex *exact = pool_allocate(context, &visit->pool, candidates.count, sizeof *exact);
    if (!exact) {
        return HBEM_OUT_OF_MEMORY;
    }
    TRY(equation_right_side(context, problem, wave, &visit->map, &candidates, exact));
    matrix_free(&visit->spread);
    TRY(skeleton_spread(context, skeleton, field, &visit->spread));
    double error = 0;
    double size = 0;
    for (size_t i = 0; i < candidates.count; i++) {
        error = fmax(error, cabs(exact[i] - *complex_entry(&visit->spread, i, 0)));
        size += cabs(exact[i]) / (double)candidates.count;
    }
    const double rounding = callback_rounding * (1 + problem_frame_wavenumber(problem));
    *is_represented =
        error <= (descent->sampling_error + rounding) * size +
                     sampling_noise(problem, visit->map.ratio, candidates.count, exact);
    return HBEM_OK;
}

/* Fills in the visit's fields. */
static Status evaluate_waves(Context *context, Descent *descent, const Waves *waves, Visit *visit,
                             bool *is_represented) {
    const Problem *problem = descent->problem;
    const Skeleton *skeleton = visit->skeleton;
    TRY(matrix_create(context, COMPLEX, skeleton->points.count, waves->count, &visit->fields));
    *is_represented = true;
    for (size_t w = 0; w < waves->count && *is_represented; w++) {
        const Wave *wave = &waves->items[w];
        const Matrix field = matrix_block(&visit->fields, 0, w, visit->fields.rows, 1);
        if (wave->kind == WAVE_SOURCE && skeleton->children) {
            const Location source = problem_locate(problem, wave->vector);
            const Location local = location_within(&visit->map, &source);
            *is_represented =
                location_radius(visit->map.n, &local) >= REACH * skeleton->shape->radius;
        }
        if (*is_represented) {
            TRY(equation_right_side(context, problem, wave, &visit->map, &skeleton->points,
                                    complex_entry(&field, 0, 0)));
        }
        if (wave->kind == WAVE_CALLBACK && skeleton->children) {
            TRY(callback_is_represented(context, descent, wave, &field, visit, is_represented));
            if (!*is_represented && ++descent->opened > MAX_OPENED) {
                return FAIL(context, HBEM_INVALID_INPUT,
                            "the incident field is too rough for the recursive solver at this "
                            "accuracy; use the dense solver on a given mesh");
            }
        }
    }
    return HBEM_OK;
}

/* Within an element: adds the test function's means of the waves over this piece, times a weight.
 */
static Status add_tested(Context *context, Descent *descent, const Waves *waves, Visit *visit,
                         double weight, const Matrix *means) {
    const Skeleton *skeleton = visit->skeleton;
    bool is_represented = false;
    TRY(evaluate_waves(context, descent, waves, visit, &is_represented));
    for (size_t w = 0; is_represented && w < waves->count; w++) {
        for (size_t i = 0; i < visit->fields.rows; i++) {
            *complex_entry(means, 0, w) += weight * *real_entry(&skeleton->functions, i, TEST) *
                                           *complex_entry(&visit->fields, i, w);
        }
    }
    for (size_t m = 0; !is_represented && m < skeleton->shape->child_count; m++) {
        Visit child = child_visit(visit, m);
        TRY(finish(&child, add_tested(context, descent, waves, &child,
                                      weight * skeleton->test_weights[m], means)));
    }
    return HBEM_OK;
}

static Status induce_element(Context *context, Descent *descent, const Waves *waves, Visit *visit,
                             const Matrix *induced) {
    const Skeleton *skeleton = visit->skeleton;
    matrix_free(&visit->fields);
    TRY(matrix_create(context, COMPLEX, 1, waves->count, &visit->stacked));
    TRY(add_tested(context, descent, waves, visit, 1, &visit->stacked));
    for (size_t w = 0; w < waves->count; w++) {
        const double complex charge = *complex_entry(&visit->stacked, 0, w) / skeleton->self_mean;
        for (size_t i = 0; i < induced->rows; i++) {
            *complex_entry(induced, i, w) = charge * *real_entry(&skeleton->functions, i, TRIAL);
        }
    }
    return HBEM_OK;
}

static Status induce_children(Context *context, Descent *descent, const Waves *waves,
                              const Visit *visit, const Matrix *induced);

/* g, in the piece's frame. */
static Status induce(Context *context, Descent *descent, const Waves *waves, Visit *visit,
                     const Matrix *induced) {
    const Skeleton *skeleton = visit->skeleton;
    bool is_represented = false;
    TRY(evaluate_waves(context, descent, waves, visit, &is_represented));
    if (is_represented) {
        TRY(matrix_clone(context, &skeleton->response, AS_IS, COMPLEX, &visit->stacked));
        matrix_multiply(1, &visit->stacked, AS_IS, &visit->fields, AS_IS, 0, induced);
        return HBEM_OK;
    }
    if (skeleton->is_element) {
        return induce_element(context, descent, waves, visit, induced);
    }
    TRY(report_progress(context, "incident field", 0));
    TRY(matrix_create(context, COMPLEX, skeleton_candidate_count(skeleton), waves->count,
                      &visit->stacked));
    TRY(induce_children(context, descent, waves, visit, &visit->stacked));
    const Merge *merge = NULL;
    TRY(find_merge(context, descent, skeleton, &merge));
    TRY(factor_solve(context, &merge->factor, &visit->stacked));
    matrix_free(&visit->fields);
    TRY(skeleton_gather(context, skeleton, &visit->stacked, &visit->fields));
    matrix_copy(&visit->fields, AS_IS, induced);
    return HBEM_OK;
}

/* The children's g, one after another, in the piece's frame. */
static Status induce_children(Context *context, Descent *descent, const Waves *waves,
                              const Visit *visit, const Matrix *induced) {
    const Skeleton *skeleton = visit->skeleton;
    size_t first = 0;
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        Visit child = child_visit(visit, m);
        const Matrix own =
            matrix_block(induced, first, 0, child.skeleton->points.count, waves->count);
        TRY(finish(&child, induce(context, descent, waves, &child, &own)));
        matrix_scale(&own, charge_scale(skeleton->ambient, skeleton->shape->maps[m].ratio));
        first += own.rows;
    }
    return HBEM_OK;
}

Status descent_solve(Context *context, Descent *descent, const Waves *waves,
                     const Matrix *charges) {
    Visit root = {.skeleton = descent->root.skeleton};
    similarity_identity(root.skeleton->shape->n, &root.map);
    descent->opened = 0;
    TRY(induce_children(context, descent, waves, &root, charges));
    return factor_solve(context, &descent->root.factor, charges);
}

/* Leaves the children's charges in `stacked` and their v in `spread`. */
static Status solve_children(Context *context, Descent *descent, const Waves *waves,
                             const Branch *branch, Visit *visit) {
    const Skeleton *skeleton = visit->skeleton;
    const size_t count = skeleton_candidate_count(skeleton);
    const Merge *merge = &descent->root;
    if (skeleton == merge->skeleton) {
        TRY(matrix_clone(context, &branch->charges, AS_IS, COMPLEX, &visit->stacked));
        TRY(matrix_create(context, COMPLEX, count, waves->count, &visit->spread));
    } else {
        TRY(matrix_create(context, COMPLEX, count, waves->count, &visit->stacked));
        TRY(skeleton_spread(context, skeleton, &branch->incoming, &visit->spread));
        descent->opened = 0;
        TRY(induce_children(context, descent, waves, visit, &visit->stacked));
        TRY(find_merge(context, descent, skeleton, &merge));
        merge_respond(merge, &visit->spread, &visit->stacked);
        TRY(factor_solve(context, &merge->factor, &visit->stacked));
    }
    return merge_subtract_coupling(context, merge, &visit->stacked, &visit->spread);
}

static Status deal_out(Context *context, const Visit *visit, Branch *children) {
    const Skeleton *skeleton = visit->skeleton;
    size_t first = 0;
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        const Skeleton *own = skeleton->children[m];
        const size_t waves = visit->stacked.columns;
        const Matrix charges = matrix_block(&visit->stacked, first, 0, own->points.count, waves);
        const Matrix incoming = matrix_block(&visit->spread, first, 0, own->points.count, waves);
        children[m].kind = own;
        children[m].points = &own->points;
        children[m].is_element = own->is_element;
        TRY(matrix_clone(context, &charges, AS_IS, COMPLEX, &children[m].charges));
        TRY(matrix_clone(context, &incoming, AS_IS, COMPLEX, &children[m].incoming));
        matrix_scale(&children[m].charges,
                     1 / charge_scale(skeleton->ambient, skeleton->shape->maps[m].ratio));
        first += own->points.count;
    }
    return HBEM_OK;
}

static Status open_branch(Context *context, const ChargeTree *tree, const Branch *branch,
                          Branch *children) {
    Visit visit = {.skeleton = branch->kind, .map = branch->map};
    const Status status = solve_children(context, tree->owner, tree->data, branch, &visit);
    return finish(&visit, status == HBEM_OK ? deal_out(context, &visit, children) : status);
}

void descent_attach(Descent *descent, ChargeTree *tree) {
    tree->root.kind = descent->root.skeleton;
    tree->open = open_branch;
    tree->owner = descent;
}
