#include "parse.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Values stick at this, which is above every limit and far from overflowing. */
#define TOO_LARGE ((uint128)1 << 100)

static bool is_one_of(char c, const char *set) {
    return c && strchr(set, c);
}

static unsigned digit_value(char c) {
    if (c >= '0' && c <= '9')
        return (unsigned)(c - '0');
    return (c | 32) >= 'a' && (c | 32) <= 'f' ? (unsigned)((c | 32) - 'a' + 10) : 16;
}

static uint128 grow(uint128 value, unsigned factor, unsigned term) {
    return value >= TOO_LARGE ? TOO_LARGE : value * factor + term;
}

/* Appends digits to *value, and returns how many there were. */
static unsigned read_digits(const char **text, unsigned base, uint128 *value) {
    unsigned count = 0;
    for (; digit_value(**text) < base || (count && **text == '_'); ++*text)
        if (**text != '_') {
            *value = grow(*value, base, digit_value(**text));
            count++;
        }
    return count;
}

static bool skip(const char **text, const char *token) {
    const size_t length = strlen(token);
    if (strncmp(*text, token, length) != 0)
        return false;
    *text += length;
    return true;
}

/* Reads a decimal number with fraction and exponent, times `unit`. Sets *exact if it is whole. */
static bool read_decimal(const char **text, uint64_t unit, uint128 *value, bool *exact) {
    uint128 exponent = 0;
    *value = 0;
    unsigned digits = read_digits(text, 10, value), places = 0;
    if (skip(text, "."))
        digits += places = read_digits(text, 10, value);
    if (skip(text, "e") || skip(text, "E")) {
        const bool negative = skip(text, "-");
        skip(text, "+");
        if (!read_digits(text, 10, &exponent))
            return false;
        exponent = exponent > 200 ? 200 : exponent;
        if (negative)
            places += (unsigned)exponent, exponent = 0;
    }
    *value = *value >> 80 ? TOO_LARGE : *value * unit;
    for (; exponent && places; exponent--)
        places--;
    for (; exponent; exponent--)
        *value = grow(*value, 10, 0);
    for (*exact = true; places && *value < TOO_LARGE; places--, *value /= 10)
        *exact &= *value % 10 == 0;
    return digits > 0;
}

static parse_result narrow(uint128 wide, uint64_t *value) {
    *value = (uint64_t)wide;
    return wide >> 64 ? PARSE_OVERFLOW : PARSED;
}

parse_result parse_count(const char *text, uint64_t *value) {
    uint128 base = 0, exponent = 0;
    if (skip(&text, "0x") || skip(&text, "0X"))
        return read_digits(&text, 16, &base) && !*text ? narrow(base, value) : PARSE_MALFORMED;
    bool exact;
    if (!read_decimal(&text, 1, &base, &exact) || !exact)
        return PARSE_MALFORMED;
    if (!skip(&text, "^") && !skip(&text, "**"))
        return *text ? PARSE_MALFORMED : narrow(base, value);
    if (!read_digits(&text, 10, &exponent) || *text)
        return PARSE_MALFORMED;
    uint128 power = 1;
    for (unsigned k = 0; k < exponent && k < 65 && !(power >> 64); k++)
        power *= base;
    return narrow(power, value);
}

parse_result parse_size(const char *text, uint64_t *value) {
    const char *unit = strpbrk(text, "KMGTkmgt");
    if (!unit)
        return parse_count(text, value);
    const char *units = "kmgt";
    const unsigned shift = 10 * (unsigned)(strchr(units, *unit | 32) - units + 1);
    uint128 size;
    bool exact;
    if (!read_decimal(&text, bit(shift), &size, &exact) || text++ != unit)
        return PARSE_MALFORMED;
    skip(&text, "i");
    return !*text || (is_one_of(*text, "Bb") && !text[1]) ? narrow(size, value) : PARSE_MALFORMED;
}

parse_result parse_real(const char *text, double *value) {
    uint128 millionths;
    bool exact;
    if (!read_decimal(&text, 1000000, &millionths, &exact) || *text)
        return PARSE_MALFORMED;
    *value = (double)millionths / 1e6;
    return PARSED;
}

parse_result parse_probability(const char *text, double *value) {
    enum { SMALLEST_EXPONENT = 300 };
    uint128 digits = 0, exponent = 0;
    read_digits(&text, 10, &digits);
    unsigned places = skip(&text, ".") ? read_digits(&text, 10, &digits) : 0;
    if ((skip(&text, "e-") || skip(&text, "E-")) && !read_digits(&text, 10, &exponent))
        return PARSE_MALFORMED;
    places += skip(&text, "%") ? 2 : 0;
    if (*text || digits >= TOO_LARGE || places + exponent > SMALLEST_EXPONENT)
        return PARSE_MALFORMED;
    double unit = 1;
    for (places += (unsigned)exponent; places; places--)
        unit *= 10;
    *value = (double)digits / unit;
    return *value > 0 && *value < 1 ? PARSED : PARSE_MALFORMED;
}

