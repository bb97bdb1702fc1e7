#include "field.h"

#include <string.h>

uint64_t ff_mul_by_shifts(const ff_field *f, uint64_t a, uint64_t b) {
    uint64_t product = 0;
    for (; b; b >>= 1, a = ff_times_x(f, a))
        product ^= a & -(b & 1);
    return product;
}

uint64_t ff_pow(const ff_field *f, uint64_t a, uint64_t exponent) {
    uint64_t power = exponent & 1 ? a : 1;
    while (exponent >>= 1) {
        a = ff_mul(f, a, a);
        if (exponent & 1)
            power = ff_mul(f, power, a);
    }
    return power;
}

uint64_t ff_frobenius(const ff_field *f, uint64_t a, unsigned k) {
    while (k--)
        a = ff_mul(f, a, a);
    return a;
}

/* Euclid's algorithm, keeping u = s a and v = t a. Returns 0 if a shares a factor with the
 * modulus. The first step is by hand, as the modulus may need 65 bits. */
uint64_t ff_inverse(const ff_field *f, uint64_t a) {
    if (a < 2)
        return a;
    const unsigned first = f->m - highest_bit(a);
    uint64_t u = (f->poly ^ a << first) & f->mask, s = bit(first);
    uint64_t v = a, t = 1;
    while (u > 1) {
        if (u < v) {
            const uint64_t old_u = u, old_s = s;
            u = v, s = t;
            v = old_u, t = old_s;
        }
        const unsigned shift = highest_bit(u) - highest_bit(v);
        u ^= v << shift;
        s ^= t << shift;
    }
    return u ? s : 0;
}

/* The map x^k -> first * ratio^k. */
static void map_geometric(const ff_field *f, ff_map *map, uint64_t first, uint64_t ratio) {
    memset(map->column, 0, sizeof map->column);
    for (unsigned k = 0; k < f->m; k++, first = ff_mul(f, first, ratio))
        map->column[k] = first;
    f->ops->prepare_map(map);
}

void ff_map_frobenius(const ff_field *f, ff_map *map, unsigned k) {
    map_geometric(f, map, 1, ff_frobenius(f, 2, k));
}

void ff_map_trace(const ff_field *f, ff_map *map, unsigned k) {
    EXPECT(k >= 1 && f->m % k == 0);
    memset(map->column, 0, sizeof map->column);
    uint64_t conjugate = 2;
    for (unsigned done = 0; done < f->m; done += k, conjugate = ff_frobenius(f, conjugate, k)) {
        uint64_t power = 1;
        for (unsigned c = 0; c < f->m; c++, power = ff_mul(f, power, conjugate))
            map->column[c] ^= power;
    }
    f->ops->prepare_map(map);
}

void ff_subfield_basis(const ff_field *f, unsigned k, uint64_t *basis) {
    ff_map trace;
    ff_map_trace(f, &trace, k);
    echelon image = {0};
    echelon_add_all(&image, trace.column, f->m);
    echelon_basis(&image, basis);
}

static uint64_t barrett_constant(const ff_field *f) {
    uint64_t quotient = 0, rest = f->poly;
    for (unsigned k = 0; k < f->m; k++, rest = ff_times_x(f, rest))
        quotient = quotient << 1 | rest >> (f->m - 1);
    return quotient;
}

/* Tr(x^k) is the k-th power sum of the modulus's roots, which Newton's identities give. */
static uint64_t trace_bits(const ff_field *f) {
    uint64_t sums = 0;
    for (unsigned k = 1; k < f->m; k++) {
        const uint64_t top = f->poly >> (f->m - k);
        sums |= (uint64_t)((bit_count(top & sums) ^ (top & k)) & 1) << k;
    }
    return sums | (f->m & 1);
}

static void find_taps(ff_field *f) {
    uint64_t middle = f->poly & ~(uint64_t)1;
    const unsigned terms = bit_count(middle);
    f->sparse = (f->poly & 1) && (terms == 1 || terms == 3) && highest_bit(middle) <= f->m / 2;
    /* A trinomial's one tap stands three times: two of them cancel. */
    for (unsigned k = 0; k < 3 && f->sparse; k++) {
        f->tap[k] = lowest_bit(middle);
        if (terms == 3)
            middle &= middle - 1;
    }
}

static bool backend_agrees(const ff_field *f) {
    enum { LANES = FF_VECTOR / 2 };
    uint64_t x[LANES], y[LANES], state = f->poly;
    _Alignas(uint64_t) unsigned char a[sizeof x], b[sizeof y], products[sizeof x];
    for (size_t k = 0; k < LANES; k++) {
        x[k] = next_random(&state) & f->mask;
        y[k] = next_random(&state) & f->mask;
        memcpy(a + k * f->bytes, &x[k], f->bytes);
        memcpy(b + k * f->bytes, &y[k], f->bytes);
    }
    f->ops->mul(f, products, a, b, LANES);
    for (size_t k = 0; k < LANES; k++) {
        const uint64_t expected = ff_mul_by_shifts(f, x[k], y[k]);
        if (memcmp(products + k * f->bytes, &expected, f->bytes) != 0 ||
            ff_mul(f, x[k], y[k]) != expected)
            return false;
    }
    return true;
}

/* Ben-Or's test: a factor of degree k would also divide x^(2^k) + x. */
static bool is_irreducible(const ff_field *f) {
    uint64_t power = 2, product = 1;
    for (unsigned k = 1; k <= f->m / 2; k++) {
        power = ff_mul(f, power, power);
        product = ff_mul(f, product, power ^ 2);
    }
    return ff_inverse(f, product) != 0;
}

ff_verdict ff_init(ff_field *f, unsigned m, uint64_t poly, const ff_backend *backend) {
    EXPECT(m >= 2 && m <= 64 && poly <= low_bits(m));
    const unsigned width = m <= 16 ? 0 : m <= 32 ? 1 : 2;
    f->backend = backend;
    f->ops = backend->ops[width];
    f->m = m;
    f->bytes = (size_t)2 << width;
    f->poly = poly;
    f->mask = low_bits(m);
    f->barrett = barrett_constant(f);
    f->trace = trace_bits(f);
    find_taps(f);
    map_geometric(f, &f->overflow, poly, 2);
    ff_map_frobenius(f, &f->square, 1);
    if (!backend_agrees(f))
        return FF_FAULTY_BACKEND;
    return is_irreducible(f) ? FF_OK : FF_REDUCIBLE;
}
