/* From a goal to the sources that meet it, for one weight.
 *
 * A plan has one or both of two stages. In the first, one method's classes are written as they
 * come; that is the fast path, and keeps no table of words. In the second, a relay of methods feeds
 * a pool or a shortener. A shard whose pool or shortener runs dry goes on with the other shards'
 * surplus. The planner chooses by the methods' offers, and names none of them. */
#ifndef BCHMIN_PLANNER_PLAN_H
#define BCHMIN_PLANNER_PLAN_H

#include "ranking.h"

#include "engine/stream/cursor.h"
#include "engine/stream/relay.h"

/* Its sources point into it, so it must not be moved once it is open. */
typedef struct plan {
    goal goal;
    bid direct;           /* of the first stage; its method is NULL if there is none */
    relay relay;          /* of the second; it has no legs if there is none */
    ranking bids;         /* of those legs */
    territory *territory; /* NULL unless the shards share by claims */
    cursor cursor;
    /* This run's words, by their numbers in the stream. `end` may be COUNT_LIMIT. */
    uint64_t begin, end;
    bool falls_short; /* the stream is known to have fewer words than were asked for */
    /* The words of all shards together, if the stream does not show that by its end; else 0. */
    uint64_t total;
    struct plan *other_shard; /* whose search is being repeated; see surplus.h */
    bool is_repeat;           /* this plan is such a one */
} plan;

/* Does no searching. `p` must be zeroed or closed. Close it even after a failure. */
bchmin_status plan_open(plan *p, const goal *g, bchmin_error *error);
void plan_close(plan *p);

/* Exact once the plan has run dry, and until then a lower bound. */
uint64_t plan_words_of_all_shards(const plan *p);

/* Whether only a limit on time or memory can keep it from its words. */
bool plan_is_certain(const plan *p);

/* The name of the method that goes first, and of the one that gave the latest words. */
const char *plan_first_method(const plan *p);
const char *plan_method(const plan *p);

/* Whether the family is known to hold every word that the request is about. If `count` is not NULL,
 * it gets the evidence. */
bool family_has_every_word(const request *r, bchmin_count *count);

#endif
