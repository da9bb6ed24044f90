/* Means over any pairs. One that spans too many wavelengths for a rule or for the series is split
 * until its parts do not, and each class is integrated once for each size that it occurs in. */
#ifndef HBEM_QUADRATURE_SINGULAR_WAVE_SPLIT_H
#define HBEM_QUADRATURE_SINGULAR_WAVE_SPLIT_H

#include "quadrature/singular/close_means.h"

/* Prepares the families of rules of both pieces for their size. */
Status prepare_pair(Context *context, CloseMeans *means, const Shape *first, const Shape *second,
                    double size, double ratio);

/* A rule's error is within the tolerance if the pair is separated. */
PairRule sized_pair_rule(const CloseMeans *means, const SizedPair *pair);
Mean separated_mean(const CloseMeans *means, const SizedPair *pair, const PairRule *rule);

/* For prepared pairs. HBEM_TOLERANCE_NOT_REACHED, with no results, if they span so many wavelengths
 * that the work would take minutes. */
Status split_means_compute(Context *context, CloseMeans *means, size_t count,
                           const SizedPair *pairs, Mean *results);

#endif
