#include "solver/recursive/static_chain.h"

#include <math.h>
#include <stdlib.h>

#include "field/charge_tree.h"
#include "solver/recursive/compression.h"
#include "solver/recursive/merge.h"
#include "solver/recursive/static_level.h"
#include "solver/recursive/tuning.h"
#include "solver/skeleton/compress.h"

typedef struct {
    Skeleton *skeletons; /* by piece */
    double change;       /* of the response, from the level below */
    double error, tolerance;
    double operations;
} Level;

/* The attractors of a union may be each other's neighbours, so their chains rise together. */
typedef struct {
    SharedWork shared;
    Accuracy finest;
    double trend; /* how errors fall with each level */
    size_t piece_count, first_attractor;
    Piece *pieces; /* a union, if there is one, then attractors that are their own children */
    Neighbours neighbours;
    const Skeleton **below; /* room for one level's skeletons */
    size_t level_count;
    Level levels[MAX_CHAIN_LEVELS];
    Pool pool;
} Chain;

static Piece *find_piece(const Chain *chain, const Shape *shape) {
    size_t i = 0;
    while (i < chain->piece_count && chain->pieces[i].shape != shape) {
        i++;
    }
    return &chain->pieces[i];
}

static Status list_pieces(Context *context, const Shape *whole, Chain *chain) {
    chain->pieces = pool_allocate(context, &chain->pool, whole->child_count + 1, sizeof(Piece));
    chain->below = pool_allocate(context, &chain->pool, whole->child_count + 1, sizeof(Skeleton *));
    if (!chain->pieces || !chain->below) {
        return HBEM_OUT_OF_MEMORY;
    }
    chain->first_attractor = whole->is_union;
    chain->pieces[chain->piece_count++].shape = whole;
    for (size_t i = 0; i < chain->piece_count; i++) {
        const Shape *shape = chain->pieces[i].shape;
        const Piece **children =
            pool_allocate(context, &chain->pool, shape->child_count, sizeof(Piece *));
        if (!children) {
            return HBEM_OUT_OF_MEMORY;
        }
        for (size_t m = 0; m < shape->child_count; m++) {
            Piece *child = find_piece(chain, shape->children[m]);
            if (!child->shape) {
                *child = (Piece){.shape = shape->children[m], .index = chain->piece_count++};
            }
            children[m] = child;
        }
        chain->pieces[i].children = children;
    }
    return HBEM_OK;
}

/* Whether the largest child takes two levels or more to shrink to the size of the least. */
static bool is_lopsided(const Shape *shape) {
    return shape->least_ratio < (1 - SIZE_TIE) * shape->largest_ratio * shape->largest_ratio;
}

/* The leaf's missing dipoles fade by the sum of ratio^D a level. Beside a much smaller piece, a
 * leaf errs as its size does. */
static double convergence_trend(const Chain *chain, int ambient) {
    double trend = fastest_trend;
    for (size_t i = chain->first_attractor; i < chain->piece_count; i++) {
        const Shape *shape = chain->pieces[i].shape;
        double sum = 0;
        for (size_t m = 0; m < shape->child_count; m++) {
            sum += pow(shape->maps[m].ratio, ambient);
        }
        trend = fmax(trend, fmin(sum, fmax(screened_trend, shape->largest_ratio)));
        trend = fmax(trend, is_lopsided(shape) ? shape->largest_ratio : 0);
    }
    return trend;
}

/* No change shows how a leaf interacts with a much smaller piece beside it, until the two are alike
 * in size. Till then the error is like the charge at a tip: the root of the size. It then falls
 * like the size. */
static double unseen_error(const Chain *chain) {
    double error = 0;
    for (size_t i = chain->first_attractor; i < chain->piece_count; i++) {
        const Shape *shape = chain->pieces[i].shape;
        const double leaf = pow(shape->largest_ratio, (double)chain->level_count);
        error = fmax(error, is_lopsided(shape) ? leaf / sqrt(fmax(leaf, shape->least_ratio)) : 0);
    }
    return error;
}

static void free_level(const Chain *chain, Level *level) {
    for (size_t i = 0; level->skeletons && i < chain->piece_count; i++) {
        skeleton_free(&level->skeletons[i]);
    }
    free(level->skeletons);
    *level = (Level){0};
}

