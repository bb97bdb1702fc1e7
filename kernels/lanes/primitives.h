/* The primitives, in plain C, for every one that the instruction set did not claim. */
#ifndef BCHMIN_LANES_PRIMITIVES_H
#define BCHMIN_LANES_PRIMITIVES_H

#include "vector.h"

#ifndef HAVE_PARTS
/* The first `count` lanes of a vector. The others are read as zero. */
INLINE vec load_part(const void *p, size_t count) {
    vec v = {0};
    memcpy(&v, p, count * sizeof(lane));
    return v;
}

INLINE void store_part(void *p, size_t count, vec v) {
    memcpy(p, &v, count * sizeof(lane));
}
#endif

/* The vector at lane k of a batch, cut to `count` lanes. */
INLINE vec load_lanes(const void *batch, size_t k, size_t count) {
    const char *p = (const char *)batch + k * sizeof(lane);
    return count == LANES ? load(p) : load_part(p, count);
}

INLINE void store_lanes(void *batch, size_t k, size_t count, vec v) {
    char *p = (char *)batch + k * sizeof(lane);
    if (count == LANES)
        store(p, v);
    else
        store_part(p, count, v);
}

/* Runs the statement for each vector of n lanes, with `k` its first lane and `count` its length.
 * The whole vectors get a loop of their own, in which `count` is a constant. */
#define EACH_VECTOR(n, ...)                                                                        \
    do {                                                                                           \
        size_t k = 0;                                                                              \
        for (; k + LANES <= (n); k += LANES) {                                                     \
            const size_t count = LANES;                                                            \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
        if (k < (n)) {                                                                             \
            const size_t count = (n)-k;                                                            \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

#ifndef HAVE_CONDITIONS
typedef vec condition;

/* Holds in the lanes where a and b have no bit in common, or where they have one. Either sense
 * serves, as long as add_where agrees. */
INLINE condition overlap(vec a, vec b) {
    return (vec)((a & b) == 0);
}

INLINE vec add_where(vec sum, condition where, vec term) {
    return sum ^ (term & ~where);
}
#endif

#ifndef HAVE_LANE_BITS
/* Bit k is set if lane k is not zero. */
INLINE uint64_t non_zero_lanes(vec a) {
    uint64_t bits = 0;
    for (unsigned k = 0; k < LANES; k++)
        bits |= (uint64_t)(a[k] != 0) << k;
    return bits;
}
#endif

#ifndef HAVE_ORDER
INLINE void order(vec *a, vec *b) {
    const vec swap = (*a ^ *b) & (vec)(*a > *b);
    *a ^= swap;
    *b ^= swap;
}
#endif

/* These interleave the lanes of the lower or the upper halves of two pieces. A back end's zip_by
 * does that for parts of any size. */
#ifdef HAVE_SHUFFLES
INLINE vec zip_low(vec a, vec b) {
    return zip_by(sizeof(lane), false, a, b);
}

INLINE vec zip_high(vec a, vec b) {
    return zip_by(sizeof(lane), true, a, b);
}
#else
INLINE vec zip_low(vec a, vec b) {
    return BY_WIDTH(__builtin_shufflevector(a, b, 0, 8, 1, 9, 2, 10, 3, 11),
                    __builtin_shufflevector(a, b, 0, 4, 1, 5), __builtin_shufflevector(a, b, 0, 2));
}

INLINE vec zip_high(vec a, vec b) {
    return BY_WIDTH(__builtin_shufflevector(a, b, 4, 12, 5, 13, 6, 14, 7, 15),
                    __builtin_shufflevector(a, b, 2, 6, 3, 7), __builtin_shufflevector(a, b, 1, 3));
}

/* Within each piece; indices are below 16. */
INLINE byte_vec shuffle_bytes(byte_vec table, byte_vec index) {
    byte_vec out = {0};
    for (unsigned k = 0; k < 16; k++)
        out[k] = table[index[k] & 15];
    return out;
}
#endif

#if VEC_BYTES == 16
/* A vector from pieces that lie `step` bytes apart, and back, lowest address first. */
INLINE vec load_pieces(const char *p, size_t step) {
    (void)step;
    return load(p);
}

INLINE void store_pieces(char *p, size_t step, vec v) {
    (void)step;
    store(p, v);
}
#endif

/* A shift count that is known only at run time, in the form that the CPU shifts fastest by. */
#ifdef HAVE_LANE_SHIFTS
typedef vec shift;

INLINE shift shift_by(unsigned count) {
    vec counts = splat(count);
    KEEP_AS_VECTOR(counts); /* or the compiler goes back to the two-uop scalar count */
    return counts;
}
#else
typedef unsigned shift;

INLINE shift shift_by(unsigned count) {
    return count;
}
#endif

/* A linear map is a sum of table look-ups, one for each digit of the lane. */
#if !defined(DIGIT_BITS) && defined(HAVE_SHUFFLES) && LANE_BITS == 16
#define DIGIT_BITS 4
#define HAVE_VECTOR_LOOKUP

/* Low bytes, then high bytes. */
INLINE void set_entry(unsigned char *table, unsigned index, uint64_t value) {
    table[index] = (unsigned char)value;
    table[16 + index] = (unsigned char)(value >> 8);
}

/* The odd bytes of the index are zero, and a linear map sends 0 to 0. */
INLINE vec look_up(const unsigned char *table, vec digits) {
    const byte_vec index = (byte_vec)(digits & 15);
    const char *bytes = (const char *)table;
    return (vec)shuffle_bytes((byte_vec)load_pieces(bytes, 0), index) ^
           (vec)shuffle_bytes((byte_vec)load_pieces(bytes + 16, 0), index) << 8;
}
#else
INLINE void set_entry(unsigned char *table, unsigned index, uint64_t value) {
    memcpy(table + index * sizeof(lane), &value, sizeof(lane));
}
#endif

#ifndef DIGIT_BITS
#define DIGIT_BITS 4

/* Uses the lowest digit of each lane, and ignores the rest. */
INLINE vec look_up(const unsigned char *table, vec digits) {
    vec out = {0};
    for (unsigned k = 0; k < LANES; k++) {
        lane entry;
        memcpy(&entry, table + (digits[k] & 15) * sizeof(lane), sizeof entry);
        out[k] = entry;
    }
    return out;
}
#endif

#endif
