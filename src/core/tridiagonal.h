#ifndef HBEM_CORE_TRIDIAGONAL_H
#define HBEM_CORE_TRIDIAGONAL_H

#include "core/matrix.h"

/* The eigenvalues of a real symmetric tridiagonal matrix replace its diagonal, in rising order, and
 * unit eigenvectors fill the columns of `vectors`, which gives the order. Overwrites both arrays.
 */
Status tridiagonal_eigenvectors(Context *context, double *diagonal, double *off_diagonal,
                                const Matrix *vectors);

#endif
