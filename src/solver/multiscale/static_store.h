/* What the solves of a sweep share: the skeletons of the static kernel, and the first stages of a
 * hierarchy, whose pieces are far below the wavelength. Each is the same to the last bit whoever
 * computes it. So the store saves time, and what it holds or has dropped changes no result. */
#ifndef HBEM_SOLVER_MULTISCALE_STATIC_STORE_H
#define HBEM_SOLVER_MULTISCALE_STATIC_STORE_H

#include "solver/multiscale/hierarchy.h"

/* Whether its skeletons may take so much, or its stages. */
bool static_store_has_room(const Context *context, double bytes);

/* Lends the contents of an equal skeleton, if there is one. */
bool static_store_lend_skeleton(Scatterer *scatterer, FarSkeleton *skeleton);
/* Takes over a skeleton's contents, and lends them back, if there is room. */
Status static_store_keep_skeleton(Context *context, Scatterer *scatterer, FarSkeleton *skeleton);

/* Of all that some stages depend on. */
typedef struct {
    uint64_t words[2];
} Digest;

/* The results of the first stages. Its users borrow the kinds' matrices. */
typedef struct StaticStages {
    Digest digest;
    size_t kind_count, stage_count;
    Kind *kinds;    /* by index; only those of these stages are filled in */
    Matrix *values; /* by stage, of the blocks that later stages need */
    size_t users;
    struct StaticStages *older;
} StaticStages;

/* Empty, with the caller as its one user. NULL if memory runs out. */
StaticStages *static_stages_create(Context *context, const Digest *digest, size_t kind_count,
                                   size_t stage_count);
/* NULL if there are none, or else the caller is one more user. */
StaticStages *static_store_find(Scatterer *scatterer, const Digest *digest);
Status static_store_keep(Context *context, Scatterer *scatterer, StaticStages *stages);
void static_store_release(Scatterer *scatterer, StaticStages *stages);

#endif
