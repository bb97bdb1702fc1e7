/* What the searches by linear algebra need to know of a request. */
#ifndef BCHMIN_METHODS_MATRIX_PLAIN_WORDS_H
#define BCHMIN_METHODS_MATRIX_PLAIN_WORDS_H

#include "engine/stream/request.h"

/* The words that a request wants, as words of the plain code. */
typedef struct {
    uint64_t positions;   /* that they may use */
    uint64_t checks;      /* the check bits of the code */
    unsigned least, most; /* their weight, without the extension bit */
    bool in_place;        /* the positions are those of the request's placement */
    bool cyclic;          /* they are all 2^m - 1, so every shift of a word is a word */
} plain_words;

/* Returns false if the code is past the limits of fold.h, or has no word on these positions. */
bool plain_words_of(const request *r, plain_words *words);

/* If the syndromes of a set were random: how many words there would be, as a power of 2, and how
 * many of those would be shifts of any one. */
double log2_expected_words(const plain_words *words);
double shifts_of_a_word(const plain_words *words);

#endif
