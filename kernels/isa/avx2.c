/* AVX2. Built twice: with VPCLMULQDQ, and with PCLMULQDQ alone. */
#define VEC_BYTES 32
#include "../lanes/vector.h"

#include <immintrin.h>

INLINE vec load_pieces(const char *p, size_t step) {
    return (vec)_mm256_loadu2_m128i((const __m128i_u *)(p + step), (const __m128i_u *)p);
}

INLINE void store_pieces(char *p, size_t step, vec v) {
    _mm_storeu_si128((__m128i_u *)p, _mm256_castsi256_si128((__m256i)v));
    _mm_storeu_si128((__m128i_u *)(p + step), _mm256_extracti128_si256((__m256i)v, 1));
}

#if LANE_BITS > 16
#define HAVE_LANE_SHIFTS
#endif

#if LANE_BITS == 32
#define DIGIT_BITS 3
#define HAVE_VECTOR_LOOKUP
INLINE vec look_up(const unsigned char *table, vec digits) {
    return (vec)_mm256_permutevar8x32_epi32((__m256i)load(table), (__m256i)digits);
}
#endif

#define HAVE_FAST_PRODUCT
typedef __m256i native;
#define X86(name) _mm256_##name
#include "x86.h"

#include "../lanes/table.h"
