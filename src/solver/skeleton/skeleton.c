#include "solver/skeleton/skeleton.h"

Status skeleton_init(Context *context, const Shape *shape, int ambient, const Kernel *kernel,
                     bool has_children, Skeleton *skeleton) {
    *skeleton = (Skeleton){.shape = shape, .ambient = ambient, .kernel = *kernel};
    if (!has_children) {
        return HBEM_OK;
    }
    Pool *pool = &skeleton->pool;
    skeleton->children = pool_allocate(context, pool, shape->child_count, sizeof(Skeleton *));
    skeleton->constants = pool_allocate(context, pool, shape->child_count, sizeof(double complex));
    return skeleton->children && skeleton->constants ? HBEM_OK : HBEM_OUT_OF_MEMORY;
}

void skeleton_free(Skeleton *skeleton) {
    interpolation_free(&skeleton->interpolation);
    matrix_free(&skeleton->response);
    matrix_free(&skeleton->functions);
    pool_free(&skeleton->pool);
}

size_t skeleton_candidate_count(const Skeleton *skeleton) {
    size_t count = 0;
    for (size_t m = 0; m < skeleton->shape->child_count; m++) {
        count += skeleton->children[m]->points.count;
    }
    return count;
}

Status skeleton_candidates(Context *context, Pool *pool, const Skeleton *skeleton, Cloud *points) {
    const Shape *shape = skeleton->shape;
    TRY(cloud_create(context, pool, shape->n, skeleton_candidate_count(skeleton), points));
    size_t first = 0;
    for (size_t m = 0; m < shape->child_count; m++) {
        const Cloud *own = &skeleton->children[m]->points;
        cloud_place(own, &shape->maps[m], 1, points, first);
        first += own->count;
    }
    return HBEM_OK;
}

/* P is real, so on the transposes it acts on real and imaginary parts alike. */
static Matrix as_real(const Matrix *matrix, size_t first_column, size_t columns) {
    const size_t parts = (size_t)matrix->scalar;
    return (Matrix){REAL, parts * matrix->rows, columns, parts * matrix->stride,
                    real_entry(matrix, 0, first_column)};
}

/* Column i of `transposed` and row order[i] of `rows` are the same: copies one to the other. */
static void exchange(const size_t *order, const Matrix *rows, const Matrix *transposed,
                     bool into_rows) {
    for (size_t i = 0; i < rows->rows; i++) {
        const Matrix row = matrix_block(rows, order[i], 0, 1, rows->columns);
        const Matrix column = matrix_block(transposed, 0, i, rows->columns, 1);
        matrix_copy(into_rows ? &column : &row, TRANSPOSED, into_rows ? &row : &column);
    }
}

Status skeleton_gather(Context *context, const Skeleton *skeleton, const Matrix *charges,
                       Matrix *gathered) {
    const Interpolation *p = &skeleton->interpolation;
    if (!p->order) {
        return matrix_clone(context, charges, AS_IS, charges->scalar, gathered);
    }
    Matrix work;
    TRY(matrix_create(context, charges->scalar, charges->columns, charges->rows, &work));
    exchange(p->order, charges, &work, false);
    const Matrix kept = as_real(&work, 0, p->rank);
    const Matrix dropped = as_real(&work, p->rank, p->rest.columns);
    matrix_multiply(1, &dropped, AS_IS, &p->rest, TRANSPOSED, 1, &kept);
    const Matrix result = matrix_block(&work, 0, 0, work.rows, p->rank);
    const Status status = matrix_clone(context, &result, TRANSPOSED, work.scalar, gathered);
    matrix_free(&work);
    return status;
}

Status skeleton_spread(Context *context, const Skeleton *skeleton, const Matrix *values,
                       Matrix *spread) {
    const Interpolation *p = &skeleton->interpolation;
    if (!p->order) {
        return matrix_clone(context, values, AS_IS, values->scalar, spread);
    }
    const size_t count = p->rank + p->rest.columns;
    Matrix work;
    TRY(matrix_create(context, values->scalar, values->columns, count, &work));
    const Matrix given = matrix_block(&work, 0, 0, work.rows, p->rank);
    matrix_copy(values, TRANSPOSED, &given);
    const Matrix kept = as_real(&work, 0, p->rank);
    const Matrix dropped = as_real(&work, p->rank, p->rest.columns);
    matrix_multiply(1, &kept, AS_IS, &p->rest, AS_IS, 0, &dropped);
    const Status status = matrix_create(context, work.scalar, count, values->columns, spread);
    if (status == HBEM_OK) {
        exchange(p->order, spread, &work, true);
    }
    matrix_free(&work);
    return status;
}
