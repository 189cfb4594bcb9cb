/* The kernels for AVX-512F. isa_plain.c states what each operation means. */
#include <immintrin.h>

#include "kernels/body/inline.h"

#define KERNEL_TABLE kernels_avx512
#define KERNEL_NAME "avx512"

enum {
    lanes = 16,
    tile_rows = 8,
    tile_vectors = 3,
    complex_tile_rows = 4,
    complex_tile_vectors = 3
};

typedef __m512 vec;

INLINE __mmask16 first_lanes(size_t count) {
    return (__mmask16)((1U << count) - 1);
}
INLINE vec vec_all(float value) {
    return _mm512_set1_ps(value);
}
INLINE vec vec_load(const float *from) {
    return _mm512_loadu_ps(from);
}
INLINE vec vec_load_first(const float *from, size_t count) {
    return _mm512_maskz_loadu_ps(first_lanes(count), from);
}
INLINE vec vec_zip_low(vec a, vec b) {
    __m512i order = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
    return _mm512_permutex2var_ps(a, order, b);
}
INLINE vec vec_zip_high(vec a, vec b) {
    __m512i order = _mm512_setr_epi32(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
    return _mm512_permutex2var_ps(a, order, b);
}
INLINE void vec_store(float *to, vec v) {
    _mm512_storeu_ps(to, v);
}
INLINE void vec_store_first(float *to, vec v, size_t count) {
    _mm512_mask_storeu_ps(to, first_lanes(count), v);
}
INLINE vec vec_add(vec a, vec b) {
    return _mm512_add_ps(a, b);
}
INLINE vec vec_sub(vec a, vec b) {
    return _mm512_sub_ps(a, b);
}
INLINE vec vec_mul(vec a, vec b) {
    return _mm512_mul_ps(a, b);
}
INLINE vec vec_div(vec a, vec b) {
    return _mm512_div_ps(a, b);
}
INLINE vec vec_add_product(vec sum, vec a, vec b) {
    return _mm512_fmadd_ps(a, b, sum);
}
INLINE vec vec_sub_product(vec sum, vec a, vec b) {
    return _mm512_fnmadd_ps(a, b, sum);
}
INLINE float vec_sum(vec v) {
    return _mm512_reduce_add_ps(v);
}
INLINE vec vec_sqrt(vec v) {
    return _mm512_sqrt_ps(v);
}
INLINE vec vec_abs(vec v) {
    return _mm512_abs_ps(v);
}
INLINE vec vec_at_least(vec v, float least) {
    return _mm512_max_ps(vec_all(least), v);
}
INLINE vec vec_at_most(vec v, float most) {
    return _mm512_min_ps(vec_all(most), v);
}
INLINE vec vec_round(vec v) {
    return _mm512_roundscale_ps(v, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}
INLINE vec vec_if_positive(vec test, vec then, vec otherwise) {
    return _mm512_mask_blend_ps(_mm512_cmp_ps_mask(test, vec_all(0), _CMP_GT_OQ), otherwise, then);
}
INLINE vec vec_negate_if_odd(vec v, vec whole) {
    __m512i sign = _mm512_slli_epi32(_mm512_cvtps_epi32(whole), 31);
    return _mm512_castsi512_ps(_mm512_xor_si512(_mm512_castps_si512(v), sign));
}
INLINE vec vec_ldexp(vec v, vec exponent) {
    return _mm512_scalef_ps(v, exponent);
}

#include "kernels/body/table.h"
