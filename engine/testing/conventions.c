#include "conventions.h"

#include "engine/code/field_choice.h"
#include "engine/field/modulus.h"

#include <string.h>

/* Up to this m every primitive polynomial is tried, which is at most 2,048 words. */
enum { LARGEST_SEARCHED_M = 16 };

enum { ORDERS = 2 * BIT_ORDERS, LAYOUTS = ORDERS * INVERSIONS };

static const struct {
    const char *name, *words;
    unsigned parts;
} inversions[] = {{"all", "every bit", INVERSIONS - 1},
                  {"data", "the data", INVERTED_DATA},
                  {"check-bits", "the check bits", INVERTED_CHECK_BITS},
                  {"extension", "the extension bit", INVERTED_EXTENSION}};

/* Returns 0 if the text is no list of parts. */
static unsigned parse_parts(const char *text) {
    for (unsigned parts = 0;; text++) {
        const size_t length = strcspn(text, ",");
        size_t k = 0;
        while (k < LENGTH_OF(inversions) && (strlen(inversions[k].name) != length ||
                                             strncmp(inversions[k].name, text, length) != 0))
            k++;
        if (k == LENGTH_OF(inversions))
            return 0;
        parts |= inversions[k].parts;
        if (!*(text += length))
            return parts;
    }
}

/* Bare digits are taken only where their base is plain to see. 0 means that it is not. */
static int base_of(const char **text, uint64_t bits) {
    const char *digits = *text;
    const size_t length = strlen(digits);
    if (length > 2 && digits[0] == '0' && strchr("xXb", digits[1])) {
        *text += 2;
        return digits[1] == 'b' ? 2 : 16;
    }
    if (length == bits && strspn(digits, "01") == length)
        return 2;
    return !strcmp(digits, "0") || strpbrk(digits, "abcdefABCDEF") ? 16 : 0;
}

bchmin_status parse_mask(const bchmin_code *code, const char *text, mpz_t number, convention *c,
                         bchmin_error *error) {
    const char *digits = text;
    const uint64_t bits = bits_in_word(code);
    c->mask = NULL;
    if ((c->inverted = parse_parts(text))) {
        if (!is_extended(code) && strstr(text, "extension"))
            return REFUSE(error,
                          "--xor names the extension bit, and this code has none; leave that out");
        c->inverted &= is_extended(code) ? ~0U : ~(unsigned)INVERTED_EXTENSION;
        return BCHMIN_OK;
    }
    const int base = base_of(&digits, bits);
    if (!base || mpz_set_str(number, digits, base) || mpz_sgn(number) < 0)
        return REFUSE(
            error,
            "--xor '%.40s' is no mask; give check-bits, data or all, a number after 0x, or the "
            "word's %" PRIu64 " bits",
            text, bits);
    if (mpz_sizeinbase(number, 2) > bits)
        return REFUSE(error,
                      "--xor has %zu bits, and a word has %" PRIu64 "; leave out any padding",
                      mpz_sizeinbase(number, 2), bits);
    c->mask = number;
    return BCHMIN_OK;
}

/* First come all the layouts of our own polynomial, and of each well-known one. Then come the other
 * polynomials in the layout that was tested. That covers their reversal too, as it is the
 * reciprocal's code. */
bool next_convention(const bchmin_code *code, const convention *tested, uint64_t *cursor,
                     convention *next) {
    const unsigned m = code->field.m;
    ff_field field;
    size_t known = 0;
    while (known_polynomials[known].m)
        known++;
    for (;;) {
        const uint64_t at = (*cursor)++, row = at / LAYOUTS;
        if (row <= known) {
            *next = (convention){.poly = row ? trusted_polynomial(known_polynomials[row - 1].poly)
                                             : tested->poly,
                                 .order = (bit_order)(at % BIT_ORDERS),
                                 .extension_first = at % ORDERS >= BIT_ORDERS,
                                 .inverted = (unsigned)(at % LAYOUTS / ORDERS)};
        } else {
            const uint64_t low = 2 * (at - (known + 1) * LAYOUTS) + 1;
            if (m > LARGEST_SEARCHED_M || low > code->field.mask)
                return false;
            *next = *tested;
            next->poly = bit(m) | low;
        }
        const bool was_tested = row ? next->poly == tested->poly
                                    : at == (uint64_t)tested->inverted * ORDERS && !tested->mask;
        const bool needs_extension = next->extension_first || next->inverted & INVERTED_EXTENSION;
        if (!was_tested && (is_extended(code) || !needs_extension) &&
            try_primitive(&field, next->poly, m))
            return true;
    }
}

/* Appends the inverted parts, in words or by the names that --xor takes. */
static void append_parts(const bchmin_code *code, unsigned parts, bool names, bchmin_error *text) {
    const char *lead = "";
    if (!is_extended(code) && (parts | INVERTED_EXTENSION) == INVERSIONS - 1)
        parts = INVERSIONS - 1;
    for (size_t k = 0; k < LENGTH_OF(inversions); k++)
        if ((parts & inversions[k].parts) == inversions[k].parts) {
            append_message(text, "%s%s", lead, names ? inversions[k].name : inversions[k].words);
            parts &= ~inversions[k].parts;
            lead = names ? "," : " and ";
        }
}

static uint128 reciprocal(uint128 poly) {
    uint128 reversed = 0;
    for (; poly; poly >>= 1)
        reversed = reversed << 1 | (poly & 1);
    return reversed;
}

void describe_convention(const bchmin_code *code, const convention *tested, convention c,
                         bchmin_error *text) {
    static const char *const orders[] = {
        [LOW_FIRST] = "the lowest degree first",
        [SWAPPED_IN_BYTES] = "the bits of each byte reversed",
        [CHECK_BITS_FIRST] = "the check bits before the data",
        [EACH_PART_LOW_FIRST] =
            "the data and then the check bits, each with the lowest degree first"};
    char poly[POLYNOMIAL_TEXT];
    const char *lead = "";
    format_polynomial(poly, c.poly);
    set_message(text, "the decoder corrects words that have");
    if (c.poly != own_convention(code).poly) {
        append_message(text, " the polynomial %s", poly);
        lead = " and";
    }
    if (c.order != HIGH_FIRST) {
        append_message(text, "%s another bit order, with %s", lead, orders[c.order]);
        lead = " and";
    }
    if (c.extension_first) {
        append_message(text, "%s the extension bit first", lead);
        lead = " and";
    }
    if (c.inverted != tested->inverted || c.mask != tested->mask) {
        append_message(text, "%s %s", lead, c.inverted ? "" : "no bit");
        append_parts(code, c.inverted, false, text);
        append_message(text, " inverted; %s",
                       c.inverted ? "test it with --xor '" : "leave out --xor");
        append_parts(code, c.inverted, true, text);
        append_message(text, "%s", c.inverted ? "'" : "");
    }
    if (c.order != HIGH_FIRST || c.extension_first)
        append_message(text, "; make its adapter take the highest degree first%s",
                       is_extended(code) ? " and the extension bit last" : "");
    if (c.poly != own_convention(code).poly)
        append_message(text, "; name the code with --poly %s -d %" PRIu64 " --length %" PRIu64 "%s",
                       poly, code->d, code->length, code->even ? " --even" : "");
    format_polynomial(poly, reciprocal(c.poly));
    if (c.order == LOW_FIRST)
        append_message(text, ". The reversed words are also those of the polynomial %s", poly);
}
