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

/* These two return the end of the last number, or NULL. */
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

/* Hex as bchmin writes it. Nothing here waits for the character before. */
static inline const unsigned char *take_fixed_width(const unsigned char *c, unsigned digits,
                                                    uint64_t *values, size_t count) {
    int64_t all_digits = -1;
    size_t spaces = 0;
    for (size_t k = 0; k < count; k++, c += digits + 1) {
        uint64_t value = 0, excess = 0;
#pragma GCC unroll 8
        for (unsigned place = 0; place < digits; place++) {
            all_digits &= digit_less_16[c[place]];
            value = 16 * value + (uint64_t)digit_less_16[c[place]];
            excess = 16 * excess + 16;
        }
        values[k] = value + excess;
        spaces += c[digits] == ' ';
    }
    return all_digits && spaces == count - 1 ? c - 1 : NULL;
}

static const unsigned char *take_hex(const unsigned char *c, size_t at_hand, uint64_t *values,
                                     size_t count) {
    unsigned digits = 0;
    while (digits < SAFE_DIGITS && digit_less_16[c[digits]])
        digits++;
    const size_t length = count * (digits + 1);
    const unsigned char *end = NULL;
    if (digits && length <= at_hand && (c[length - 1] == '\n' || c[length - 1] == '\r'))
        end = digits == 4   ? take_fixed_width(c, 4, values, count)
              : digits == 8 ? take_fixed_width(c, 8, values, count)
                            : take_fixed_width(c, digits, values, count);
    return end ? end : take_any_width(c, 16, values, count);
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
