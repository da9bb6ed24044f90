/* Some releases of OpenBLAS multiply wrongly with some kernels: 0.3.20 with Cooperlake. */
#ifndef HBEM_CORE_MACHINE_BLAS_CHECK_H
#define HBEM_CORE_MACHINE_BLAS_CHECK_H

#include <stdbool.h>

/* Checks a few products against plain loops, in about a millisecond. One thread at a time may call
 * it. */
bool blas_multiplies_rightly(void);

#endif
