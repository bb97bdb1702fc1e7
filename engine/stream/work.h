/* Work is the engine's clock. It is counted from what a search has done, by a model, and never
 * measured, so every machine makes the same choices. Its unit is one product in a batch of 16-bit
 * lanes. A "second" of work is about what one core does in a second. */
#ifndef BCHMIN_STREAM_WORK_H
#define BCHMIN_STREAM_WORK_H

#include "engine/util/integers.h"

#define WORK_A_SECOND 2e9
#define SECONDS(count) ((uint64_t)((count)*WORK_A_SECOND))

/* More words or candidates than this would keep a cluster busy for weeks. */
#define FINISH_LIMIT 1e15

/* An estimate as a count of at least 1. It keeps only the precision of a float, so that a last bit
 * of difference between two maths libraries changes no choice. */
static inline uint64_t as_work(double cost) {
    return cost < 0x1p62 ? (uint64_t)(float)cost + 1 : COUNT_LIMIT;
}

#endif
