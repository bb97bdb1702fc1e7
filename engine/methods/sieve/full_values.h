/* The list that a job sieves: the full values of its inner map. */
#ifndef BCHMIN_METHODS_SIEVE_FULL_VALUES_H
#define BCHMIN_METHODS_SIEVE_FULL_VALUES_H

#include "sieve.h"

typedef struct {
    const request *request;
    const ff_field *f;
    const sieve_plan *plan;
    job *job;
    uint64_t random;
    bool out_of_memory;
    const uint64_t *marks; /* 0, and the preimages of the plan's marked roots */

    echelon subspace; /* that the inner map is applied to */
    size_t domain_size;
    void *domain, *values; /* its points, and their images */
    uint64_t double_root;  /* of TWO_BRANCHES, besides 0 */
    size_t count;
    void *point; /* the full values, with the roots first */

    uint8_t *counters;
    uint32_t *frequent;
    /* Lane k of a divided difference is for point k. */
    void *on_fixed;  /* on the fixed roots */
    void *with_root; /* on those and one more, for each root of the pool */
    void *zeros;
    void *spare; /* four times the domain, and the slack of an inversion */
} sieve;

/* Takes the arrays from the job's space, once the first five members are set. Returns false without
 * memory. */
bool sieve_lay_out(sieve *s);

/* Draws the map and its domain. The list stays empty if no map was found. */
void list_full_values(sieve *s);

void swap_points(const sieve *s, size_t a, size_t b);

/* Fills the places from `first` up to `end` at random, from those before `among`. */
void shuffle_points(sieve *s, size_t first, size_t end, size_t among);

/* Appends from[k] for each of n lanes in which a + b has this value. Overwrites s->spare. */
uint64_t *append_matches(const sieve *s, const void *a, const void *b, uint64_t value,
                         const void *from, size_t n, uint64_t *out);

/* Writes the preimage of 0 and of some values of the list, without the double roots. Returns how
 * many points that is. The preimage of 0 comes first, and the others in their order. */
size_t take_preimage(const sieve *s, const uint64_t *outer, size_t points, uint64_t *word);

#endif
