/* The options, once parsed. A number that was not set is 0, unless it says otherwise. */
#ifndef BCHMIN_ENGINE_OPTIONS_H
#define BCHMIN_ENGINE_OPTIONS_H

#include "engine/code/catalog.h"
#include "engine/util/error.h"
#include "engine/util/machine.h"
#include "engine/util/memory.h"
#include "engine/util/parse.h"
#include "kernels/batch.h"

enum { MAX_SHARDS = 1 << 20 };

typedef enum { FORMAT_RAW, FORMAT_NPY, FORMAT_HEX, FORMAT_LOG, FORMAT_BITS, FORMAT_COMPACT } format;
typedef enum { TRANSLATES_DEFAULT, TRANSLATES_ONE, TRANSLATES_ALL } translates;
typedef enum { TOUCH_NONE, TOUCH_FIRST, TOUCH_LAST, TOUCH_PARITY } touch;
typedef enum {
    KIND_NONE,
    KIND_UNDETECTED,
    KIND_MISCORRECT,
    KIND_ZERO_SYNDROMES,
    KIND_OUTSIDE
} kind;

extern const char *const format_names[], *const translates_names[], *const kind_names[];

struct bchmin_options {
    uint64_t m, d, i, length, weight;
    uint64_t t_plus_one, s_plus_one; /* 0 is a valid t and a valid s */
    uint64_t n, skip, seed, threads, memory, trials, zeros;
    uint64_t all, lightest, no_repeats, exhaustive, distinct;
    uint64_t format, translates, touch, kind, low_first;
    double time_limit;
    shard shard;
    polynomial_readings poly;
    const preset *preset;
    const struct method *method; /* NULL for auto */
    const ff_backend *kernel;
};

/* These fill in the defaults: all cores, half the machine's memory, and shard 0 of 1. */
unsigned options_threads(const bchmin_options *options);
uint64_t options_memory(const bchmin_options *options);
shard options_shard(const bchmin_options *options);

#endif
