/* How the OpenBLAS that was loaded was built. It need not be the one that we were linked with. */
#ifndef HBEM_CORE_MACHINE_BLAS_BUILD_H
#define HBEM_CORE_MACHINE_BLAS_BUILD_H

/* As openblas_get_parallel numbers them. */
typedef enum { BLAS_SERIAL = 0, BLAS_PTHREADS = 1, BLAS_OPENMP = 2 } BlasThreading;

typedef struct {
    BlasThreading threading;
    int most_threads; /* INT_MAX if it starts none */
    int most_callers; /* at one time */
} BlasBuild;

BlasBuild blas_build(void);
/* From the words of blas_description. */
BlasBuild blas_build_described(BlasThreading threading, const char *description);

/* The version, the options and the kernels in use. */
const char *blas_description(void);

#endif
