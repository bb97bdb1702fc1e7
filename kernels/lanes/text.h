/* Elements as fixed-width hex, and as decimal numbers. */
#ifndef BCHMIN_LANES_TEXT_H
#define BCHMIN_LANES_TEXT_H

#include "primitives.h"

/* Each piece spells as many elements as fit in 16 characters. */
static void hex(char *out, const void *a, unsigned digits, size_t n) {
    EXPECT(digits >= 1 && digits <= 16);
    const size_t cell = digits + 1, group = digits < 16 ? min_u64(16 / cell, PIECE_LANES) : 1;
    char source[16] = {0}, low[16] = {0}, high[16] = {0}, blank[16] = {0};
    for (size_t k = 0; k < 16 && k < group * cell; k++) {
        if (k % cell == digits) {
            blank[k] = '0' ^ ' ';
            continue;
        }
        const size_t nibble = digits - 1 - k % cell;
        source[k] = (char)(k / cell * sizeof(lane) + nibble / 2);
        (nibble % 2 ? high : low)[k] = 15;
    }
    const byte_vec pick = (byte_vec)load_pieces(source, 0);
    const byte_vec alphabet = (byte_vec)load_pieces("0123456789abcdef", 0);
    const vec lows = load_pieces(low, 0), highs = load_pieces(high, 0);
    const vec blanks = load_pieces(blank, 0);
    for (size_t k = 0; k < n; k += group * PIECES) {
        const vec elements = load_pieces((const char *)a + k * sizeof(lane), group * sizeof(lane));
        const vec bytes = (vec)shuffle_bytes((byte_vec)elements, pick);
        const vec nibbles = (bytes & lows) | (bytes >> 4 & highs);
        store_pieces(out + k * cell, group * cell,
                     (vec)shuffle_bytes(alphabet, (byte_vec)nibbles) ^ blanks);
    }
    for (size_t k = 0; k < n && digits == 16; k++)
        out[k * cell + digits] = ' ';
}

#if LANE_BITS < 64
/* A number is first spelt in a cell of four lanes: its digits with leading zeros, the character
 * that follows it, and in the last lane how many zeros those are. A piece holds one cell or two. */
enum {
    DECIMAL_DIGITS = BY_WIDTH(5, 10, 0),
    CELL_BYTES = 4 * sizeof(lane),
    CELLS_A_PIECE = 16 / CELL_BYTES,
    PIECES_AT_ONCE = 8
};

/* Moves the text of each piece to its front, and puts its length in the last byte. */
INLINE vec close_up_cells(vec cells) {
    static const unsigned char places[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const byte_vec text = (byte_vec)cells, none = {0};
    const byte_vec place = (byte_vec)load_pieces((const char *)places, 0);
    const byte_vec first = shuffle_bytes(text, none + 3 * sizeof(lane));
    const byte_vec second = CELLS_A_PIECE == 2 ? shuffle_bytes(text, none + 14) : none;
    byte_vec from = place + first;
    if (CELLS_A_PIECE == 2)
        from += (byte_vec)(from > DECIMAL_DIGITS) & (second + 2);
    const byte_vec last = (byte_vec)(place == 15);
    const byte_vec length = CELLS_A_PIECE * (DECIMAL_DIGITS + 1) - first - second;
    return (vec)((shuffle_bytes(text, from & 15) & ~last) | (length & last));
}

INLINE void spell_cells(char *cells, vec rest, vec after) {
    vec part[4] = {0};
    part[DECIMAL_DIGITS / sizeof(lane)] = after << DECIMAL_DIGITS % sizeof(lane) * 8;
#pragma GCC unroll 10
    for (unsigned done = 0; done < DECIMAL_DIGITS; done++) {
        const unsigned place = DECIMAL_DIGITS - 1 - done;
        const vec above = place ? rest / 10 : splat(0);
        if (done)
            part[3] -= (vec)(rest == 0);
        part[place / sizeof(lane)] |= (rest - above * 10 + '0') << place % sizeof(lane) * 8;
        rest = above;
    }
    const vec even[2] = {zip_low(part[0], part[2]), zip_high(part[0], part[2])};
    const vec odd[2] = {zip_low(part[1], part[3]), zip_high(part[1], part[3])};
    for (size_t k = 0; k < 2; k++) {
        store(cells + 2 * k * VEC_BYTES, close_up_cells(zip_low(even[k], odd[k])));
        store(cells + (2 * k + 1) * VEC_BYTES, close_up_cells(zip_high(even[k], odd[k])));
    }
}

/* The zips leave the pieces of each four vectors transposed. */
INLINE const char *piece_at(const char *cells, size_t k) {
    return cells + 16 * (k / (4 * PIECES) * 4 * PIECES + k % 4 * PIECES + k / 4 % PIECES);
}

/* Reads all its pieces before it writes one. Where a CPU lets no load pass a store, each would
 * otherwise wait for the length of the one before. */
INLINE char *copy_pieces(char *end, const char *cells, size_t first, size_t count) {
    char text[PIECES_AT_ONCE][16];
    size_t length[PIECES_AT_ONCE];
#pragma GCC unroll 8
    for (size_t k = 0; k < count; k++) {
        memcpy(text[k], piece_at(cells, first + k), 16);
        length[k] = (unsigned char)piece_at(cells, first + k)[15];
    }
#pragma GCC unroll 8
    for (size_t k = 0; k < count; end += length[k++])
        memcpy(end, text[k], 16);
    return end;
}

static size_t decimal(char *out, const void *rows, size_t width, size_t n) {
    enum { CHUNK = 512, GROUP = 16 }; /* a group of pieces is whole vectors in every back end */
    _Alignas(VEC_BYTES) char cells[CHUNK * CELL_BYTES];
    _Alignas(VEC_BYTES) lane after[CHUNK];
    char *end = out;
    for (size_t first = 0, row_end = width - 1; first < n * width; first += CHUNK) {
        const size_t count = min_u64(CHUNK, n * width - first);
        const size_t pieces = divide_up(count, CELLS_A_PIECE);
        for (size_t k = 0; k < count; k += LANES)
            store(after + k, splat(' '));
        for (; row_end < first + count; row_end += width)
            after[row_end - first] = '\n';
        for (size_t k = 0; k < count; k += LANES)
            spell_cells(cells + k * CELL_BYTES, load_lanes(rows, first + k, LANES),
                        load(after + k));
        size_t k = 0;
        for (; k + GROUP <= pieces; k += GROUP) {
            end = copy_pieces(end, cells + 16 * k, 0, PIECES_AT_ONCE);
            end = copy_pieces(end, cells + 16 * k, PIECES_AT_ONCE, PIECES_AT_ONCE);
        }
        for (; k < pieces; k++)
            end = copy_pieces(end, cells, k, 1);
    }
    while (end > out && end[-1] != '\n') /* the last piece may hold a cell too many */
        end--;
    return (size_t)(end - out);
}
#endif

#endif
