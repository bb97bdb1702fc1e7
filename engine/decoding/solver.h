/* From syndromes to the one pattern among the check bits that has them.
 *
 * The syndromes of the check bits are independent, and span those of every pattern. So this is one
 * system of equations over GF(2), which is brought to echelon form once. In a code of even distance
 * the parity is one more equation, and an extension bit one more unknown. */
#ifndef BCHMIN_DECODING_SOLVER_H
#define BCHMIN_DECODING_SOLVER_H

#include "decoder.h"

typedef struct {
    const bchmin_code *code;
    size_t t, unknowns;
    /* A row is a limb for each syndrome, one for the parity, and a bit for each unknown. */
    size_t limbs;
    uint64_t *rows;
    const uint64_t **by_pivot; /* the row whose first 1 is bit b of syndrome k is at k m + b */
    uint64_t *generator;       /* in limbs */
} solver;

/* Returns false without memory. Free it even then. */
bool solver_init(solver *s, const bchmin_code *code);
void solver_free(solver *s);

/* Returns false if no pattern has them, which can be where there are fewer than m t check bits. */
bool solve(const solver *s, const syndromes *wanted, pattern *errors);

/* Adds the syndromes of a random word of the code that corrects `weaker` errors. */
void add_weaker_word(const solver *s, size_t weaker, syndromes *sum, uint64_t *random);

/* Adds the codeword X^shift g, where the shift is below the code's dimension. */
void add_generator(const solver *s, uint64_t shift, pattern *errors);

#endif
