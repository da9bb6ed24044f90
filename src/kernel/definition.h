/* Which radial function a kernel is, and with what parameters. */
#ifndef HBEM_KERNEL_DEFINITION_H
#define HBEM_KERNEL_DEFINITION_H

typedef enum {
    KERNEL_LOG,         /* log r */
    KERNEL_INVERSE,     /* 1 / r */
    KERNEL_POWER,       /* r^-t */
    KERNEL_HANKEL,      /* (i/4) H_0^(1)(kr) */
    KERNEL_SPHERICAL,   /* e^(ikr) / (4 pi r) */
    KERNEL_HANKEL_REST, /* Phi_*: the two above less their static parts; finite at r = 0 */
    KERNEL_SPHERICAL_REST
} KernelKind;

/* factor f(r) + offset, with f given by the kind. */
typedef struct {
    KernelKind kind;
    double wavenumber, exponent;
    double factor, offset;
    const struct KernelLoops *loops;
} Kernel;

enum { MAX_MOMENTS = 32 };

#endif
