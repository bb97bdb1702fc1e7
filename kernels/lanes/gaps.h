/* Looks for a wide gap among points on a circle, with one doubling of them in each lane. */
#ifndef BCHMIN_LANES_GAPS_H
#define BCHMIN_LANES_GAPS_H

#include "primitives.h"

typedef uint32_t arc_vec __attribute__((vector_size(VEC_BYTES)));

/* Non-zero where the circle of 32 bits has `arcs` zeros in a row. */
INLINE arc_vec empty_runs(arc_vec taken, unsigned arcs) {
    arc_vec run = ~taken;
    for (unsigned length = 1; length < arcs;) {
        const unsigned step = length < arcs - length ? length : arcs - length;
        run &= run << step | run >> (32 - step);
        length += step;
    }
    return run;
}

/* p / (2^m - 1) is the bits of p repeated for ever, and doubling drops the first of them.
 * So the arc of a doubled point is five consecutive bits of that string. */
static uint32_t gapped_doublings(const uint32_t *points, size_t n, unsigned m, unsigned arcs) {
    EXPECT(m <= 32 && arcs < 32);
    enum { WIDTH = VEC_BYTES / 4, BETWEEN_LOOKS = 8 };
    if (!arcs || m < 5)
        return (uint32_t)low_bits(m);
    uint32_t gapped = 0;
    for (unsigned first = 0; first < m; first += WIDTH) {
        arc_vec ahead = {0}, taken = {0}, runs = ~taken;
        for (unsigned k = 0; k < WIDTH; k++)
            ahead[k] = first + k < m ? first + k : m - 1;
        const arc_vec behind = m - 1 - ahead;
        for (size_t k = 0; k < n && non_zero_lanes((vec)runs);) {
            for (const size_t end = min_u64(n, k + BETWEEN_LOOKS); k < end; k++) {
                const arc_vec top = (arc_vec){0} + (points[k] << (32 - m));
                taken |= ((arc_vec){0} + 1) << ((top << ahead | top >> 1 >> behind) >> 27);
            }
            runs = empty_runs(taken, arcs);
        }
        if (!non_zero_lanes((vec)runs))
            continue;
        for (unsigned k = 0; k < WIDTH && first + k < m; k++)
            gapped |= (uint32_t)(runs[k] != 0) << (first + k);
    }
    return gapped;
}

#endif
