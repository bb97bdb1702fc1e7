/* A code: its field, its distance and its length. */
#ifndef BCHMIN_ENGINE_CODE_H
#define BCHMIN_ENGINE_CODE_H

#include "engine/api/options.h"

/* What words of one weight look like. In the family, the extended word is a quadric of `pairs`
 * pairs plus a subspace of `span` dimensions. The paper's i = 1 is no pairs at all. */
typedef struct {
    unsigned m;
    uint64_t weight;
    bool extended, in_family;
    unsigned pairs, span;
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

struct bchmin_code {
    ff_field field;
    uint64_t d;
    shape word;
    uint64_t length;
    uint64_t generator; /* the least primitive element: x, if the polynomial is primitive */
    const preset *preset;
    struct logarithms *logs;
    char polynomial[POLYNOMIAL_TEXT];
};

static inline bool is_shortened(const bchmin_code *code) {
    return code->length < code->field.mask;
}

/* Like bchmin_code_new, but insists on a distance. */
bchmin_status code_with_distance(const bchmin_options *options, bchmin_code **code,
                                 bchmin_error *error);

/* Refuses a weight past BCHMIN_MAX_EXPANDED. */
bchmin_status require_expandable(const shape *word, bchmin_error *error);

/* The size of the cyclotomic coset of `exponent` if that is its least member, and else 0. */
unsigned coset_size_if_leader(unsigned m, uint64_t exponent);

#endif
