/* The options, once parsed. A number that was not set is 0. No lower layer sees them. */
#ifndef BCHMIN_API_OPTIONS_H
#define BCHMIN_API_OPTIONS_H

#include "engine/code/code.h"
#include "engine/planner/goal.h"
#include "engine/word/encode.h"

/* The customary level of an interval, for studies and for sampled counts. */
#define DEFAULT_CONFIDENCE 0.95

typedef enum {
    KIND_NONE,
    KIND_UNDETECTED,
    KIND_MISCORRECT,
    KIND_ZERO_SYNDROMES,
    KIND_OUTSIDE,
    KIND_CORRECTABLE,
    KIND_NO_SPLIT,
    KIND_PHANTOM,
    KIND_TOO_LONG,
    KIND_DETECTED,
    KIND_RANDOM,
    KIND_ALL,
    KINDS = KIND_ALL
} kind;

enum { DIRECTION_UP = 1, DIRECTION_DOWN };
enum { ANSWER_YES = 1, ANSWER_NO };

extern const char *const translates_names[], *const kind_names[];

struct bchmin_options {
    code_spec code;
    uint64_t n, skip, seed, threads, memory, trials, zeros;
    uint64_t all, orbits, lightest, no_repeats, exhaustive, distinct, estimate;
    uint64_t format, values, translates, touch, kind, low_first;
    double time_limit, miss, confidence, precision;
    shard shard, rank;
    const method *method; /* NULL for auto */

    /* For tasks alone. */
    bool unlabelled; /* see layout; it is set only to go on with an old file */
    const char *input_format;
    uint64_t input_values, header, index;
    uint64_t one_based, reversed, any_weight, generator, resume, swap_bits;
    uint64_t direction, steps, keep_subspaces;
    bchmin_conversion subspace;
    uint64_t fields; /* bit m - 1 stands for m */
};

/* For an identity: a million times its logarithm to base 10, which has no locale's decimal point.
 */
long long probability_as_digits(double probability);

/* These fill in the defaults. */
unsigned options_threads(const bchmin_options *options);
uint64_t options_memory(const bchmin_options *options);
shard options_shard(const bchmin_options *options);
shard options_rank(const bchmin_options *options);
layout options_layout(const bchmin_options *options);

/* The rank's part of the shard, as a shard of its own: K R + r of N R. It lies inside shard K of N
 * wherever work is split by ranges or by hashes. */
bchmin_status options_finest_shard(const bchmin_options *options, shard *part, bchmin_error *error);

/* The goal of a search for the code's own words. */
bchmin_status options_goal(const bchmin_options *options, const bchmin_code *code, goal *g,
                           bchmin_error *error);

#endif
