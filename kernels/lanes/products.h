/* Sums of carry-less products. A product_sum starts as {0}, add_product adds the lane-wise product
 * of the vectors at two addresses, and `total` gives the low and high half of each lane's sum.
 * Whatever is linear waits for `total`, so a long sum pays for it once. */
#ifndef BCHMIN_LANES_PRODUCTS_H
#define BCHMIN_LANES_PRODUCTS_H

#include "primitives.h"

#if defined(HAVE_MUL_HIGH) && LANE_BITS == 16
/* Integer products of operands with two zeros between their bits. At most six ones meet in a
 * column, so a carry never reaches the next column of the same residue modulo 3. */
typedef struct {
    vec low[3], high[3];
} product_sum;

INLINE vec residue_bits(size_t residue) {
    return splat((uint64_t)0x9249 << residue);
}

INLINE void add_product(product_sum *sum, const void *a, const void *b) {
    for (size_t r = 0; r < 3; r++)
        for (size_t s = 0; s < 3; s++) {
            const vec x = load(a) & residue_bits(r), y = load(b) & residue_bits(s);
            sum->low[(r + s) % 3] ^= x * y;
            sum->high[(r + s) % 3] ^= mul_high(x, y);
        }
}

INLINE wide_vec total(const product_sum *sum) {
    const vec r0 = residue_bits(0), r1 = residue_bits(1);
    return (wide_vec){blend_bits(r0, sum->low[0], blend_bits(r1, sum->low[1], sum->low[2])),
                      blend_bits(r0, sum->high[1], blend_bits(r1, sum->high[2], sum->high[0]))};
}

#elif defined(HAVE_WORD_PRODUCTS) && LANE_BITS > 16
/* The multiplier takes a `unit`, which is a piece or a whole vector, and gives the products of the
 * low words, and of the high words, of each piece. With 32-bit lanes, the odd ones stay 32 bits up
 * in both factors, so their product lands in the upper half, clear of the even lanes' product. */
enum { UNITS = sizeof(vec) / sizeof(unit) };

typedef struct {
    unit low[UNITS], high[UNITS];
} product_sum;

INLINE void add_unit_product(product_sum *sum, const void *a, const void *b, size_t k) {
    unit x, y;
    memcpy(&x, (const char *)a + k * sizeof x, sizeof x);
    memcpy(&y, (const char *)b + k * sizeof y, sizeof y);
    if (LANE_BITS == 64) {
        sum->low[k] ^= low_products(x, y);
        sum->high[k] ^= high_products(x, y);
        return;
    }
    const unit even = (unit){0} + UINT32_MAX;
    sum->low[k] ^= low_products(x & even, y & even) ^ low_products(x & ~even, y & ~even);
    sum->high[k] ^= high_products(x & even, y & even) ^ high_products(x & ~even, y & ~even);
}

INLINE void add_product(product_sum *sum, const void *a, const void *b) {
    for (size_t k = 0; k < UNITS; k++)
        add_unit_product(sum, a, b, k);
}

/* Joining pieces in registers takes the port that the multiplier needs. So a batch makes up to this
 * many sums first, and by then they can be read back from memory as whole vectors. */
#if VEC_BYTES > 16 && !defined(WIDE_CARRYLESS)
#define STAGED_SUMS 8

/* Each piece is stored at once. The multiplier can use only 16 of the registers, and the compiler
 * would otherwise move the pieces about among all 32. */
INLINE void stage_product(product_sum *sum, const void *a, const void *b) {
#pragma GCC unroll 4
    for (size_t k = 0; k < UNITS; k++) {
        sum->low[k] = sum->high[k] = (unit){0};
        add_unit_product(sum, a, b, k);
        __asm__ volatile("" : "+m"(sum->low[k]), "+m"(sum->high[k]));
    }
}

INLINE wide_vec staged_total(const product_sum *sum) {
    const vec low = load(sum->low), high = load(sum->high);
    return (wide_vec){even_lanes(low, high), odd_lanes(low, high)};
}
#endif

INLINE wide_vec total(const product_sum *sum) {
    const vec low = join_units(sum->low), high = join_units(sum->high);
    return (wide_vec){even_lanes(low, high), odd_lanes(low, high)};
}

#else
#ifndef HAVE_CARRYLESS
INLINE wide_vec carryless(vec a, vec b) {
    wide_vec p = {a & -(b & 1), {0}};
    for (unsigned k = 1; k < LANE_BITS; k++) {
        const vec term = a & -(b >> k & 1);
        p.low ^= term << k;
        p.high ^= term >> (LANE_BITS - k);
    }
    return p;
}
#endif

typedef struct {
    vec low[1], high[1];
} product_sum;

INLINE void add_product(product_sum *sum, const void *a, const void *b) {
    const wide_vec p = carryless(load(a), load(b));
    sum->low[0] ^= p.low;
    sum->high[0] ^= p.high;
}

INLINE wide_vec total(const product_sum *sum) {
    return (wide_vec){sum->low[0], sum->high[0]};
}
#endif

INLINE wide_vec wide_product(vec a, vec b) {
    product_sum sum = {0};
    add_product(&sum, &a, &b);
    return total(&sum);
}

#endif
