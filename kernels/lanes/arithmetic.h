/* Element-wise field arithmetic. */
#ifndef BCHMIN_LANES_ARITHMETIC_H
#define BCHMIN_LANES_ARITHMETIC_H

#include "maps.h"
#include "products.h"

/* What a product needs from the field, held in registers for the length of a batch. */
typedef struct {
    vec poly, mask, barrett;
    shift spare, degree, up[3], down[3];
    const ff_map *overflow;
    bool sparse, trinomial, fills_lane;
} modulus;

INLINE modulus modulus_of(const ff_field *f) {
    modulus p = {.poly = splat(f->poly),
                 .mask = splat(f->mask),
                 .barrett = splat(f->barrett << (LANE_BITS - f->m)),
                 .spare = shift_by(LANE_BITS - f->m),
                 .degree = shift_by(f->m % LANE_BITS),
                 .fills_lane = f->m == LANE_BITS,
                 .overflow = &f->overflow,
                 .sparse = f->sparse,
                 .trinomial = f->sparse && f->tap[1] == f->tap[2]};
    for (unsigned k = 0; k < 3; k++) {
        const unsigned tap = f->sparse ? f->tap[k] : 1;
        p.up[k] = shift_by(tap);
        p.down[k] = shift_by(f->m - tap);
    }
    return p;
}

INLINE vec reduce(const modulus *p, wide_vec product) {
    const vec low = product.low;
    const vec high = p->fills_lane ? product.high : product.high << p->spare | low >> p->degree;
    if (p->trinomial) {
        const vec q = high ^ high >> p->down[0];
        return (low ^ q ^ q << p->up[0]) & p->mask;
    }
    if (p->sparse) {
        const vec q = high ^ high >> p->down[0] ^ high >> p->down[1] ^ high >> p->down[2];
        return (low ^ q ^ q << p->up[0] ^ q << p->up[1] ^ q << p->up[2]) & p->mask;
    }
    /* AVX2 looks up only three bits at a time, which two more wide products beat. */
#if defined(HAVE_VECTOR_LOOKUP) && LANE_BITS < 64 && (VEC_BYTES == 64 || !defined(WIDE_CARRYLESS))
    return (low & p->mask) ^ apply(p->overflow, high, LANE_BITS - 1);
#else
    const vec q = high ^ wide_product(high, p->barrett).high;
    return (low ^ wide_product(q, p->poly).low) & p->mask;
#endif
}

static uint64_t mul_one(const ff_field *f, uint64_t a, uint64_t b) {
#ifdef HAVE_WORD_PRODUCT
    const unsigned spare = 64 - f->m;
    const wide_word p = word_product(a, b << spare);
    const uint64_t q = p.high ^ word_product(p.high, f->barrett << spare).high;
    return (p.low >> spare ^ word_product(q, f->poly).low) & f->mask;
#else
    return ff_mul_by_shifts(f, a, b);
#endif
}

static void add(void *out, const void *a, const void *b, size_t n) {
    EACH_VECTOR(n, store_lanes(out, k, count, load_lanes(a, k, count) ^ load_lanes(b, k, count)));
}

static void add_constant(void *out, const void *a, uint64_t c, size_t n) {
    const vec term = splat(c);
    EACH_VECTOR(n, store_lanes(out, k, count, load_lanes(a, k, count) ^ term));
}

static void equals(void *out, const void *a, uint64_t c, size_t n) {
    const vec wanted = splat(c);
    EACH_VECTOR(n, store_lanes(out, k, count, (vec)(load_lanes(a, k, count) == wanted) & 1));
}

/* One side of a sum of products: batches, or single elements that stand in every lane. */
typedef struct {
    const char *first;
    ptrdiff_t step; /* from one term to the next, in bytes */
    bool single;
} factors;

/* The address of a whole vector of factors. One that is not in memory yet is put in `spare`. */
INLINE const void *factor_at(factors from, size_t term, size_t k, size_t count, vec *spare) {
    const char *p = from.first + (ptrdiff_t)term * from.step;
    if (!from.single && count == LANES)
        return p + k * sizeof(lane);
    lane element;
    memcpy(&element, p, sizeof element);
    *spare = from.single ? splat(element) : load_lanes(p, k, count);
    return spare;
}