static void destroy_chain(SharedWork *shared) {
    Chain *chain = (Chain *)shared;
    for (size_t j = 0; j < chain->level_count; j++) {
        free_level(chain, &chain->levels[j]);
    }
    neighbours_free(&chain->neighbours);
    pool_free(&chain->pool);
    free(chain);
}

static Status find_chain(Context *context, Scatterer *scatterer, const Accuracy *finest,
                         Chain **found) {
    for (SharedWork *shared = scatterer->shared; shared; shared = shared->next) {
        *found = (Chain *)shared;
        if (shared->destroy == destroy_chain && (*found)->finest.tolerance == finest->tolerance &&
            (*found)->finest.focus == finest->focus) {
            return HBEM_OK;
        }
    }
    Chain *chain = allocate(context, 1, sizeof *chain);
    if (!chain) {
        return HBEM_OUT_OF_MEMORY;
    }
    chain->finest = *finest;
    Status status = list_pieces(context, scatterer->shape, chain);
    if (status == HBEM_OK) {
        chain->trend = convergence_trend(chain, scatterer->ambient);
        /* A contact's part of the energy is at most the square of this. */
        const double least_size = sqrt(finest->tolerance) * fmin(finest->focus, 1);
        status = neighbours_create(context, chain->piece_count, chain->pieces, REACH, least_size,
                                   &chain->neighbours);
    }
    if (status != HBEM_OK) {
        destroy_chain(&chain->shared);
        return status;
    }
    chain->shared = (SharedWork){scatterer->shared, destroy_chain};
    scatterer->shared = &chain->shared;
    *found = chain;
    return HBEM_OK;
}

static Status raise_skeleton(Context *context, const Chain *chain, size_t piece, const Work *work,
                             Level *level) {
    const Skeleton *child = chain->below[piece];
    Skeleton *skeleton = &level->skeletons[piece];
    TRY(skeleton_init(context, child->shape, child->ambient, &child->kernel, true, skeleton));
    for (size_t m = 0; m < child->shape->child_count; m++) {
        skeleton->children[m] = child;
    }
    const double child_rank = (double)child->points.count;
    level->operations += 2 * merge_operations(skeleton, child_rank);
    TRY(work_afford(context, work, level->operations, merge_bytes(skeleton, child_rank)));
    const Surroundings surroundings = {&chain->neighbours, piece, chain->below};
    const Accuracy accuracy = {level->tolerance / clustering(child->shape), chain->finest.focus};
    TRY(skeleton_compress(context, &surroundings, &accuracy, skeleton));
    TRY(static_merge(context, skeleton));
    level->change = fmax(level->change, static_change(child, skeleton));
    return HBEM_OK;
}

/* Compressing a level much more finely than it has converged would be wasted. */
static double next_tolerance(const Chain *chain, const Level *below) {
    const double wanted = tolerance_per_error * below->error;
    return fmax(chain->finest.tolerance,
                fmin(fmax(wanted, fastest_tightening * below->tolerance),
                     fmax(slowest_tightening, chain->trend) * below->tolerance));
}

/* A change far below the trend is chance, and slow convergence leaves more than the last change. */
static void estimate_error(double trend, const Level *below, Level *level) {
    const double least_rate = trend * fmin(1, beaten_trend + beaten_trend_rise * trend * trend);
    level->change = fmax(level->change, least_rate * below->change);
    const double rate =
        fmin(fmax(level->change / below->change, trend), fmax(slowest_rate, sqrt(trend)));
    level->error = fmax(level->change * fmax(1, rate / (1 - rate)), level->tolerance);
}

static Status fill_level(Context *context, const Scatterer *scatterer, Chain *chain,
                         const Work *work, Level *level) {
    level->skeletons = allocate(context, chain->piece_count, sizeof(Skeleton));
    if (!level->skeletons) {
        return HBEM_OUT_OF_MEMORY;
    }
    if (chain->level_count == 0) {
        level->change = level->error = leaf_error;
        level->tolerance = leaf_tolerance;
        for (size_t i = chain->first_attractor; i < chain->piece_count; i++) {
            TRY(static_leaf(context, chain->pieces[i].shape, scatterer->ambient,
                            &level->skeletons[i]));
        }
        return HBEM_OK;
    }
    const Level *below = level - 1;
    level->tolerance = next_tolerance(chain, below);
    for (size_t i = 0; i < chain->piece_count; i++) {
        chain->below[i] = &below->skeletons[i];
    }
    for (size_t i = chain->first_attractor; i < chain->piece_count; i++) {
        TRY(raise_skeleton(context, chain, i, work, level));
    }
    estimate_error(chain->trend, below, level);
    level->error = fmax(level->error, unseen_error(chain));
    return HBEM_OK;
}

