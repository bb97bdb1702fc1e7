/* Pencils: choosing their members, and writing them out as rows. */
#ifndef BCHMIN_LANES_PENCIL_H
#define BCHMIN_LANES_PENCIL_H

#include "primitives.h"

enum { LANE_LOG = BY_WIDTH(4, 5, 6), MAX_ENTRIES = FF_MAX_UNKNOWNS * FF_MAX_UNKNOWNS };

/* A determinant in every bit, by expanding along rows: minor[S] uses the columns in S. */
INLINE vec determinants(const vec *entry, size_t size) {
    vec minor[1 << FF_MAX_UNKNOWNS];
    minor[0] = ~splat(0);
#pragma GCC unroll 7
    for (unsigned set = 1; set < 1U << size; set++) {
        const vec *row = entry + (bit_count(set) - 1) * size;
        vec sum = {0};
        for (unsigned rest = set; rest; rest &= rest - 1)
            sum ^= row[lowest_bit(rest)] & minor[set ^ (rest & -rest)];
        minor[set] = sum;
    }
    return minor[(1U << size) - 1];
}

/* Bit c of entry[u * size + r] is bit r of unknown u in the sum that c picks. A lane holds
 * LANE_BITS sums at once, and the higher bits of c come from a counter. */
INLINE void mark_vector(const lane *solutions, size_t stride, size_t dimension, size_t size,
                        size_t count, uint64_t *members) {
    static const uint64_t has_bit[6] = {0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
                                        0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000};
    vec entry[MAX_ENTRIES], carry[FF_MAX_SOLUTIONS][FF_MAX_UNKNOWNS];
    for (size_t u = 0; u < size; u++) {
        vec below = {0};
        for (size_t r = 0; r < size; r++)
            entry[u * size + r] = splat(0);
        for (size_t s = 0; s < dimension; s++) {
            const vec value = load(solutions + (s * size + u) * stride);
            if (s >= LANE_LOG) {
                carry[s - LANE_LOG][u] = below ^= value;
                continue;
            }
            for (size_t r = 0; r < size; r++)
                entry[u * size + r] =
                    add_where(entry[u * size + r], overlap(value, splat(bit((unsigned)r))),
                              splat(has_bit[s]));
        }
    }
    const size_t sums = (size_t)1 << dimension, words = divide_up(sums, 64);
    const vec real = splat(low_bits((unsigned)min_u64(sums, 64)));
    for (size_t k = 0; k < count && sums < 64; k++)
        members[k] = 0;
    for (size_t step = 0; step * LANE_BITS < sums; step++) {
        for (size_t u = 0; u < size && step; u++)
            for (size_t r = 0; r < size; r++)
                entry[u * size + r] = add_where(
                    entry[u * size + r],
                    overlap(carry[lowest_bit(step)][u], splat(bit((unsigned)r))), ~splat(0));
        lane marks[LANES];
        store(marks, determinants(entry, size) & real);
#pragma GCC unroll 8
        for (size_t k = 0; k < count; k++)
            memcpy((char *)(members + k * words) + step * sizeof(lane), &marks[k], sizeof(lane));
    }
}

static void mark_invertible(const ff_system *system, const void *solutions, size_t stride, size_t n,
                            uint64_t *members, uint64_t *before) {
    const size_t dimension = system->solutions, words = divide_up((size_t)1 << dimension, 64);
    for (size_t k = 0; k < n; k += LANES) {
        const lane *first = (const lane *)solutions + k;
        const size_t count = min_u64(LANES, n - k);
        if (system->unknowns == 3)
            mark_vector(first, stride, dimension, 3, count, members + k * words);
        else
            mark_vector(first, stride, dimension, system->unknowns, count, members + k * words);
    }
    uint64_t marks = before[0] = 0;
    for (size_t k = 0; k < n; k++) {
        for (size_t w = 0; w < words; w++)
            marks += bit_count(*members++);
        before[k + 1] = marks;
    }
}

enum { ROW_VECTORS = FF_STENCIL_BYTES / VEC_BYTES };

INLINE void add_input(vec *row, const ff_stencil *stencil, size_t input, lane value,
                      size_t vectors) {
    const char *selector = (const char *)stencil->selectors + input * stencil->stride;
    for (size_t v = 0; v < vectors; v++)
        row[v] ^= load(selector + v * VEC_BYTES) & splat(value);
}

/* `together` rows share each selector and each turn of the loop over the inputs. */
INLINE void expand_together(const ff_stencil *stencil, char *out, const lane *rows, size_t together,
                            size_t vectors) {
    vec sums[ROW_VECTORS];
    for (size_t v = 0; v < together * vectors; v++)
        sums[v] = splat(0);
    for (size_t input = 0; input < stencil->inputs; input++)
        for (size_t k = 0; k < together; k++)
            add_input(sums + k * vectors, stencil, input, rows[k * stencil->inputs + input],
                      vectors);
    for (size_t k = 0; k < together; k++)
        for (size_t v = 0; v < vectors; v++)
            store(out + k * stencil->width * sizeof(lane) + v * VEC_BYTES, sums[k * vectors + v]);
}

