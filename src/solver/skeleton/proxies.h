/* The points from which a piece can be seen: those of its neighbours, and a circle or sphere of
 * proxies for everything beyond its reach. Each has a weight, and so has each candidate, so that
 * weight * kernel * weight is their share in the solution. */
#ifndef HBEM_SOLVER_SKELETON_PROXIES_H
#define HBEM_SOLVER_SKELETON_PROXIES_H

#include "field/problem.h"
#include "geometry/pairs/neighbours.h"
#include "solver/skeleton/skeleton.h"

typedef struct {
    double tolerance;
    /* Round a contact, details finer than this are kept only as far as they matter from afar. */
    double focus;
} Accuracy;

/* The neighbours of one piece, and the skeleton of each kind of piece. */
typedef struct {
    const Neighbours *neighbours; /* NULL if the piece is seen only from beyond its reach */
    size_t piece;
    const Skeleton *const *skeletons;
} Surroundings;

typedef struct {
    Location location;
    double weight;
    double distance; /* to the nearest candidate */
} Observer;

/* The caller frees the items. */
typedef struct {
    Observer *items;
    size_t count, capacity;
} Observers;

/* A part of diameter s of the set adds about s^nu to the potential near it, and s^(2 nu) to the
 * energy. On average nu is d - D + 2, but it is about half that at ends and corners. */
double potential_exponent(const Shape *attractor, int ambient);

/* Sets the candidates' weights too. */
Status observers_find(Context *context, const Skeleton *skeleton, const Surroundings *surroundings,
                      const Accuracy *accuracy, const Cloud *candidates, Observers *observers);

#endif