/* Old levels are charged to the account like new ones, so that no result depends on which
 * wavenumber came first. `paid` counts those that this request has been charged for. */
static Status reach_level(Context *context, Scatterer *scatterer, Chain *chain, size_t index,
                          Work *work, size_t *paid) {
    if (index < *paid) {
        return HBEM_OK;
    }
    if (index >= MAX_CHAIN_LEVELS) {
        return GIVE_UP(context, STOP_BUDGET, "the static response needs over %d levels",
                       MAX_CHAIN_LEVELS);
    }
    Level *level = &chain->levels[index];
    Context silent = without_callbacks(context);
    Status status = HBEM_OK;
    pthread_mutex_lock(&scatterer->lock);
    if (index == chain->level_count) {
        status = fill_level(&silent, scatterer, chain, work, level);
        if (status == HBEM_OK) {
            chain->level_count++;
        } else {
            free_level(chain, level);
        }
    }
    pthread_mutex_unlock(&scatterer->lock);
    TRY(adopt_status(context, &silent, status));
    TRY(work_afford(context, work, level->operations, 0));
    work->operations += level->operations;
    *paid = index + 1;
    return HBEM_OK;
}

/* Finds the first level with this error, or the best if the chain stalls. */
static Status converge(Context *context, Scatterer *scatterer, Chain *chain, double target,
                       Work *work, size_t *best, size_t *paid) {
    const size_t patience = PATIENT_LEVELS + (size_t)(patient_decays / (1 - chain->trend));
    *best = 0;
    for (size_t j = 0; j <= *best + patience && j < MAX_CHAIN_LEVELS &&
                       (j == 0 || chain->levels[*best].error > target);
         j++) {
        TRY(reach_level(context, scatterer, chain, j, work, paid));
        *best = chain->levels[j].error < chain->levels[*best].error ? j : *best;
        TRY(report_progress(context, "static response",
                            fmin(1, log(chain->levels[*best].error) / log(fmin(target, 0.5)))));
    }
    return HBEM_OK;
}

static Status find_top(Context *context, Scatterer *scatterer, const StaticRequest *request,
                       Chain *chain, Work *work, size_t *top, double *error) {
    size_t paid = 0;
    *error = 0;
    for (const Depth *depth = request->depths; depth < request->depths + DEPTH_COUNT; depth++) {
        const double allowed = fmin(request->tolerance / depth->sensitivity, loosest_chain_error);
        size_t best = 0;
        TRY(converge(context, scatterer, chain,
                     fmax(allowed, stalling_error * request->finest.tolerance), work, &best,
                     &paid));
        *error = fmax(*error, chain->levels[best].error * depth->sensitivity);
        *top = best + depth->levels > *top ? best + depth->levels : *top;
    }
    while (paid <= *top) {
        TRY(reach_level(context, scatterer, chain, paid, work, &paid));
        TRY(report_progress(context, "static response", 1));
    }
    return HBEM_OK;
}

Status static_skeleton(Context *context, Scatterer *scatterer, const StaticRequest *request,
                       const Shape *attractor, Work *work, const Skeleton **skeleton,
                       double *error) {
    Chain *chain = NULL;
    size_t top = 0;
    Context silent = without_callbacks(context);
    pthread_mutex_lock(&scatterer->lock);
    const Status status = find_chain(&silent, scatterer, &request->finest, &chain);
    pthread_mutex_unlock(&scatterer->lock);
    if (status != HBEM_OK) {
        return adopt_status(context, &silent, status);
    }
    TRY(find_top(context, scatterer, request, chain, work, &top, error));
    *skeleton = &chain->levels[top].skeletons[find_piece(chain, attractor)->index];
    return HBEM_OK;
}
