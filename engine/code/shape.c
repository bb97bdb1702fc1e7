#include "shape.h"

shape shape_of(unsigned m, uint64_t weight) {
    shape word = {.m = m, .weight = weight, .extended = weight % 2 == 0};
    if (!weight)
        return word;
    /* (2^i - 1) 2^(i-1) 2^j: a run of i ones, with i - 1 + j zeros after it. */
    const uint64_t even = even_weight(&word);
    const unsigned zeros = lowest_bit(even), i = bit_count(even);
    if (even >> zeros != low_bits(i) || zeros + 1 < i)
        return word;
    const unsigned pairs = i > 1 ? i : 0, span = zeros + 1 - i;
    if (2 * pairs + span <= m) {
        word.in_family = true;
        word.pairs = pairs;
        word.span = span;
    }
    return word;
}

uint64_t bchmin_distance_at(unsigned m, size_t index, unsigned *i, unsigned *s) {
    /* d(m, s, i) = 2^top - 2^(top-i) for top = m - 1 - s, so order by top and then by i. */
    *i = *s = 0;
    if (m < 2 || m > 64)
        return 0;
    for (unsigned top = 2; top < m; top++)
        for (unsigned k = 1; 2 * k <= top + 1; k++)
            if (index-- == 0) {
                *i = k;
                *s = m - 1 - top;
                return bit(top) - bit(top - k);
            }
    return index ? 0 : bit(m - 1);
}

bchmin_status require_expandable(const shape *word, bchmin_error *error) {
    if (word->weight <= BCHMIN_MAX_EXPANDED)
        return BCHMIN_OK;
    return REFUSE(error,
                  "a word of weight %" PRIu64 " is too large to list (the limit is %" PRIu64 ")%s",
                  word->weight, BCHMIN_MAX_EXPANDED,
                  word->in_family ? "; use --format compact"
                                  : ", and only Kasami-Lin weights have a compact form");
}
