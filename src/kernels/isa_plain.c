/* The kernels in plain C. This file also states what each vector operation means. */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "kernels/body/inline.h"

#define KERNEL_TABLE kernels_plain
#define KERNEL_NAME "plain"

/* Tiles are as large as the registers allow: rows by vectors of sums, plus the operands. */
enum {
    lanes = 4,
    tile_rows = 4,
    tile_vectors = 2,
    complex_tile_rows = 4,
    complex_tile_vectors = 1
};

typedef struct {
    float lane[lanes];
} vec;

#define EACH_LANE(expression)                                                                      \
    vec result;                                                                                    \
    for (size_t i = 0; i < lanes; i++) {                                                           \
        result.lane[i] = (expression);                                                             \
    }                                                                                              \
    return result

INLINE vec vec_all(float value) {
    EACH_LANE(value);
}
INLINE vec vec_load(const float *from) {
    EACH_LANE(from[i]);
}
/* The lanes from `count` on are zero, and their memory is not touched. */
INLINE vec vec_load_first(const float *from, size_t count) {
    EACH_LANE(i < count ? from[i] : 0);
}
/* The lanes of a and b in turns: those of their first halves, and those of their second halves. */
INLINE vec vec_zip_low(vec a, vec b) {
    EACH_LANE((i % 2 ? b : a).lane[i / 2]);
}
INLINE vec vec_zip_high(vec a, vec b) {
    EACH_LANE((i % 2 ? b : a).lane[(lanes + i) / 2]);
}
INLINE void vec_store(float *to, vec v) {
    memcpy(to, v.lane, sizeof v.lane);
}
INLINE void vec_store_first(float *to, vec v, size_t count) {
    memcpy(to, v.lane, count * sizeof *v.lane);
}
INLINE vec vec_add(vec a, vec b) {
    EACH_LANE(a.lane[i] + b.lane[i]);
}
INLINE vec vec_sub(vec a, vec b) {
    EACH_LANE(a.lane[i] - b.lane[i]);
}
INLINE vec vec_mul(vec a, vec b) {
    EACH_LANE(a.lane[i] * b.lane[i]);
}
INLINE vec vec_div(vec a, vec b) {
    EACH_LANE(a.lane[i] / b.lane[i]);
}
INLINE vec vec_add_product(vec sum, vec a, vec b) {
    EACH_LANE(sum.lane[i] + a.lane[i] * b.lane[i]);
}
INLINE vec vec_sub_product(vec sum, vec a, vec b) {
    EACH_LANE(sum.lane[i] - a.lane[i] * b.lane[i]);
}
INLINE float vec_sum(vec v) {
    return (v.lane[0] + v.lane[2]) + (v.lane[1] + v.lane[3]);
}
INLINE vec vec_sqrt(vec v) {
    EACH_LANE(sqrtf(v.lane[i]));
}
INLINE vec vec_abs(vec v) {
    EACH_LANE(fabsf(v.lane[i]));
}
/* A NaN stays a NaN in these two, so that training notices it. */
INLINE vec vec_at_least(vec v, float least) {
    EACH_LANE(least > v.lane[i] ? least : v.lane[i]);
}
INLINE vec vec_at_most(vec v, float most) {
    EACH_LANE(most < v.lane[i] ? most : v.lane[i]);
}
INLINE vec vec_round(vec v) {
    EACH_LANE(rintf(v.lane[i]));
}
INLINE vec vec_if_positive(vec test, vec then, vec otherwise) {
    EACH_LANE(test.lane[i] > 0 ? then.lane[i] : otherwise.lane[i]);
}
INLINE vec vec_negate_if_odd(vec v, vec whole) {
    EACH_LANE(2 * rintf(whole.lane[i] / 2) == whole.lane[i] ? v.lane[i] : -v.lane[i]);
}

INLINE float power_of_two(float exponent) {
    uint32_t bits = isnan(exponent) ? 0 : (uint32_t)(exponent + 127) << 23;
    float power;
    memcpy(&power, &bits, sizeof power);
    return power;
}
/* v times 2 to a whole `exponent` from -126 to 127. */
INLINE vec vec_ldexp(vec v, vec exponent) {
    EACH_LANE(v.lane[i] * power_of_two(exponent.lane[i]));
}

#include "kernels/body/table.h"
