/* What Linux says in /proc and /sys. `root` goes before every path: "" for this machine. */
#ifndef HBEM_CORE_MACHINE_SYSTEM_FILES_H
#define HBEM_CORE_MACHINE_SYSTEM_FILES_H

/* The count after the key, in the first line of the file that starts with it. */
double read_count(const char *folder, const char *name, const char *key, double otherwise);

/* What our control group and those above it allow, in version 1 or 2; INFINITY for no limit. */
double cgroup_memory_room(const char *root);
double cgroup_cores(const char *root);

#endif