parse_result parse_terms(const char *text, uint64_t *limbs, unsigned most) {
    do {
        uint128 degree = 0;
        if (is_one_of(*text, "xXDzZ")) {
            text++;
            const bool raised = skip(&text, "^") || skip(&text, "**");
            const bool braced = raised && skip(&text, "{");
            if (!read_digits(&text, 10, &degree)) {
                if (raised)
                    return PARSE_MALFORMED;
                degree = 1;
            }
            if (braced && !skip(&text, "}"))
                return PARSE_MALFORMED;
        } else if (!skip(&text, "1")) {
            return PARSE_MALFORMED;
        }
        if (degree > most)
            return PARSE_OVERFLOW;
        if (limbs[degree / 64] & bit((unsigned)degree))
            return PARSE_MALFORMED;
        limbs[degree / 64] |= bit((unsigned)degree);
    } while (skip(&text, "+"));
    return *text ? PARSE_MALFORMED : PARSED;
}

/* 0 unless the whole text is digits of that base. */
static uint128 read_whole(const char *text, unsigned base) {
    uint128 value = 0;
    return read_digits(&text, base, &value) && !*text ? value : 0;
}

parse_result parse_polynomial(const char *text, polynomial_readings *readings) {
    char tight[1024] = "";
    size_t length = 0;
    for (; *text; text++) {
        if (length + 1 == sizeof tight)
            return PARSE_OVERFLOW;
        if (!is_one_of(*text, " \t"))
            tight[length++] = *text;
    }
    *readings = (polynomial_readings){0};
    if (length > 2 && tight[0] == '0' && is_one_of(tight[1], "xXbBoO")) {
        const char mark = (char)(tight[1] | 32);
        readings->plain = read_whole(tight + 2, mark == 'x' ? 16 : mark == 'b' ? 2 : 8);
    } else if (read_whole(tight, 10)) {
        readings->plain = read_whole(tight, 10);
        readings->binary = read_whole(tight, 2);
        readings->hex = read_whole(tight, 16) >> 65 ? 0 : read_whole(tight, 16);
        readings->octal = read_whole(tight, 8) >> 65 ? 0 : read_whole(tight, 8);
    } else if (read_whole(tight, 16)) {
        readings->plain = read_whole(tight, 16);
    } else {
        uint64_t limbs[2] = {0};
        const parse_result result = parse_terms(tight, limbs, 64);
        readings->plain = (uint128)limbs[1] << 64 | limbs[0];
        return result;
    }
    if (readings->binary && readings->plain >> 65)
        readings->plain = readings->binary;
    if (!readings->plain)
        return PARSE_MALFORMED;
    return readings->plain >> 65 ? PARSE_OVERFLOW : PARSED;
}

void format_polynomial(char text[POLYNOMIAL_TEXT], uint128 poly) {
    if (poly >> 64)
        snprintf(text, POLYNOMIAL_TEXT, "0x1%016" PRIx64, (uint64_t)poly);
    else
        snprintf(text, POLYNOMIAL_TEXT, "0x%" PRIx64, (uint64_t)poly);
}

bool has_hex_prefix(const char *text, size_t length) {
    return length > 2 && text[0] == '0' && (text[1] | 32) == 'x';
}

bool parse_hex(const char *text, size_t length, uint64_t *value) {
    uint64_t sum = 0;
    bool valid = length > 0;
    /* Without branches, as digits and letters come in no order. Letters are those with bit 6. */
    for (size_t k = has_hex_prefix(text, length) ? 2 : 0; k < length; k++) {
        const unsigned c = (unsigned char)text[k];
        valid &= ((c - '0' < 10) | ((c | 32) - 'a' < 6)) & !(sum >> 60);
        sum = sum << 4 | ((c & 15) + 9 * (c >> 6));
    }
    *value = sum;
    return valid;
}

bool parse_basis(const char *text, uint64_t *basis, unsigned *size) {
    for (*size = 0; *size < 64; text++) {
        const size_t length = strcspn(text, ",+");
        if (!parse_hex(text, length, &basis[(*size)++]))
            return false;
        if (!*(text += length))
            return true;
    }
    return false;
}

bool parse_fields(const char *text, uint64_t *fields) {
    for (*fields = 0;; text++) {
        unsigned long part[3] = {0, 0, 1};
        size_t parts = 0;
        for (char *end; parts < 3 && *text >= '0' && *text <= '9';
             text = end + (*end == ':' && end[1]))
            part[parts++] = strtoul(text, &end, 10);
        const unsigned long last = parts > 1 ? part[1] : part[0];
        if (part[0] < 2 || last < part[0] || last > 64 || !part[2] || part[2] > 64)
            return false;
        for (unsigned long m = part[0]; m <= last; m += part[2])
            *fields |= (uint64_t)1 << (m - 1);
        if (*text != ',')
            return !*text;
    }
}
