/* The kernels for the NEON of 64-bit ARM. isa_plain.c states what each operation means. */
#include <arm_neon.h>

#include "kernels/body/inline.h"

#define KERNEL_TABLE kernels_neon
#define KERNEL_NAME "neon"

/* Each broadcast takes a register, so the tiles are smaller than those of AVX-512. */
enum {
    lanes = 4,
    tile_rows = 4,
    tile_vectors = 4,
    complex_tile_rows = 4,
    complex_tile_vectors = 2
};

typedef float32x4_t vec;

INLINE vec vec_all(float value) {
    return vdupq_n_f32(value);
}
INLINE vec vec_load(const float *from) {
    return vld1q_f32(from);
}
INLINE vec vec_load_first(const float *from, size_t count) {
    vec v = vec_all(0);
    v = count > 0 ? vld1q_lane_f32(from, v, 0) : v;
    v = count > 1 ? vld1q_lane_f32(from + 1, v, 1) : v;
    v = count > 2 ? vld1q_lane_f32(from + 2, v, 2) : v;
    return count > 3 ? vld1q_lane_f32(from + 3, v, 3) : v;
}
INLINE void vec_store(float *to, vec v) {
    vst1q_f32(to, v);
}
INLINE void vec_store_first(float *to, vec v, size_t count) {
    UNROLLED for (size_t i = 0; i < lanes; i++) {
        if (i < count) {
            to[i] = v[i];
        }
    }
}
INLINE vec vec_zip_low(vec a, vec b) {
    return vzip1q_f32(a, b);
}
INLINE vec vec_zip_high(vec a, vec b) {
    return vzip2q_f32(a, b);
}
INLINE vec vec_add(vec a, vec b) {
    return vaddq_f32(a, b);
}
INLINE vec vec_sub(vec a, vec b) {
    return vsubq_f32(a, b);
}
INLINE vec vec_mul(vec a, vec b) {
    return vmulq_f32(a, b);
}
INLINE vec vec_div(vec a, vec b) {
    return vdivq_f32(a, b);
}
INLINE vec vec_add_product(vec sum, vec a, vec b) {
    return vfmaq_f32(sum, a, b);
}
INLINE vec vec_sub_product(vec sum, vec a, vec b) {
    return vfmsq_f32(sum, a, b);
}
INLINE float vec_sum(vec v) {
    return vaddvq_f32(v);
}
INLINE vec vec_sqrt(vec v) {
    return vsqrtq_f32(v);
}
INLINE vec vec_abs(vec v) {
    return vabsq_f32(v);
}
INLINE vec vec_at_least(vec v, float least) {
    return vmaxq_f32(v, vec_all(least));
}
INLINE vec vec_at_most(vec v, float most) {
    return vminq_f32(v, vec_all(most));
}
INLINE vec vec_round(vec v) {
    return vrndnq_f32(v);
}
INLINE vec vec_if_positive(vec test, vec then, vec otherwise) {
    return vbslq_f32(vcgtzq_f32(test), then, otherwise);
}
INLINE vec vec_negate_if_odd(vec v, vec whole) {
    int32x4_t sign = vshlq_n_s32(vcvtq_s32_f32(whole), 31);
    return vreinterpretq_f32_s32(veorq_s32(vreinterpretq_s32_f32(v), sign));
}
INLINE vec vec_ldexp(vec v, vec exponent) {
    int32x4_t biased = vaddq_s32(vcvtq_s32_f32(exponent), vdupq_n_s32(127));
    return vec_mul(v, vreinterpretq_f32_s32(vshlq_n_s32(biased, 23)));
}

#include "kernels/body/table.h"
