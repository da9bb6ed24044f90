/* Under a limit on the address space, OpenBLAS's buffers are mapped ahead of its calls, while it is
 * known that they fit. It keeps them for good, so the memory budget then counts them as used. */
#ifndef HBEM_CORE_MACHINE_BLAS_BUFFERS_H
#define HBEM_CORE_MACHINE_BLAS_BUFFERS_H

/* Maps the buffers of this many threads, or of fewer if those would take too much of the room.
 * Returns how many threads have theirs: 0 if not even one fits. One thread at a time may call it.
 */
int blas_buffers_reserve(int threads);

/* The most threads that have had theirs mapped; INT_MAX where there is no limit. */
int blas_buffers_threads(void);

#endif
