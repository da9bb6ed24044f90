#include "field/near_field.h"

#include <omp.h>
#include <stdlib.h>

enum { BATCH = 1 << 18, ROW_BLOCK = 64, PAIR_BATCH = 1024 };

/* Below the error of any mesh that is looked at this closely. */
static const double element_tolerance = 1e-10;

typedef struct {
    Location location; /* in the frame of the piece at hand */
    size_t index;
} Target;

typedef struct {
    const ChargeTree *tree;
    const Matrix *values;
    PairMeans *means;
    PiecePair *pairs;
    double done; /* for progress: the fraction of the points dealt with, piece by piece */
} Job;

static void subtract_block(const Job *job, const Branch *branch, const Kernel *kernel, size_t count,
                           const Target *targets, const Matrix *scratch) {
    const size_t sources = branch->points->count;
    const Matrix green = matrix_block(scratch, 0, 0, sources, count);
    const Matrix fields = matrix_block(scratch, sources, 0, job->tree->wave_count, count);
    for (size_t j = 0; j < count; j++) {
        const Location *location = &targets[j].location;
        kernel_row(kernel, location->position, location->height, branch->points,
                   complex_entry(&green, 0, j));
    }
    matrix_multiply(1, &branch->charges, TRANSPOSED, &green, AS_IS, 0, &fields);
    for (size_t j = 0; j < count; j++) {
        for (size_t wave = 0; wave < fields.rows; wave++) {
            *complex_entry(job->values, targets[j].index, wave) -= *complex_entry(&fields, wave, j);
        }
    }
}

static Status subtract_point_charges(Context *context, const Job *job, const Branch *branch,
                                     size_t count, const Target *targets) {
    const Problem *problem = job->tree->problem;
    Kernel kernel = kernel_at_scale(&problem->kernel, branch->map.ratio);
    kernel.factor *= charge_scale(problem->ambient, branch->map.ratio);
    const size_t width = count < ROW_BLOCK ? count : ROW_BLOCK;
    const size_t threads = count > ROW_BLOCK ? (size_t)omp_get_max_threads() : 1;
    Matrix scratch;
    TRY(matrix_create(context, COMPLEX, branch->points->count + job->tree->wave_count,
                      width * threads, &scratch));
#pragma omp parallel for num_threads((int)threads)
    for (size_t first = 0; first < count; first += ROW_BLOCK) {
        const Matrix own =
            matrix_block(&scratch, 0, width * (size_t)omp_get_thread_num(), scratch.rows, width);
        subtract_block(job, branch, &kernel, count - first < width ? count - first : width,
                       targets + first, &own);
    }
    matrix_free(&scratch);
    return HBEM_OK;
}

static Status subtract_element(Context *context, const Job *job, const Branch *branch, size_t count,
                               const Target *targets) {
    const Problem *problem = job->tree->problem;
    const double size = branch->map.ratio;
    for (size_t j = 0; j < count; j++) {
        point_pair(branch->shape, size, &targets[j].location, problem->shape->resolution / size,
                   &job->pairs[j]);
    }
    double complex potentials[PAIR_BATCH];
    TRY(pair_means_compute(context, job->means, count, job->pairs, potentials));
    for (size_t wave = 0; wave < job->tree->wave_count; wave++) {
        const double complex charge =
            branch_total_charge(branch, wave) * charge_scale(problem->ambient, size);
        for (size_t j = 0; j < count; j++) {
            *complex_entry(job->values, targets[j].index, wave) -= charge * potentials[j];
        }
    }
    return HBEM_OK;
}

/* Moves the targets into a child's frame, those within its reach first, and counts those. */
static size_t sort_targets(const Shape *parent, size_t child, size_t count, const Target *targets,
                           Target *sorted) {
    const double reach = REACH * parent->children[child]->radius;
    size_t near = 0;
    size_t far = count;
    for (size_t j = 0; j < count; j++) {
        const Target moved = {location_within(&parent->maps[child], &targets[j].location),
                              targets[j].index};
        sorted[location_radius(parent->n, &moved.location) < reach ? near++ : --far] = moved;
    }
    return near;
}

/* `part` is the part of the whole job that these targets and this piece stand for. */
static Status descend(Context *context, Job *job, const Branch *branch, size_t count,
                      const Target *targets, double part) {
    const Shape *shape = branch->shape;
    TRY(report_progress(context, "near field", job->done));
    if (branch->is_element) {
        for (size_t first = 0; first < count; first += PAIR_BATCH) {
            TRY(subtract_element(context, job, branch,
                                 count - first < PAIR_BATCH ? count - first : PAIR_BATCH,
                                 targets + first));
        }
        return HBEM_OK;
    }
    Branch *children = NULL;
    Target *sorted = allocate(context, count, sizeof *sorted);
    Status status =
        sorted ? branch_open(context, job->tree, branch, &children) : HBEM_OUT_OF_MEMORY;
    for (size_t m = 0; status == HBEM_OK && m < shape->child_count; m++) {
        const double done = job->done + part * shape->weights[m];
        const size_t near = sort_targets(shape, m, count, targets, sorted);
        if (near < count) {
            status =
                subtract_point_charges(context, job, &children[m], count - near, sorted + near);
        }
        if (near > 0 && status == HBEM_OK) {
            status = descend(context, job, &children[m], near, sorted, part * shape->weights[m]);
        }
        job->done = done < 1 ? done : 1;
    }
    branch_close(branch, children);
    free(sorted);
    return status;
}

static Status evaluate(Context *context, Job *job, const double *points, Target *targets) {
    const Problem *problem = job->tree->problem;
    const size_t total = job->values->rows;
    TRY(pair_means_create(context, &problem->kernel, element_tolerance, &job->means));
    for (size_t first = 0; first < total; first += BATCH) {
        const size_t count = total - first < BATCH ? total - first : BATCH;
        for (size_t j = 0; j < count; j++) {
            const size_t index = first + j;
            targets[j] =
                (Target){problem_locate(problem, points + index * (size_t)problem->ambient), index};
            for (size_t wave = 0; wave < job->values->columns; wave++) {
                *complex_entry(job->values, index, wave) = 0;
            }
        }
        TRY(descend(context, job, &job->tree->root, count, targets, (double)count / (double)total));
    }
    return HBEM_OK;
}

Status near_field(Context *context, const ChargeTree *tree, const double *points,
                  const Matrix *values) {
    Job job = {.tree = tree, .values = values};
    job.pairs = allocate(context, PAIR_BATCH, sizeof *job.pairs);
    Target *targets =
        allocate(context, values->rows < BATCH ? values->rows : BATCH, sizeof *targets);
    const Status status =
        job.pairs && targets ? evaluate(context, &job, points, targets) : HBEM_OUT_OF_MEMORY;
    pair_means_free(job.means);
    free(job.pairs);
    free(targets);
    return status;
}
