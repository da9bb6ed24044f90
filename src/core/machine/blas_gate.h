/* Calls to BLAS and LAPACK stand between blas_enter and blas_leave, which may nest. There:
 *   OpenBLAS uses the calling thread's number of OpenMP threads, and one within a parallel region,
 *   however it was built;
 *   it expects no thread that OpenMP would withhold, since it would wait for that thread for ever;
 *   no more threads call it at once than it has buffers for.
 * Afterwards the host's settings of OpenMP and OpenBLAS are as they were. A thread that is inside
 * must not wait for one that has yet to enter. */
#ifndef HBEM_CORE_MACHINE_BLAS_GATE_H
#define HBEM_CORE_MACHINE_BLAS_GATE_H

void blas_enter(void);
void blas_leave(void);

/* In the child of a fork, which has none of the other threads that were inside. */
void blas_gate_reset(void);

/* For a program that owns its process: sets the threads of calls that bypass the gate, as
 * ScaLAPACK's do. No call may be under way. */
void blas_set_threads(int threads);

#endif
