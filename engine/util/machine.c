#include "machine.h"

#include "integers.h"

#include <omp.h>
#include <time.h>
#include <unistd.h>

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

unsigned default_threads(void) {
    return (unsigned)min_u64((uint64_t)omp_get_max_threads(), MAX_THREADS);
}

uint64_t default_memory(void) {
    return (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE) / 2;
}
