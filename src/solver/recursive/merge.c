#include "solver/recursive/merge.h"

#include <math.h>
#include <omp.h>

#include "solver/equation.h"
#include "solver/recursive/tuning.h"

/* K is never stored whole; and threads cost more than they gain on fewer points. */
enum { COUPLING_COLUMNS = 96, LEAST_THREADED_POINTS = 100 };

static Scalar own_scalar(const Skeleton *skeleton) {
    return skeleton_is_static(skeleton) || skeleton->is_standing ? REAL : COMPLEX;
}

bool skeleton_may_stand(const Skeleton *skeleton) {
    const bool is_flat = skeleton->shape->n < skeleton->ambient;
    return !skeleton_is_static(skeleton) &&
           skeleton->kernel.wavenumber < (is_flat ? flat_standing_wavenumber : standing_wavenumber);
}

void skeleton_set_constants(Skeleton *skeleton) {
    const Shape *shape = skeleton->shape;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Skeleton *child = skeleton->children[m];
        const double complex constant =
            skeleton_is_static(child)
                ? equation_static_constant(skeleton->ambient, &skeleton->kernel, &child->kernel,
                                           shape->maps[m].ratio)
                : 0;
        skeleton->constants[m] = skeleton->is_standing ? creal(constant) : constant;
    }
}

static bool adds_radiation(const Skeleton *skeleton, size_t child) {
    return skeleton->children[child]->is_standing && !skeleton->is_standing;
}

/* What a child's response lacks of the kernel between its own points and one of them. */
static void fill_own(const Merge *merge, size_t child, const double *point, const Cloud *own,
                     const Matrix *column) {
    const Skeleton *skeleton = merge->skeleton;
    if (adds_radiation(skeleton, child)) {
        kernel_row(&skeleton->kernel, point, SMOOTHING, own, complex_entry(column, 0, 0));
    }
    for (size_t i = 0; i < own->count; i++) {
        *real_entry(column, i, 0) = creal(skeleton->constants[child]);
        if (merge->scalar == COMPLEX && !adds_radiation(skeleton, child)) {
            *complex_entry(column, i, 0) = skeleton->constants[child];
        }
    }
}

static void fill_between(const Skeleton *skeleton, const double *point, const Cloud *others,
                         const Matrix *column) {
    if (column->scalar == REAL) {
        kernel_row_real(&skeleton->kernel, point, SMOOTHING, others, column->data);
        return;
    }
    double complex *values = complex_entry(column, 0, 0);
    kernel_row(&skeleton->kernel, point, SMOOTHING, others, values);
    for (size_t i = 0; skeleton->is_standing && i < others->count; i++) {
        values[i] = creal(values[i]);
    }
}

/* Columns of K from point `first`, all of which belong to the child whose points start at `own`. */
static void fill_coupling(const Merge *merge, size_t child, size_t own, size_t first,
                          const Matrix *block) {
    const Skeleton *skeleton = merge->skeleton;
    const size_t end = own + merge->responses[child].rows;
    const size_t starts[2] = {0, end};
    const Cloud others[2] = {cloud_range(&merge->points, 0, own),
                             cloud_range(&merge->points, end, merge->points.count - end)};
    const Cloud inner = cloud_range(&merge->points, own, end - own);
    for (size_t j = 0; j < block->columns; j++) {
        double point[MAX_AMBIENT];
        cloud_get(&merge->points, first + j, point);
        for (int side = 0; side < 2; side++) {
            const Matrix part = matrix_block(block, starts[side], j, others[side].count, 1);
            fill_between(skeleton, point, &others[side], &part);
        }
        const Matrix column = matrix_block(block, own, j, inner.count, 1);
        fill_own(merge, child, point, &inner, &column);
    }
}

static void respond_but(const Merge *merge, size_t skipped, const Matrix *fields,
                        const Matrix *charges) {
    size_t first = 0;
    for (size_t m = 0; m < merge->skeleton->shape->child_count; m++) {
        const Matrix *response = &merge->responses[m];
        const Matrix field = matrix_block(fields, first, 0, response->rows, fields->columns);
        const Matrix charge = matrix_block(charges, first, 0, response->rows, fields->columns);
        if (m != skipped) {
            matrix_multiply(1, response, AS_IS, &field, AS_IS, 1, &charge);
        }
        first += response->rows;
    }
}

void merge_respond(const Merge *merge, const Matrix *fields, const Matrix *charges) {
    respond_but(merge, (size_t)-1, fields, charges);
}

static size_t first_point(const Merge *merge, size_t child) {
    size_t first = 0;
    for (size_t m = 0; m < child; m++) {
        first += merge->responses[m].rows;
    }
    return first;
}

typedef void (*CouplingUse)(const Merge *merge, size_t child, size_t first, const Matrix *block,
                            const Matrix *const *operands);

/* Hands out K in blocks of columns, each within one child, to threads that work side by side. */
static Status for_coupling(Context *context, const Merge *merge, CouplingUse use,
                           const Matrix *const *operands) {
    const size_t count = merge->points.count;
    const size_t children = merge->skeleton->shape->child_count;
    const size_t width = count < COUPLING_COLUMNS ? count : COUPLING_COLUMNS;
    const size_t threads = count > LEAST_THREADED_POINTS ? (size_t)omp_get_max_threads() : 1;
    size_t most_blocks = 0;
    for (size_t m = 0; m < children; m++) {
        const size_t blocks = (merge->responses[m].rows + width - 1) / width;
        most_blocks = blocks > most_blocks ? blocks : most_blocks;
    }
    Matrix room;
    TRY(matrix_create(context, merge->scalar, count, width * threads, &room));
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
    for (size_t task = 0; task < children * most_blocks; task++) {
        const size_t child = task % children;
        const size_t skipped = task / children * width;
        const size_t rank = merge->responses[child].rows;
        if (skipped < rank) {
            const size_t own = first_point(merge, child);
            const Matrix block = matrix_block(&room, 0, width * (size_t)omp_get_thread_num(), count,
                                              rank - skipped < width ? rank - skipped : width);
            fill_coupling(merge, child, own, own + skipped, &block);
            use(merge, child, own + skipped, &block, operands);
        }
    }
    matrix_free(&room);
    return HBEM_OK;
}

