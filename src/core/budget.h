/* How much memory a call may take. Sizes are doubles, which cannot overflow. */
#ifndef HBEM_CORE_BUDGET_H
#define HBEM_CORE_BUDGET_H

#include "core/context.h"
#include "core/machine/address_space.h"

/* The least of the caller's limit, and of what the address-space limit, the cgroup and the system
 * have left. */
Room memory_room(const Context *context);
double memory_available(const Context *context);

/* Fails with "WHAT needs X of memory, but Y is available (which limit); ADVICE". */
Status memory_require(Context *context, double bytes, const char *what, const char *advice);

#endif
