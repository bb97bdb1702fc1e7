#include "batch.h"

#include <limits.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "bchmin keeps lanes in the byte order of its files, so it needs a little-endian CPU"
#endif

/* Montgomery's trick as a tree, so that every level is a batch product. `a` has no zeros. */
static void invert_tree(const ff_field *f, void *out, const void *a, size_t n, void *scratch) {
    if (n == 1) {
        ff_put(f, out, 0, ff_inverse(f, ff_get(f, a, 0)));
        return;
    }
    const size_t half = n / 2, upper = n - half;
    ff_mul_batch(f, scratch, a, ff_at(f, a, upper), half);
    if (upper > half)
        ff_put(f, scratch, half, ff_get(f, a, half));
    invert_tree(f, out, scratch, upper, ff_at(f, scratch, upper));
    ff_mul_batch(f, ff_at(f, out, upper), out, a, half);
    ff_mul_batch(f, out, out, ff_at(f, a, upper), half);
}

void ff_invert_batch(const ff_field *f, void *out, const void *a, size_t n, void *scratch) {
    if (!n)
        return;
    void *was_zero = scratch, *non_zero = ff_at(f, scratch, n);
    f->ops->equals(was_zero, a, 0, n);
    ff_add_batch(f, non_zero, a, was_zero, n);
    invert_tree(f, out, non_zero, n, ff_at(f, scratch, 2 * n));
    ff_add_batch(f, out, out, was_zero, n);
}

void ff_geometric_rows(const ff_field *f, void *rows, size_t width, uint64_t ratio, size_t n) {
    for (size_t done = 1; done < n; done *= 2, ratio = ff_mul(f, ratio, ratio))
        ff_scale_batch(f, ff_at(f, rows, done * width), rows, ratio,
                       min_u64(done, n - done) * width);
}

void ff_ratio_init(const ff_field *f, ff_ratio *prepared, uint64_t ratio) {
    prepared->ratio = ratio;
    for (size_t k = 0; k < FF_RATIO_MAPS && f->bytes == 2; k++, ratio = ff_mul(f, ratio, ratio)) {
        ff_map *map = &prepared->power[k];
        memset(map->column, 0, sizeof map->column);
        for (unsigned j = 0; j < f->m; j++)
            map->column[j] = j ? ff_times_x(f, map->column[j - 1]) : ratio;
        f->ops->prepare_map(map);
    }
}

/* Past the last map, each block of rows is made from the one before, which is still in the cache.
 */
void ff_ratio_rows(const ff_field *f, const ff_ratio *prepared, void *rows, size_t width,
                   size_t n) {
    if (f->bytes > 2) {
        ff_geometric_rows(f, rows, width, prepared->ratio, n);
        return;
    }
    for (size_t done = 1, k = 0; done < n; done += bit((unsigned)k), k += k + 1 < FF_RATIO_MAPS)
        f->ops->map(&prepared->power[k], ff_at(f, rows, done * width),
                    ff_at(f, rows, (done - bit((unsigned)k)) * width),
                    min_u64(bit((unsigned)k), n - done) * width);
}

static unsigned find_digit(const ff_power *power, unsigned digit) {
    unsigned k = 0;
    while (k < power->distinct && power->digit[k] != digit)
        k++;
    return k;
}

/* Lists the distinct digits. Returns the cost, with a product counted as two maps. */
static unsigned cut_into_digits(ff_power *power, unsigned digit_bits) {
    unsigned cost = 0;
    power->digit_bits = digit_bits;
    power->distinct = 0;
    for (uint64_t rest = power->exponent; rest; rest >>= digit_bits) {
        const unsigned digit = (unsigned)(rest & low_bits(digit_bits));
        cost += digit ? 3 : 1;
        if (!digit || find_digit(power, digit) < power->distinct)
            continue;
        if (power->distinct == FF_POWER_DIGITS)
            return UINT_MAX;
        power->digit[power->distinct++] = digit;
        cost += highest_bit(digit) + 2 * (bit_count(digit) - 1);
    }
    return cost;
}

void ff_power_init(const ff_field *f, ff_power *power, uint64_t exponent) {
    EXPECT(exponent != 0);
    power->exponent = exponent;
    unsigned best = 1, least = UINT_MAX;
    for (unsigned digit_bits = 1; digit_bits <= 12; digit_bits++) {
        const unsigned cost = cut_into_digits(power, digit_bits);
        if (cost < least)
            best = digit_bits, least = cost;
    }
    cut_into_digits(power, best);
    ff_map_frobenius(f, &power->shift, best);
}

void ff_power_batch(const ff_field *f, const ff_power *power, void *out, const void *a, size_t n,
                    void *scratch) {
    for (unsigned k = 0; k < power->distinct; k++) {
        void *small = ff_at(f, scratch, k * n);
        ff_copy(f, small, a, n);
        for (unsigned b = highest_bit(power->digit[k]); b--;) {
            ff_square_batch(f, small, small, n);
            if (power->digit[k] >> b & 1)
                ff_mul_batch(f, small, small, a, n);
        }
    }
    const unsigned top = highest_bit(power->exponent) / power->digit_bits;
    for (unsigned place = top + 1; place--;) {
        const unsigned digit =
            (unsigned)(power->exponent >> place * power->digit_bits & low_bits(power->digit_bits));
        const void *small = ff_at(f, scratch, find_digit(power, digit) * n);
        if (place == top) {
            ff_copy(f, out, small, n);
            continue;
        }
        f->ops->map(&power->shift, out, out, n);
        if (digit)
            ff_mul_batch(f, out, out, small, n);
    }
}

void ff_network_init(ff_network *network, size_t width) {
    EXPECT(width <= FF_NETWORK_WIDTH);
    network->width = width;
    network->steps = 0;
    for (size_t run = 1; run < width; run *= 2)
        for (size_t gap = run; gap; gap /= 2)
            for (size_t start = gap % run; start + gap < width; start += 2 * gap)
                for (size_t k = start; k < start + gap && k + gap < width; k++)
                    if (k / (2 * run) == (k + gap) / (2 * run)) {
                        network->pair[network->steps][0] = (uint8_t)k;
                        network->pair[network->steps++][1] = (uint8_t)(k + gap);
                    }
}
