/* How far a typed matrix may lie from a similarity. Every format has this one rule. */
#ifndef HBEM_IO_SCREEN_NEAR_SIMILARITY_H
#define HBEM_IO_SCREEN_NEAR_SIMILARITY_H

#include "geometry/similarity.h"

/* Numbers of two decimals or fewer are as likely to be exact as rounded. */
enum { FEWEST_ROUNDED_DECIMALS = 3 };

/* Without trailing zeros, which programs add to numbers that were rounded before. At most 15. */
int needed_decimals(double value);

/* A unit in the last place of the roughest rounded entry, or 0.01 if there is none. */
double rounding_unit(int count, const double *entries);

/* How far rounding can put the entries from those of a similarity with this ratio. */
double rounding_allowance(int n, const double *entries, double ratio);
/* The same, or a small part of the ratio if that is more. */
double similarity_allowance(int n, const double *entries, double ratio);

/* Sets the map's matrix to the polar factor, and its ratio to the mean singular value. Returns the
 * distance from the entries, or infinity if they are singular. */
double nearest_similarity(const double *entries, Similarity *map);

#endif
