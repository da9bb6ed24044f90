#include "field/near_field.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

#include "core/parallel.h"
#include "field/target_boxes.h"

/* Points are taken BATCH at a time, of which a thread takes GROUP that lie together. */
enum { BATCH = 1 << 18, GROUP = 1 << 14, ROW_BLOCK = 64, PAIR_BATCH = 1024 };

/* Below the error of any mesh that is looked at this closely. */
static const double element_tolerance = 1e-10;

typedef struct {
    const ChargeTree *tree;
    const Matrix *values;
    TargetBoxes boxes;
    Matrix node_values; /* their rows follow those of the values */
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
        const bool is_node = targets[j].index >= job->values->rows;
        const size_t row = targets[j].index - (is_node ? job->values->rows : 0);
        for (size_t wave = 0; wave < fields.rows; wave++) {
            *complex_entry(is_node ? &job->node_values : job->values, row, wave) -=
                *complex_entry(&fields, wave, j);
        }
    }
}

static Status subtract_point_charges(Context *context, const Job *job, const Branch *branch,
                                     size_t count, const Target *targets) {
    const Problem *problem = job->tree->problem;
    Kernel kernel = kernel_at_scale(&problem->kernel, branch->map.ratio);
    kernel.factor *= charge_scale(problem->ambient, branch->map.ratio);
    const size_t width = count < ROW_BLOCK ? count : ROW_BLOCK;
    const size_t threads =
        count > ROW_BLOCK && !omp_in_parallel() ? (size_t)omp_get_max_threads() : 1;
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

/* Targets in the frame of a piece, and boxes of them in the whole shape's. */
typedef struct {
    Target *targets;
    size_t count, capacity;
    size_t *boxes;
    size_t box_count, box_capacity;
} TargetList;

static Status make_room(Context *context, TargetList *list, size_t extra) {
    Target *targets =
        grow(context, list->targets, &list->capacity, list->count + extra, sizeof *targets);
    list->targets = targets ? targets : list->targets;
    return targets ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

static Status add_box(Context *context, TargetList *list, size_t box) {
    size_t *boxes =
        grow(context, list->boxes, &list->box_capacity, list->box_count + 1, sizeof *boxes);
    if (!boxes) {
        return HBEM_OUT_OF_MEMORY;
    }
    list->boxes = boxes;
    boxes[list->box_count++] = box;
    return HBEM_OK;
}

/* What lies within a child's reach, and what beyond. */
typedef struct {
    TargetList near, far;
} Sorted;

static double reach_of(const Branch *branch) {
    return branch->points ? REACH * branch->shape->radius : INFINITY;
}

/* `frame` leads from the child's frame to that of the targets. */
static Status sort_targets(Context *context, const Branch *child, const Similarity *frame,
                           size_t count, const Target *targets, Sorted *sorted) {
    TRY(make_room(context, &sorted->near, count));
    TRY(make_room(context, &sorted->far, count));
    const double reach = reach_of(child);
    for (size_t j = 0; j < count; j++) {
        const Target moved = {location_within(frame, &targets[j].location), targets[j].index};
        TargetList *list =
            location_radius(frame->n, &moved.location) < reach ? &sorted->near : &sorted->far;
        list->targets[list->count++] = moved;
    }
    return HBEM_OK;
}

/* A far box gives its nodes. Of a close one and the child, the larger is split. */
static Status sort_box(Context *context, const Job *job, const Branch *child, size_t index,
                       Sorted *sorted) {
    const TargetBox *box = &job->boxes.boxes[index];
    const Location centre = location_within(&child->map, &box->centre);
    const double distance = location_radius(child->map.n, &centre);
    const double radius = box->radius / child->map.ratio;
    const bool is_beyond = distance >= reach_of(child) + radius;
    const bool is_far = is_beyond && distance >= child->shape->radius + BOX_REACH * radius;
    if (is_far && box->node_count > 0) {
        TRY(make_room(context, &sorted->far, box->node_count));
        for (size_t i = 0; i < box->node_count; i++) {
            const Location node = box_node(&job->boxes, box, i);
            sorted->far.targets[sorted->far.count++] = (Target){
                location_within(&child->map, &node), job->values->rows + box->first_node + i};
        }
        return HBEM_OK;
    }
    if (!child->points || (!is_beyond && !child->is_element && box->node_count > 0 &&
                           radius < child->shape->radius)) {
        return add_box(context, &sorted->near, index);
    }
    if (box->halves == 0) {
        return sort_targets(context, child, &child->map, box->count,
                            job->boxes.targets + box->first, sorted);
    }
    TRY(sort_box(context, job, child, box->halves, sorted));
    return sort_box(context, job, child, box->halves + 1, sorted);
}

static Status subtract_near_element(Context *context, const Job *job, const Branch *branch,
                                    const TargetList *near) {
    const Shape *shape = branch->shape;
    if (job->tree->tolerance > 0) {
        for (size_t j = 0; j < near->count; j++) {
            Location *location = &near->targets[j].location;
            const double aside = vector_distance(shape->n, location->position, shape->barycentre);
            const double distance = ball_distance(job->tree->problem->ambient, branch->shell,
                                                  hypot(aside, location->height));
            location->height = sqrt(fmax(0, (distance - aside) * (distance + aside)));
        }
        return subtract_point_charges(context, job, branch, near->count, near->targets);
    }
    for (size_t first = 0; first < near->count; first += PAIR_BATCH) {
        const size_t left = near->count - first;
        TRY(subtract_element(context, job, branch, left < PAIR_BATCH ? left : PAIR_BATCH,
                             near->targets + first));
    }
    return HBEM_OK;
}

static Status descend(Context *context, Job *job, const Branch *branch, const TargetList *near,
                      double part);

static Status visit_child(Context *context, Job *job, const Branch *child, const Similarity *frame,
                          const TargetList *near, double part, Sorted *sorted) {
    sorted->near.count = sorted->near.box_count = sorted->far.count = 0;
    TRY(sort_targets(context, child, frame, near->count, near->targets, sorted));
    for (size_t b = 0; b < near->box_count; b++) {
        TRY(sort_box(context, job, child, near->boxes[b], sorted));
    }
    if (sorted->far.count > 0) {
        TRY(subtract_point_charges(context, job, child, sorted->far.count, sorted->far.targets));
    }
    return sorted->near.count + sorted->near.box_count > 0
               ? descend(context, job, child, &sorted->near, part)
               : HBEM_OK;
}

/* `part` is the part of the whole job that these targets and this piece stand for. */
static Status descend(Context *context, Job *job, const Branch *branch, const TargetList *near,
                      double part) {
    const Shape *shape = branch->shape;
    TRY(report_progress(context, "near field", job->done));
    if (branch->is_element) {
        return subtract_near_element(context, job, branch, near);
    }
    Branch *children = NULL;
    Sorted sorted = {0};
    Status status = branch_open(context, job->tree, branch, &children);
    for (size_t m = 0; status == HBEM_OK && m < shape->child_count; m++) {
        const double done = job->done + part * shape->weights[m];
        status = visit_child(context, job, &children[m], &shape->maps[m], near,
                             part * shape->weights[m], &sorted);
        job->done = done < 1 ? done : 1;
    }
    branch_close(branch, children);
    free(sorted.near.targets);
    free(sorted.near.boxes);
    free(sorted.far.targets);
    return status;
}

typedef struct {
    const Job *job;
    Target *targets;
    size_t *starts; /* of the groups, and the end of the last */
} Groups;

static Status descend_with_boxes(Context *context, Job *job, Target *targets, size_t count) {
    const ChargeTree *tree = job->tree;
    TRY(target_boxes_create(context, tree->problem, targets, count, tree->tolerance, &job->boxes));
    TRY(matrix_create(context, COMPLEX, job->boxes.node_count, tree->wave_count,
                      &job->node_values));
    size_t all = 0;
    TRY(descend(context, job, &tree->root, &(TargetList){.boxes = &all, .box_count = 1}, 0));
    target_boxes_interpolate(&job->boxes, &job->node_values, job->values);
    return HBEM_OK;
}

static Status evaluate_group(Context *context, void *user, size_t index) {
    const Groups *groups = user;
    Job job = *groups->job;
    const size_t *start = groups->starts + index;
    const Status status =
        descend_with_boxes(context, &job, groups->targets + start[0], start[1] - start[0]);
    target_boxes_free(&job.boxes);
    matrix_free(&job.node_values);
    return status;
}

static Status evaluate_in_groups(Context *context, const Job *job, Target *targets, size_t count) {
    size_t starts[BATCH / GROUP + 1] = {0, count};
    size_t group_count = 1;
    for (; count > group_count * GROUP; group_count *= 2) {
        for (size_t g = group_count; g-- > 0;) {
            const size_t first = starts[g];
            const size_t end = g + 1 < group_count ? starts[2 * g + 2] : count;
            targets_halve(job->tree->problem, targets + first, end - first);
            starts[2 * g + 2] = end;
            starts[2 * g + 1] = first + (end - first) / 2;
            starts[2 * g] = first;
        }
    }
    return run_parallel(context, group_count, 1, evaluate_group, &(Groups){job, targets, starts});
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
        if (job->tree->tolerance > 0) {
            TRY(report_progress(context, "near field", (double)first / (double)total));
            TRY(evaluate_in_groups(context, job, targets, count));
        } else {
            TRY(descend(context, job, &job->tree->root,
                        &(TargetList){.targets = targets, .count = count},
                        (double)count / (double)total));
        }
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
