#include "genpoly_text.h"

#include "engine/util/parse.h"

#include <gmp.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define LIST_MARKS " \t,;[]()"

/* Room for every term of the longest generator, as " + x**8191". */
enum { MAX_TEXT = 16 * MAX_GENPOLY_DEGREE };

static bool consists_of(const char *text, const char *set) {
    return *text && !text[strspn(text, set)];
}

static bchmin_status too_long(bchmin_error *error) {
    return REFUSE(error,
                  "--genpoly has a degree above the limit of %d; name the code by --poly and -t",
                  MAX_GENPOLY_DEGREE);
}

static bchmin_status not_binary(bchmin_error *error) {
    return REFUSE(error, "--genpoly has coefficients other than 0 and 1, as the generator of a "
                         "Reed-Solomon code does; bchmin makes words of binary BCH codes only");
}

static bchmin_status malformed(const char *text, bchmin_error *error) {
    return REFUSE(error,
                  "--genpoly '%.80s' is not a polynomial; write it like 0x769, 0o3551 or "
                  "'x^10+x^9+x^8+x^6+x^5+x^3+1', with each term once",
                  text);
}

/* Adds nothing unless the digits are of that base, and within the limit. */
static void add_reading(genpoly_readings *r, const char *digits, unsigned base, bool guess) {
    struct genpoly_reading *next = &r->reading[r->count];
    mpz_t z;
    if (!mpz_init_set_str(z, digits, (int)base) && mpz_sizeinbase(z, 2) <= MAX_GENPOLY_DEGREE + 1) {
        mpz_export(next->limb, NULL, -1, sizeof *next->limb, 0, 0, z);
        next->base = guess ? base : 0;
        r->count++;
    }
    mpz_clear(z);
}

/* A list of other numbers than 0 and 1 must be the terms' exponents, falling to 0. */
static bchmin_status read_list(const char *text, genpoly_readings *r, bchmin_error *error) {
    unsigned long last = 0;
    for (size_t items = 0; *(text += strspn(text, LIST_MARKS)); items++) {
        char *end;
        const unsigned long exponent = strtoul(text, &end, 10);
        if (items && exponent >= last)
            return not_binary(error);
        if (exponent > MAX_GENPOLY_DEGREE)
            return too_long(error);
        r->reading[0].limb[exponent / 64] |= bit(exponent % 64);
        last = exponent;
        text = end;
    }
    r->count = 1;
    return last ? not_binary(error) : BCHMIN_OK;
}

/* As in x^2 + 6x + 8, or x^2 + a^3 x + a. */
static bool has_field_coefficients(const char *tight) {
    if (strpbrk(tight, "xXzZ") && (strpbrk(tight, "a@") || strstr(tight, "\xce\xb1")))
        return true;
    for (const char *plus = strchr(tight, '+'); plus; plus = strchr(plus + 1, '+'))
        if (strtoul(tight, NULL, 10) > 1 || strtoul(plus + 1, NULL, 10) > 1)
            return true;
    return false;
}

static bchmin_status read_text(const char *text, char *tight, genpoly_readings *r,
                               bchmin_error *error) {
    const bool is_list = consists_of(text, DIGITS LIST_MARKS);
    size_t length = 0;
    for (const char *c = text; *c; c++)
        if (!strchr(is_list ? LIST_MARKS : " \t_", *c))
            tight[length++] = *c;
    const char *first = text + strspn(text, LIST_MARKS);
    const char *second = first + strspn(first, DIGITS);
    const bool several = is_list && second[strspn(second, LIST_MARKS)];
    const char *prefix = length > 2 && *tight == '0' ? strchr("bBoOxX", tight[1]) : NULL;
    if (several && consists_of(tight, "01") && (second - first == 1 || !strchr(text, ','))) {
        add_reading(r, tight, 2, false);
    } else if (several) {
        return read_list(text, r, error);
    } else if (prefix) {
        const char mark = (char)(*prefix | 32);
        if (!consists_of(tight + 2, mark == 'x' ? HEX_DIGITS : mark == 'o' ? "01234567" : "01"))
            return malformed(text, error);
        add_reading(r, tight + 2, mark == 'x' ? 16 : mark == 'o' ? 8 : 2, false);
    } else if (consists_of(tight, DIGITS)) {
        static const unsigned bases[] = {2, 8, 10, 16};
        for (size_t k = 0; k < LENGTH_OF(bases); k++)
            add_reading(r, tight, bases[k], true);
    } else if (consists_of(tight, HEX_DIGITS)) {
        add_reading(r, tight, 16, false);
    } else {
        const parse_result result = parse_terms(tight, r->reading[0].limb, MAX_GENPOLY_DEGREE);
        if (result == PARSE_MALFORMED)
            return has_field_coefficients(tight) ? not_binary(error) : malformed(text, error);
        r->count = result == PARSED;
    }
    return r->count ? BCHMIN_OK : too_long(error);
}

bchmin_status parse_genpoly(const char *text, genpoly_readings *readings, bchmin_error *error) {
    const size_t length = strnlen(text, MAX_TEXT);
    if (length == MAX_TEXT)
        return too_long(error);
    char *tight = calloc(length + 1, 1);
    if (!tight)
        return OUT_OF_MEMORY(error);
    memset(readings, 0, sizeof *readings);
    const bchmin_status status = read_text(text, tight, readings, error);
    free(tight);
    return status;
}
