#include "form.h"

void form_coefficients(const ff_field *f, const uint64_t *pairs, unsigned pair_count,
                       unsigned first, unsigned count, uint64_t *coefficients) {
    memset(coefficients, 0, count * sizeof *coefficients);
    for (unsigned k = 0; k < 2 * pair_count; k++) {
        uint64_t power = ff_frobenius(f, pairs[k], first);
        for (unsigned l = 0; l < count; l++, power = ff_mul(f, power, power))
            coefficients[l] ^= ff_mul(f, power, pairs[k ^ 1]);
    }
}

void form_add_wedge(uint64_t *matrix, uint64_t a, uint64_t b) {
    for (uint64_t rest = a; rest; rest &= rest - 1)
        matrix[lowest_bit(rest)] ^= b;
    for (uint64_t rest = b; rest; rest &= rest - 1)
        matrix[lowest_bit(rest)] ^= a;
}

unsigned form_split(uint64_t *matrix, uint64_t *pairs) {
    unsigned count = 0;
    for (unsigned p = 0; p < 64; p++)
        if (matrix[p]) {
            const uint64_t a = matrix[p], b = matrix[lowest_bit(a)];
            form_add_wedge(matrix, a, b);
            *pairs++ = a;
            *pairs++ = b;
            count++;
        }
    return count;
}

static void fold(const ff_field *f, uint64_t v, uint64_t *values, size_t count) {
    for (size_t k = 0; k < count; k++)
        values[k] = ff_mul(f, values[k], values[k] ^ v);
}

bool annihilate(const ff_field *f, const uint64_t *basis, unsigned dimension, uint64_t *values,
                size_t count) {
    uint64_t rest[64];
    memcpy(rest, basis, dimension * sizeof *rest);
    for (unsigned k = 0; k < dimension; k++) {
        if (!rest[k])
            return false;
        fold(f, rest[k], rest + k + 1, dimension - k - 1);
        fold(f, rest[k], values, count);
    }
    return true;
}

/* With A_t the annihilator of e_0 .. e_(t-1), the conditions are sum u_k A_t(e_k) = [t is last].
 * A_t(e_k) is zero for k < t, so the system is triangular, and costs count^2 products. */
void moore_dual(const ff_field *f, const uint64_t *e, unsigned count, uint64_t *u) {
    EXPECT(count >= 1 && count <= f->m);
    uint64_t image[64][64], before[64], product = 1;
    memcpy(image[0], e, count * sizeof *e);
    for (unsigned t = 0; t < count; t++) {
        before[t] = product;
        product = ff_mul(f, product, image[t][t]);
        for (unsigned k = t + 1; k < count; k++)
            image[t + 1][k] = ff_mul(f, image[t][k], image[t][k] ^ image[t][t]);
    }
    uint64_t inverse = ff_inverse(f, product);
    for (unsigned t = count; t--;) {
        uint64_t sum = t == count - 1;
        for (unsigned k = t + 1; k < count; k++)
            sum ^= ff_mul(f, u[k], image[t][k]);
        u[t] = ff_mul(f, sum, ff_mul(f, inverse, before[t]));
        inverse = ff_mul(f, inverse, image[t][t]);
    }
}
