/* The vector type that the algorithms of this folder are written in.
 *
 * A file of isa/ sets VEC_BYTES, includes this header, defines the primitives that it has
 * instructions for, and includes table.h. primitives.h and products.h fill in the rest.
 * The build sets LANE_BITS and OPS_TABLE, and WIDE_CARRYLESS for VPCLMULQDQ. */
#ifndef BCHMIN_LANES_VECTOR_H
#define BCHMIN_LANES_VECTOR_H

#include "../field.h"

#include <string.h>

#if LANE_BITS == 16
typedef uint16_t lane;
#define BY_WIDTH(w16, w32, w64) w16
#elif LANE_BITS == 32
typedef uint32_t lane;
#define BY_WIDTH(w16, w32, w64) w32
#else
typedef uint64_t lane;
#define BY_WIDTH(w16, w32, w64) w64
#endif

typedef lane vec __attribute__((vector_size(VEC_BYTES)));
typedef uint8_t byte_vec __attribute__((vector_size(VEC_BYTES)));

/* A piece is 16 bytes of a vector: the unit within which shuffles are cheap. */
enum {
    LANES = VEC_BYTES / (LANE_BITS / 8),
    PIECES = VEC_BYTES / 16,
    PIECE_LANES = 128 / LANE_BITS
};

/* Inlining is how the algorithms are specialised. Under sanitizers or emulation, all of it would
 * slow the build by minutes, so kernels/CMakeLists.txt allows it only for the smallest functions.
 */
#if defined(BCHMIN_SANITIZED) || defined(BCHMIN_EMULATED)
#define INLINE static inline __attribute__((unused))
#else
#define INLINE static inline __attribute__((always_inline))
#endif

/* Hides from the compiler where a vector came from. An emulated one has no register. */
#if defined(__x86_64__) && !defined(BCHMIN_EMULATED)
#define KEEP_AS_VECTOR(v) __asm__("" : "+v"(v))
#else
#define KEEP_AS_VECTOR(v) (void)(v)
#endif

INLINE vec splat(uint64_t x) {
    return (vec){0} + (lane)x;
}

INLINE vec load(const void *p) {
    vec v;
    memcpy(&v, p, sizeof v);
    return v;
}

INLINE void store(void *p, vec v) {
    memcpy(p, &v, sizeof v);
}

/* A carry-less product of two lanes, or of two 64-bit words. */
typedef struct {
    vec low, high;
} wide_vec;

typedef struct {
    uint64_t low, high;
} wide_word;

#endif
