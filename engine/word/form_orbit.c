/* A solution of i pairs is decided by its coefficients c_i, c_(i+1), ... (form.h). The key is what
 * remains of them when the effect of scaling is divided out.
 *
 * Say that a quantity has degree a if scaling by s multiplies it by s^a. Then
 *
 *     c_l           has degree  2^l + 1,
 *     1             has degree  2^m - 1,   because s^(2^m - 1) = 1,
 *     x / y^k       has degree  a - k b,   if x has degree a and y has degree b.
 *
 * So Euclid's algorithm on the degrees of 1 and of the non-zero c_l gives a product of their
 * powers, mu, whose degree g is the gcd of them all. Now
 *
 *     c_l / mu^((2^l + 1) / g)    has degree 0, and
 *     mu^((2^m - 1) / g)          has degree 2^m - 1, which is as good as 0.
 *
 * Those values are the key, and scaling leaves them alone. Conversely, if two forms have one key,
 * the last value says that their mu differ by a g-th power s^g. Scaling by that s makes their mu
 * equal, and then the other values make every c_l equal.
 *
 * The scalings that fix the form are those with s^g = 1, so the orbit has (2^m - 1) / g forms. */
#include "form_orbit.h"

#include "form.h"

typedef struct {
    uint64_t value, degree;
} graded;

/* A product of powers of x and y whose degree is the gcd of theirs. */
static graded reduce_degrees(const ff_field *f, graded x, graded y) {
    while (y.degree) {
        const uint64_t divisor = ff_pow(f, ff_inverse(f, y.value), x.degree / y.degree);
        const graded remainder = {ff_mul(f, x.value, divisor), x.degree % y.degree};
        x = y;
        y = remainder;
    }
    return x;
}

static uint64_t degree_of_coefficient(unsigned l) {
    return bit(l) + 1;
}

size_t form_orbit_key_bytes(unsigned m, unsigned pair_count) {
    return (deciding_coefficients(m, pair_count) + 1) * sizeof(uint64_t);
}

void identify_form_orbit(const ff_field *f, const uint64_t *pairs, unsigned pair_count,
                         form_orbit *orbit) {
    const unsigned count = deciding_coefficients(f->m, pair_count);
    uint64_t *c = orbit->key; /* c[k] is c_(i+k) */
    EXPECT(count < MAX_ORBIT_KEY);
    form_coefficients(f, pairs, pair_count, pair_count, count, c);
    EXPECT(c[0] != 0); /* or the form would solve the equations for i + 1, with too low a rank */

    graded mu = {c[0], degree_of_coefficient(pair_count)};
    for (unsigned k = 1; k < count && mu.degree > 1; k++)
        if (c[k])
            mu = reduce_degrees(f, mu, (graded){c[k], degree_of_coefficient(pair_count + k)});
    if (mu.degree > 1)
        mu = reduce_degrees(f, mu, (graded){1, f->mask});

    const uint64_t inverse = ff_inverse(f, mu.value);
    for (unsigned k = 0; k < count; k++)
        c[k] =
            ff_mul(f, c[k], ff_pow(f, inverse, degree_of_coefficient(pair_count + k) / mu.degree));
    orbit->size = f->mask / mu.degree;
    orbit->key[count] = mu.degree > 1 ? ff_pow(f, mu.value, orbit->size) : 1;
}
