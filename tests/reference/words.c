#include "reference.h"

#include <stdlib.h>
#include <string.h>

static void odd_powers(ref_field f, uint64_t x, size_t count, uint64_t *powers) {
    const uint64_t square = ref_mul(f, x, x);
    for (size_t k = 0; k < count; k++)
        powers[k] = k ? ref_mul(f, powers[k - 1], square) : x;
}

/* When there are more elements than the field has, its parity-check matrix is tabulated. */
bool ref_are_words(ref_field f, uint64_t d, const uint64_t *words, size_t weight, size_t count) {
    const size_t t = (d - 1) / 2, rows = f.m <= 16 && count * weight >> f.m ? (size_t)1 << f.m : 0;
    uint64_t *sums = calloc((rows + 2) * t + 1, sizeof *sums), *powers = sums + t,
             *table = powers + t;
    for (size_t x = 0; x < rows; x++)
        odd_powers(f, x, t, table + x * t);
    bool valid = true;
    for (const uint64_t *word = words; word < words + count * weight && valid; word += weight) {
        for (size_t e = 0; e < weight && valid; e++) {
            valid = word[e] >> (f.m - 1) < 2 && (e ? word[e] > word[e - 1] : word[e] || d % 2 == 0);
            if (!rows)
                odd_powers(f, word[e], t, powers);
            const uint64_t *column = rows ? table + word[e] * t : powers;
            for (size_t k = 0; k < t && valid; k++)
                sums[k] ^= column[k];
        }
        for (size_t k = 0; k < t; k++)
            valid &= !sums[k];
    }
    free(sums);
    return valid && (d % 2 || weight % 2 == 0);
}

/* Down-converts by the last `steps` of the values. */
static void down_convert(ref_field f, uint64_t *values, size_t count, size_t steps) {
    for (size_t last = count; last-- > count - steps;)
        for (size_t k = 0; k < last; k++)
            values[k] = ref_mul(f, values[k], values[k] ^ values[last]);
}

bool ref_is_compact_word(ref_field f, const uint64_t *quadric, size_t entries, const uint64_t *span,
                         size_t dimension) {
    uint64_t all[128], copy[128];
    memcpy(all, quadric, entries * sizeof *all);
    memcpy(all + entries, span, dimension * sizeof *all);
    memcpy(copy, all, (entries + dimension) * sizeof *all);
    bool valid = ref_rank(copy, entries + dimension, 1) == entries + dimension;
    down_convert(f, all, entries + dimension, entries ? dimension : 0);
    memcpy(copy, all, entries * sizeof *all);
    for (size_t l = 1; l < entries / 2; l++) {
        uint64_t sum = 0;
        for (size_t k = 0; k < entries; k++) {
            copy[k] = ref_mul(f, copy[k], copy[k]);
            sum ^= ref_mul(f, copy[k], all[k ^ 1]);
        }
        valid &= !sum;
    }
    return valid;
}

size_t ref_expand(const uint64_t *quadric, size_t entries, const uint64_t *span, size_t dimension,
                  uint64_t *out) {
    size_t count = 0;
    for (uint64_t x = 0; x < (uint64_t)1 << (entries + dimension); x++) {
        uint64_t element = 0, value = !entries;
        for (size_t k = 0; k < entries; k += 2)
            value ^= x >> k & x >> (k + 1) & 1;
        for (size_t k = 0; k < entries + dimension; k++)
            element ^= (x >> k & 1) * (k < entries ? quadric[k] : span[k - entries]);
        if (value)
            out[count++] = element;
    }
    ref_sort(out, count);
    return count;
}

/* Row k of `traces` is Tr(x^k b_j) over j. Reducing it to the identity turns x^k into the dual. */
void ref_paper_route(ref_field f, const uint64_t *basis, unsigned s, uint64_t *images) {
    uint64_t traces[64] = {0};
    for (unsigned k = 0; k < f.m; k++) {
        images[k] = (uint64_t)1 << k;
        for (unsigned j = 0; j < f.m; j++)
            traces[k] |= (uint64_t)ref_trace(f, ref_mul(f, images[k], basis[j])) << j;
    }
    for (unsigned j = 0; j < f.m; j++) {
        for (unsigned k = j + 1; k < f.m && !(traces[j] >> j & 1); k++)
            traces[j] ^= traces[k], images[j] ^= images[k];
        for (unsigned k = 0; k < f.m; k++)
            if (k != j && traces[k] >> j & 1)
                traces[k] ^= traces[j], images[k] ^= images[j];
    }
    down_convert(f, images, f.m, s);
}

ref_bits ref_generator(ref_field f, unsigned d, unsigned *degree) {
    const unsigned n = (1U << f.m) - 1;
    uint64_t generator[129] = {1};
    *degree = 0;
    for (unsigned e = 1; e < n; e++) {
        bool is_zero = false;
        for (unsigned turn = 0; turn < f.m; turn++)
            is_zero |= (e << turn) % n < d;
        if (!is_zero)
            continue;
        if (++*degree == 128)
            return 0;
        const uint64_t root = ref_pow(f, 2, e);
        for (unsigned c = *degree + 1; c--;)
            generator[c] = ref_mul(f, generator[c], root) ^ (c ? generator[c - 1] : 0);
    }
    ref_bits g = 0;
    for (unsigned c = 0; c <= *degree; c++)
        g |= (ref_bits)generator[c] << c;
    return g;
}

size_t ref_walk_code(ref_field f, unsigned d, unsigned *k, uint64_t *words) {
    const unsigned n = (1U << f.m) - 1;
    unsigned degree;
    const ref_bits g = ref_generator(f, d, &degree);
    ref_bits word = 0;
    *k = n - degree;
    size_t count = 0;
    for (uint64_t step = 1; step < (uint64_t)1 << *k; step++) {
        word ^= g << __builtin_ctzll(step);
        if (ref_weight(word) != d)
            continue;
        uint64_t *next = words + count * d;
        for (unsigned j = 0; j < n; j++)
            if (word >> j & 1)
                *next++ = ref_pow(f, 2, j);
        ref_sort(words + count++ * d, d);
    }
    return count;
}
