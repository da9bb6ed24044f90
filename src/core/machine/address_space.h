/* Limits on what a process may map, used or not: `ulimit -v` and `ulimit -d`. */
#ifndef HBEM_CORE_MACHINE_ADDRESS_SPACE_H
#define HBEM_CORE_MACHINE_ADDRESS_SPACE_H

/* OpenBLAS maps one of these for each of its threads and each caller, and retries for ever if it
 * cannot. Debian's are 128 MiB and a page, and no usual build has larger ones. */
static const double BLAS_BUFFER_BYTES = 129 << 20;

typedef struct {
    double bytes; /* INFINITY without a limit */
    const char *source;
} Room;

/* What is left under the tighter of the two. */
Room address_space_room(void);

#endif
