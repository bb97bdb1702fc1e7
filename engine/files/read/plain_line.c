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

/* A quad is four digits. A vector holds a quad of each of four numbers. */
enum { QUAD = 4, AT_ONCE = 4 };

typedef uint8_t characters __attribute__((vector_size(QUAD * AT_ONCE)));
typedef uint32_t quads __attribute__((vector_size(QUAD * AT_ONCE)));
typedef uint64_t numbers __attribute__((vector_size(8 * AT_ONCE)));

static inline uint32_t quad_at(const unsigned char *c) {
    uint32_t quad;
    memcpy(&quad, c, sizeof quad);
    return quad;
}

/* The values of the quads at c, c + step and so on, of which each has only `digits` digits. Marks
 * in *faults the characters that are no digits. */
static inline quads read_quads(const unsigned char *c, size_t step, unsigned digits,
                               characters *faults) {
    const quads found = {quad_at(c), quad_at(c + step), quad_at(c + 2 * step),
                         quad_at(c + 3 * step)};
    const uint32_t leading_zeros = (uint32_t)((uint64_t)0x30303030 >> 8 * digits);
    const characters text = (characters)(found << 8 * (QUAD - digits) | leading_zeros);
    const characters letter = (characters)((text | 0x20) - 'a' < 6);
    *faults |= ~(letter | (characters)(text - '0' < 10));
    const quads singles = (quads)((text & 15) + (letter & 9));
    const quads pairs = (singles << 4 | singles >> 8) & 0x00ff00ff;
    return (pairs << 8 | pairs >> 16) & 0xffff;
}

/* For at least AT_ONCE numbers. The caller has checked the character after the last one. Inlining
 * makes a version for each common width. */
__attribute__((always_inline)) static inline bool
take_fixed_width(const unsigned char *c, unsigned digits, uint64_t *values, size_t count) {
    const size_t step = digits + 1;
    const unsigned head = (digits - 1) % QUAD + 1;
    characters faults = {0};
    for (size_t done = 0; done < count; done += AT_ONCE) {
        const size_t k = done + AT_ONCE < count ? done : count - AT_ONCE;
        numbers sum =
            __builtin_convertvector(read_quads(c + k * step, step, head, &faults), numbers);
        for (unsigned place = head; place < digits; place += QUAD)
            sum = sum << 4 * QUAD |
                  __builtin_convertvector(read_quads(c + k * step + place, step, QUAD, &faults),
                                          numbers);
        memcpy(values + k, &sum, sizeof sum);
    }
    const quads marks = (quads)faults;
    unsigned wrong = marks[0] | marks[1] | marks[2] | marks[3];
#pragma GCC unroll 4
    for (size_t k = 1; k < count; k++)
        wrong |= c[k * step - 1] ^ (unsigned)' ';
    return !wrong;
}

static const unsigned char *take_hex(const unsigned char *c, size_t at_hand, uint64_t *values,
                                     size_t count) {
    unsigned digits = 0;
    while (digits < SAFE_DIGITS && digit_of(c[digits]) < 16)
        digits++;
    const size_t length = count * (digits + 1);
    const bool fixed = digits && count >= AT_ONCE && length + QUAD <= at_hand &&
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
