#include "core/budget.h"

#include "core/machine/system_files.h"
#include "core/memory.h"
#include "core/terms.h"

#include <malloc.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>
#include <unistd.h>

/* Refinement leaves the rest to other programs, and to what the counts of memory miss. */
static const double spared_share = 0.5;
/* The C library keeps freed pages for later. That saves time, but from this part of the limit on it
 * could take the process past it. */
static const double crowded_share = 0.25;
/* Asking the system takes longer than allocating this much. */
static const double negligible_bytes = 3e7;

Room memory_room(const Context *context) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double sharers = context->sharers > 1 ? context->sharers : 1;
    const Room limits[] = {
        {1024 * read_count("/proc", "meminfo", "MemAvailable:", physical / 1024) / sharers,
         "free memory"},
        {context->max_memory > 0 ? context->max_memory : INFINITY,
         context->memory_source ? context->memory_source : term(context, TERM_MAX_MEMORY)},
        address_space_room(),
        {cgroup_memory_room("") / sharers, "the cgroup's limit"}};
    Room least = limits[0];
    for (size_t i = 1; i < sizeof limits / sizeof *limits; i++) {
        if (limits[i].bytes < least.bytes) {
            least = limits[i];
        }
    }
    least.bytes = fmax(least.bytes, 0);
    return least;
}

double memory_available(const Context *context) {
    return memory_room(context).bytes;
}

Context sparing_memory(const Context *context, double held) {
    Context copy = *context;
    if (context->max_memory == 0) {
        copy.max_memory = fmax(spared_share * (memory_available(context) + held), 1);
        copy.memory_source = "half of the free memory";
    }
    return copy;
}

Context holding_memory(const Context *context, double bytes) {
    Context copy = *context;
    copy.max_memory = context->max_memory > 0 ? fmax(context->max_memory - bytes, 1) : 0;
    return copy;
}

bool memory_is_negligible(const Context *context, double bytes) {
    return bytes < negligible_bytes && (context->max_memory == 0 || bytes <= context->max_memory);
}

size_t memory_holds(const Context *context, size_t wanted, double item_bytes) {
    return memory_is_negligible(context, 2 * (double)wanted * item_bytes)
               ? wanted
               : (size_t)fmin((double)wanted, memory_available(context) / (2 * item_bytes));
}

Status meter_charge(Context *context, double operations) {
    Meter *meter = context->meter;
    if (meter && (meter->spent += operations) > meter->limit) {
        return FAIL(context, HBEM_CANCELLED, "the budget of work is spent");
    }
    return HBEM_OK;
}

static void give_back_freed_memory(void) {
#ifdef __GLIBC__
    (void)malloc_trim(0);
#endif
}

static Status require(Context *context, double bytes, bool is_whole, const char *what,
                      const char *advice) {
    const Room limit = memory_room(context);
    if (bytes > crowded_share * limit.bytes) {
        give_back_freed_memory();
    }
    if (bytes <= limit.bytes) {
        return HBEM_OK;
    }
    Context unlimited = *context;
    unlimited.max_memory = 0;
    const bool could_fit = bytes <= memory_available(&unlimited);
    const Amount needed = memory_amount(bytes);
    const Amount available = memory_amount(limit.bytes);
    const bool is_bound = !is_whole || strcmp(needed.text, available.text) == 0;
    return FAIL(context, HBEM_OUT_OF_MEMORY,
                "%s needs %s%s of memory%s, but %s is available (%s); %s%s%s", what,
                is_bound ? "more than " : "", needed.text, is_whole ? "" : ", perhaps much more",
                available.text, limit.source, advice, could_fit ? ", or raise " : "",
                could_fit ? term(context, TERM_MAX_MEMORY) : "");
}

Status memory_require(Context *context, double bytes, const char *what, const char *advice) {
    return require(context, bytes, true, what, advice);
}

Status memory_require_so_far(Context *context, double bytes, const char *what, const char *advice) {
    return require(context, bytes, false, what, advice);
}
