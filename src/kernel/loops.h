/* What each instruction set supplies. vector_loops.h is the one source of all of them. */
#ifndef HBEM_KERNEL_LOOPS_H
#define HBEM_KERNEL_LOOPS_H

#include <complex.h>

#include "geometry/cloud.h"
#include "kernel/definition.h"

/* The potential of weighted sources at each target, which lie `height` away from the sources'
 * space. It goes to whichever output is not null. */
typedef struct {
    const double *coordinates, *weights; /* of the sources, laid out as in a Cloud */
    size_t count, stride;
    double height;
    const Cloud *targets;
    double complex *values;
    double *real_parts;
    double complex *weighted_sum; /* with the targets' weights */
} Interaction;

typedef struct KernelLoops {
    void (*values)(const Kernel *kernel, size_t count, const double *distances,
                   double complex *values);
    void (*interact)(const Kernel *kernel, const Interaction *interaction);
    void (*phases)(const double *wavevector, const Cloud *cloud, double complex *values);
    void (*moments)(KernelKind kind, const Cloud *first, const Cloud *second, size_t count,
                    double *moments);
} KernelLoops;

extern const KernelLoops GENERIC_LOOPS;
#ifdef __x86_64__
extern const KernelLoops AVX2_LOOPS, AVX512_LOOPS;
#endif

/* Those that HBEM_ISA names if the processor can run them, and otherwise the best that it can. */
const KernelLoops *chosen_loops(void);

#endif
