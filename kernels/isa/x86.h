/* What the x86 back ends share. The including file defines `native`, its register type, and
 * X86(name), the intrinsic of that name for its width. */
#ifndef BCHMIN_ISA_X86_H
#define BCHMIN_ISA_X86_H

typedef float floats __attribute__((vector_size(VEC_BYTES)));

#define HAVE_SHUFFLES
INLINE vec zip_by(size_t bytes, bool high, vec a, vec b) {
    const native x = (native)a, y = (native)b;
#define ZIP(size) (vec)(high ? X86(unpackhi_##size)(x, y) : X86(unpacklo_##size)(x, y))
    return bytes == 1 ? ZIP(epi8) : bytes == 2 ? ZIP(epi16) : bytes == 4 ? ZIP(epi32) : ZIP(epi64);
#undef ZIP
}

INLINE byte_vec shuffle_bytes(byte_vec table, byte_vec index) {
    return (byte_vec)X86(shuffle_epi8)((native)table, (native)index);
}

#if LANE_BITS < 64 || VEC_BYTES == 64
#define HAVE_ORDER
INLINE void order(vec *a, vec *b) {
    const native x = (native)*a, y = (native)*b;
    *a = (vec)BY_WIDTH(X86(min_epu16), X86(min_epu32), X86(min_epu64))(x, y);
    *b = (vec)BY_WIDTH(X86(max_epu16), X86(max_epu32), X86(max_epu64))(x, y);
}
#endif

#define HAVE_MUL_HIGH
INLINE vec mul_high(vec a, vec b) {
    return (vec)X86(mulhi_epu16)((native)a, (native)b);
}

/* The bits of a where `mask` has ones, and of b elsewhere. */
INLINE vec blend_bits(vec mask, vec a, vec b) {
#if VEC_BYTES == 64
    return (vec)_mm512_ternarylogic_epi32((native)a, (native)b, (native)mask, 0xe4);
#else
    return b ^ ((a ^ b) & mask);
#endif
}

#if VEC_BYTES < 64
#define HAVE_LANE_BITS
INLINE uint64_t non_zero_lanes(vec a) {
    const native zero = (native)(a == 0);
#if LANE_BITS == 16 /* each piece then has its flags twice; PEXT is slow on AMD before Zen 3 */
    const uint32_t flags = (uint32_t)X86(movemask_epi8)(X86(packs_epi16)(zero, zero)) >> 8;
#elif LANE_BITS == 32
    const uint32_t flags = (uint32_t)X86(movemask_ps)((floats)zero);
#else
    typedef double doubles __attribute__((vector_size(VEC_BYTES)));
    const uint32_t flags = (uint32_t)X86(movemask_pd)((doubles)zero);
#endif
    return ~flags & low_bits(LANES);
}
#endif

/* With only two lanes, POPCNT is faster than this look-up of each half byte. One table counts up
 * from 4 and the other down, so the sum of their differences is the sum of both counts. */
#if LANE_BITS == 64 && VEC_BYTES > 16
#define HAVE_ONES_IN_LANES
INLINE vec ones_in_sum(vec a, vec b) {
    static const char up[16] = {4, 5, 5, 6, 5, 6, 6, 7, 5, 6, 6, 7, 6, 7, 7, 8};
    static const char down[16] = {4, 3, 3, 2, 3, 2, 2, 1, 3, 2, 2, 1, 2, 1, 1, 0};
    const vec low = splat(0x0f0f0f0f0f0f0f0f);
    vec a_high = a >> 4;
    /* The compiler would otherwise shift a + b, or shift b in a scalar register. */
    KEEP_AS_VECTOR(a_high);
    KEEP_AS_VECTOR(b);
    return (vec)X86(sad_epu8)(
        (native)shuffle_bytes((byte_vec)load_pieces(up, 0), (byte_vec)((a ^ b) & low)),
        (native)shuffle_bytes((byte_vec)load_pieces(down, 0), (byte_vec)((a_high ^ b >> 4) & low)));
}

/* These two are for lanes below 2^16. The second sets bit k if lane k is at most that of `most`. */
INLINE vec lesser_counts(vec a, vec b) {
    return (vec)X86(min_epu16)((native)a, (native)b);
}

INLINE uint64_t counts_up_to(vec a, vec most) {
#if VEC_BYTES == 64
    return _mm512_cmple_epu64_mask((native)a, (native)most);
#else
    return 15 ^ (unsigned)_mm256_movemask_pd((__m256d)_mm256_cmpgt_epi64((native)a, (native)most));
#endif
}
#endif

#define HAVE_WORD_PRODUCT
INLINE wide_word word_product(uint64_t a, uint64_t b) {
    const __m128i p =
        _mm_clmulepi64_si128(_mm_cvtsi64_si128((long long)a), _mm_cvtsi64_si128((long long)b), 0);
    return (wide_word){(uint64_t)_mm_cvtsi128_si64(p), (uint64_t)_mm_extract_epi64(p, 1)};
}

#define HAVE_WORD_PRODUCTS
#ifdef WIDE_CARRYLESS
typedef native unit;
#define CLMUL X86(clmulepi64_epi128)
#else
typedef __m128i unit;
#define CLMUL _mm_clmulepi64_si128
#endif

INLINE unit low_products(unit a, unit b) {
    return CLMUL(a, b, 0x00);
}

INLINE unit high_products(unit a, unit b) {
    return CLMUL(a, b, 0x11);
}

/* Within each piece, every other lane of a and then of b. */
INLINE vec even_lanes(vec a, vec b) {
    return LANE_BITS == 64 ? zip_by(8, false, a, b)
                           : (vec)X86(shuffle_ps)((floats)a, (floats)b, 0x88);
}

INLINE vec odd_lanes(vec a, vec b) {
    return LANE_BITS == 64 ? zip_by(8, true, a, b)
                           : (vec)X86(shuffle_ps)((floats)a, (floats)b, 0xdd);
}

INLINE vec join_units(const unit *units) {
#if VEC_BYTES == 16 || defined(WIDE_CARRYLESS)
    return (vec)units[0];
#else
    return load_pieces((const char *)units, sizeof *units);
#endif
}

#endif
