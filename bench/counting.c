#include "counting.h"

static uint64_t products;

static const ff_ops *real_ops(const ff_field *f) {
    return ff_backend_at(0)->ops[f->bytes / 4];
}

static void mul(const ff_field *f, void *out, const void *a, const void *b, size_t n) {
    products += n;
    real_ops(f)->mul(f, out, a, b, n);
}

static void scale(const ff_field *f, void *out, const void *a, uint64_t c, size_t n) {
    products += n;
    real_ops(f)->scale(f, out, a, c, n);
}

static void dot(const ff_field *f, void *out, const void *a, ptrdiff_t a_step, const void *b,
                ptrdiff_t b_step, size_t terms, size_t n) {
    products += terms * n;
    real_ops(f)->dot(f, out, a, a_step, b, b_step, terms, n);
}

const ff_backend *counting_backend(void) {
    static ff_backend backend;
    static ff_ops ops[3];
    backend = *ff_backend_at(0);
    for (size_t k = 0; k < 3; k++) {
        ops[k] = *backend.ops[k];
        ops[k].mul = mul;
        ops[k].scale = scale;
        ops[k].dot = dot;
        backend.ops[k] = &ops[k];
    }
    return &backend;
}

uint64_t counted_products(void) {
    const uint64_t count = products;
    products = 0;
    return count;
}
