#include "binary.h"

#include "kernels/bits.h"

size_t binary_degree(const mpz_t p) {
    return mpz_sizeinbase(p, 2) - 1;
}

void binary_multiply(mpz_t product, const mpz_t a, const mpz_t b) {
    mpz_t shifted;
    mpz_init(shifted);
    mpz_set_ui(product, 0);
    for (mp_bitcnt_t k = mpz_scan1(a, 0); k <= binary_degree(a); k = mpz_scan1(a, k + 1)) {
        mpz_mul_2exp(shifted, b, k);
        mpz_xor(product, product, shifted);
    }
    mpz_clear(shifted);
}

void binary_divide(mpz_ptr quotient, mpz_t p, const mpz_t divisor) {
    const size_t degree = binary_degree(divisor);
    mpz_t shifted;
    mpz_init(shifted);
    if (quotient)
        mpz_set_ui(quotient, 0);
    while (mpz_sgn(p) && binary_degree(p) >= degree) {
        const size_t shift = binary_degree(p) - degree;
        if (quotient)
            mpz_setbit(quotient, shift);
        mpz_mul_2exp(shifted, divisor, shift);
        mpz_xor(p, p, shifted);
    }
    mpz_clear(shifted);
}

void binary_gcd(mpz_t gcd, const mpz_t a, const mpz_t b) {
    mpz_t other;
    mpz_init_set(other, b);
    for (mpz_set(gcd, a); mpz_sgn(other); mpz_swap(gcd, other))
        binary_divide(NULL, gcd, other);
    mpz_clear(other);
}

void binary_square(mpz_t p, const mpz_t modulus) {
    mpz_t square;
    mpz_init(square);
    for (size_t k = binary_degree(p) + 1; k--;)
        if (mpz_tstbit(p, k))
            mpz_setbit(square, 2 * k);
    binary_divide(NULL, square, modulus);
    mpz_swap(p, square);
    mpz_clear(square);
}

void binary_power_of_x(mpz_t power, uint64_t exponent, const mpz_t modulus) {
    mpz_set_ui(power, 1);
    for (unsigned k = highest_bit(exponent | 1) + 1; k--;) {
        binary_square(power, modulus);
        mpz_mul_2exp(power, power, exponent >> k & 1);
        binary_divide(NULL, power, modulus);
    }
}
