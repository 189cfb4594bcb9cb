/* The vector kernels: one table for each instruction set, chosen at run time.
 *
 * Each kernel is written once, in body/, over the `vec` type that an isa_*.c file defines.
 * Strides and offsets count floats. */
#ifndef SINUS_KERNELS_KERNELS_H
#define SINUS_KERNELS_KERNELS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "kernels/fft_plan.h"
#include "sinus.h"

/* The lanes of the widest vector. A spectrum's channels are padded to a multiple of this. */
enum { kernel_widest_lanes = 16 };

struct upcoming {
    const float *values;
    size_t count;
};

/* C = A B, where A has `rows` by `depth` values and B `depth` by `columns`. The two steps of A
 * let it be a transposed matrix, or the overlapping windows of a signal, without a copy. */
struct product {
    size_t rows, columns, depth;
    const float *a;
    size_t a_row_step, a_depth_step;
    const float *b;
    size_t b_stride;
    float *c;
    size_t c_stride;
    /* What each row of C starts from: itself, else `bias`, else zero. Real products only. */
    bool accumulate;
    const float *bias;
    /* From a real part to its imaginary part. Complex products only. */
    size_t a_imaginary, b_imaginary, c_imaginary;
    /* Memory to bring into the cache meanwhile. Complex products only. */
    struct upcoming upcoming[3];
};

/* One real Fourier transform for each channel of a channels-last signal. */
struct transform {
    const struct fft_plan *plan;
    size_t channels;
    /* Of the plan's `length` positions, `count` from `first` on are rows of the signal. The others
     * are zero going forward and dropped coming back. */
    size_t first, count;
    size_t row_stride;
    size_t bin_stride, imaginary;
    /* As in a product. Inverse transforms only. */
    bool accumulate;
    const float *bias;
};

/* Output n lies at input position n * step. It is the dot product of the inputs from the whole part
 * of that position on with the row of `table` that is nearest to the fraction. */
struct polyphase {
    const float *table; /* phases + 1 rows */
    size_t taps;        /* a multiple of kernel_widest_lanes */
    size_t phases;
    double step;
    const float *input;
    int64_t first_input, first_output; /* the numbers of input[0] and of the first output */
};

enum activation {
    activation_linear,
    activation_relu,
    activation_gelu,
    activation_swish,
    activation_sigmoid,
    activation_sin,
    activation_cos,
    activation_leaky_relu,
    activation_relu6,
    activation_count
};

/* y = activation(shift + scale (x - mean)) on `rows` rows of x. These arrays, and those that the
 * kernels take with it, hold a value for each column, padded to a multiple of kernel_widest_lanes.
 */
struct normalisation {
    const float *x;
    size_t rows, width;
    const float *mean, *scale, *shift;
    enum activation activation;
};

/* Two grids of positions whose values are multiplied channel by channel. */
struct channel_products {
    size_t rows, columns, channels;
    const float *a, *b;
    ptrdiff_t a_row_step, a_column_step, b_row_step, b_column_step;
    bool accumulate;
};

struct adam_step {
    float rate;  /* with the bias correction folded in */
    float decay; /* the share of each weight that it loses */
    float beta1, beta2, epsilon;
};

struct kernels {
    const char *name;

    void (*product)(const struct product *product);
    /* C = A conj(B). `columns` is a multiple of kernel_widest_lanes. */
    void (*complex_product)(const struct product *product);
    /* to[row][column] = from[row][column] */
    void (*copy_rows)(const float *from, size_t from_stride, size_t rows, size_t columns, float *to,
                      size_t to_stride);
    /* to[column][row] = scale * from[row][column] */
    void (*transpose)(const float *from, size_t from_stride, size_t rows, size_t columns,
                      float scale, float *to, size_t to_stride);

    void (*fft)(const struct transform *transform, const float *signal, float *spectrum);
    void (*inverse_fft)(const struct transform *transform, const float *spectrum, float *signal);

    /* In place, on `width` values of each row. Unless `slopes` is NULL, the derivatives go there,
     * laid out like the values. */
    void (*activate)(enum activation activation, float *values, float *slopes, size_t rows,
                     size_t width, size_t stride);

    /* Adds each column's sum of x - mean to `sums`, and that of its square to `squares`. */
    void (*add_moments)(const struct normalisation *normalisation, float *sums, float *squares);
    void (*normalise)(const struct normalisation *normalisation, float *y);
    /* Multiplies dy by the activation's slope. Then adds each column's sum of dy to `sums`, and
     * that of dy (x - mean) to `products`. */
    void (*add_gradient_moments)(const struct normalisation *normalisation, float *dy, float *sums,
                                 float *products);
    /* dx = scale (dy - level - tilt (x - mean)) */
    void (*normalise_backward)(const struct normalisation *normalisation, const float *dy,
                               const float *level, const float *tilt, float *dx);

    /* The sums of `rows` by `columns` products, for each channel. */
    void (*channel_products)(const struct channel_products *products, float *sums);

    /* out[i] = the sum over k of taps[k] * in[i + k] */
    void (*fir)(const float *taps, size_t tap_count, const float *in, float *out, size_t count);

    void (*polyphase)(const struct polyphase *polyphase, float *out, size_t count);

    /* values *= factors */
    void (*multiply)(float *values, const float *factors, size_t count);
    /* sums = a + b; `sums` may be `a` */
    void (*add)(float *sums, const float *a, const float *b, size_t count);
    /* sums += scale * values */
    void (*add_scaled)(float *sums, const float *values, float scale, size_t count);
    /* largest = the larger of a and b, or NaN if either is; `largest` may be `a` */
    void (*maximum)(float *largest, const float *a, const float *b, size_t count);
    /* Where a value is not below `largest`, moves `unclaimed` over to `claimed`, adding to it. */
    void (*claim)(const float *values, const float *largest, float *unclaimed, float *claimed,
                  size_t count);
    /* sums[column] = scale * the sum of that column */
    void (*sum_rows)(const float *values, size_t rows, size_t width, float scale, float *sums);
    /* each row of values = scale * row */
    void (*spread_row)(const float *row, size_t rows, size_t width, float scale, float *values);
    /* each row of to = that row of from * factors + terms; `terms` may be NULL */
    void (*scale_rows)(const float *from, size_t rows, size_t width, const float *factors,
                       const float *terms, float *to);
    void (*adam)(const struct adam_step *step, const float *gradients, float *means, float *squares,
                 float *weights, size_t count);
};

/* The tables that this processor can run, fastest first, then NULL. */
const struct kernels *kernels_available(size_t index);

/* The fastest table, or the one that the environment variable SINUS_ISA names. */
sinus_status kernels_choose(const struct kernels **chosen, sinus_error *error);

#endif
