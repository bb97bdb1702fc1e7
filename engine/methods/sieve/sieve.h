/* The pencil sieve, and composition.
 *
 * An extended word of weight 2u + 2 through 0 is the roots of X (X g(X)^2 + 1), with g of degree u.
 * So g(x) = x^(-1/2) at each of its other points. Fix u of those. The g's through them form a
 * pencil, and any further point x picks one member, by the u-th divided difference of x^(-1/2) on
 * the fixed points and x. A member that is picked u + 1 times is a word. So one pass over the field
 * tests 2^m polynomials, with a counter for each point.
 *
 * The maps X g(X)^2 are closed under composition. Take an inner one of odd degree e, and call a
 * value full if it has e preimages. The preimage of a word of full values is a word e times as
 * heavy, so a sieve over the full values needs a far smaller u. If the preimages lie in a subspace,
 * up-conversion then doubles the word for each dimension that the subspace lacks. */
#ifndef BCHMIN_METHODS_SIEVE_H
#define BCHMIN_METHODS_SIEVE_H

#include "engine/stream/jobs.h"
#include "engine/stream/territory.h"

/* A pass has a counter of one byte for each element of the field. */
enum { MAX_SIEVE_M = 20, MAX_SIEVE_DEGREE = 254, MAX_NEAR_POSITIONS = 512 };

/* A job lists at most so many words. Listing one costs more than finding it where they are many. */
enum { MAX_SIEVED_WORDS = 256 };

typedef enum {
    NO_MAP,  /* X */
    POWER,   /* X^e, where e divides 2^m - 1 */
    DICKSON, /* y + 1/y -> y^e + 1/y^e, where e divides 2^m - 1 or 2^m + 1; X^3 + X for e = 3 */
    QUINTIC, /* X (X^2 + X + b)^2, with a random b for each job */
    SEPTIC,  /* X^7 + X^3 + b X, likewise */
    /* A random quintic with a double root over each of two values, 0 and c. A double root drops out
     * of the preimage, so an outer word through both values gives as light a word as the others do.
     * There are 2^m / 72 times as many of these maps. */
    TWO_BRANCHES
} inner_map;

/* A job makes the list of full values, and then sieves it `sweeps` times. A sweep shuffles the list
 * and fixes its first points. It then makes a pass for each way to take the other `loose` of the u
 * from the next `pool` points, so that the passes share all their products. */
typedef struct {
    inner_map map;
    unsigned e, lifts, u;
    unsigned loose, pool, sweeps;
    const territory *steered_by; /* NULL unless the jobs keep to a shard's claims */
    unsigned marked;             /* the first so many roots are given by its marks */
    unsigned near;              /* if not 0, all those roots come from so many positions in a row */
    double job_work, job_words; /* the second is how many a job is expected to find */
    double word_work;           /* of listing one */
    double log2_chance;         /* that a job finds a given word, for the plain sieve */
    double orbits;              /* that all jobs together can find */
    double cost, supply;        /* as in an offer */
} sieve_plan;

enum { MAX_SIEVE_PLANS = 4 };

/* The plain sieve, or the cheapest compositions in order. Returns how many plans there are. */
size_t sieve_plans(const request *r, bool composed, sieve_plan *plans);

/* Whether each job draws an inner map of its own. */
static inline bool has_random_map(const sieve_plan *plan) {
    return plan->map >= QUINTIC;
}

/* Completes a plan whose map, e, lifts, u and marked roots are set. */
sieve_plan price_sieve_plan(sieve_plan p, const request *r);

/* A plan's `orbits` count an inner word once. This counts it for each subspace that it lies in. */
double orbits_of_all_subspaces(const sieve_plan *p, unsigned m);

/* The model of one claim, for a plan with marked roots of which all claims share the first few. */
claim_model model_of_marked_roots(const sieve_plan *plan, unsigned m, unsigned shared);

/* The work of making a plan's list, and of finding the preimage of one value in it. */
double cost_of_list(const sieve_plan *p, unsigned m);
double cost_of_preimage(const sieve_plan *p, unsigned m);

/* Opens a search with this one plan. */
bchmin_status open_sieve_plan(const request *r, const sieve_plan *plan, source **s,
                              bchmin_error *error);

/* The `divide` of method.h for one plan: with a fixed map, and with a random one. */
bool divide_by_roots(division *d, const sieve_plan *plan);
bool divide_by_maps(division *d, const sieve_plan *plan);

/* Draws the b of a random map that this shard claims. */
uint64_t draw_claimed_map(const territory *t, uint64_t *random);

/* Runs one job. Returns false without memory. */
bool sieve_job(const request *r, const sieve_plan *plan, uint64_t seed, job *j);

#endif
