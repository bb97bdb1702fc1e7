/* A code's generator matrix in systematic form, on some of its positions.
 *
 * Each position has a column of the parity-check matrix, and a word is a set of columns that sum to
 * zero. As positions are added, one whose column is independent of the earlier ones becomes a
 * check position. Any other is an information position: it gets a row, which marks the check
 * positions that make a word with it. Every word on these positions is a sum of such rows.
 *
 * M4RI eliminates faster, but it is under the GPL, and aborts when it runs out of memory. */
#ifndef BCHMIN_METHODS_MATRIX_SYSTEMATIC_H
#define BCHMIN_METHODS_MATRIX_SYSTEMATIC_H

#include "engine/stream/jobs.h"

/* The largest matrices that are tried. An elimination with this many check bits takes a good part
 * of a second. The kernel numbers rows in 16 bits. */
enum { MAX_CHECK_BITS = 2048, MAX_POSITIONS = 1 << 16, MAX_LIMBS = MAX_CHECK_BITS / 64 };

/* The words that a request wants, as words of the plain code. */
typedef struct {
    uint64_t positions;   /* that they may use */
    uint64_t checks;      /* the check bits of the code */
    unsigned least, most; /* their weight, without the extension bit */
    bool in_place;        /* the positions are those of the request's placement */
    bool cyclic;          /* they are all 2^m - 1, so every shift of a word is a word */
} plain_words;

/* Returns false if the code is past the limits above, or has no word on these positions. */
bool plain_words_of(const request *r, plain_words *words);

/* If the syndromes of a set were random: how many words there would be, as a power of 2, and how
 * many of those would be shifts of any one. */
double log2_expected_words(const plain_words *words);
double shifts_of_a_word(const plain_words *words);

static inline size_t limbs_for(uint64_t bits) {
    return max_u64(divide_up(bits, 64), 1);
}

typedef struct {
    const ff_field *f;
    uint64_t distance;
    size_t limbs;        /* of a row */
    size_t column_limbs; /* of a column, which may have more bits than there are checks */
    size_t checks, rows;
    uint64_t *check_element, *row_element, *row;
    uint64_t *basis; /* for each check position: a reduced column, then the checks that sum to it */
    uint32_t *pivot; /* a bit of that column which the later ones lack */
    bool is_leader[MAX_CHECK_BITS + 1]; /* for the exponents 1 .. d - 2 */
} systematic;

/* With room for so many positions. Returns false without memory; call systematic_free even so. */
bool systematic_init(systematic *s, const request *r, const plain_words *words, size_t positions);
void systematic_free(systematic *s);

static inline void systematic_clear(systematic *s) {
    s->checks = s->rows = 0;
}

/* Adds the position of a non-zero element that it does not have yet. */
void systematic_add(systematic *s, uint64_t element);

/* The work of adding so many. */
double elimination_cost(const plain_words *words, double positions);

static inline uint64_t *systematic_row(const systematic *s, size_t k) {
    return s->row + k * s->limbs;
}

/* Some rows, and their sum. */
typedef struct {
    const size_t *row;
    size_t count;
    const uint64_t *sum;
} row_choice;

/* Tries each of the first `candidates` rows as one more, and gives the job every word of the wanted
 * weight, as an extended word. `index` has room for that many. Returns false without memory. */
bool complete_choice(const systematic *s, const plain_words *words, row_choice chosen,
                     size_t candidates, uint16_t *index, job *j);

/* The work of a call, and of each candidate in it. */
double choice_cost(const plain_words *words, double candidates);

#endif
