/* How much memory and work a call may take. Sizes are doubles, which cannot overflow. */
#ifndef HBEM_CORE_BUDGET_H
#define HBEM_CORE_BUDGET_H

#include <stdbool.h>

#include "core/context.h"
#include "core/machine/address_space.h"

/* The least of the caller's limit, and of what the address-space limit, the cgroup and the system
 * have left. */
Room memory_room(const Context *context);
double memory_available(const Context *context);

/* A copy for work that is optional, as refinement is. Without a limit of the caller's, it may take
 * half of what would be free if the `held` bytes were given back. */
Context sparing_memory(const Context *context, double held);

/* What the caller's limit leaves once these bytes are held. */
Context holding_memory(const Context *context, double bytes);

/* Fails with "WHAT needs X of memory, but Y is available (which limit); ADVICE", and adds to the
 * advice if a higher limit would do. */
Status memory_require(Context *context, double bytes, const char *what, const char *advice);
/* The same for work that learns its needs as it goes: "needs more than X of memory, perhaps much
 * more". */
Status memory_require_so_far(Context *context, double bytes, const char *what, const char *advice);

/* Whether so little is not worth checking. */
bool memory_is_negligible(const Context *context, double bytes);

/* How many items of this size half of the available memory holds, up to `wanted`. */
size_t memory_holds(const Context *context, size_t wanted, double item_bytes);

/* Operations, counted by work that cannot tell its cost beforehand. */
typedef struct Meter {
    double spent, limit;
} Meter;

/* Charges the context's meter, if it has one. HBEM_CANCELLED once that is past its limit. */
Status meter_charge(Context *context, double operations);

#endif
