/* What the solvers of one screen share: the set that scatters in each ambient space, and what
 * methods have computed for all wavenumbers. Made when first needed, under a lock. */
#ifndef HBEM_SOLVER_SCATTERER_H
#define HBEM_SOLVER_SCATTERER_H

#include <pthread.h>

#include "field/problem.h"

/* The head of something that a method keeps. Its `destroy` also tells whose it is. */
typedef struct SharedWork {
    struct SharedWork *next;
    void (*destroy)(struct SharedWork *work);
} SharedWork;

typedef struct {
    int ambient;
    const Shape *whole; /* every part, with the Hausdorff measure */
    const Shape *shape; /* the parts that scatter; NULL if none does */
    /* Guards the shared work. A callback may call the library, so none runs while it is held. */
    pthread_mutex_t lock;
    SharedWork *shared;
} Scatterer;

/* Under the lock: the newest work with this `destroy`, or NULL. */
SharedWork *scatterer_find_work(const Scatterer *scatterer, void (*destroy)(SharedWork *work));

/* Work that is made once, in a single block of memory. */
typedef struct {
    size_t bytes;
    Status (*fill)(Context *context, const Scatterer *scatterer, SharedWork *work);
    void (*destroy)(SharedWork *work);
} WorkRecipe;

/* Takes the lock, and finds that work or makes it. */
Status scatterer_share(Context *context, Scatterer *scatterer, const WorkRecipe *recipe,
                       const SharedWork **work);

struct Scatterers;

/* The definition must outlive them. */
Status scatterers_create(Context *context, const ScreenDefinition *definition,
                         struct Scatterers **scatterers);
void scatterers_free(struct Scatterers *scatterers);

Status scatterers_get(Context *context, struct Scatterers *scatterers, int ambient,
                      Scatterer **scatterer);

/* The potential_exponent of a part, as its charge really gathers, if that is known. */
double part_potential_exponent(const Problem *problem, size_t part);

/* Errors follow the charges, but count against the far field's mean. That lies below its peak by
 * the root of the directivity: by this, if a beam is so many times narrower than a small set's. */
double far_field_peak(int ambient, double narrowing);

/* What is left of a field's usual error, below a phase of 1 across sound-soft parts in the plane.
 * Their charge is then like 1 / Phi(c), for the capacity c. So a relative error in c changes it by
 * that over 2 pi Phi(c), which grows like log k. Else 1. */
double long_wave_damping(const Problem *problem);

/* A set of dimension d <= D - 2 has no capacity, and waves pass it untouched. */
bool attractor_scatters(const Shape *attractor, int ambient);

#endif
