/* What the words of one weight look like; docs/glossary.md defines the terms.
 *
 * The Kasami-Lin weights are (2^i - 1) 2^(i-1) 2^j. A word of the family is a quadric of i pairs
 * plus a subspace of j dimensions. For i = 1 the quadric is a single point, which takes no pair. */
#ifndef BCHMIN_CODE_SHAPE_H
#define BCHMIN_CODE_SHAPE_H

#include "engine/util/error.h"
#include "kernels/bits.h"

typedef struct {
    unsigned m;
    uint64_t weight;
    bool extended;        /* the weight is even; an odd one is an even word without its 0 */
    bool in_family;       /* the weight is Kasami and Lin's, and so the next two are set */
    unsigned pairs, span; /* i and j */
} shape;

shape shape_of(unsigned m, uint64_t weight);

/* The points of a quadric; 1 for no pairs. */
static inline uint64_t quadric_points(unsigned pairs) {
    return pairs ? bit(2 * pairs - 1) - bit(pairs - 1) : 1;
}

/* The weight with the extension bit. */
static inline uint64_t even_weight(const shape *word) {
    return word->weight + !word->extended;
}

/* A description is a row of elements: the offset, the pairs, then a basis of the span. */
enum { MAX_DESCRIPTION = 65 };

static inline size_t description_size(const shape *word) {
    return 1 + 2 * word->pairs + word->span;
}

/* Refuses a weight past BCHMIN_MAX_EXPANDED. */
bchmin_status require_expandable(const shape *word, bchmin_error *error);

#endif
