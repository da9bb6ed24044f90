/* Making pieces touch exactly where only the rounding of their shifts keeps them from it. */
#ifndef HBEM_IO_SCREEN_CONTACTS_H
#define HBEM_IO_SCREEN_CONTACTS_H

#include "geometry/definition.h"

/* The search takes the fourth power of the number of maps. */
enum { MOST_CONTACT_MAPS = 32 };
/* In units of the slack. In a smaller screen, corners would coincide by chance. */
static const double least_contact_size = 300;

/* The ratios and matrices are exact, and each coordinate of a shift is known to within the slack.
 * Leaves the shifts alone if the slack is not small beside the set, or does not explain the move.
 */
Status restore_contacts(Context *context, double slack, MapSystem *system);

#endif
