/* The response of an attractor at k = 0 and h -> 0, which serves every piece far below the
 * wavelength. It is the fixed point of merging and compressing, so a chain of levels, each the
 * children of the next, converges to it. Only the capacitance would do so slowly; a Newton step at
 * each level removes its drift. */
#ifndef HBEM_SOLVER_RECURSIVE_STATIC_CHAIN_H
#define HBEM_SOLVER_RECURSIVE_STATIC_CHAIN_H

#include "solver/scatterer.h"
#include "solver/skeleton/proxies.h"
#include "solver/work.h"

enum { MAX_CHAIN_LEVELS = 1500 };

/* The pieces so many levels below the skeleton's own, and how much their error counts. */
typedef struct {
    size_t levels;
    double sensitivity;
} Depth;

enum { POINT_DEPTH, CONTACT_DEPTH, DEPTH_COUNT };

typedef struct {
    Accuracy finest;  /* no level is compressed more finely than this; it tells chains apart */
    double tolerance; /* at each depth, of the capacitance's error times the sensitivity */
    Depth depths[DEPTH_COUNT];
} StaticRequest;

/* The skeleton lives as long as the scatterer, and depends on the request alone, not on those
 * before it. `error` is what came of the tolerance. */
Status static_skeleton(Context *context, Scatterer *scatterer, const StaticRequest *request,
                       const Shape *attractor, Work *work, const Skeleton **skeleton,
                       double *error);

#endif
