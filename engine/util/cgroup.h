/* The limits that Slurm, containers and systemd set through Linux's control groups. */
#ifndef BCHMIN_UTIL_CGROUP_H
#define BCHMIN_UTIL_CGROUP_H

#include <stdint.h>

/* UINT64_MAX where there is no limit. */
typedef struct {
    uint64_t memory; /* in bytes */
    uint64_t cores;  /* the quota of processor time, rounded up to whole cores */
} cgroup_limits;

/* The tightest limits of this process's groups and their ancestors, in version 1 or 2 of the
 * interface. `root` goes before every path; it is "" except in tests. */
cgroup_limits read_cgroup_limits(const char *root);

#endif
