/* Locators without their roots, in which a careless root finder sees them all the same.
 *
 * Berlekamp's trace algorithm splits the polynomial f = 1 + c_1 X + ... by its gcd with Tr(x X). If
 * f has no roots of trace 0, Euclid's last remainder is a constant, and the gcd is 1. Linux's
 * lib/bch.c stops at any constant as if it were 0, and so takes the remainder before it for a
 * factor. That one is linear, and the quotient of a quintic by it splits once in 24 times. If all
 * five false roots lie inside the code, the decoder reports success. */
#ifndef BCHMIN_DECODING_DECOY_H
#define BCHMIN_DECODING_DECOY_H

#include "decoder.h"

enum { DECOY_DEGREE = 5 };

/* How many locators of that degree must be drawn for one decoy, on average. */
double draws_for_a_decoy(const bchmin_code *code);

bool is_decoy(const bchmin_code *code, const single *locator);

#endif
