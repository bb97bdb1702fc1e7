/* Slow, plain arithmetic and checks that share no code with the library. */
#ifndef BCHMIN_TESTS_REFERENCE_H
#define BCHMIN_TESTS_REFERENCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    unsigned m;
    uint64_t poly; /* without its leading term */
} ref_field;

uint64_t ref_random(uint64_t *state);
uint64_t ref_element(ref_field f, uint64_t *state);
uint64_t ref_mul(ref_field f, uint64_t a, uint64_t b);
uint64_t ref_pow(ref_field f, uint64_t a, uint64_t exponent);
uint64_t ref_frobenius(ref_field f, uint64_t a, unsigned k);
unsigned ref_trace(ref_field f, uint64_t a);
bool ref_irreducible(ref_field f);
/* An irreducible polynomial with about half its coefficients set. */
ref_field ref_random_field(unsigned m, uint64_t *state);
/* Of `count` vectors of `words` words each, which it destroys. */
size_t ref_rank(uint64_t *vectors, size_t count, size_t words);
void ref_sort(uint64_t *values, size_t count);

/* Whether all the words, each `weight` sorted elements, are codewords of designed distance d. */
bool ref_are_words(ref_field f, uint64_t d, const uint64_t *words, size_t weight, size_t count);

/* Whether quadric + span is a minimum-weight word, by down-conversion and the paper's equations. */
bool ref_is_compact_word(ref_field f, const uint64_t *quadric, size_t entries, const uint64_t *span,
                         size_t dimension);

/* Lists quadric + span, sorted, and returns how many elements that is. */
size_t ref_expand(const uint64_t *quadric, size_t entries, const uint64_t *span, size_t dimension,
                  uint64_t *out);

/* The paper's route. Given a basis that starts with a solution, it takes the dual basis, and
 * down-converts by the last s elements. Writes the m - s images: the quadric, then the span. */
void ref_paper_route(ref_field f, const uint64_t *basis, unsigned s, uint64_t *images);

/* A word of up to 128 positions, with position j in bit j. */
typedef unsigned __int128 ref_bits;

static inline unsigned ref_weight(ref_bits word) {
    return (unsigned)(__builtin_popcountll((uint64_t)word) +
                      __builtin_popcountll((uint64_t)(word >> 64)));
}

/* The generator polynomial of the plain code, and its degree. It is 0 if that is above 127. */
ref_bits ref_generator(ref_field f, unsigned d, unsigned *degree);

/* Walks all 2^k words of the plain code, for m <= 7. Writes those of weight d, each sorted. */
size_t ref_walk_code(ref_field f, unsigned d, unsigned *k, uint64_t *words);

#endif
