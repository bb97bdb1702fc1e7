/* GF(2^m) for m from 2 to 64: set-up, and arithmetic on single elements.
 * Bit k of an element is its coefficient of x^k. Nothing assumes that x is primitive. */
#ifndef BCHMIN_KERNELS_FIELD_H
#define BCHMIN_KERNELS_FIELD_H

#include "bits.h"
#include "ops.h"

/* Constant once set up, so threads share it. */
struct ff_field {
    ff_map overflow; /* h -> h * x^m */
    ff_map square;
    const ff_backend *backend;
    const ff_ops *ops;
    unsigned m;
    size_t bytes;     /* of one lane */
    uint64_t poly;    /* the modulus without x^m */
    uint64_t mask;    /* 2^m - 1 */
    uint64_t barrett; /* floor(x^2m / modulus) without x^m */
    uint64_t trace;   /* bit k is Tr(x^k) */
    bool sparse;      /* the modulus is x^m + 1 plus x^tap for three taps of at most m / 2 */
    unsigned tap[3];
};

typedef enum { FF_OK, FF_REDUCIBLE, FF_FAULTY_BACKEND } ff_verdict;

/* Also holds a few of the back end's products against a shift-and-add loop, so that an
 * instruction set that misbehaves is refused before it makes a word. */
ff_verdict ff_init(ff_field *f, unsigned m, uint64_t poly, const ff_backend *backend);

static inline uint64_t ff_mul(const ff_field *f, uint64_t a, uint64_t b) {
    EXPECT(a <= f->mask && b <= f->mask);
    return f->ops->mul_one(f, a, b);
}

static inline const ff_ops *ff_limb_ops(const ff_field *f) {
    return f->backend->ops[2];
}

static inline uint64_t ff_times_x(const ff_field *f, uint64_t a) {
    return (a << 1 & f->mask) ^ (a >> (f->m - 1) ? f->poly : 0);
}

static inline unsigned ff_trace(const ff_field *f, uint64_t a) {
    return (unsigned)__builtin_parityll(a & f->trace);
}

uint64_t ff_mul_by_shifts(const ff_field *f, uint64_t a, uint64_t b);
uint64_t ff_pow(const ff_field *f, uint64_t a, uint64_t exponent);
/* a^(2^k) */
uint64_t ff_frobenius(const ff_field *f, uint64_t a, unsigned k);
/* The inverse of 0 is 0, here and in batches. */
uint64_t ff_inverse(const ff_field *f, uint64_t a);

/* a -> a^(2^k) */
void ff_map_frobenius(const ff_field *f, ff_map *map, unsigned k);
/* The trace onto GF(2^k), for k dividing m. */
void ff_map_trace(const ff_field *f, ff_map *map, unsigned k);
/* Writes a basis of GF(2^k), for k dividing m. */
void ff_subfield_basis(const ff_field *f, unsigned k, uint64_t *basis);

static inline uint64_t ff_apply(const ff_map *map, uint64_t a) {
    return combine(map->column, a);
}

#endif
