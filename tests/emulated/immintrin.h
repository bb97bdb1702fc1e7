/* Stands in for the compiler's header in a build with BCHMIN_EMULATED, so that the back ends for
 * newer CPUs run on any. SIMDe has all the intrinsics but those below. */
#ifndef BCHMIN_TESTS_EMULATED_IMMINTRIN_H
#define BCHMIN_TESTS_EMULATED_IMMINTRIN_H

#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#include <simde/x86/clmul.h>

typedef simde__mmask8 __mmask8;
typedef simde__mmask16 __mmask16;
typedef simde__mmask32 __mmask32;
#define __m128i_u __m128i

static inline uint64_t _bzhi_u64(uint64_t a, unsigned bits) {
    return bits < 64 ? a & (((uint64_t)1 << bits) - 1) : a;
}

#ifndef _mm512_maskz_loadu_epi8
static inline __m512i _mm512_maskz_loadu_epi8(uint64_t mask, const void *from) {
    unsigned char bytes[64];
    for (unsigned k = 0; k < 64; k++)
        bytes[k] = mask >> k & 1 ? ((const unsigned char *)from)[k] : 0;
    return _mm512_loadu_si512(bytes);
}
#endif

#ifndef _mm512_mask_storeu_epi8
static inline void _mm512_mask_storeu_epi8(void *to, uint64_t mask, __m512i a) {
    unsigned char bytes[64];
    _mm512_storeu_si512(bytes, a);
    for (unsigned k = 0; k < 64; k++)
        if (mask >> k & 1)
            ((unsigned char *)to)[k] = bytes[k];
}
#endif

#ifndef _mm512_cvtepu16_epi32
static inline __m512i _mm512_cvtepu16_epi32(__m256i a) {
    uint16_t narrow[16];
    uint32_t wide[16];
    _mm256_storeu_si256(narrow, a);
    for (unsigned k = 0; k < 16; k++)
        wide[k] = narrow[k];
    return _mm512_loadu_si512(wide);
}
#endif

#ifndef _mm512_mulhi_epu16
static inline __m512i _mm512_mulhi_epu16(__m512i a, __m512i b) {
    uint16_t x[32], y[32];
    _mm512_storeu_si512(x, a);
    _mm512_storeu_si512(y, b);
    for (unsigned k = 0; k < 32; k++)
        x[k] = (uint16_t)((uint32_t)x[k] * y[k] >> 16);
    return _mm512_loadu_si512(x);
}
#endif

#endif
