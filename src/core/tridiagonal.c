#include "core/tridiagonal.h"

#include <lapacke.h>

Status tridiagonal_eigenvectors(Context *context, double *diagonal, double *off_diagonal,
                                const Matrix *vectors) {
    Matrix work;
    TRY(matrix_create(context, REAL, vectors->rows, 2, &work));
    const int info =
        LAPACKE_dstev_work(LAPACK_COL_MAJOR, 'V', (int)vectors->rows, diagonal, off_diagonal,
                           vectors->data, (int)vectors->stride, work.data);
    matrix_free(&work);
    return info == 0 ? HBEM_OK : FAIL(context, HBEM_SINGULAR, "the eigenvalues did not converge");
}
