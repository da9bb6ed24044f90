/* The sums of a smooth kernel between all pairs of many points, by Fourier transforms on a grid, as
 * in the particle-mesh Ewald method. The points need not lie on any lattice. */
#ifndef HBEM_FIELD_GRID_CONVOLUTION_H
#define HBEM_FIELD_GRID_CONVOLUTION_H

#include "field/grid/footprints.h"
#include "field/grid/smooth_kernel.h"

/* The grid for points within a box. */
typedef struct {
    int n;
    Window window;
    Nodes nodes;
    double extents[GRID_AXES];
    double sizes[GRID_AXES]; /* doubles, since a request may be of any size */
} ConvolutionPlan;

ConvolutionPlan convolution_plan(const SmoothKernel *kernel, int n, const double *least,
                                 const double *greatest);
double convolution_bytes(const ConvolutionPlan *plan, double point_count);
/* Of one use, as the operations of a large factorisation that take as long. */
double convolution_operations(const ConvolutionPlan *plan, double point_count);

/* A zeroed Convolution is empty and may be freed. */
typedef struct {
    Footprints footprints;
    GridBox box;        /* of the nodes that the points reach */
    FourierGrid symbol; /* the kernel's spectrum, over the square of the window's */
    FourierGrid room;
} Convolution;

/* Free it even on failure. */
Status convolution_create(Context *context, const SmoothKernel *kernel, const ConvolutionPlan *plan,
                          const Cloud *points, Convolution *convolution);
void convolution_free(Convolution *convolution);

/* Replaces the points' charges by their potentials, to about e^-beta. */
Status convolution_apply(Context *context, const Convolution *convolution, double complex *values);

#endif
