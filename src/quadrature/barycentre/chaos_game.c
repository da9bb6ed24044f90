#include "quadrature/barycentre/chaos_game.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "core/random.h"
#include "quadrature/ordered_sum.h"

/* The orbit is cut into batches, for the standard error, and those into stretches, for threads. */
enum { MAX_BATCHES = 100, STRETCH = 2048, CALL_SAMPLES = 256 };

/* A shape with its weights summed up, and with a stream of random numbers of its own. */
typedef struct Sampler {
    const Shape *shape;
    uint64_t key;
    double *cumulative;
    struct Sampler *parts; /* of a union */
} Sampler;

static Status sampler_create(Context *context, Pool *pool, const Shape *shape, uint64_t *seed,
                             Sampler *sampler) {
    const size_t count = shape->child_count;
    *sampler = (Sampler){shape, random_bits(seed), NULL, NULL};
    sampler->cumulative = pool_allocate(context, pool, count, sizeof *sampler->cumulative);
    sampler->parts = pool_allocate(context, pool, shape->is_union ? count : 0, sizeof *sampler);
    if (!sampler->cumulative || !sampler->parts) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 1; m < count; m++) {
        sampler->cumulative[m] = sampler->cumulative[m - 1] + shape->weights[m - 1];
    }
    for (size_t m = 0; shape->is_union && m < count; m++) {
        TRY(sampler_create(context, pool, shape->children[m], seed, &sampler->parts[m]));
    }
    return HBEM_OK;
}

/* The child drawn at a step. It depends on the step's number alone. */
static size_t draw(const Sampler *sampler, uint64_t step) {
    uint64_t state = sampler->key + step * 0x9e3779b97f4a7c15U;
    const double uniform = (random_signed(&state) + 1) / 2;
    size_t low = 0;
    for (size_t count = sampler->shape->child_count; count > 1; count -= count / 2) {
        low += sampler->cumulative[low + count / 2] <= uniform ? count / 2 : 0;
    }
    return low;
}

typedef struct {
    const Sampler *attractor; /* the one that the point lies in, or NULL before the first step */
    double point[MAX_DIMENSION];
} Orbit;

static void advance(Orbit *orbit, uint64_t step) {
    double previous[MAX_DIMENSION];
    memcpy(previous, orbit->point, sizeof previous);
    similarity_apply(&orbit->attractor->shape->maps[draw(orbit->attractor, step)], previous,
                     orbit->point);
}

/* The maps contract, so the last few steps fix the point to rounding: a thread can join anywhere.
 */
static void join(Orbit *orbit, const Sampler *attractor, uint64_t step) {
    uint64_t start = step;
    double contraction = 1;
    while (start > 0 && contraction > DBL_EPSILON) {
        contraction *= attractor->shape->maps[draw(attractor, --start)].ratio;
    }
    orbit->attractor = attractor;
    memcpy(orbit->point, attractor->shape->barycentre, sizeof orbit->point);
    while (start < step) {
        advance(orbit, start++);
    }
}

/* Each part of a union has an orbit, and each sample comes from a part drawn at random. */
static void sample(const Sampler *sampler, Orbit *orbit, uint64_t step, double *point) {
    const Shape *shape = sampler->shape;
    const size_t part = shape->is_union ? draw(sampler, step) : 0;
    const Sampler *attractor = shape->is_union ? &sampler->parts[part] : sampler;
    if (!orbit->attractor || orbit->attractor != attractor) {
        join(orbit, attractor, step);
    }
    advance(orbit, step);
    double placed[MAX_DIMENSION];
    if (shape->is_union) {
        similarity_apply(&shape->maps[part], orbit->point, placed);
    }
    similarity_apply(&shape->to_world, shape->is_union ? placed : orbit->point, point);
}

typedef struct {
    const Integrand *integrand;
    Sampler samplers[2];
    size_t variables;
    uint64_t samples;
    size_t batches, stretches; /* stretches in a batch */
} Task;

static uint64_t stretch_start(const Task *task, size_t index) {
    const uint64_t count = task->batches * task->stretches;
    const uint64_t longer = task->samples % count;
    return index * (task->samples / count) + (index < longer ? index : longer);
}

static Status stretch_sum(Context *context, const void *user, size_t index, double complex *value) {
    const Task *task = user;
    const uint64_t end = stretch_start(task, index + 1);
    Orbit orbits[2] = {{0}};
    Compensated sum = {0};
    for (uint64_t step = stretch_start(task, index); step < end; step += CALL_SAMPLES) {
        const size_t count = end - step < CALL_SAMPLES ? end - step : CALL_SAMPLES;
        double points[2][CALL_SAMPLES * MAX_DIMENSION];
        for (size_t v = 0; v < task->variables; v++) {
            const Sampler *sampler = &task->samplers[v];
            for (size_t i = 0; i < count; i++) {
                sample(sampler, &orbits[v], step + i, points[v] + i * (size_t)sampler->shape->n);
            }
        }
        hbem_complex values[CALL_SAMPLES];
        TRY(integrand_values(context, task->integrand, count, points[0],
                             task->variables > 1 ? points[1] : NULL, values));
        for (size_t i = 0; i < count; i++) {
            compensated_add(&sum, (values[i].re + values[i].im * I) / (double)task->samples);
        }
    }
    *value = compensated_value(&sum);
    return HBEM_OK;
}

/* Neighbouring samples are correlated, but long batches hardly are: the standard error comes from
 * the spread of their means. */
static Status play(Context *context, const Task *task, double complex *value,
                   double *standard_error) {
    const double samples = (double)task->samples;
    const Terms terms = {stretch_sum, task, task->batches * task->stretches, samples};
    double complex sums[MAX_BATCHES];
    Compensated total = {0};
    for (size_t b = 0; b < task->batches; b++) {
        TRY(ordered_sum(context, &terms, b * task->stretches, task->stretches, &sums[b]));
        compensated_add(&total, sums[b]);
    }
    *value = compensated_value(&total);
    double spread = 0;
    for (size_t b = 0; b < task->batches; b++) {
        const uint64_t length = stretch_start(task, (b + 1) * task->stretches) -
                                stretch_start(task, b * task->stretches);
        const double share = (double)length / samples;
        spread = hypot(spread, cabs(sums[b] - share * *value) / sqrt(share));
    }
    *standard_error = task->batches > 1 ? spread / sqrt((double)task->batches - 1) : NAN;
    return HBEM_OK;
}

Status chaos_game_integral(Context *context, const ChaosGame *game, const Integrand *integrand,
                           double complex *value, double *standard_error) {
    const double samples = (double)game->samples;
    TRY(check_work(context, samples, MOST_NODES, "ask for fewer samples"));
    Task task = {.integrand = integrand,
                 .variables = game->y_shape ? 2 : 1,
                 .samples = game->samples,
                 .batches = (size_t)fmin(sqrt(samples), MAX_BATCHES)};
    task.stretches = (size_t)ceil(samples / (double)(task.batches * STRETCH));
    Pool pool = {0};
    uint64_t seed = game->seed;
    Status status = sampler_create(context, &pool, game->x_shape, &seed, &task.samplers[0]);
    if (status == HBEM_OK && game->y_shape) {
        status = sampler_create(context, &pool, game->y_shape, &seed, &task.samplers[1]);
    }
    if (status == HBEM_OK) {
        status = play(context, &task, value, standard_error);
    }
    pool_free(&pool);
    return status;
}
