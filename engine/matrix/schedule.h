/* The searches that together find every orbit of one weight, but for a small chance.
 *
 * Rounds on the whole code find an orbit in proportion to its size, so they can miss a word with a
 * large stabiliser. But such a word is fixed by a map of prime order, and so has an image in one of
 * a few folds. docs/searches.md lists the cases. Each gets the cheapest search that covers it.
 */
#ifndef BCHMIN_MATRIX_SCHEDULE_H
#define BCHMIN_MATRIX_SCHEDULE_H

#include "stern.h"

/* The whole code, a translation, four primes of 2^m - 1, and five divisors of m, with room over. */
enum { MAX_SEARCHES = 16 };

typedef struct {
    group group;
    stern_search stern;
    double round_work; /* with that of its finds */
    uint64_t rounds, rounds_a_job, first_job;
} scheduled_search;

typedef struct {
    size_t searches;
    scheduled_search search[MAX_SEARCHES]; /* the whole code's first */
    uint64_t seed, jobs;
    double work;      /* INFINITY if some case has no search */
    double hits;      /* how often any orbit is expected to come, at least */
    double free_hits; /* how often one without symmetry is */
} schedule;

/* For the extended words of a request. A guess takes microseconds, and is INFINITY past the limits
 * of group.h and fold.h. Making the schedule requires a finite guess. It returns false without
 * memory, and needs schedule_free even so. */
double guess_schedule_work(const request *r);
bool schedule_init(schedule *s, const request *r);
void schedule_free(schedule *s);

/* If syndromes were random: how many orbits there would be. */
double expected_orbits(const request *r);

/* For a job with its number. The second returns false without memory. */
uint64_t scheduled_work(const schedule *s, uint64_t number);
bool run_scheduled_job(const schedule *s, job *j);

#endif
