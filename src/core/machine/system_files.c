#include "core/machine/system_files.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LINE_CAPACITY = 1024 };

/* Version 1 writes "no limit" as a count near 2^63, or as -1. */
static const double NO_LIMIT = 0x1p60;

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, name) < PATH_MAX ? fopen(path, "re") : NULL;
}

/* The rest of the first line that starts with the key; empty if there is none. */
static void read_after(const char *folder, const char *name, const char *key, char *rest) {
    rest[0] = '\0';
    FILE *file = open_in(folder, name);
    if (!file) {
        return;
    }
    char line[LINE_CAPACITY];
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, key, strlen(key)) == 0) {
            (void)snprintf(rest, LINE_CAPACITY, "%s", line + strlen(key));
            break;
        }
    }
    (void)fclose(file);
}

static double count_in(const char *text, double otherwise) {
    char *end = NULL;
    const double count = (double)strtoull(text, &end, 10);
    return end == text || count >= NO_LIMIT ? otherwise : count;
}

double read_count(const char *folder, const char *name, const char *key, double otherwise) {
    char text[LINE_CAPACITY];
    read_after(folder, name, key, text);
    return count_in(text, otherwise);
}

static bool list_holds(char *list, const char *name) {
    while (list) {
        if (strcmp(strsep(&list, ","), name) == 0) {
            return true;
        }
    }
    return false;
}

/* The lines are NUMBER:CONTROLLERS:GROUP. Version 2 names no controller. */
static void find_group(const char *root, const char *controller, char *group) {
    group[0] = '\0';
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file) {
        return;
    }
    char line[LINE_CAPACITY];
    while (fgets(line, sizeof line, file)) {
        char *rest = line;
        (void)strsep(&rest, ":");
        if (list_holds(strsep(&rest, ":"), controller) && rest) {
            (void)snprintf(group, LINE_CAPACITY, "%.*s", (int)strcspn(rest, "\n"), rest);
            break;
        }
    }
    (void)fclose(file);
}

/* A limit on any group above ours binds too. */
static double least_over_groups(const char *root, const char *controller,
                                double (*limit_of)(const char *folder)) {
    char group[LINE_CAPACITY];
    find_group(root, controller, group);
    double least = INFINITY;
    for (;;) {
        char folder[2 * LINE_CAPACITY];
        (void)snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, controller, group);
        least = fmin(least, limit_of(folder));
        char *slash = strrchr(group, '/');
        if (!slash) {
            return least;
        }
        *slash = '\0';
    }
}

/* The page cache can be reclaimed, so does not count as used. */
static double room_under(double limit, const char *folder, const char *used_key) {
    return isinf(limit) ? limit : limit - read_count(folder, "memory.stat", used_key, 0);
}

/* Above memory.high a process is not killed, but is slowed almost to a halt. */
static double memory_room_2(const char *folder) {
    return room_under(fmin(read_count(folder, "memory.max", "", INFINITY),
                           read_count(folder, "memory.high", "", INFINITY)),
                      folder, "anon ");
}

static double memory_room_1(const char *folder) {
    return room_under(read_count(folder, "memory.limit_in_bytes", "", INFINITY), folder,
                      "total_rss ");
}

double cgroup_memory_room(const char *root) {
    return fmin(least_over_groups(root, "", memory_room_2),
                least_over_groups(root, "memory", memory_room_1));
}

/* "QUOTA PERIOD": so many microseconds of processor time in each period. */
static double cores_2(const char *folder) {
    char text[LINE_CAPACITY];
    read_after(folder, "cpu.max", "", text);
    return count_in(text, INFINITY) / count_in(text + strcspn(text, " "), 0);
}

static double cores_1(const char *folder) {
    return read_count(folder, "cpu.cfs_quota_us", "", INFINITY) /
           read_count(folder, "cpu.cfs_period_us", "", 0);
}

double cgroup_cores(const char *root) {
    return fmin(least_over_groups(root, "", cores_2), least_over_groups(root, "cpu", cores_1));
}
