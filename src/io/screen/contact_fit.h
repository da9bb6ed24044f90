/* Making pieces touch exactly where ratios and angles are rounded too, as in an n-flake. */
#ifndef HBEM_IO_SCREEN_CONTACT_FIT_H
#define HBEM_IO_SCREEN_CONTACT_FIT_H

#include "geometry/definition.h"
#include "io/screen/familiar.h"

/* What was typed for one map. */
typedef struct {
    Rounded entries[MAX_AMBIENT * MAX_AMBIENT], shift[MAX_AMBIENT];
} Leeway;

/* For up to MOST_CONTACT_MAPS maps. Equal ratios and angles stay equal. Leaves the maps alone
 * unless every contact can be closed within the typed digits. */
Status fit_contacts(Context *context, const Leeway *leeways, MapSystem *system, bool *has_closed);

#endif
