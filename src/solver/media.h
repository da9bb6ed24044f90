/* Setting up a problem's penetrable parts. */
#ifndef HBEM_SOLVER_MEDIA_H
#define HBEM_SOLVER_MEDIA_H

#include "field/problem.h"
#include "solver/scatterer.h"

/* Gives the problem its media, if the screen or the default index makes any. Refuses an index on a
 * set that has no volume. */
Status media_attach(Context *context, Scatterer *scatterer, bool has_default, double complex index,
                    Problem *problem);

/* Whether every part has the index 1, and so scatters nothing. */
bool media_are_transparent(const Problem *problem);

#endif
