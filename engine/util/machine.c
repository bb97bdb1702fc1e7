#include "machine.h"

#include "bchmin.h"
#include "cgroup.h"
#include "integers.h"

#include <omp.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* Reading them takes longer than making a word, so that happens once. */
static cgroup_limits limits;

static void read_limits(void) {
    limits = read_cgroup_limits("");
}

static cgroup_limits group_limits(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, read_limits);
    return limits;
}

/* OpenMP knows which cores the process may use, but not how much of their time. */
unsigned default_threads(void) {
    const uint64_t quota = getenv("OMP_NUM_THREADS") ? UINT64_MAX : group_limits().cores;
    return (unsigned)min_u64(min_u64((uint64_t)omp_get_max_threads(), quota), MAX_THREADS);
}

uint64_t default_memory(void) {
    uint64_t bytes = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    struct rlimit address_space;
    if (!getrlimit(RLIMIT_AS, &address_space))
        bytes = min_u64(bytes, address_space.rlim_cur);
    return min_u64(bytes, group_limits().memory) / 2;
}

void bchmin_before_fork(void) {
    omp_pause_resource_all(omp_pause_soft);
}
