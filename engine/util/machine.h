/* The clock, and how much of this machine a run may use. */
#ifndef BCHMIN_UTIL_MACHINE_H
#define BCHMIN_UTIL_MACHINE_H

#include <stdint.h>

enum { MAX_THREADS = 1024 };

double seconds_now(void);

/* What a run uses unless it is told otherwise: all the cores and half the memory that this
 * process is allowed. */
unsigned default_threads(void);
uint64_t default_memory(void);

#endif
