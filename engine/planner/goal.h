/* What the user asked for, with every default filled in. */
#ifndef BCHMIN_PLANNER_GOAL_H
#define BCHMIN_PLANNER_GOAL_H

#include "engine/methods/method.h"

/* Which other weights will do, if no word of the request's own is found. */
typedef enum {
    NO_OTHER_WEIGHT,
    HEAVIER_WORDS, /* of the same code, after a bounded search at each lighter weight */
    TRUE_MINIMUM,  /* the same, after a whole one */
    /* For patterns whose first syndromes vanish. The words are those of the code whose distance
     * is their weight. */
    HEAVIER_CODES,
    LIGHTER_CODES
} other_weights;

typedef struct {
    request request;     /* in which `wanted` counts words */
    const method *named; /* NULL for auto */
    translates translates;
    other_weights others;
    uint64_t heaviest;   /* of those other weights */
    bool compact;        /* the words are needed as descriptions */
    double time_limit;   /* 0 for none */
    uint64_t patience;   /* the work without a word after which to give up; 0 for the usual rule */
    uint64_t afterwards; /* the most work after the first word; 0 for no limit */
    shard rank;          /* a range of the shard's words */
} goal;

/* Whether a method's classes cannot be written as they come, even if they are all different. */
static inline bool needs_relay(const request *r) {
    return r->place.length || r->one_of_each_orbit;
}

static inline bool is_divided(const goal *g) {
    return g->request.shard.count > 1 || g->rank.count > 1;
}

/* The goal of the one run that all shards and ranks together stand for. */
static inline goal undivided_goal(const goal *g) {
    goal whole = *g;
    whole.request.shard = whole.rank = UNSHARDED;
    return whole;
}

/* The same goal for words of this weight, in the code of this designed distance. */
static inline goal goal_for_words(const goal *g, uint64_t distance, uint64_t weight) {
    goal other = *g;
    request *r = &other.request;
    r->distance = distance;
    r->word = shape_of(r->code->field.m, weight);
    const bool extended = distance % 2 == 0 && !(r->code->even && r->place.length);
    r->place.zero = extended ? ZERO_EITHER : weight % 2 ? ZERO_ALWAYS : ZERO_NEVER;
    return other;
}

#endif
