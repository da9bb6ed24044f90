#include "solver/dense/right_side.h"

#include <stdlib.h>

#include "field/charge_tree.h"
#include "solver/equation.h"

enum { PAIR_BATCH = 1024 };

typedef struct {
    Context *context;
    Status status;
    const Tests *tests;
    const Wave *wave;
    double complex *side;
    double complex *values;
    size_t capacity;
    PiecePair *pairs;
} Job;

static void test_by_nodes(void *user, size_t index, const Piece *element, const Similarity *map,
                          double weight) {
    (void)weight;
    Job *job = user;
    const Cloud *nodes = &job->tests->nodes[element->index];
    if (job->status != HBEM_OK) {
        return;
    }
    double complex *values =
        grow(job->context, job->values, &job->capacity, nodes->count, sizeof *values);
    if (!values) {
        job->status = HBEM_OUT_OF_MEMORY;
        return;
    }
    job->values = values;
    job->status = equation_right_side(job->context, &job->tests->elements->problem, job->wave, map,
                                      nodes, values);
    job->side[index] = 0;
    for (size_t i = 0; i < nodes->count && job->status == HBEM_OK; i++) {
        job->side[index] += nodes->weights[i] * values[i];
    }
}

static void pair_with_source(void *user, size_t index, const Piece *element, const Similarity *map,
                             double weight) {
    (void)weight;
    const Job *job = user;
    const Problem *problem = &job->tests->elements->problem;
    const Location source = problem_locate(problem, job->wave->vector);
    const Location local = location_within(map, &source);
    point_pair(element->shape, element->size, &local, problem->shape->resolution / element->size,
               &job->pairs[index % PAIR_BATCH]);
}

/* To the rule's tolerance, however close the source. */
static Status test_source(Context *context, Job *job, const Matrix *side) {
    const Elements *elements = job->tests->elements;
    job->pairs = allocate(context, PAIR_BATCH, sizeof *job->pairs);
    if (!job->pairs) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t first = 0; first < side->rows; first += PAIR_BATCH) {
        const size_t count = side->rows - first < PAIR_BATCH ? side->rows - first : PAIR_BATCH;
        piece_walk(&elements->mesh.pieces[0], first, count, pair_with_source, job);
        TRY(pair_means_compute(context, elements->means, count, job->pairs, job->side + first));
    }
    const Problem *problem = &elements->problem;
    matrix_scale(side, 1 / charge_scale(problem->ambient, problem->shape->to_world.ratio));
    return HBEM_OK;
}

static Status test_field(Context *context, Tests *tests, const Wave *wave, const Matrix *side) {
    Elements *elements = tests->elements;
    Job job = {.context = context, .tests = tests, .wave = wave, .side = complex_entry(side, 0, 0)};
    if (wave->kind == WAVE_SOURCE && elements->means && !elements->discretisation.is_collocation) {
        job.status = test_source(context, &job, side);
    } else {
        if (!tests->nodes) {
            Cloud *nodes = NULL;
            TRY(elements_nodes(context, &elements->pool, elements, TEST, REACH, &nodes));
            tests->nodes = nodes;
        }
        piece_walk(&elements->mesh.pieces[0], 0, side->rows, test_by_nodes, &job);
    }
    free(job.values);
    free(job.pairs);
    return job.status;
}

Status right_sides(Context *context, Tests *tests, const Waves *waves, const Matrix *sides) {
    for (size_t w = 0; w < waves->count; w++) {
        const Wave *wave = &waves->items[w];
        const Matrix side = matrix_block(sides, 0, w, sides->rows, 1);
        TRY(wave->kind == WAVE_PLANE ? equation_plane_side(context, &tests->elements->problem, wave,
                                                           &tests->emitters, &side)
                                     : test_field(context, tests, wave, &side));
    }
    return HBEM_OK;
}
