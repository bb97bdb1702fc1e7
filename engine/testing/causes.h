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
    FLIPS_DATA_BIT,
    FLIPS_BOTH_PARTS,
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

/* The situation of a finding that does not depend on the word's outcome. */
#define ANY_OUTCOME OUTCOMES

/* The share of the words of this sort that must go wrong for the known cause to fit. It is above 1
 * if no cause is known. NO_TRAIT stands for all the words of the situation. */
double share_for_a_cause(outcome situation, trait t);

/* What all of a decoder's answers have in common. It explains more than any sort of word does. */
typedef enum {
    NO_HABIT,
    NEVER_ANSWERS,
    NEVER_CHANGES, /* it gives back every word as it is */
    ALWAYS_FAILS,  /* on every word that needs a flip */
    NEVER_FAILS
} habit;

/* The words on which a finding rests. */
typedef struct {
    outcome situation;
    trait trait;
    bool fits;             /* the known cause for this sort of word does */
    uint64_t wrong, tried; /* of those words */
} evidence;

/* Each completes "the decoder ...". */
const char *symptom_text(symptom s);

/* Writes a sentence, which says so if no known cause fits. */
void describe_cause(const evidence *e, symptom s, habit h, bchmin_error *text);

/* Its degree, the degrees of its factors, and what is odd about its roots. */
void describe_locator(const bchmin_code *code, const decoding *d, bchmin_error *text);

#endif
