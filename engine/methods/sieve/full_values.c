#include "full_values.h"

bool sieve_lay_out(sieve *s) {
    const ff_field *f = s->f;
    const size_t size = s->domain_size = bit(f->m - s->plan->lifts), most = size / s->plan->e + 1;
    const size_t lanes = 7 * size + (2 + s->plan->pool) * most + 2 * FF_VECTOR;
    if (!buffer_reserve(s->job->space, size * sizeof *s->frequent + lanes * f->bytes + bit(f->m)))
        return false;
    s->frequent = s->job->space->memory;
    s->domain = s->frequent + size;
    s->values = ff_at(f, s->domain, size);
    s->zeros = memset(ff_at(f, s->values, size), 0, size * f->bytes);
    s->spare = ff_at(f, s->zeros, size);
    s->point = ff_at(f, s->spare, 4 * size + 2 * FF_VECTOR);
    s->on_fixed = ff_at(f, s->point, most);
    s->with_root = ff_at(f, s->on_fixed, most);
    s->counters = memset(ff_at(f, s->domain, lanes), 0, bit(f->m));
    return true;
}

static void list_domain(sieve *s) {
    const ff_field *f = s->f;
    uint64_t basis[64];
    s->subspace.pivots = 0;
    for (size_t k = 1; k <= (size_t)s->plan->marked * s->plan->e && s->plan->lifts; k++)
        echelon_add(&s->subspace, s->marks[k], 0);
    echelon_complete(&s->subspace, f->m - s->plan->lifts, f->m, next_random(&s->random), basis);
    const unsigned dimension = echelon_basis(&s->subspace, basis);
    ff_put(f, s->domain, 0, 0);
    for (unsigned k = 0; k < dimension; k++)
        f->ops->add_constant(ff_at(f, s->domain, bit(k)), s->domain, basis[k], bit(k));
}

/* D_2k = D_k^2 and D_(2k+1) = D_k D_(k+1) + X, from D_0 = 0 and D_1 = X. */
static void apply_dickson(const sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size;
    void *low = s->values, *high = s->spare;
    ff_copy(f, low, s->domain, n);
    ff_square_batch(f, high, low, n);
    for (unsigned place = highest_bit(s->plan->e); place--;) {
        void *odd = s->plan->e >> place & 1 ? low : high, *even = odd == low ? high : low;
        ff_mul_batch(f, odd, low, high, n);
        ff_add_batch(f, odd, odd, s->domain, n);
        ff_square_batch(f, even, even, n);
    }
}

/* The other maps are X g(X)^2, for g = X^(e / 2), X^2 + X + b and X^3 + X + b. */
static void apply_by_root(sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size, degree = s->plan->e / 2;
    void *g = s->values;
    ff_copy(f, g, s->domain, n);
    for (unsigned place = highest_bit(degree); place--;) {
        ff_square_batch(f, g, g, n);
        if (degree >> place & 1)
            ff_mul_batch(f, g, g, s->domain, n);
    }
    if (s->plan->map != POWER) {
        const territory *t = s->plan->steered_by;
        const uint64_t b = t ? draw_claimed_map(t, &s->random) : next_random(&s->random) & f->mask;
        ff_add_batch(f, g, g, s->domain, n);
        f->ops->add_constant(g, g, b, n);
    }
    ff_square_batch(f, g, g, n);
    ff_mul_batch(f, g, g, s->domain, n);
}

/* The map is X^2 (X^3 + a X^2 + b X + c), with the second double root p = sqrt(b). Over the value
 * there, the other roots are those of X^3 + a X^2 + k, where k = c + a b. Both cubics must split.
 * So this draws two roots of the second, which fix a and k, and one root r of the first, which
 * fixes b. The rest of the first is a quadratic, which splits half the time. Returns false if it
 * does not. */
