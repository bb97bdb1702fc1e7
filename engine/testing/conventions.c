#include "conventions.h"

#include "engine/code/field_choice.h"
#include "engine/field/modulus.h"

/* Up to this m every primitive polynomial is tried, which is at most 2,048 words. */
enum { LARGEST_SEARCHED_M = 16 };

enum { LAYOUTS = 2 * BIT_ORDERS };

/* First come all the layouts of our own polynomial, and of each well-known one. Then come the other
 * polynomials in our layout. That covers their reversal too, as it is the reciprocal's code. */
bool next_convention(const bchmin_code *code, uint64_t *cursor, convention *next) {
    const unsigned m = code->field.m;
    ff_field field;
    size_t known = 0;
    while (known_polynomials[known].m)
        known++;
    for (;;) {
        const uint64_t at = ++*cursor, row = at / LAYOUTS;
        if (row <= known) {
            *next = (convention){row ? trusted_polynomial(known_polynomials[row - 1].poly)
                                     : own_convention(code).poly,
                                 (bit_order)(at % BIT_ORDERS), at % LAYOUTS >= BIT_ORDERS};
        } else {
            const uint64_t low = 2 * (at - (known + 1) * LAYOUTS) + 1;
            if (m > LARGEST_SEARCHED_M || low > code->field.mask)
                return false;
            *next = (convention){.poly = bit(m) | low};
        }
        if ((!row || next->poly != own_convention(code).poly) &&
            (is_extended(code) || !next->extension_first) && try_primitive(&field, next->poly, m))
            return true;
    }
}

static uint128 reciprocal(uint128 poly) {
    uint128 reversed = 0;
    for (; poly; poly >>= 1)
        reversed = reversed << 1 | (poly & 1);
    return reversed;
}

void describe_convention(const bchmin_code *code, convention c, bchmin_error *text) {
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
    if (c.extension_first)
        append_message(text, "%s the extension bit first", lead);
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
