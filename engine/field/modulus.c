#include "modulus.h"

#include <gmp.h>

static ff_verdict try_modulus(ff_field *field, uint128 poly, const ff_backend *backend) {
    const unsigned m = polynomial_degree(poly);
    return m < 2 ? FF_REDUCIBLE : ff_init(field, m, (uint64_t)poly & low_bits(m), backend);
}

bool is_modulus(uint128 poly, uint64_t m) {
    ff_field scratch;
    return (!m || polynomial_degree(poly) == m) &&
           try_modulus(&scratch, poly, ff_backend_at(0)) == FF_OK;
}

bchmin_status field_init(ff_field *field, uint128 poly, const ff_backend *kernel,
                         bchmin_error *error) {
    const ff_backend *backend = kernel ? kernel : ff_backend_at(0);
    if (try_modulus(field, poly, backend) != FF_OK)
        return REFUSE(
            error, "the %s kernel fails its self-check here; see 'bchmin list kernels' for another",
            backend->name);
    return BCHMIN_OK;
}

/* GMP's test is exact below 2^64. */
static bool is_prime(uint64_t n) {
    mpz_t z;
    mpz_init_set_ui(z, n);
    const bool prime = mpz_probab_prime_p(z, 1);
    mpz_clear(z);
    return prime;
}

/* The primes that first divide 2^k - 1 are 1 modulo k, which keeps trial division
 * to a few thousand steps for every m up to 64. */
size_t group_primes(unsigned m, uint64_t primes[MAX_GROUP_PRIMES]) {
    size_t count = 0;
    for (unsigned k = 2; k <= m; k++) {
        if (m % k)
            continue;
        uint64_t rest = low_bits(k);
        for (size_t known = 0; known < count; known++)
            while (rest % primes[known] == 0)
                rest /= primes[known];
        for (uint64_t p = 1; rest > 1;) {
            if (is_prime(rest))
                p = rest;
            while (p == 1 || rest % p)
                p += k;
            primes[count++] = p;
            while (rest % p == 0)
                rest /= p;
        }
    }
    return count;
}

uint64_t least_primitive_element(const ff_field *f) {
    uint64_t primes[MAX_GROUP_PRIMES];
    const size_t count = group_primes(f->m, primes);
    for (uint64_t g = 2;; g++) {
        size_t k = 0;
        while (k < count && ff_pow(f, g, f->mask / primes[k]) != 1)
            k++;
        if (k == count)
            return g;
    }
}

bool try_primitive(ff_field *field, uint128 poly, unsigned m) {
    return polynomial_degree(poly) == m && try_modulus(field, poly, ff_backend_at(0)) == FF_OK &&
           least_primitive_element(field) == 2;
}
