/* Linear maps, as sums of table look-ups. */
#ifndef BCHMIN_LANES_MAPS_H
#define BCHMIN_LANES_MAPS_H

#include "primitives.h"

enum { DIGIT_TABLE_BYTES = sizeof(lane) << DIGIT_BITS };

/* Only the lowest `bits` bits of a may be set. */
INLINE vec apply(const ff_map *map, vec a, unsigned bits) {
    vec sum = look_up(map->table, a);
#pragma GCC unroll 16
    for (unsigned digit = 1; digit * DIGIT_BITS < bits; digit++)
        sum ^= look_up(map->table + (size_t)digit * DIGIT_TABLE_BYTES, a >> digit * DIGIT_BITS);
    return sum;
}

/* A plane is a vector that holds the same byte of many elements. A byte shuffle then looks up half
 * a byte of each at once. AVX-512 has no need of that, as it looks up whole lanes as fast. */
#if defined(HAVE_SHUFFLES) && VEC_BYTES < 64
#define HAVE_PLANES
enum { PLANES = sizeof(lane), PLANE_LANES = PLANES * LANES };

/* The table from one half byte of an element to one byte of its image. */
INLINE size_t plane_table(size_t half_byte, size_t plane) {
    return 16 * (half_byte * PLANES + plane);
}

static void prepare_planes(ff_map *map) {
    for (size_t half_byte = 0; half_byte < (size_t)2 * PLANES; half_byte++)
        for (size_t digit = 0; digit < 16; digit++) {
            const uint64_t image = combine(map->column + 4 * half_byte, digit);
            for (size_t plane = 0; plane < PLANES; plane++)
                map->planes[plane_table(half_byte, plane) + digit] =
                    (unsigned char)(image >> 8 * plane);
        }
}

/* Interleaves all the vectors within each piece, in parts of so many bytes. */
INLINE void zip_planes(vec *v, size_t bytes) {
#pragma GCC unroll 3
    for (size_t done = 1; done < PLANES; done *= 2) {
        vec next[PLANES];
#pragma GCC unroll 8
        for (size_t k = 0; k < PLANES; k++)
            next[k] = zip_by(bytes, k % 2, v[k / 2], v[k / 2 + PLANES / 2]);
#pragma GCC unroll 8
        for (size_t k = 0; k < PLANES; k++)
            v[k] = next[k];
    }
}

INLINE vec look_up_plane(const ff_map *map, size_t half_byte, size_t plane, vec digits) {
    const char *table = (const char *)map->planes + plane_table(half_byte, plane);
    return (vec)shuffle_bytes((byte_vec)load_pieces(table, 0), (byte_vec)digits);
}

INLINE void map_planes(const ff_map *map, char *out, const char *a) {
    byte_vec by_plane;
#pragma GCC unroll 32
    for (size_t k = 0; k < VEC_BYTES; k++)
        by_plane[k] = (uint8_t)(k % PIECE_LANES * PLANES + k % 16 / PIECE_LANES);
    vec from[PLANES], to[PLANES] = {0};
#pragma GCC unroll 8
    for (size_t k = 0; k < PLANES; k++)
        from[k] = (vec)shuffle_bytes((byte_vec)load(a + k * VEC_BYTES), by_plane);
    zip_planes(from, PIECE_LANES);
#pragma GCC unroll 16
    for (size_t half = 0; half < (size_t)2 * PLANES; half++) {
        const vec digits = from[half / 2] >> half % 2 * 4 & splat(0x0f0f0f0f0f0f0f0f);
#pragma GCC unroll 8
        for (size_t k = 0; k < PLANES; k++) {
            to[k] ^= look_up_plane(map, half, k, digits);
            KEEP_AS_VECTOR(to[k]); /* or the compiler adds last, and runs out of registers */
        }
    }
    zip_planes(to, 1);
#pragma GCC unroll 8
    for (size_t k = 0; k < PLANES; k++)
        store(out + k * VEC_BYTES, to[k]);
}
#endif

static void prepare_map(ff_map *map) {
    unsigned char *table = map->table;
    for (unsigned first = 0; first < LANE_BITS; first += DIGIT_BITS, table += DIGIT_TABLE_BYTES)
        for (unsigned digit = 0; digit < 1U << DIGIT_BITS; digit++)
            set_entry(table, digit,
                      combine(map->column + first, digit & low_bits(LANE_BITS - first)));
#ifdef HAVE_PLANES
    prepare_planes(map);
#endif
}

static void map(const ff_map *linear, void *out, const void *a, size_t n) {
    size_t done = 0;
#ifdef HAVE_PLANES
    for (; done + PLANE_LANES <= n; done += PLANE_LANES)
        map_planes(linear, (char *)out + done * sizeof(lane),
                   (const char *)a + done * sizeof(lane));
#endif
    EACH_VECTOR(n - done, store_lanes(out, done + k, count,
                                      apply(linear, load_lanes(a, done + k, count), LANE_BITS)));
}

#endif