static void fill_system(const Merge *merge, size_t child, size_t first, const Matrix *block,
                        const Matrix *const *operands) {
    const Matrix columns = matrix_block(operands[0], 0, first, block->rows, block->columns);
    const bool lacks_nothing =
        merge->skeleton->constants[child] == 0 && !adds_radiation(merge->skeleton, child);
    respond_but(merge, lacks_nothing ? child : (size_t)-1, block, &columns);
    for (size_t j = 0; j < block->columns; j++) {
        *real_entry(&columns, first + j, j) += 1;
    }
}

/* K is symmetric, so its columns serve as rows. */
static void subtract_block(const Merge *merge, size_t child, size_t first, const Matrix *block,
                           const Matrix *const *operands) {
    (void)merge;
    (void)child;
    const Matrix fields = matrix_block(operands[1], first, 0, block->columns, operands[1]->columns);
    matrix_multiply(-1, block, TRANSPOSED, operands[0], AS_IS, 1, &fields);
}

Status merge_subtract_coupling(Context *context, const Merge *merge, const Matrix *charges,
                               const Matrix *fields) {
    return for_coupling(context, merge, subtract_block, (const Matrix *[]){charges, fields});
}

Status merge_create(Context *context, const Skeleton *skeleton, Scalar scalar, Merge *merge) {
    const Shape *shape = skeleton->shape;
    *merge = (Merge){.skeleton = skeleton, .scalar = scalar};
    merge->responses = pool_allocate(context, &merge->pool, shape->child_count, sizeof(Matrix));
    if (!merge->responses) {
        return HBEM_OUT_OF_MEMORY;
    }
    for (size_t m = 0; m < shape->child_count; m++) {
        Matrix *response = &merge->responses[m];
        TRY(matrix_clone(context, &skeleton->children[m]->response, AS_IS, scalar, response));
        matrix_scale(response, charge_scale(skeleton->ambient, shape->maps[m].ratio));
    }
    TRY(skeleton_candidates(context, &merge->pool, skeleton, &merge->points));
    Matrix *room = &merge->factor.matrix;
    TRY(matrix_create(context, scalar, merge->points.count, merge->points.count, room));
    TRY(for_coupling(context, merge, fill_system, (const Matrix *[]){room}));
    Matrix system = *room;
    return factor_create(context, &system, GENERAL, &merge->factor);
}

void merge_free(Merge *merge) {
    for (size_t m = 0; merge->responses && m < merge->skeleton->shape->child_count; m++) {
        matrix_free(&merge->responses[m]);
    }
    factor_free(&merge->factor);
    pool_free(&merge->pool);
    *merge = (Merge){0};
}

/* About the norm of (I + T K)^-1 for an obstacle, which is large near a resonance; else 0. */
static Status merge_amplification(Context *context, Merge *merge, double *amplification) {
    const Skeleton *skeleton = merge->skeleton;
    *amplification = 0;
    if (skeleton->shape->n < skeleton->ambient || skeleton->kernel.wavenumber < 1) {
        return HBEM_OK;
    }
    Matrix mode;
    TRY(matrix_create(context, COMPLEX, merge->points.count, 1, &mode));
    const Status status =
        inverse_norm(context, solve_factored, &merge->factor, &mode, amplification);
    matrix_free(&mode);
    return status;
}

static Status solve_response(Context *context, Merge *merge, Matrix *work, Skeleton *skeleton) {
    TRY(merge_amplification(context, merge, &skeleton->amplification));
    TRY(interpolation_matrix(context, &skeleton->interpolation, REAL, &work[0]));
    TRY(matrix_clone(context, &work[0], TRANSPOSED, merge->scalar, &work[1]));
    matrix_free(&work[0]);
    TRY(matrix_create(context, merge->scalar, work[1].rows, work[1].columns, &work[0]));
    merge_respond(merge, &work[1], &work[0]);
    matrix_free(&work[1]);
    TRY(factor_solve(context, &merge->factor, &work[0]));
    return skeleton_gather(context, skeleton, &work[0], &skeleton->response);
}

Status skeleton_merge(Context *context, Skeleton *skeleton) {
    Merge merge;
    Matrix work[2] = {0};
    Status status = merge_create(context, skeleton, own_scalar(skeleton), &merge);
    if (status == HBEM_OK) {
        status = solve_response(context, &merge, work, skeleton);
    }
    matrix_free(&work[0]);
    matrix_free(&work[1]);
    merge_free(&merge);
    return status;
}

/* The factorisation, T K, and the solves with P and its transpose. */
double merge_operations(const Skeleton *skeleton, double rank) {
    const double order = (double)skeleton_candidate_count(skeleton);
    const double child_rank = order / (double)skeleton->shape->child_count;
    const double real = 2 * order * order * (order / 3 + child_rank + 1.5 * rank);
    return own_scalar(skeleton) == REAL ? real : 4 * real;
}

double merge_bytes(const Skeleton *skeleton, double rank) {
    const double order = (double)skeleton_candidate_count(skeleton);
    const double child_rank = order / (double)skeleton->shape->child_count;
    return sizeof(double complex) * order *
           (order + child_rank + 2 * rank + (double)COUPLING_COLUMNS);
}
