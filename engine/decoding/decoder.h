/* A bounded-distance decoder, which decides what a right one does with a pattern.
 *
 * The syndrome S_e is the sum of x^(e j) over the errors' positions j. Since S_2e = S_e^2, only the
 * odd ones are held, and step k of Berlekamp and Massey's algorithm takes in S_(2k-1). The locator
 * that it finds is held as a monic polynomial, whose roots are the x^j.
 *
 * All of this needs the code's logarithms, and t <= MAX_DECODED_T. */
#ifndef BCHMIN_DECODING_DECODER_H
#define BCHMIN_DECODING_DECODER_H

#include "engine/code/code.h"
#include "engine/field/single.h"
#include "pattern.h"

_Static_assert((int)MAX_DECODED_T <= (int)MAX_ROOT_DEGREE, "a locator must fit a `single`");

typedef struct {
    uint64_t odd[MAX_DECODED_T]; /* S_1, S_3, ... */
    uint64_t parity;             /* of the number of errors, with the extension bit */
} syndromes;

void syndromes_of(const bchmin_code *code, const pattern *errors, size_t steps, syndromes *s);

void add_error(const bchmin_code *code, uint64_t position, size_t steps, syndromes *s);

/* Those of the locator's roots, in whatever field they lie. */
void syndromes_of_locator(const ff_field *f, const single *locator, size_t steps, syndromes *s);

typedef struct {
    bool has[MAX_DECODED_T]; /* [k - 1] is for step k */
} step_set;

/* Returns the steps whose discrepancy was zero. */
step_set find_locator(const ff_field *f, const syndromes *s, size_t steps, single *locator);

/* Every outcome but the first makes a right decoder fail. */
typedef enum {
    DECODES,
    TOO_LONG,     /* the locator's degree is above t */
    NO_SPLIT,     /* it has fewer roots than its degree */
    PHANTOM,      /* some root is in the removed part of a shortened code */
    WRONG_PARITY, /* the roots are good, but the parity shows one error too many */
    OUTCOMES
} outcome;

typedef struct {
    outcome outcome;
    single locator;
    step_set zero_steps;
    /* The ascending positions of the roots, unless it is TOO_LONG or NO_SPLIT. If it DECODES, these
     * are the flips, and may end with the extension bit. */
    size_t count;
    uint64_t position[MAX_DECODED_T];
} decoding;

void decode(const bchmin_code *code, const pattern *errors, decoding *result);

static inline size_t locator_degree(const decoding *d) {
    return d->locator.size - 1;
}

/* The degrees of the locator's factors. None are given for a degree above MAX_ROOT_DEGREE. */
size_t locator_shape(const ff_field *f, const decoding *d, uint64_t degrees[MAX_ROOT_DEGREE]);

#endif
