/* What sets the words on which a decoder goes wrong apart, and what that suggests. */
#ifndef BCHMIN_TESTING_CAUSES_H
#define BCHMIN_TESTING_CAUSES_H

#include "judge.h"

/* Things that make a decoder take another path. A word has a set of them, as bits. */
typedef enum {
    NO_FLIPS,
    FLIPS_FIRST,
    FLIPS_LAST,
    FLIPS_EXTENSION,
    FLIPS_CHECK_BIT,
    ZERO_DISCREPANCY, /* before the locator is complete */
    FULL_WEIGHT,
    ONLY_FIRST_REMOVED,
    LOW_DEGREE, /* 1 or 2, for which decoders have closed forms */
    DECOY,      /* see decoy.h */
    SPLITS_ANYWAY,
    TRAITS,
    NO_TRAIT = TRAITS
} trait;

unsigned traits_of(const bchmin_code *code, const decoding *d);

/* Each completes "the decoder ...". */
const char *symptom_text(symptom s);

/* Writes a sentence. `answered` says whether any answer was well formed. */
void describe_cause(outcome situation, trait t, symptom s, bool answered, bchmin_error *text);

/* Its degree, the degrees of its factors, and what is odd about its roots. */
void describe_locator(const bchmin_code *code, const decoding *d, bchmin_error *text);

#endif
