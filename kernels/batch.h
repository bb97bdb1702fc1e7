/* Batches of field elements: access, and the operations that are built from a back end's. */
#ifndef BCHMIN_KERNELS_BATCH_H
#define BCHMIN_KERNELS_BATCH_H

#include "field.h"

#include <string.h>

/* The address of lane k. Like strchr, it leaves constness to the caller. */
static inline void *ff_at(const ff_field *f, const void *batch, size_t k) {
    return (char *)batch + k * f->bytes;
}

static inline uint64_t ff_get(const ff_field *f, const void *batch, size_t k) {
    uint64_t x = 0;
    if (f->bytes == 2)
        memcpy(&x, (const char *)batch + 2 * k, 2);
    else if (f->bytes == 4)
        memcpy(&x, (const char *)batch + 4 * k, 4);
    else
        memcpy(&x, (const char *)batch + 8 * k, 8);
    return x;
}

static inline void ff_put(const ff_field *f, void *batch, size_t k, uint64_t x) {
    if (f->bytes == 2)
        memcpy((char *)batch + 2 * k, &x, 2);
    else if (f->bytes == 4)
        memcpy((char *)batch + 4 * k, &x, 4);
    else
        memcpy((char *)batch + 8 * k, &x, 8);
}

static inline void ff_widen(const ff_field *f, uint64_t *out, const void *batch, size_t n) {
    for (size_t k = 0; k < n; k++)
        out[k] = ff_get(f, batch, k);
}

static inline void ff_narrow(const ff_field *f, void *out, const uint64_t *elements, size_t n) {
    for (size_t k = 0; k < n; k++)
        ff_put(f, out, k, elements[k]);
}

static inline void ff_copy(const ff_field *f, void *out, const void *a, size_t n) {
    memmove(out, a, n * f->bytes);
}

static inline void ff_fill(const ff_field *f, void *out, uint64_t c, size_t n) {
    memset(out, 0, n * f->bytes);
    if (c)
        f->ops->add_constant(out, out, c, n);
}

static inline void ff_add_batch(const ff_field *f, void *out, const void *a, const void *b,
                                size_t n) {
    f->ops->add(out, a, b, n);
}

static inline void ff_mul_batch(const ff_field *f, void *out, const void *a, const void *b,
                                size_t n) {
    f->ops->mul(f, out, a, b, n);
}

static inline void ff_scale_batch(const ff_field *f, void *out, const void *a, uint64_t c,
                                  size_t n) {
    f->ops->scale(f, out, a, c, n);
}

static inline void ff_square_batch(const ff_field *f, void *out, const void *a, size_t n) {
    f->ops->square(f, out, a, n);
}

/* Three products an element and one scalar inversion. `scratch` holds 3 n + 64 lanes. */
void ff_invert_batch(const ff_field *f, void *out, const void *a, size_t n, void *scratch);

/* Given row 0 of `rows`, makes row k equal to it times ratio^k, for k < n. */
void ff_geometric_rows(const ff_field *f, void *rows, size_t width, uint64_t ratio, size_t n);

/* The same, for a ratio that serves many calls. In lanes of 16 bits, a prepared map scales several
 * times as fast as a product does. */
enum { FF_RATIO_MAPS = 9 };

typedef struct {
    ff_map power[FF_RATIO_MAPS]; /* times ratio^(2^k) */
    uint64_t ratio;
} ff_ratio;

void ff_ratio_init(const ff_field *f, ff_ratio *prepared, uint64_t ratio);
void ff_ratio_rows(const ff_field *f, const ff_ratio *prepared, void *rows, size_t width, size_t n);

/* Raises batches to one fixed, non-zero exponent. Shifting the exponent by a whole digit is a
 * single linear map, and the exponents in use are periodic, so few distinct digits occur. */
enum { FF_POWER_DIGITS = 4 };

typedef struct {
    ff_map shift;
    uint64_t exponent;
    unsigned digit_bits, distinct;
    unsigned digit[FF_POWER_DIGITS];
} ff_power;

void ff_power_init(const ff_field *f, ff_power *power, uint64_t exponent);

/* `scratch` holds FF_POWER_DIGITS * n lanes. */
void ff_power_batch(const ff_field *f, const ff_power *power, void *out, const void *a, size_t n,
                    void *scratch);

/* Batcher's odd-even merge sort, for a width of at most FF_NETWORK_WIDTH. */
void ff_network_init(ff_network *network, size_t width);

#endif
