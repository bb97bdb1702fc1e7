/* AArch64 NEON with PMULL. */
#define VEC_BYTES 16
#include "../lanes/vector.h"

#include <arm_neon.h>

typedef BY_WIDTH(uint16x8_t, uint32x4_t, uint64x2_t) native;

#define HAVE_SHUFFLES
INLINE vec zip_by(size_t bytes, bool high, vec a, vec b) {
#define ZIP(size, type)                                                                            \
    (vec)(high ? vzip2q_##size((type)a, (type)b) : vzip1q_##size((type)a, (type)b))
    return bytes == 1   ? ZIP(u8, uint8x16_t)
           : bytes == 2 ? ZIP(u16, uint16x8_t)
           : bytes == 4 ? ZIP(u32, uint32x4_t)
                        : ZIP(u64, uint64x2_t);
#undef ZIP
}

INLINE byte_vec shuffle_bytes(byte_vec table, byte_vec index) {
    return (byte_vec)vqtbl1q_u8((uint8x16_t)table, (uint8x16_t)index);
}

#define HAVE_WORD_PRODUCT
INLINE wide_word word_product(uint64_t a, uint64_t b) {
    const uint64x2_t p = vreinterpretq_u64_p128(vmull_p64(a, b));
    return (wide_word){vgetq_lane_u64(p, 0), vgetq_lane_u64(p, 1)};
}

#if LANE_BITS == 16
INLINE vec byte_products(uint8x8_t a, uint8x8_t b) {
    return (vec)vmull_p8(vreinterpret_p8_u8(a), vreinterpret_p8_u8(b));
}

/* Karatsuba on the two bytes of each lane. */
#define HAVE_CARRYLESS
INLINE wide_vec carryless(vec a, vec b) {
    const uint8x8_t a0 = vmovn_u16((native)a), a1 = vshrn_n_u16((native)a, 8);
    const uint8x8_t b0 = vmovn_u16((native)b), b1 = vshrn_n_u16((native)b, 8);
    const vec low = byte_products(a0, b0), high = byte_products(a1, b1);
    const vec middle = byte_products(a0 ^ a1, b0 ^ b1) ^ low ^ high;
    return (wide_vec){low ^ middle << 8, high ^ middle >> 8};
}
#else
#define HAVE_WORD_PRODUCTS
typedef uint64x2_t unit;

INLINE unit low_products(unit a, unit b) {
    return vreinterpretq_u64_p128(vmull_p64(vgetq_lane_u64(a, 0), vgetq_lane_u64(b, 0)));
}

INLINE unit high_products(unit a, unit b) {
    return vreinterpretq_u64_p128(vmull_high_p64((poly64x2_t)a, (poly64x2_t)b));
}

INLINE vec even_lanes(vec a, vec b) {
    return (vec)BY_WIDTH(, vuzp1q_u32, vuzp1q_u64)((native)a, (native)b);
}

INLINE vec odd_lanes(vec a, vec b) {
    return (vec)BY_WIDTH(, vuzp2q_u32, vuzp2q_u64)((native)a, (native)b);
}

INLINE vec join_units(const unit *units) {
    return (vec)units[0];
}
#endif

#include "../lanes/table.h"
