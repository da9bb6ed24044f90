/* The proxies of a piece: points that stand for all that can see it. They are the skeleton points
 * of its neighbours, and a proxy surface for everything beyond its reach. Each has a weight, and so
 * has each candidate, so that weight * kernel * weight is what that pair adds to the solution. */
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
} Proxy;

/* The caller frees the items. */
typedef struct {
    Proxy *items;
    size_t count, capacity;
    size_t near_count; /* the neighbours' points, which come first */
} Proxies;

/* Sets the candidates' weights too. */
Status proxies_find(Context *context, const Skeleton *skeleton, const Surroundings *surroundings,
                    const Accuracy *accuracy, const Cloud *candidates, Proxies *proxies);

#endif
