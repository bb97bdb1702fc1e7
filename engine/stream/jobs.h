/* The source for a search that is a sequence of independent jobs. Each job finds some extended
 * words, or none. The jobs run on all threads, and their words come out in the order of the jobs.
 * A class may come many times, so the words need a pool or a shortener before they are written. */
#ifndef BCHMIN_STREAM_JOBS_H
#define BCHMIN_STREAM_JOBS_H

#include "source.h"

typedef struct {
    /* Set by `next`. The first two mean whatever the search likes. */
    size_t kind;
    uint64_t number;
    uint64_t work; /* `run` may add to it */
    /* Set before `run`: its thread's own memory, which lasts from job to job. */
    buffer *space;
    /* Set by `run`. */
    tally tally;
    size_t words, capacity;
    uint64_t *found;
} job;

typedef struct {
    /* Describes the next job, whatever the earlier ones found. Returns false if none is left. */
    bool (*next)(void *search, job *j);
    /* Runs on any thread, with that thread's number. Returns false without memory. */
    bool (*run)(void *search, job *j, unsigned thread);
    void (*release)(void *search);
} job_steps;

/* Room for one more word of a job, or NULL without memory. To keep the word, add 1 to j->words. */
uint64_t *job_room(job *j, size_t weight);

/* For a caller that numbers the jobs itself: the work of the source's first job, and a run of any
 * job of that kind, on any thread. The second returns false without memory. */
uint64_t work_of_first_job(source *s);
bool run_job_of(source *s, job *j, unsigned thread);

/* Opens the source, with a zeroed block of `bytes` in *search for the caller to fill in. The
 * request must be for extended words. */
bchmin_status jobs_open(const job_steps *steps, size_t bytes, const request *r, void **search,
                        source **s, bchmin_error *error);

#endif
