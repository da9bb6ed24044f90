/* The interpolative decomposition of the kernel between a piece's proxies and its points. */
#ifndef HBEM_SOLVER_SKELETON_COMPRESS_H
#define HBEM_SOLVER_SKELETON_COMPRESS_H

#include "solver/skeleton/proxies.h"

/* Chooses a skeleton's points among its children's, with the P that moves charges onto them unseen
 * by any proxy. P is real, and conserves charge to rounding. Tolerance 0 keeps every point. */
Status skeleton_compress(Context *context, const Surroundings *surroundings,
                         const Accuracy *accuracy, Skeleton *skeleton);

#endif
