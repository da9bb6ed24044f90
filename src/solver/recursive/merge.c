#include "solver/recursive/merge.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "solver/equation.h"
#include "solver/recursive/tuning.h"

/* K is never stored whole; and threads cost more than they gain on fewer points. */
enum { COUPLING_COLUMNS = 96, LEAST_THREADED_POINTS = 100 };

static bool has_real_children(const Skeleton *skeleton) {
    bool are_real = true;
    for (size_t m = 0; skeleton->children && m < skeleton->shape->child_count; m++) {
        are_real = are_real && skeleton_scalar(skeleton->children[m]) == REAL;
    }
    return are_real;
}

bool skeleton_may_stand(const Skeleton *skeleton, bool is_element) {
    const bool is_flat = skeleton->shape->n < skeleton->ambient;
    return !skeleton_is_static(skeleton) && has_real_children(skeleton) &&
           ((is_flat && !is_element) || skeleton->kernel.wavenumber < standing_wavenumber);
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
        skeleton->constants[m] = skeleton->is_standing ? standing_part(constant) : constant;
    }
}

static bool adds_radiation(const Skeleton *skeleton, size_t child) {
    return skeleton->children[child]->is_standing && !skeleton->is_standing;
}

/* A column of K, for a point of the child whose points start at `own`. */
static void coupling_column(const Merge *merge, size_t child, size_t own, const double *point,
                            double complex *values) {
    const Skeleton *skeleton = merge->skeleton;
    const size_t count = merge->points.count;
    const size_t end = own + merge->responses[child].rows;
    if (adds_radiation(skeleton, child)) {
        kernel_row(&skeleton->kernel, point, SMOOTHING, &merge->points, values);
        for (size_t i = own; i < end; i++) {
            values[i] = CMPLX(-cimag(values[i]), cimag(values[i]));
        }
        return;
    }
    const Cloud before = cloud_range(&merge->points, 0, own);
    const Cloud after = cloud_range(&merge->points, end, count - end);
    kernel_row(&skeleton->kernel, point, SMOOTHING, &before, values);
    kernel_row(&skeleton->kernel, point, SMOOTHING, &after, values + end);
    for (size_t i = own; i < end; i++) {
        values[i] = skeleton->constants[child];
    }
}

/* Columns of K that belong to one child, and a complex column to spare. */
typedef struct {
    size_t child, first;
    Matrix block;
    double complex *spare;
} Panel;

