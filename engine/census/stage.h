/* A stage counts the words of one weight, in the cheapest of three ways: by an exhaustive search,
 * by the random searches of schedule.h, or for an estimate by sampling. The last two are numbered
 * jobs, of which a shard takes a range. */
#ifndef BCHMIN_CENSUS_STAGE_H
#define BCHMIN_CENSUS_STAGE_H

#include "inventory.h"

#include "engine/matrix/schedule.h"
#include "engine/planner/plan.h"

typedef enum { NO_WAY, BY_PROOF, BY_SCHEDULE, BY_SAMPLING } way;

enum { BATCH_JOBS = 1024 };

/* What the jobs so far have seen. These add up over shards. */
typedef struct {
    uint64_t jobs, trials;
    /* A schedule's finds of orbits without symmetry; a sample's words; or the words that a proof
     * has listed in a shortened code. */
    uint64_t finds;
    uint64_t squares; /* of each job's words, for a sample */
} progress;

/* It must not be moved once it is open. */
typedef struct {
    request request; /* for the code's own words */
    way way;
    bool in_place; /* a proof that lists the words of a shortened code, and keeps no orbits */
    double work;   /* of all shards; of each, for a proof */
    double expected_orbits;

    uint64_t jobs, stride; /* job i of a range is number i * stride, modulo jobs */
    uint64_t begin, end;   /* this shard's range */
    progress done;
    inventory inventory;

    plan *proof;
    schedule schedule;
    source *sampler;
    double log2_chance; /* that a trial of the sampler finds a given word */

    job batch[BATCH_JOBS];
    buffer keys[BATCH_JOBS], *spaces;
} stage;

/* How a sample is sized. Its interval should be within `precision` of the total. Unless it is
 * `patient`, it settles for less where that would take long. */
typedef struct {
    double precision;
    bool patient;
} sample_size;

/* Chooses the way, and searches nothing. `sample` is NULL for a count. `s` must be zeroed or
 * closed. Close it even after a failure. */
bchmin_status stage_open(stage *s, const request *r, const sample_size *sample,
                         bchmin_error *error);
void stage_close(stage *s);

/* The jobs of any shard. */
uint64_t stage_share(const stage *s, shard part);

bool stage_is_finished(const stage *s);

/* Works for a fraction of a second. Requires a way. */
bchmin_status stage_step(stage *s, bchmin_error *error);

/* Adds the orbit of a word that a user's file holds. BCHMIN_BAD_REQUEST if it is no word. */
bchmin_status stage_adopt(stage *s, const uint64_t *word, bchmin_error *error);

#endif