INLINE void expand_rows(const ff_stencil *stencil, char *out, const lane *rows, size_t n,
                        size_t vectors) {
    const ff_stencil local = *stencil;
    const size_t row_bytes = local.width * sizeof(lane);
    size_t k = 0;
    if (__builtin_constant_p(vectors))
        for (; k + 8 / vectors <= n; k += 8 / vectors)
            expand_together(&local, out + k * row_bytes, rows + k * local.inputs, 8 / vectors,
                            vectors);
    for (; k < n; k++)
        expand_together(&local, out + k * row_bytes, rows + k * local.inputs, 1, vectors);
}

/* A member's row is `high`, for its group of 64, plus the sum that its place in the group picks.
 * Rows of one vector have a table of all 64 sums, and longer ones have two tables of eight. */
INLINE void walk_rows(const ff_stencil *stencil, char *out, const ff_pencil *pencil, size_t first,
                      size_t n, size_t vectors) {
    const size_t table_bits = vectors == 1 ? 6 : 3;
    vec high[ROW_VECTORS], table[16 * ROW_VECTORS], carry[FF_MAX_SOLUTIONS * ROW_VECTORS];
    for (size_t v = 0; v < vectors; v++)
        high[v] = table[v] = table[8 * vectors + v] = splat(0);
    for (size_t input = 0; input < stencil->inputs; input++)
        add_input(high, stencil, input, (lane)pencil->base[input], vectors);
    const lane *value = pencil->solutions;
    for (size_t s = 0; s < pencil->dimension; s++) {
        vec row[ROW_VECTORS];
        for (size_t v = 0; v < vectors; v++)
            row[v] = s > 6 ? carry[(s - 7) * vectors + v] : splat(0);
        for (size_t u = 0; u < pencil->unknowns; u++, value += pencil->stride)
            add_input(row, stencil, pencil->slot[u], *value, vectors);
        if (s >= 6) {
            for (size_t v = 0; v < vectors; v++)
                carry[(s - 6) * vectors + v] = row[v];
            continue;
        }
        vec *sums = table + s / table_bits * 8 * vectors;
        const size_t known = (size_t)1 << s % table_bits;
        for (size_t k = 0; k < known; k++)
            for (size_t v = 0; v < vectors; v++)
                sums[(known + k) * vectors + v] = sums[k * vectors + v] ^ row[v];
    }
    const size_t row_bytes = stencil->width * sizeof(lane);
    for (size_t group = 0; n; group++) {
        if (group)
            for (size_t v = 0; v < vectors; v++)
                high[v] ^= carry[lowest_bit(group) * vectors + v];
        uint64_t members = pencil->members[group];
        if (first >= bit_count(members)) {
            first -= bit_count(members);
            continue;
        }
        for (; first; first--)
            members &= members - 1;
        while (bit_count(members) > n)
            members ^= bit(highest_bit(members));
        n -= bit_count(members);
        for (; members; members &= members - 1, out += row_bytes) {
            const size_t c = lowest_bit(members);
            const vec *low = table + (c & 7) * vectors, *middle = table + (8 + c / 8) * vectors;
            for (size_t v = 0; v < vectors; v++)
                store(out + v * VEC_BYTES,
                      high[v] ^ (table_bits == 6 ? table[c] : low[v] ^ middle[v]));
        }
    }
}

/* Calls a function with the vectors in a row as a constant, so that short rows stay in registers.
 * The cases are those that the commonest weights have. */
#define WITH_ROW_VECTORS(stencil, function, ...)                                                   \
    do {                                                                                           \
        const size_t vectors = divide_up((stencil)->width, LANES);                                 \
        if (vectors == 1)                                                                          \
            function(stencil, __VA_ARGS__, 1);                                                     \
        else if (vectors == 2)                                                                     \
            function(stencil, __VA_ARGS__, 2);                                                     \
        else if (vectors == 4)                                                                     \
            function(stencil, __VA_ARGS__, 4);                                                     \
        else if (vectors == 7)                                                                     \
            function(stencil, __VA_ARGS__, 7);                                                     \
        else if (vectors == 8)                                                                     \
            function(stencil, __VA_ARGS__, 8);                                                     \
        else                                                                                       \
            function(stencil, __VA_ARGS__, vectors);                                               \
    } while (0)

static void expand(const ff_stencil *stencil, void *out, const void *rows, size_t n) {
    EXPECT(stencil->width * sizeof(lane) <= FF_STENCIL_BYTES && stencil->stride % FF_VECTOR == 0);
    WITH_ROW_VECTORS(stencil, expand_rows, out, rows, n);
}

static void walk(const ff_stencil *stencil, void *out, const ff_pencil *pencil, size_t first,
                 size_t n) {
    EXPECT(stencil->width * sizeof(lane) <= FF_STENCIL_BYTES && stencil->stride % FF_VECTOR == 0);
    WITH_ROW_VECTORS(stencil, walk_rows, out, pencil, first, n);
}

#endif
