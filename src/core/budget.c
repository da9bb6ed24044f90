#include "core/budget.h"

#include "core/machine/system_files.h"
#include "core/terms.h"

#include <math.h>
#include <unistd.h>

Room memory_room(const Context *context) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double sharers = context->sharers > 1 ? context->sharers : 1;
    const Room limits[] = {
        {1024 * read_count("/proc", "meminfo", "MemAvailable:", physical / 1024) / sharers,
         "free memory"},
        {context->max_memory > 0 ? context->max_memory : INFINITY, term(context, TERM_MAX_MEMORY)},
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

Status memory_require(Context *context, double bytes, const char *what, const char *advice) {
    const Room limit = memory_room(context);
    if (bytes <= limit.bytes) {
        return HBEM_OK;
    }
    const int large = bytes >= 1e9;
    const int ample = limit.bytes >= 1e9;
    return FAIL(context, HBEM_OUT_OF_MEMORY,
                "%s needs %.3g %s of memory, but %.3g %s is available (%s); %s", what,
                bytes / (large ? 1e9 : 1e6), large ? "GB" : "MB", limit.bytes / (ample ? 1e9 : 1e6),
                ample ? "GB" : "MB", limit.source, advice);
}
