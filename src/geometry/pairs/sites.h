/* Sites: where a piece can lie in the frame of another. A site is a set, so placements that differ
 * by a symmetry of the placed piece are one site. */
#ifndef HBEM_GEOMETRY_PAIRS_SITES_H
#define HBEM_GEOMETRY_PAIRS_SITES_H

#include "core/index_table.h"
#include "geometry/hull.h"
#include "geometry/pairs/pair_class.h"
#include "geometry/pairs/symmetry.h"

/* A shape with its symmetries. */
typedef struct Form {
    const Shape *shape;
    Index index;
    Index layer; /* as in cover.h: one shape has a form for each */
    Hull hull;   /* only in a layer above 0 */
    Symmetries group;
    const struct Form **children;
} Form;

/* A zeroed Sites is empty and may be freed. */
typedef struct {
    double gap;        /* pieces are neighbours within this many diameters of the one asked about */
    Form *forms;       /* the whole shape's first */
    PairTable table;   /* tagged with the form of the placed piece */
    IndexTable turned; /* (site, form of the frame, symmetry) -> site */
    IndexTable near;   /* (site, form of the frame) -> whether they are neighbours */
    Pool pool;
} Sites;

/* `layers` are those of its children, or NULL for all 0. */
Status sites_create(Context *context, const Shape *whole, const Index *layers, double gap,
                    Sites *sites);
void sites_free(Sites *sites);

/* The site of a piece in the frame of `own`, or NO_INDEX if it is no neighbour. */
Status sites_find_neighbour(Context *context, Sites *sites, const Form *own, const Form *other,
                            const Placement *placement, Index *site);
/* The same piece, once the frame of `own` has been composed with one of its symmetries. */
Status sites_turn(Context *context, Sites *sites, const Form *own, size_t turn, Index site,
                  Index *turned);
const Form *sites_get(const Sites *sites, Index site, Placement *placement);

/* A linear function of a map's matrix that tells all matrices apart, but for chance. */
double orientation_rank(const Similarity *map);

#endif
