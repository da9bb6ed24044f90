/* OpenBLAS picks its kernels by the processor's model. Up to 0.3.24 it takes those of 2004 for a
 * model that it does not know, whatever the processor can do. */
#ifndef HBEM_CORE_MACHINE_BLAS_KERNELS_H
#define HBEM_CORE_MACHINE_BLAS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>

#define BLAS_KERNELS_VARIABLE "OPENBLAS_CORETYPE"

/* The widest vector instructions of x86-64 that a processor has, or that kernels use. */
typedef enum { VECTORS_UNKNOWN, VECTORS_SSE, VECTORS_AVX, VECTORS_AVX2, VECTORS_AVX512 } Vectors;

Vectors processor_vectors(void);
Vectors kernels_vectors(const char *kernels);

/* The kernels to try in the place of these, best first, counting from 0; NULL past the last. Right
 * ones give way only to wider ones, and wrong ones to any others that the processor can run. */
const char *replacement_kernels(const char *kernels, bool are_right, Vectors processor,
                                size_t index);

/* OpenBLAS's name for the kernels in use, as a constant string. */
const char *blas_kernels(void);

/* Makes OpenBLAS choose again: these kernels, or its own choice for NULL. It does nothing, and is
 * false, if the user has named kernels or the build has only one set. No other thread may be using
 * OpenBLAS or the environment. */
bool blas_switch_kernels(const char *kernels);

#endif
