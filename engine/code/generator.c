#include "generator.h"

#include "engine/util/integers.h"
#include "zeros.h"

#include <stdlib.h>

/* The product of X + c over the conjugates c of x^exponent, with X^k in bit k. */
static uint128 minimal_polynomial(const ff_field *f, uint64_t exponent, unsigned degree) {
    uint64_t term[65] = {1}, root = ff_pow(f, 2, exponent);
    uint128 bits = 0;
    for (unsigned done = 0; done < degree; done++, root = ff_mul(f, root, root))
        for (unsigned k = done + 2; k--;)
            term[k] = ff_mul(f, term[k], root) ^ (k ? term[k - 1] : 0);
    for (unsigned k = 0; k <= degree; k++)
        bits |= (uint128)term[k] << k;
    return bits;
}

uint64_t *generator_polynomial(const ff_field *f, uint64_t d, bool even, size_t *limbs) {
    uint64_t *product = calloc(*limbs = (check_bits(f->m, d) + even) / 64 + 1, sizeof *product);
    if (!product)
        return NULL;
    product[0] = even ? 3 : 1;
    for (uint64_t exponent = 1, degree = even; exponent + 1 < d; exponent += 2) {
        const unsigned size = coset_size_if_leader(f->m, exponent);
        const uint128 factor = minimal_polynomial(f, exponent, size);
        degree += size;
        for (size_t k = size ? degree / 64 + 1 : 0; k--;) {
            const uint128 two = (uint128)product[k] << 64 | (k ? product[k - 1] : 0);
            product[k] = factor >> 64 ? (uint64_t)two : 0;
            for (uint64_t rest = (uint64_t)factor; rest; rest &= rest - 1)
                product[k] ^= (uint64_t)(two << lowest_bit(rest) >> 64);
        }
    }
    return product;
}
