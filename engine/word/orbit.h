/* Orbits. The maps x -> a x^(2^k) + b keep the extended code, and the images of a word under all
 * of them are its orbit. The maps that fix the word are its stabiliser.
 *
 * An orbit is a set of classes of translates. They are numbered by the Frobenius image and then by
 * the scaling, so any word of the orbit can be made from its number, with no table. */
#ifndef BCHMIN_WORD_ORBIT_H
#define BCHMIN_WORD_ORBIT_H

#include "engine/code/code.h"

/* With the extension bit. Finding an orbit's canonical word takes w^2 products at weight w, and a
 * few copies of the word on the stack. */
enum { MAX_ORBIT_WEIGHT = 4096 };

/* What the size of an orbit depends on. */
typedef struct {
    uint32_t roots; /* how many a give a translate of the word, as a x; it divides 2^m - 1 */
    uint8_t images; /* the Frobenius images before one comes back as a x + b; it divides m */
    uint8_t span;   /* the dimension of the word's periods */
} stabiliser;

static inline uint64_t stabiliser_order(const stabiliser *s, unsigned m) {
    return ((uint64_t)s->roots * (m / s->images)) << s->span;
}

/* Held at COUNT_LIMIT. */
static inline uint64_t orbit_classes(const stabiliser *s, unsigned m) {
    return capped_product(low_bits(m) / s->roots, s->images);
}

/* With the period 1, a word's points sum to half its weight. So in a code that checks their sum,
 * only a multiple of 4 can be the weight of an extended word with periods. */
static inline bool may_have_periods(uint64_t distance, uint64_t weight) {
    return distance <= 2 || weight % 4 == 0;
}

/* Some classes of one orbit, as a list of words: translate 0 of each class, then translate 1 of
 * each, and so on. */
typedef struct {
    const void *word; /* extended; it starts with 0, and is in the order of support.h */
    stabiliser stabiliser;
    uint64_t first_class, classes;
    uint64_t factor; /* a non-zero element that every word is scaled by, which only reorders them */
} orbit_part;

/* Writes words first .. first + count - 1 of that list. They are plain if `word` is. */
void orbit_words(const ff_field *f, const ff_ratio *generator, const shape *word,
                 const orbit_part *part, uint64_t first, size_t count, void *rows);

#endif
