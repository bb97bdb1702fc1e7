/* AVX-512 F, BW, DQ and VL. Built twice: with VPCLMULQDQ, and without it for Skylake and
 * Cascade Lake. The two differ only in the width of `unit`, in x86.h. */
#define VEC_BYTES 64
#include "../lanes/vector.h"

#include <immintrin.h>

#define HAVE_CONDITIONS
typedef BY_WIDTH(__mmask32, __mmask16, __mmask8) condition;

INLINE condition overlap(vec a, vec b) {
    return BY_WIDTH(_mm512_test_epi16_mask, _mm512_test_epi32_mask,
                    _mm512_test_epi64_mask)((__m512i)a, (__m512i)b);
}

INLINE vec add_where(vec sum, condition where, vec term) {
#if LANE_BITS == 16 /* there is no masked XOR of 16-bit lanes */
    return sum ^ (vec)_mm512_maskz_mov_epi16(where, (__m512i)term);
#elif LANE_BITS == 32
    return (vec)_mm512_mask_xor_epi32((__m512i)sum, where, (__m512i)sum, (__m512i)term);
#else
    return (vec)_mm512_mask_xor_epi64((__m512i)sum, where, (__m512i)sum, (__m512i)term);
#endif
}

#define HAVE_PARTS
INLINE vec load_part(const void *p, size_t count) {
    return (vec)_mm512_maskz_loadu_epi8(_bzhi_u64(UINT64_MAX, (unsigned)(count * sizeof(lane))), p);
}

INLINE void store_part(void *p, size_t count, vec v) {
    _mm512_mask_storeu_epi8(p, _bzhi_u64(UINT64_MAX, (unsigned)(count * sizeof(lane))), (__m512i)v);
}

#define HAVE_LANE_BITS
INLINE uint64_t non_zero_lanes(vec a) {
    return overlap(a, a);
}

#define HAVE_COMPRESS
/* Only wider lanes can be compressed. */
INLINE void compress_shorts(void *out, const void *from, uint64_t chosen) {
    typedef uint16_t shorts __attribute__((vector_size(32)));
    typedef uint32_t ints __attribute__((vector_size(64)));
    shorts narrow;
    memcpy(&narrow, from, sizeof narrow);
    const __m512i wide = _mm512_cvtepu16_epi32((__m256i)narrow);
    narrow =
        __builtin_convertvector((ints)_mm512_maskz_compress_epi32((__mmask16)chosen, wide), shorts);
    memcpy(out, &narrow, sizeof narrow);
}

INLINE void compress_lanes(lane *out, const lane *from, uint64_t chosen) {
#if LANE_BITS == 16
    compress_shorts(out, from, chosen);
#elif LANE_BITS == 32
    store(out, (vec)_mm512_maskz_compress_epi32((__mmask16)chosen, (__m512i)load(from)));
#else
    store(out, (vec)_mm512_maskz_compress_epi64((__mmask8)chosen, (__m512i)load(from)));
    store(out + bit_count(chosen & 255),
          (vec)_mm512_maskz_compress_epi64((__mmask8)(chosen >> 8), (__m512i)load(from + 8)));
#endif
}

INLINE vec load_pieces(const char *p, size_t step) {
    __m512i v = _mm512_castsi128_si512(_mm_loadu_si128((const __m128i_u *)p));
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const __m128i_u *)(p + step)), 1);
    v = _mm512_inserti32x4(v, _mm_loadu_si128((const __m128i_u *)(p + 2 * step)), 2);
    return (vec)_mm512_inserti32x4(v, _mm_loadu_si128((const __m128i_u *)(p + 3 * step)), 3);
}

INLINE void store_pieces(char *p, size_t step, vec v) {
    _mm_storeu_si128((__m128i_u *)p, _mm512_castsi512_si128((__m512i)v));
    _mm_storeu_si128((__m128i_u *)(p + step), _mm512_extracti32x4_epi32((__m512i)v, 1));
    _mm_storeu_si128((__m128i_u *)(p + 2 * step), _mm512_extracti32x4_epi32((__m512i)v, 2));
    _mm_storeu_si128((__m128i_u *)(p + 3 * step), _mm512_extracti32x4_epi32((__m512i)v, 3));
}

#define HAVE_LANE_SHIFTS
#define HAVE_VECTOR_LOOKUP
#define DIGIT_BITS BY_WIDTH(5, 4, 4)

INLINE vec look_up(const unsigned char *table, vec digits) {
#if LANE_BITS == 16
    return (vec)_mm512_permutexvar_epi16((__m512i)digits, (__m512i)load(table));
#elif LANE_BITS == 32
    return (vec)_mm512_permutexvar_epi32((__m512i)digits, (__m512i)load(table));
#else
    return (vec)_mm512_permutex2var_epi64((__m512i)load(table), (__m512i)digits,
                                          (__m512i)load(table + 64));
#endif
}

typedef __m512i native;
#define X86(name) _mm512_##name
#include "x86.h"

#include "../lanes/table.h"
