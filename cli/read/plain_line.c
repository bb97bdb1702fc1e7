#include "plain_line.h"

/* So many digits cannot overflow. */
enum { SAFE_DIGITS = 16 };

/* A digit's value, less 16; and 0 for any other character. */
static const signed char digit_less_16[256] = {
    ['0'] = -16, -15, -14, -13, -12, -11,        -10, -9, -8, -7, ['A'] = -6,
    -5,          -4,  -3,  -2,  -1,  ['a'] = -6, -5,  -4, -3, -2, -1};

static unsigned digit_of(unsigned char c) {
    return (unsigned)(digit_less_16[c] + 16);
}

/* Returns the end of the last number, or NULL. */
static inline const unsigned char *take_any_width(const unsigned char *c, unsigned base,
                                                  uint64_t *values, size_t count) {
    for (;; c++) {
        const unsigned char *start = c;
        uint64_t value = 0;
        for (unsigned digit; (digit = digit_of(*c)) < base; c++)
            value = value * base + digit;
        *values++ = value;
        if (c == start || c - start > SAFE_DIGITS)
            return NULL;
        if (!--count)
            return c;
        if (*c != ' ' && *c != ',' && *c != '\t')
            return NULL;
    }
}

/* ---- Hex as bchmin writes it: numbers of one width ---- */

typedef uint8_t chunk __attribute__((vector_size(16)));
typedef uint64_t wide_chunk __attribute__((vector_size(16)));

/* Up to this length of a line, the sum of eight lanes of a tally fits a byte. */
enum { LONGEST_FIXED = 255 / 8 * sizeof(chunk) };

static chunk chunk_at(const void *text) {
    chunk c;
    memcpy(&c, text, sizeof c);
    return c;
}

/* Anything for a character that is no digit. Letters have bit 6 set. */
static chunk digits_in(chunk c) {
    return (c + ((chunk)((c & 0x40) == 0x40) & 9)) & 15;
}

/* Writes the byte that each character spells with the next, and counts the hex digits. It reads and
 * writes up to a chunk more. */
static size_t spell_bytes(const unsigned char *c, size_t length, uint8_t *bytes) {
    static const chunk places = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    chunk tally = {0};
    for (size_t k = 0; k < length; k += sizeof(chunk)) {
        const chunk text = chunk_at(c + k);
        const chunk pairs =
            (chunk)((wide_chunk)digits_in(text) << 4) | digits_in(chunk_at(c + k + 1));
        memcpy(bytes + k, &pairs, sizeof pairs);
        chunk digit = (chunk)((text - '0' < 10) | ((text | 0x20) - 'a' < 6));
        if (length - k < sizeof(chunk))
            digit &= (chunk)(places < (uint8_t)(length - k));
        tally -= digit;
    }
    const wide_chunk sums = (wide_chunk)tally * 0x0101010101010101 >> 56;
    return sums[0] + sums[1];
}

/* The caller has checked the character after the last number. Inlining makes a version for each
 * common width. */
__attribute__((always_inline)) static inline bool
take_fixed_width(const unsigned char *c, unsigned digits, uint64_t *values, size_t count) {
    uint8_t bytes[LONGEST_FIXED] = {0};
    size_t spaces = 0;
    if (spell_bytes(c, count * (digits + 1), bytes) != count * digits)
        return false;
#pragma GCC unroll 2
    for (size_t k = 0, at = 0; k < count; k++, at += digits + 1) {
        uint64_t value = 0;
#pragma GCC unroll 4
        for (unsigned place = 0; place < digits; place += 2)
            value = value << 8 | bytes[at + place];
        values[k] = value >> digits % 2 * 4;
        spaces += c[at + digits] == ' ';
    }
    return spaces == count - 1;
}

static const unsigned char *take_hex(const unsigned char *c, size_t at_hand, uint64_t *values,
                                     size_t count) {
    unsigned digits = 0;
    while (digits < SAFE_DIGITS && digit_of(c[digits]) < 16)
        digits++;
    const size_t length = count * (digits + 1);
    const bool fixed = digits && length <= LONGEST_FIXED && length + sizeof(chunk) <= at_hand &&
                       (c[length - 1] == '\n' || c[length - 1] == '\r') &&
                       (digits == 4   ? take_fixed_width(c, 4, values, count)
                        : digits == 8 ? take_fixed_width(c, 8, values, count)
                                      : take_fixed_width(c, digits, values, count));
    return fixed ? c + length - 1 : take_any_width(c, 16, values, count);
}

size_t take_plain_line(input *in, bool hex, uint64_t *values, size_t count) {
    const unsigned char *c = (unsigned char *)in->text + in->at;
    if (!count)
        return 0;
    c = hex ? take_hex(c, in->size - in->at, values, count) : take_any_width(c, 10, values, count);
    if (!c || *(c += *c == '\r') != '\n')
        return 0;
    in->at = (size_t)((const char *)c + 1 - in->text);
    in->line++;
    return count;
}
