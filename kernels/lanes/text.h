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
/* A number is first spelt in a cell of four lanes, with leading zeros. The first two lanes are full
 * of digits. The third has the last digits, and the character that follows the number. */
enum {
    DECIMAL_DIGITS = BY_WIDTH(5, 10, 0),
    LAST_DIGITS = DECIMAL_DIGITS - 2 * sizeof(lane),
    CELL_BYTES = 4 * sizeof(lane),
    CELLS_A_PIECE = 16 / CELL_BYTES,
    CELLS_AT_ONCE = 4
};

/* The compiler would multiply by a constant in several shifts and sums, and compare in two steps.
 */
INLINE vec hidden(uint64_t constant) {
    vec v = splat(constant);
    KEEP_AS_VECTOR(v);
    return v;
}

/* Gives each digit of a number below 100 a byte, in every 16 bits. */
INLINE vec split_pairs(vec pairs) {
#ifdef HAVE_MUL_HIGH
    const vec tens = mul_high(pairs, splat((65536 / 10 + 1) * 0x10001));
#else
    const vec tens = pairs * 103 >> 10 & splat(0x000f000f);
#endif
    return (pairs << 8) - tens * hidden(10 * 256 - 1);
}

/* The text of a number that has at most a digit for each byte of its lane. */
INLINE vec spell_lane(vec number) {
#if LANE_BITS == 32
    const vec hundreds = number * 5243 >> 19;
    number = hundreds | (number - hundreds * 100) << 16;
#endif
    return split_pairs(number) | splat(0x30303030);
}

/* `ending` has the zeros of the last digits, and the character after them. */
INLINE void spell_cells(char *cells, vec number, vec ending) {
    enum { LAST_POWER = BY_WIDTH(10, 100, 0), LANE_POWER = BY_WIDTH(100, 10000, 0) };
    const vec head = number / LAST_POWER, last = number - head * hidden(LAST_POWER);
    const vec first = head / LANE_POWER;
    const vec part[] = {spell_lane(first), spell_lane(head - first * hidden(LANE_POWER)),
                        (LAST_DIGITS == 1 ? last : split_pairs(last)) | ending};
    const vec even[] = {zip_low(part[0], part[2]), zip_high(part[0], part[2])};
    const vec odd[] = {zip_low(part[1], part[1]), zip_high(part[1], part[1])};
    for (size_t k = 0; k < 2; k++) {
        store(cells + 2 * k * VEC_BYTES, zip_low(even[k], odd[k]));
        store(cells + (2 * k + 1) * VEC_BYTES, zip_high(even[k], odd[k]));
    }
}

/* Compares the halves, since x86 compares only signed lanes in one step. */
INLINE vec leading_zeros(vec number) {
    typedef BY_WIDTH(int16_t, int32_t, ) signed_vec __attribute__((vector_size(VEC_BYTES)));
    const signed_vec half = (signed_vec)(number >> 1);
    vec zeros = {0};
#pragma GCC unroll 9
    for (uint64_t digits = 1, power = 10; digits < DECIMAL_DIGITS; digits++, power *= 10)
        zeros -= (vec)(half < (signed_vec)hidden(power / 2));
    return zeros;
}

/* The zips leave the pieces of each four vectors transposed. */
INLINE const char *cell_at(const char *cells, size_t k) {
    const size_t piece = k / CELLS_A_PIECE;
    return cells + 16 * (piece % 4 * PIECES + piece / 4) + k % CELLS_A_PIECE * CELL_BYTES;
}

/* Takes cells of one vector of numbers, and reads them all before it writes one. Where a CPU lets
 * no load pass a store, each would otherwise wait for the length of the one before. */
INLINE char *copy_cells(char *end, const char *cells, const lane *zeros, size_t first,
                        size_t count) {
    char text[CELLS_AT_ONCE][CELL_BYTES];
    size_t skipped[CELLS_AT_ONCE];
#pragma GCC unroll 4
    for (size_t k = 0; k < count; k++) {
        skipped[k] = zeros[first + k];
        memcpy(text[k], cell_at(cells, first + k) + skipped[k], CELL_BYTES);
    }
#pragma GCC unroll 4
    for (size_t k = 0; k < count; end -= skipped[k++])
        memcpy(end + k * (DECIMAL_DIGITS + 1), text[k], CELL_BYTES);
    return end + count * (DECIMAL_DIGITS + 1);
}

/* Not inlined, since addresses on the stack would cost two more steps for each cell. */
__attribute__((noinline)) static char *join_cells(char *end, const char *cells, const lane *zeros,
                                                  size_t count) {
    for (; count >= LANES; count -= LANES, zeros += LANES, cells += (size_t)LANES * CELL_BYTES)
#pragma GCC unroll 8
        for (size_t k = 0; k < LANES; k += CELLS_AT_ONCE)
            end = copy_cells(end, cells, zeros, k, CELLS_AT_ONCE);
    for (size_t k = 0; k < count; k++)
        end = copy_cells(end, cells, zeros, k, 1);
    return end;
}

static size_t decimal(char *out, const void *rows, size_t width, size_t n) {
    enum { CHUNK = 512, ZEROS = BY_WIDTH(0x30, 0x3030, 0) };
    _Alignas(VEC_BYTES) char cells[(CHUNK + 1) * CELL_BYTES];
    _Alignas(VEC_BYTES) lane endings[CHUNK], zeros[CHUNK];
    char *end = out;
    for (size_t first = 0, row_end = width - 1; first < n * width; first += CHUNK) {
        const size_t count = min_u64(CHUNK, n * width - first);
        for (size_t k = 0; k < count; k += LANES)
            store(endings + k, splat(ZEROS | ' ' << 8 * LAST_DIGITS));
        for (; row_end < first + count; row_end += width)
            endings[row_end - first] = ZEROS | '\n' << 8 * LAST_DIGITS;
        for (size_t k = 0; k < count; k += LANES) {
            const vec numbers = load_lanes(rows, first + k, LANES);
            spell_cells(cells + k * CELL_BYTES, numbers, load(endings + k));
            store(zeros + k, leading_zeros(numbers));
        }
        end = join_cells(end, cells, zeros, count);
    }
    return (size_t)(end - out);
}
#endif

#endif
