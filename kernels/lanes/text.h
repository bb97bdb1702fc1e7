/* Elements as fixed-width hex. */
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

#endif