INLINE product_sum sum_at(factors a, factors b, size_t terms, size_t k, size_t count) {
    product_sum sum = {0};
    for (size_t t = 0; t < terms; t++) {
        vec x, y;
        add_product(&sum, factor_at(a, t, k, count, &x), factor_at(b, t, k, count, &y));
    }
    return sum;
}

#ifdef STAGED_SUMS
INLINE void stage_sum(product_sum *sum, factors a, factors b, size_t terms, size_t k) {
    vec x, y;
    if (terms == 1)
        stage_product(sum, factor_at(a, 0, k, LANES, &x), factor_at(b, 0, k, LANES, &y));
    else
        *sum = sum_at(a, b, terms, k, LANES);
}
#endif

#ifdef WIDE_CARRYLESS
/* With a wide multiplier a product is so short that the tests in `reduce` count. The callers give
 * their answers as constants, so each case gets a loop of its own. Returns the lanes it did. */
INLINE size_t sparse_products(modulus p, bool fills_lane, bool trinomial, void *out, factors a,
                              factors b, size_t n) {
    p.sparse = true;
    p.fills_lane = fills_lane;
    p.trinomial = trinomial;
    p.mask = fills_lane ? ~splat(0) : p.mask;
#pragma GCC unroll 2
    for (size_t k = 0; k + LANES <= n; k += LANES) {
        const product_sum sum = sum_at(a, b, 1, k, LANES);
        store_lanes(out, k, LANES, reduce(&p, total(&sum)));
    }
    return n - n % LANES;
}
#endif

/* Reduces once for the whole sum. */
INLINE void sum_products(const ff_field *f, void *out, factors a, factors b, size_t terms,
                         size_t n) {
    const modulus p = modulus_of(f);
    size_t done = 0;
#ifdef STAGED_SUMS
    for (size_t vectors; (vectors = min_u64(STAGED_SUMS, (n - done) / LANES)) > 1;
         done += vectors * LANES) {
        _Alignas(VEC_BYTES) product_sum sums[STAGED_SUMS];
        for (size_t v = 0; v < vectors; v++)
            stage_sum(&sums[v], a, b, terms, done + v * LANES);
        for (size_t v = 0; v < vectors; v++)
            store_lanes(out, done + v * LANES, LANES, reduce(&p, staged_total(&sums[v])));
    }
#elif defined(WIDE_CARRYLESS)
    if (terms == 1 && p.sparse)
        done = p.fills_lane  ? sparse_products(p, true, false, out, a, b, n)
               : p.trinomial ? sparse_products(p, false, true, out, a, b, n)
                             : sparse_products(p, false, false, out, a, b, n);
#endif
    EACH_VECTOR(n - done, {
        const product_sum sum = sum_at(a, b, terms, done + k, count);
        store_lanes(out, done + k, count, reduce(&p, total(&sum)));
    });
}

static void mul(const ff_field *f, void *out, const void *a, const void *b, size_t n) {
    sum_products(f, out, (factors){a, 0, false}, (factors){b, 0, false}, 1, n);
}

/* Squaring is linear, but a map that looks up lane by lane is slower than a hardware product. */
static void square(const ff_field *f, void *out, const void *a, size_t n) {
#if defined(HAVE_FAST_PRODUCT) && !defined(HAVE_VECTOR_LOOKUP)
    mul(f, out, a, a, n);
#else
    map(&f->square, out, a, n);
#endif
}

static void scale(const ff_field *f, void *out, const void *a, uint64_t c, size_t n) {
    sum_products(f, out, (factors){a, 0, false}, (factors){(const char *)&c, 0, true}, 1, n);
}

static void dot(const ff_field *f, void *out, const void *a, ptrdiff_t a_step, const void *b,
                ptrdiff_t b_step, size_t terms, size_t n) {
    sum_products(f, out, (factors){a, a_step, false}, (factors){b, b_step, false}, terms, n);
}

static void weighted_sum(const ff_field *f, void *out, const void *a, ptrdiff_t step,
                         const uint64_t *weights, size_t terms, size_t n) {
    sum_products(f, out, (factors){a, step, false},
                 (factors){(const char *)weights, sizeof *weights, true}, terms, n);
}

#endif
