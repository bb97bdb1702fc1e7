#include "field_choice.h"

#include "catalog.h"
#include "engine/field/modulus.h"

uint128 trusted_polynomial(const char *text) {
    polynomial_readings readings = {0};
    parse_polynomial(text, &readings);
    return readings.plain;
}

uint128 default_polynomial(uint64_t m) {
    for (const known_polynomial *known = known_polynomials; known->m; known++)
        if (known->m == m)
            return trusted_polynomial(known->poly);
    return 0;
}

/* 0 for a reading that gives no field, 2 for a well-known polynomial, and else 1. */
static int plausibility(uint128 poly, uint64_t m) {
    if (!is_modulus(poly, m))
        return 0;
    for (const known_polynomial *known = known_polynomials; known->m; known++)
        if (trusted_polynomial(known->poly) == poly)
            return 2;
    return 1;
}

/* Returns false if the digits give no field in hex or in octal either. */
static bool advise_base(const polynomial_readings *readings, uint64_t m, bchmin_error *error) {
    const int hex = plausibility(readings->hex, m), octal = plausibility(readings->octal, m);
    char as_hex[POLYNOMIAL_TEXT], as_octal[POLYNOMIAL_TEXT];
    if (!hex && !octal)
        return false;
    format_polynomial(as_hex, readings->hex);
    format_polynomial(as_octal, readings->octal);
    set_message(error, "--poly was read as decimal, and gives no such field");
    if (octal >= hex)
        append_message(error, "; if it is octal, as in textbooks, write %s", as_octal);
    if (hex >= octal)
        append_message(error, "; if it is hex, write %s", as_hex);
    return true;
}

/* Says why a polynomial was refused, and what the user may have meant. */
static bchmin_status explain(const polynomial_readings *readings, uint64_t m, bchmin_error *error) {
    const uint128 poly = readings->binary ? readings->binary : readings->plain;
    const unsigned degree = polynomial_degree(poly);
    char text[POLYNOMIAL_TEXT], meant[POLYNOMIAL_TEXT];
    format_polynomial(text, poly);
    if (advise_base(readings, m, error))
        return BCHMIN_BAD_REQUEST;
    if (m > degree) {
        format_polynomial(meant, poly | (uint128)1 << m);
        return REFUSE(error,
                      "--poly %s has degree %u, not m = %" PRIu64 "; if its leading term x^%" PRIu64
                      " was left out, write %s",
                      text, degree, m, m, meant);
    }
    if (m && m < degree)
        return REFUSE(error, "--poly %s has degree %u, not m = %" PRIu64 "; leave out -m", text,
                      degree, m);
    return REFUSE(
        error,
        "--poly %s is %s; give an irreducible one, with its leading term, or leave it out "
        "for the default",
        text, degree < 2 ? "of a degree below 2" : "reducible, so it defines no field");
}

bchmin_status choose_modulus(const polynomial_readings *readings, uint64_t m, uint128 *poly,
                             bchmin_error *warning, bchmin_error *error) {
    const bool plain = is_modulus(readings->plain, m);
    const bool binary = readings->binary != readings->plain && is_modulus(readings->binary, m);
    if (plain && binary)
        return REFUSE(error, "--poly could be binary or decimal; add -m, or write it with 0b");
    if (!plain && !binary)
        return explain(readings, m, error);
    *poly = plain ? readings->plain : readings->binary;
    const bool hex = readings->hex != *poly && plausibility(readings->hex, m) == 2;
    const bool octal = readings->octal != *poly && is_modulus(readings->octal, m);
    if (octal || hex) {
        char taken[POLYNOMIAL_TEXT], other[POLYNOMIAL_TEXT];
        format_polynomial(taken, *poly);
        format_polynomial(other, octal ? readings->octal : readings->hex);
        set_message(warning, "--poly is read as %s, which is %s; if it is %s, write %s",
                    plain ? "decimal" : "binary", taken, octal ? "octal, as in textbooks" : "hex",
                    other);
    }
    return BCHMIN_OK;
}
