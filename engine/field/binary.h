/* Long polynomials over GF(2), held in GMP's integers: bit k is the coefficient of X^k. These are
 * plain, slow algorithms, for work that is done once. */
#ifndef BCHMIN_FIELD_BINARY_H
#define BCHMIN_FIELD_BINARY_H

#include <gmp.h>
#include <stdint.h>

/* 0 for the zero polynomial too. */
size_t binary_degree(const mpz_t p);

/* The product must not be one of the factors. It is quickest if `a` has the fewer terms. */
void binary_multiply(mpz_t product, const mpz_t a, const mpz_t b);

/* Leaves the remainder in p. `quotient` may be NULL. */
void binary_divide(mpz_ptr quotient, mpz_t p, const mpz_t divisor);

void binary_gcd(mpz_t gcd, const mpz_t a, const mpz_t b);

/* p = p^2 modulo the modulus */
void binary_square(mpz_t p, const mpz_t modulus);

/* power = X^exponent modulo the modulus */
void binary_power_of_x(mpz_t power, uint64_t exponent, const mpz_t modulus);

#endif