static void fill_panel(const Merge *merge, size_t own, const Panel *panel) {
    const Matrix *block = &panel->block;
    for (size_t j = 0; j < block->columns; j++) {
        double point[MAX_AMBIENT];
        cloud_get(&merge->points, panel->first + j, point);
        double complex *values = merge->scalar == REAL ? panel->spare : complex_entry(block, 0, j);
        coupling_column(merge, panel->child, own, point, values);
        if (merge->scalar == REAL) { /* a static kernel has no imaginary part */
            double *column = real_entry(block, 0, j);
            const double *parts = (const double *)values;
#pragma omp simd
            for (size_t i = 0; i < block->rows; i++) {
                column[i] = parts[2 * i] + parts[2 * i + 1];
            }
        }
        for (size_t i = 0;
             merge->scalar == COMPLEX && merge->skeleton->is_standing && i < block->rows; i++) {
            values[i] = standing_part(values[i]);
        }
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

typedef void (*CouplingUse)(const Merge *merge, const Panel *panel, const Matrix *const *operands);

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
    TRY(matrix_create(context, merge->scalar, count, (width + 2) * threads, &room));
#pragma omp parallel for schedule(dynamic) num_threads((int)threads)
    for (size_t task = 0; task < children * most_blocks; task++) {
        const size_t child = task % children;
        const size_t skipped = task / children * width;
        const size_t rank = merge->responses[child].rows;
        if (skipped < rank) {
            const size_t own = first_point(merge, child);
            const size_t column = (width + 2) * (size_t)omp_get_thread_num();
            const Panel panel = {child, own + skipped,
                                 matrix_block(&room, 0, column, count,
                                              rank - skipped < width ? rank - skipped : width),
                                 complex_entry(&room, 0, column + width)};
            fill_panel(merge, own, &panel);
            use(merge, &panel, operands);
        }
    }
    matrix_free(&room);
    return HBEM_OK;
}

/* Whole complex columns, as pairs of real columns; or back again. */
static Matrix separate_parts(const Matrix *columns, bool is_undone, double *spare) {
    const size_t rows = columns->rows;
    for (size_t j = 0; j < columns->columns; j++) {
        double *column = real_entry(columns, 0, j);
        memcpy(spare, column, 2 * rows * sizeof *spare);
        for (size_t i = 0; i < rows; i++) {
            if (is_undone) {
                column[2 * i] = spare[i];
                column[2 * i + 1] = spare[rows + i];
            } else {
                column[i] = spare[2 * i];
                column[rows + i] = spare[2 * i + 1];
            }
        }
    }
    return (Matrix){REAL, rows, 2 * columns->columns, rows, columns->data};
}

/* columns = T K for real responses, in half the operations. Spoils the panel. */
static void respond_as_real(const Merge *merge, const Panel *panel, const Matrix *columns) {
    const Skeleton *skeleton = merge->skeleton;
    const Matrix fields = separate_parts(&panel->block, false, (double *)panel->spare);
    const Matrix charges = {REAL, fields.rows, fields.columns, fields.stride, columns->data};
    size_t first = 0;
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        const Matrix *response = &skeleton->children[m]->response;
        const Matrix field = matrix_block(&fields, first, 0, response->rows, fields.columns);
        const Matrix charge = matrix_block(&charges, first, 0, response->rows, fields.columns);
        matrix_multiply(charge_scale(skeleton->ambient, skeleton->shape->maps[m].ratio), response,
                        AS_IS, &field, AS_IS, 0, &charge);
        first += response->rows;
    }
    separate_parts(columns, true, (double *)panel->spare);
}

static void fill_system(const Merge *merge, const Panel *panel, const Matrix *const *operands) {
    const Skeleton *skeleton = merge->skeleton;
    const Matrix *block = &panel->block;
    const Matrix columns = matrix_block(operands[0], 0, panel->first, block->rows, block->columns);
    if (merge->scalar == COMPLEX && has_real_children(skeleton)) {
        respond_as_real(merge, panel, &columns);
    } else {
        const bool lacks_nothing =
            skeleton->constants[panel->child] == 0 && !adds_radiation(skeleton, panel->child);
        respond_but(merge, lacks_nothing ? panel->child : (size_t)-1, block, &columns);
    }
    for (size_t j = 0; j < block->columns; j++) {
        *real_entry(&columns, panel->first + j, j) += 1;
    }
}

/* K is symmetric, so its columns serve as rows. */
static void subtract_block(const Merge *merge, const Panel *panel, const Matrix *const *operands) {
    (void)merge;
    const Matrix fields =
        matrix_block(operands[1], panel->first, 0, panel->block.columns, operands[1]->columns);
    matrix_multiply(-1, &panel->block, TRANSPOSED, operands[0], AS_IS, 1, &fields);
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
    const Status status = inverse_norm(context, solve_factored, &merge->factor, FEW_INVERSE_STEPS,
                                       &mode, amplification);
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
    Status status = merge_create(context, skeleton, skeleton_scalar(skeleton), &merge);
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
    return skeleton_scalar(skeleton) == REAL ? real : 4 * real;
}

double merge_bytes(const Skeleton *skeleton, double rank) {
    const double order = (double)skeleton_candidate_count(skeleton);
    const double child_rank = order / (double)skeleton->shape->child_count;
    return sizeof(double complex) * order *
           (order + child_rank + 2 * rank + (double)COUPLING_COLUMNS);
}
