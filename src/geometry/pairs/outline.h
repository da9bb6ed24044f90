/* Which pieces of a solid set lie at its outline. That depends only on a piece's site: its shape
 * and the placements of the pieces round it. Sites recur, so each is judged once. */
#ifndef HBEM_GEOMETRY_PAIRS_OUTLINE_H
#define HBEM_GEOMETRY_PAIRS_OUTLINE_H

#include "geometry/pairs/pair_class.h"

/* Sites are numbered from 0, the whole shape. */
#define INTERIOR_SITE SIZE_MAX

/* A zeroed Outline has no sites and may be freed. */
typedef struct {
    PairTable neighbours;
    struct Site *sites;
    size_t count, capacity;
    size_t *found; /* the neighbours of the site being made */
    size_t found_count, found_capacity;
    Pool pool;
} Outline;

Status outline_start(Context *context, const Shape *shape, Outline *outline);
void outline_free(Outline *outline);

/* The site of a child: INTERIOR_SITE if the set surrounds it. */
Status outline_child(Context *context, Outline *outline, size_t site, size_t child,
                     size_t *child_site);

#endif
