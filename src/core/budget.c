#include "core/budget.h"

#include "core/terms.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

typedef struct {
    double bytes;
    const char *source;
} Limit;

enum { LINE_CAPACITY = 1024 };

/* The rest of a file's first line that holds the key; empty if there is none. */
static void read_after(const char *path, const char *key, char *rest) {
    rest[0] = '\0';
    FILE *file = fopen(path, "re");
    if (!file) {
        return;
    }
    char line[LINE_CAPACITY];
    while (fgets(line, sizeof line, file)) {
        const char *found = strstr(line, key);
        if (found) {
            found += strlen(key);
            (void)snprintf(rest, LINE_CAPACITY, "%.*s", (int)strcspn(found, "\n"), found);
            break;
        }
    }
    (void)fclose(file);
}

static double read_count(const char *folder, const char *name, const char *key, double otherwise) {
    char path[2 * LINE_CAPACITY];
    char text[LINE_CAPACITY];
    (void)snprintf(path, sizeof path, "%s/%s", folder, name);
    read_after(path, key, text);
    char *end = NULL;
    const unsigned long long count = strtoull(text, &end, 10);
    return end == text ? otherwise : (double)count;
}

/* A limit on any group above ours binds too. The page cache can be reclaimed, so does not count. */
static double cgroup_room(const char *mount, const char *controller, const char *limit_file,
                          const char *used_key) {
    char group[LINE_CAPACITY];
    read_after("/proc/self/cgroup", controller, group);
    double room = INFINITY;
    for (;;) {
        char folder[LINE_CAPACITY + 64];
        (void)snprintf(folder, sizeof folder, "%s%s", mount, group);
        const double limit = read_count(folder, limit_file, "", INFINITY);
        if (limit < 0x1p60) {
            room = fmin(room, limit - read_count(folder, "memory.stat", used_key, 0));
        }
        char *slash = strrchr(group, '/');
        if (!slash) {
            return room;
        }
        *slash = '\0';
    }
}

static double address_space_room(void) {
    struct rlimit limit;
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return INFINITY;
    }
    return (double)limit.rlim_cur - 1024 * read_count("/proc/self", "status", "VmSize:", 0);
}

static Limit least_limit(const Context *context) {
    const double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    const double sharers = context->sharers > 1 ? context->sharers : 1;
    const Limit limits[] = {
        {1024 * read_count("/proc", "meminfo", "MemAvailable:", physical / 1024) / sharers,
         "free memory"},
        {context->max_memory > 0 ? context->max_memory : INFINITY, term(context, TERM_MAX_MEMORY)},
        {address_space_room(), "the address-space limit"},
        {cgroup_room("/sys/fs/cgroup", "0::", "memory.max", "anon ") / sharers,
         "the cgroup's limit"},
        {cgroup_room("/sys/fs/cgroup/memory", ":memory:", "memory.limit_in_bytes", "total_rss ") /
             sharers,
         "the cgroup's limit"}};
    Limit least = limits[0];
    for (size_t i = 1; i < sizeof limits / sizeof *limits; i++) {
        if (limits[i].bytes < least.bytes) {
            least = limits[i];
        }
    }
    least.bytes = fmax(least.bytes, 0);
    return least;
}

double memory_available(const Context *context) {
    return least_limit(context).bytes;
}

Status memory_require(Context *context, double bytes, const char *what, const char *advice) {
    const Limit limit = least_limit(context);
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
