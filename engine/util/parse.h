/* Numbers and polynomials as people type them. */
#ifndef BCHMIN_ENGINE_PARSE_H
#define BCHMIN_ENGINE_PARSE_H

#include "integers.h"

typedef enum { PARSED, PARSE_MALFORMED, PARSE_OVERFLOW } parse_result;

/* 1000000, 1_000_000, 1e6, 2.5e6, 2^20, 2**20 or 0x100000. */
parse_result parse_count(const char *text, uint64_t *value);

/* A count, or a number with K, M, G or T for powers of 1024, as in 512M, 1.5G or 2GiB. */
parse_result parse_size(const char *text, uint64_t *value);

/* A decimal number, to a millionth. It ignores the locale, which strtod does not. */
parse_result parse_real(const char *text, double *value);

/* A number above 0 and below 1, as 0.01, 1e-10 or 99%. It ignores the locale too. */
parse_result parse_probability(const char *text, double *value);

/* With or without 0x. Returns false unless all of the text is a number below 2^64. */
bool parse_hex(const char *text, size_t length, uint64_t *value);
bool has_hex_prefix(const char *text, size_t length);

/* Up to 64 hex elements with commas or plus signs between them. */
bool parse_basis(const char *text, uint64_t *basis, unsigned *size);

/* Values of m: 16, 6:64 or 6:64:2, joined by commas. Bit m - 1 stands for m. */
bool parse_fields(const char *text, uint64_t *fields);

/* Bare digits can be a polynomial in more than one base, so a text has up to four readings.
 * Those that do not apply are 0. Bit k is the coefficient of x^k. */
typedef struct {
    uint128 plain;      /* as terms, by its prefix, as hex if it has letters, or else as decimal */
    uint128 binary;     /* bare 0s and 1s */
    uint128 hex, octal; /* bare digits; never chosen, only suggested */
} polynomial_readings;

parse_result parse_polynomial(const char *text, polynomial_readings *readings);

/* A sum of 1, x and x^k without spaces, in one of the usual letters, with ^, ** or LaTeX's braces.
 * It sets bit k of the zeroed limbs, for k up to `most`. */
parse_result parse_terms(const char *text, uint64_t *limbs, unsigned most);

enum { POLYNOMIAL_TEXT = 24 };
void format_polynomial(char text[POLYNOMIAL_TEXT], uint128 poly);

static inline unsigned polynomial_degree(uint128 poly) {
    return poly >> 64 ? 64 : poly ? highest_bit((uint64_t)poly) : 0;
}

#endif
