/* A textbook decoder: syndromes by table, Massey's algorithm with all 2t steps, and a search of the
 * whole field for roots. It shares no code with the library. Faults can be planted in it. */
#ifndef BCHMIN_TESTS_REFERENCE_DECODER_H
#define BCHMIN_TESTS_REFERENCE_DECODER_H

#include "reference.h"

enum { REF_MAX_T = 256 };

typedef enum {
    NO_FAULT,
    ACCEPTS_REMOVED_ROOTS,   /* once in Linux's OMAP ELM driver, and in aicodix/code */
    ACCEPTS_FIRST_REMOVED,   /* the same test, off by one */
    THROWS_AT_LOW_DEGREES,   /* where a locator of degree 1 or 2 has a removed root */
    MISSES_LAST_POSITION,    /* gr-dvbs2rx */
    MISSES_FIRST_POSITION,   /* the same at the other end */
    DIVIDES_BY_ZERO,         /* a closed form for t = 2, where the locator's middle term is 0 */
    TRACKS_WRONG_DEGREE,     /* IT++, after a zero discrepancy */
    DOES_NOT_COUNT_ROOTS,    /* GUAVA returned words outside the code */
    TAKES_CONSTANT_FOR_ZERO, /* Linux's lib/bch.c, in the gcd of its root finder */
    ACCEPTS_LONG_LOCATORS,   /* IT++ */
    IGNORES_PARITY,
    FAULTS
} ref_fault;

typedef struct {
    ref_field field;
    unsigned t, length; /* the length without an extension bit */
    bool extended, even;
    ref_fault fault;
    uint32_t *power, *log;
} ref_decoder;

/* For m <= 24. Set the other members first. */
void ref_decoder_init(ref_decoder *d);
void ref_decoder_free(ref_decoder *d);

typedef struct {
    bool failed, threw;
    size_t flip_count;
    uint64_t flips[2 * REF_MAX_T + 1]; /* ascending; the extension bit is 2^m - 1 */
    /* How it came to that. */
    size_t degree, roots, roots_inside, zero_syndromes;
    uint64_t first_removed_root; /* 0 if there is none */
    uint64_t locator[2 * REF_MAX_T + 2];
    bool zero_discrepancy[REF_MAX_T + 1]; /* [k]: at syndrome 2k - 1 */
} ref_decoding;

void ref_decode(const ref_decoder *d, const uint64_t *errors, size_t count, ref_decoding *out);

/* How many of the locator's roots lie in GF(2^(m e)), by the degree of a gcd. */
size_t ref_roots_in_extension(const ref_decoder *d, const ref_decoding *result, unsigned e);

#endif