static bool apply_two_branches(sieve *s) {
    const ff_field *f = s->f;
    const size_t n = s->domain_size;
    const uint64_t x = next_random(&s->random) & f->mask, y = next_random(&s->random) & f->mask;
    const uint64_t z = ff_mul(f, ff_mul(f, x, y), ff_inverse(f, x ^ y));
    const uint64_t a = x ^ y ^ z, k = ff_mul(f, ff_mul(f, x, y), z);
    const uint64_t r = next_random(&s->random) & f->mask, over = ff_inverse(f, r ^ a);
    const uint64_t b = ff_mul(f, r, r) ^ ff_mul(f, k, over), c = k ^ ff_mul(f, a, b);
    if (!k || !a || !b || !c || !r || !over ||
        ff_trace(f, ff_mul(f, ff_mul(f, c, ff_inverse(f, r)), ff_mul(f, over, over))))
        return false;
    s->double_root = ff_frobenius(f, b, f->m - 1);
    f->ops->add_constant(s->values, s->domain, a, n);
    for (size_t step = 0; step < 2; step++) {
        ff_mul_batch(f, s->values, s->values, s->domain, n);
        f->ops->add_constant(s->values, s->values, step ? c : b, n);
    }
    ff_square_batch(f, s->spare, s->domain, n);
    ff_mul_batch(f, s->values, s->values, s->spare, n);
    return ff_get(f, s->values, s->double_root) != 0;
}

/* A small field may have no such map, so the draws are bounded. */
static bool draw_two_branches(sieve *s) {
    enum { DRAWS = 16 };
    for (size_t k = 0; k < DRAWS; k++)
        if (apply_two_branches(s))
            return true;
    return false;
}

/* The value 0 has repeated preimages, and so is never full. */
void list_full_values(sieve *s) {
    const ff_field *f = s->f;
    list_domain(s);
    if (s->plan->map == NO_MAP) {
        ff_copy(f, s->point, ff_at(f, s->domain, 1), s->count = s->domain_size - 1);
        return;
    }
    if (s->plan->map == DICKSON)
        apply_dickson(s);
    else if (s->plan->map != TWO_BRANCHES)
        apply_by_root(s);
    else if (!draw_two_branches(s))
        return;
    s->count = f->ops->frequent(s->frequent, s->values, s->zeros, s->domain_size, s->plan->e,
                                s->counters, f->mask + 1);
    const size_t given = s->plan->map == TWO_BRANCHES;
    if (given)
        ff_put(f, s->point, 0, ff_get(f, s->values, s->double_root));
    for (size_t k = 0; k < s->count; k++)
        ff_put(f, s->point, given + k, s->frequent[k]);
    s->count += given;
}

void swap_points(const sieve *s, size_t a, size_t b) {
    const uint64_t first = ff_get(s->f, s->point, a);
    ff_put(s->f, s->point, a, ff_get(s->f, s->point, b));
    ff_put(s->f, s->point, b, first);
}

void shuffle_points(sieve *s, size_t first, size_t end, size_t among) {
    for (size_t k = first; k < end; k++)
        swap_points(s, k, k + random_below(&s->random, among - k));
}

uint64_t *append_matches(const sieve *s, const void *a, const void *b, uint64_t value,
                         const void *from, size_t n, uint64_t *out) {
    enum { CHUNK = 4096 };
    const ff_field *f = s->f;
    uint16_t index[CHUNK];
    for (size_t first = 0; first < n; first += CHUNK) {
        const size_t size = min_u64(CHUNK, n - first);
        f->ops->add_constant(s->spare, ff_at(f, a, first), value, size);
        if (b != s->zeros)
            ff_add_batch(f, s->spare, s->spare, ff_at(f, b, first), size);
        const size_t found = f->ops->select(index, s->spare, true, size);
        for (size_t k = 0; k < found; k++)
            *out++ = ff_get(f, from, first + index[k]);
    }
    return out;
}

static uint64_t *append_preimage(const sieve *s, uint64_t value, uint64_t *out) {
    if (s->plan->map == NO_MAP || (!value && s->plan->map != TWO_BRANCHES)) {
        *out = value;
        return out + 1;
    }
    uint64_t roots[MAX_SIEVE_DEGREE];
    const uint64_t *end =
        append_matches(s, s->values, s->zeros, value, s->domain, s->domain_size, roots);
    for (const uint64_t *x = roots; x < end; x++)
        if (*x && *x != s->double_root)
            *out++ = *x;
    return out;
}

size_t take_preimage(const sieve *s, const uint64_t *outer, size_t points, uint64_t *word) {
    uint64_t *end = append_preimage(s, 0, word);
    for (size_t k = 0; k < points; k++)
        end = append_preimage(s, outer[k], end);
    return (size_t)(end - word);
}
