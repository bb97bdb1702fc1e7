#include "reference.h"

#include <stdlib.h>

uint64_t ref_random(uint64_t *state) {
    uint64_t result = 0;
    for (int half = 0; half < 2; half++) {
        *state = *state * 6364136223846793005U + 1442695040888963407U;
        result = result << 32 | *state >> 32;
    }
    return result;
}

uint64_t ref_element(ref_field f, uint64_t *state) {
    return ref_random(state) >> (64 - f.m);
}

/* Horner's rule over the bits of b. */
uint64_t ref_mul(ref_field f, uint64_t a, uint64_t b) {
    const unsigned spare = 64 - f.m;
    const uint64_t term = a << spare, poly = f.poly << spare;
    uint64_t product = 0;
    b <<= spare;
    for (unsigned k = 0; k < f.m; k++, b <<= 1)
        product = product << 1 ^ (poly & -(product >> 63)) ^ (term & -(b >> 63));
    return product >> spare;
}

uint64_t ref_pow(ref_field f, uint64_t a, uint64_t exponent) {
    if (!exponent)
        return 1;
    const uint64_t half = ref_pow(f, a, exponent / 2);
    return ref_mul(f, ref_mul(f, half, half), exponent % 2 ? a : 1);
}

uint64_t ref_frobenius(ref_field f, uint64_t a, unsigned k) {
    return k ? ref_frobenius(f, ref_mul(f, a, a), k - 1) : a;
}

unsigned ref_trace(ref_field f, uint64_t a) {
    uint64_t sum = 0;
    for (unsigned k = 0; k < f.m; k++, a = ref_mul(f, a, a))
        sum ^= a;
    return (unsigned)sum;
}

/* Berlekamp's criterion: squaring is one to one, and fixes only 0 and 1. */
bool ref_irreducible(ref_field f) {
    uint64_t squares[64], moved[64];
    for (unsigned k = 0; k < f.m; k++) {
        squares[k] = ref_mul(f, (uint64_t)1 << k, (uint64_t)1 << k);
        moved[k] = squares[k] ^ (uint64_t)1 << k;
    }
    return ref_rank(squares, f.m, 1) == f.m && ref_rank(moved, f.m, 1) == f.m - 1;
}

ref_field ref_random_field(unsigned m, uint64_t *state) {
    ref_field f = {m, 0};
    while (!ref_irreducible(f))
        f.poly = ref_element(f, state) | 1;
    return f;
}

size_t ref_rank(uint64_t *vectors, size_t count, size_t words) {
    size_t rank = 0;
    for (uint64_t *row = vectors; row < vectors + count * words; row += words) {
        size_t w = 0;
        while (w < words && !row[w])
            w++;
        if (w == words)
            continue;
        rank++;
        for (uint64_t *later = row + words; later < vectors + count * words; later += words)
            for (size_t k = later[w] & row[w] & -row[w] ? words : 0; k--;)
                later[k] ^= row[k];
    }
    return rank;
}

static int ascending(const void *a, const void *b) {
    return *(const uint64_t *)a < *(const uint64_t *)b
               ? -1
               : *(const uint64_t *)a > *(const uint64_t *)b;
}

/* The tests sort millions of short words, and insertion is faster for those. */
void ref_sort(uint64_t *values, size_t count) {
    if (count > 128) {
        qsort(values, count, sizeof *values, ascending);
        return;
    }
    for (size_t k = 1; k < count; k++) {
        const uint64_t value = values[k];
        size_t place = k;
        for (; place && values[place - 1] > value; place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
}
