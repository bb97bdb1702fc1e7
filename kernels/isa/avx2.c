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

/* For each set of 8 lanes, the numbers of its members in turn, a byte each. */
#define MEMBER(set, k)                                                                             \
    ((uint64_t)((set) >> (k)&1) * (k) << 8 * __builtin_popcount((set) % (1 << (k))))
#define SETS_1(s)                                                                                  \
    (MEMBER(s, 1) | MEMBER(s, 2) | MEMBER(s, 3) | MEMBER(s, 4) | MEMBER(s, 5) | MEMBER(s, 6) |     \
     MEMBER(s, 7))
#define SETS_4(s) SETS_1(s), SETS_1((s) + 1), SETS_1((s) + 2), SETS_1((s) + 3)
#define SETS_16(s) SETS_4(s), SETS_4((s) + 4), SETS_4((s) + 8), SETS_4((s) + 12)
#define SETS_64(s) SETS_16(s), SETS_16((s) + 16), SETS_16((s) + 32), SETS_16((s) + 48)
static const uint64_t members[256] = {SETS_64(0), SETS_64(64), SETS_64(128), SETS_64(192)};

/* The same for lanes that are moved as two halves. */
INLINE __m128i halves_of_members(uint64_t set) {
    const __m128i doubled = _mm_cvtsi64_si128((long long)members[set] * 2);
    return _mm_unpacklo_epi8(doubled, _mm_or_si128(doubled, _mm_set1_epi8(1)));
}

#define HAVE_COMPRESS
INLINE void compress_shorts(void *out, const void *from, uint64_t chosen) {
    const __m128i_u *pieces = from;
    const __m128i low = _mm_shuffle_epi8(_mm_loadu_si128(pieces), halves_of_members(chosen & 255));
    const __m128i high =
        _mm_shuffle_epi8(_mm_loadu_si128(pieces + 1), halves_of_members(chosen >> 8));
    memcpy(out, &low, sizeof low);
    memcpy((uint16_t *)out + bit_count(chosen & 255), &high, sizeof high);
}

INLINE void compress_lanes(lane *out, const lane *from, uint64_t chosen) {
#if LANE_BITS == 16
    compress_shorts(out, from, chosen);
#else
#pragma GCC unroll 4
    for (size_t k = 0; k < 16; k += LANES) {
        const uint64_t set = chosen >> k & low_bits(LANES);
        const __m128i order =
            LANE_BITS == 32 ? _mm_cvtsi64_si128((long long)members[set]) : halves_of_members(set);
        store(out, (vec)_mm256_permutevar8x32_epi32((__m256i)load(from + k),
                                                    _mm256_cvtepu8_epi32(order)));
        out += bit_count(set);
    }
#endif
}

#define HAVE_FAST_PRODUCT
typedef __m256i native;
#define X86(name) _mm256_##name
#include "x86.h"

#include "../lanes/table.h"
