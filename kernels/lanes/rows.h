/* Work on rows of elements. LANES rows at a time are transposed, so that each has a lane. */
#ifndef BCHMIN_LANES_ROWS_H
#define BCHMIN_LANES_ROWS_H

#include "arithmetic.h"

/* Transposes a square of lanes within each piece, by log2(side) perfect shuffles. */
INLINE void transpose_tile(vec *tile) {
    for (unsigned done = 1; done < PIECE_LANES; done *= 2) {
        vec next[PIECE_LANES];
        for (size_t k = 0; k < PIECE_LANES / 2; k++) {
            next[2 * k] = zip_low(tile[k], tile[k + PIECE_LANES / 2]);
            next[2 * k + 1] = zip_high(tile[k], tile[k + PIECE_LANES / 2]);
        }
        for (size_t k = 0; k < PIECE_LANES; k++)
            tile[k] = next[k];
    }
}

/* The row that read_columns puts in lane k. */
INLINE size_t row_of_lane(size_t k) {
    return k % PIECE_LANES * PIECES + k / PIECE_LANES;
}

INLINE void read_columns(vec *columns, const lane *rows, size_t width, size_t count) {
    if (count < LANES) {
        memset(columns, 0, width * sizeof(vec));
        for (size_t k = 0; k < LANES; k++)
            for (size_t c = 0; c < width && row_of_lane(k) < count; c++)
                memcpy((char *)&columns[c] + k * sizeof(lane), rows + row_of_lane(k) * width + c,
                       sizeof(lane));
        return;
    }
    for (size_t c = 0; c < width; c += PIECE_LANES) {
        vec tile[PIECE_LANES];
        for (size_t k = 0; k < PIECE_LANES; k++)
            tile[k] =
                load_pieces((const char *)(rows + k * PIECES * width + c), width * sizeof(lane));
        transpose_tile(tile);
        for (size_t k = 0; k < PIECE_LANES; k++)
            columns[c + k] = tile[k];
    }
}

/* A row's last tile spills into the next row, so the tiles go from last to first. */
INLINE void write_rows(lane *rows, const vec *columns, size_t width, size_t count) {
    if (count < LANES) {
        for (size_t k = 0; k < LANES; k++)
            for (size_t c = 0; c < width && row_of_lane(k) < count; c++)
                rows[row_of_lane(k) * width + c] = columns[c][k];
        return;
    }
    for (size_t c = divide_up(width, PIECE_LANES) * PIECE_LANES; c;) {
        c -= PIECE_LANES;
        vec tile[PIECE_LANES];
        for (size_t k = 0; k < PIECE_LANES; k++)
            tile[k] = columns[c + k];
        transpose_tile(tile);
        for (size_t k = 0; k < PIECE_LANES; k++)
            store_pieces((char *)(rows + k * PIECES * width + c), width * sizeof(lane), tile[k]);
    }
}

/* Batcher's network for 32 columns, unrolled so that they can stay in registers. */
static void sort_32_columns(vec *columns) {
    vec x[32];
#pragma GCC unroll 32
    for (size_t k = 0; k < 32; k++)
        x[k] = columns[k];
#pragma GCC unroll 5
    for (unsigned level = 0; level < 5; level++)
#pragma GCC unroll 5
        for (unsigned pass = 0; pass < 5; pass++)
#pragma GCC unroll 32
            for (unsigned k = 0; k < 32; k++) {
                const unsigned gap = 1U << level >> pass, partner = k + gap;
                if (gap && ((k & gap) != 0) == (pass > 0) &&
                    k >> (level + 1) == partner >> (level + 1))
                    order(&x[k], &x[partner & 31]);
            }
#pragma GCC unroll 32
    for (size_t k = 0; k < 32; k++)
        columns[k] = x[k];
}

INLINE void run_network(const ff_network *network, vec *columns) {
    if (LANES >= 16 && network->width > 20 && network->width <= 32) {
        for (size_t k = network->width; k < 32; k++)
            columns[k] = ~splat(0);
        sort_32_columns(columns);
        return;
    }
    const size_t steps = network->steps;
#pragma GCC unroll 4
    for (size_t step = 0; step < steps; step++)
        order(&columns[network->pair[step][0]], &columns[network->pair[step][1]]);
}

/* A row's last piece spills into the next row, so the columns go from last to first. */
static void to_rows(void *out, const void *columns, size_t stride, size_t width, size_t n) {
    for (size_t c = divide_up(width, PIECE_LANES) * PIECE_LANES; c;) {
        c -= PIECE_LANES;
        for (size_t first = 0; first < n; first += LANES) {
            vec tile[PIECE_LANES];
            for (size_t k = 0; k < PIECE_LANES; k++)
                tile[k] = load_lanes(columns, min_u64(c + k, width - 1) * stride + first, LANES);
            transpose_tile(tile);
            lane *row = (lane *)out + first * width + c;
#pragma GCC unroll 32
            for (size_t k = 0; k < LANES; k++)
                if (first + k < n)
                    memcpy(row + k * width, (char *)&tile[k % PIECE_LANES] + k / PIECE_LANES * 16,
                           16);
        }
    }
}

static void sort(const ff_network *network, void *out, const void *rows, size_t n) {
    EXPECT(out != rows);
    const size_t width = network->width;
    vec columns[FF_NETWORK_WIDTH];
    for (size_t k = 0; k < n; k += LANES) {
        const size_t count = min_u64(LANES, n - k);
        read_columns(columns, (const lane *)rows + k * width, width, count);
        run_network(network, columns);
        write_rows((lane *)out + k * width, columns, width, count);
    }
}

/* Non-zero in the lanes where one of the first `sums` odd power sums is. Consumes the columns. */
static vec odd_power_sums(const ff_field *f, vec *powers, size_t width, size_t sums) {
    vec squares[FF_NETWORK_WIDTH], any = {0};
    for (size_t c = 0; c < width && sums; c++) {
        squares[c] = apply(&f->square, powers[c], LANE_BITS);
        any ^= powers[c];
    }
    for (size_t s = 1; s < sums; s++) {
        vec sum = {0};
        mul(f, powers, powers, squares, width * LANES);
        for (size_t c = 0; c < width; c++)
            sum ^= powers[c];
        any |= sum;
    }
    return any;
}

static void sort_and_sum(const ff_field *f, const ff_network *network, size_t sums, void *out,
                         uint8_t *faulty, const void *rows, size_t n) {
    EXPECT(out != rows);
    const size_t width = network->width;
    vec columns[FF_NETWORK_WIDTH];
    for (size_t first = 0; first < n; first += LANES) {
        const size_t count = min_u64(LANES, n - first);
        read_columns(columns, (const lane *)rows + first * width, width, count);
        run_network(network, columns);
        write_rows((lane *)out + first * width, columns, width, count);
        vec fault = columns[width - 1] & ~splat(f->mask);
        for (size_t c = 1; c < width; c++)
            fault |= (vec)(columns[c - 1] == columns[c]);
        const uint64_t bad = non_zero_lanes(fault | odd_power_sums(f, columns, width, sums));
        memset(faulty + first, 0, count);
        for (uint64_t rest = bad; rest; rest &= rest - 1)
            if (row_of_lane(lowest_bit(rest)) < count)
                faulty[first + row_of_lane(lowest_bit(rest))] = 1;
    }
}

#endif
