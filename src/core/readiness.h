/* Making the process fit to compute in: OpenBLAS's kernels and buffers, the threads, and forks. */
#ifndef HBEM_CORE_READINESS_H
#define HBEM_CORE_READINESS_H

#include "core/context.h"
#include "core/machine/thread_count.h"

/* Comes before any threads or BLAS. Fails if OpenBLAS has no room or multiplies wrongly, and gives
 * a note, once, if its kernels are slow. It changes none of the host's settings. */
Status ensure_ready(Context *context);

/* Replaces kernels that are slow or wrong, unless the user has named them. */
Status choose_blas_kernels(Context *context);
/* Why the kernels in use are those. */
const char *blas_kernels_source(void);

/* Gives the calling thread's calls this many threads, or the default for 0, within every limit.
 * There is a note if that is fewer than the caller names, or than would be used with more address
 * space. */
ThreadCount use_threads(Context *context, int threads);

#endif
