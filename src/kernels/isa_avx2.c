/* The kernels for AVX2 with FMA. isa_plain.c states what each operation means. */
#include <immintrin.h>

#include "kernels/body/inline.h"

#define KERNEL_TABLE kernels_avx2
#define KERNEL_NAME "avx2"

enum {
    lanes = 8,
    tile_rows = 6,
    tile_vectors = 2,
    complex_tile_rows = 6,
    complex_tile_vectors = 1
};

typedef __m256 vec;

INLINE __m256i lane_numbers(void) {
    return _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
}
INLINE __m256i first_lanes(size_t count) {
    return _mm256_cmpgt_epi32(_mm256_set1_epi32((int)count), lane_numbers());
}
INLINE vec vec_all(float value) {
    return _mm256_set1_ps(value);
}
INLINE vec vec_load(const float *from) {
    return _mm256_loadu_ps(from);
}
INLINE vec vec_load_first(const float *from, size_t count) {
    return _mm256_maskload_ps(from, first_lanes(count));
}
INLINE vec vec_zip_low(vec a, vec b) {
    return _mm256_permute2f128_ps(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b), 0x20);
}
INLINE vec vec_zip_high(vec a, vec b) {
    return _mm256_permute2f128_ps(_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b), 0x31);
}
INLINE void vec_store(float *to, vec v) {
    _mm256_storeu_ps(to, v);
}
INLINE void vec_store_first(float *to, vec v, size_t count) {
    _mm256_maskstore_ps(to, first_lanes(count), v);
}
INLINE vec vec_add(vec a, vec b) {
    return _mm256_add_ps(a, b);
}
INLINE vec vec_sub(vec a, vec b) {
    return _mm256_sub_ps(a, b);
}
INLINE vec vec_mul(vec a, vec b) {
    return _mm256_mul_ps(a, b);
}
INLINE vec vec_div(vec a, vec b) {
    return _mm256_div_ps(a, b);
}
INLINE vec vec_add_product(vec sum, vec a, vec b) {
    return _mm256_fmadd_ps(a, b, sum);
}
INLINE vec vec_sub_product(vec sum, vec a, vec b) {
    return _mm256_fnmadd_ps(a, b, sum);
}
INLINE float vec_sum(vec v) {
    __m128 four = _mm_add_ps(_mm256_castps256_ps128(v), _mm256_extractf128_ps(v, 1));
    __m128 two = _mm_add_ps(four, _mm_movehl_ps(four, four));
    return _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
}
INLINE vec vec_sqrt(vec v) {
    return _mm256_sqrt_ps(v);
}
INLINE vec vec_abs(vec v) {
    return _mm256_andnot_ps(vec_all(-0.0F), v);
}
INLINE vec vec_at_least(vec v, float least) {
    return _mm256_max_ps(vec_all(least), v);
}
INLINE vec vec_at_most(vec v, float most) {
    return _mm256_min_ps(vec_all(most), v);
}
INLINE vec vec_round(vec v) {
    return _mm256_round_ps(v, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
INLINE vec vec_if_positive(vec test, vec then, vec otherwise) {
    return _mm256_blendv_ps(otherwise, then, _mm256_cmp_ps(test, vec_all(0), _CMP_GT_OQ));
}
INLINE vec vec_negate_if_odd(vec v, vec whole) {
    return _mm256_xor_ps(v, _mm256_castsi256_ps(_mm256_slli_epi32(_mm256_cvtps_epi32(whole), 31)));
}
INLINE vec vec_ldexp(vec v, vec exponent) {
    __m256i biased = _mm256_add_epi32(_mm256_cvtps_epi32(exponent), _mm256_set1_epi32(127));
    return vec_mul(v, _mm256_castsi256_ps(_mm256_slli_epi32(biased, 23)));
}

#include "kernels/body/table.h"
