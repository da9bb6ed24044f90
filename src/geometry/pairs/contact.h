/* How much the pieces of a shape touch. */
#ifndef HBEM_GEOMETRY_PAIRS_CONTACT_H
#define HBEM_GEOMETRY_PAIRS_CONTACT_H

#include "geometry/pairs/walk.h"

typedef void ContactVisit(void *user, const WalkedPair *pair);

/* Visits the pairs of pieces of diameter h whose balls meet although they lie in different children
 * of the shape. Gives their number, but stops at `limit`. */
double contact_visit(const Shape *shape, double h, double limit, ContactVisit *visit, void *user);

/* True if two children come this close, and false if all are a few times as far apart. */
bool contact_is_within(const Shape *shape, double gap);

/* Cuts the shape into ever smaller pieces, down to diameter h, and counts the pairs whose balls
 * meet although they lie in different children of the shape or of one of its parts. Gives the
 * largest count, but stops at `limit`. */
double contact_count(const Shape *shape, double h, double limit);

/* Whether pieces are so far apart that the balls round their thirds do not meet. */
bool contact_is_remote(const Shape *shape);

/* Whether pieces touch, or all but touch, along more than a few points. */
bool contact_is_extended(const Shape *shape);

/* Whether a set is made of equal solid pieces with flat sides. */
bool contact_is_polygonal(const Shape *attractor);

#endif
