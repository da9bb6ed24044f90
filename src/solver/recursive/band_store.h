/* Skeletons that a sweep shares. On a flat screen, those of pieces below the wavelength are made
 * for a whole band of wavenumbers, and are the same to the last bit for each of them. So the store
 * saves time, and what it holds or has dropped changes no result. */
#ifndef HBEM_SOLVER_RECURSIVE_BAND_STORE_H
#define HBEM_SOLVER_RECURSIVE_BAND_STORE_H

#include "solver/elements.h"
#include "solver/recursive/demand.h"
#include "solver/scatterer.h"
#include "solver/skeleton/skeleton_tree.h"

/* All that those skeletons depend on, beside the scatterer. */
typedef struct {
    Demand demand;
    Discretisation discretisation;
    bool is_limit;
    int threads; /* which change the rounding */
} BandKey;

/* Copies the stored points and interpolation of a piece into its skeleton, if there are any. */
Status band_store_fetch(Context *context, Scatterer *scatterer, const BandKey *key, size_t piece,
                        Skeleton *skeleton, bool *is_found);

/* Keeps a copy of the tree's skeletons that have a band, if they are small enough. */
Status band_store_keep(Context *context, Scatterer *scatterer, const BandKey *key,
                       const SkeletonTree *tree);

#endif
