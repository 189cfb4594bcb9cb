/* Every kernel of every instruction set against its definition in double precision. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"
#include "base/random.h"
#include "kernels/kernels.h"
#include "support/check.h"

#define FOR_EACH_TABLE(k)                                                                          \
    for (size_t table = 0; table < 3 && ((k) = kernels_available(table)); table++)

/* Of the exact size, so that a sanitizer sees any access past the end. */
static float *random_floats(size_t count, uint64_t stream) {
    struct random random = random_stream(1, stream);
    float *values = calloc(count, sizeof *values);
    require(values);
    for (size_t i = 0; i < count; i++) {
        values[i] = (float)random_uniform(&random, -1, 1);
    }
    return values;
}

static void check_product(const struct kernels *k, size_t rows, size_t columns, size_t depth) {
    float *a = random_floats(rows * depth, 1);
    float *b = random_floats(depth * columns, 2);
    float *bias = random_floats(columns, 3);
    float *c = random_floats(rows * columns, 4);
    struct product p = {rows, columns, depth, a, 1, rows, b, columns, c, columns, .bias = bias};
    k->product(&p);
    p.accumulate = true;
    k->product(&p);
    for (size_t i = 0; i < rows * columns; i++) {
        double sum = 0;
        for (size_t d = 0; d < depth; d++) {
            sum += (double)a[d * rows + i / columns] * b[d * columns + i % columns];
        }
        assert_near(c[i], bias[i % columns] + 2 * sum, 1e-5);
    }
    free(a);
    free(b);
    free(bias);
    free(c);
}

TEST(products_of_every_edge_shape) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (size_t rows = 1; rows <= 17; rows++) {
            for (size_t columns = 1; columns <= 100; columns += 3) {
                check_product(k, rows, columns, 1 + (rows + columns) % 9);
            }
        }
    }
}

static void check_fft(const struct kernels *k, size_t length) {
    enum { channels = 19, width = 32, bin_stride = 2 * width };
    struct fft_plan plan;
    fft_plan_init(&plan, length);
    struct transform t = {&plan, channels, 1, length - 2, channels, bin_stride, width, false, NULL};
    float *signal = random_floats(t.count * channels, 5);
    float *spectrum = random_floats((length / 2 + 1) * bin_stride, 6);
    float *restored = random_floats(t.count * channels, 7);
    k->fft(&t, signal, spectrum);
    for (size_t bin = 0; bin <= length / 2; bin++) {
        size_t channel = bin % channels;
        double real = 0;
        double imaginary = 0;
        for (size_t row = 0; row < t.count; row++) {
            double angle = 2 * M_PI * (double)(bin * (row + t.first)) / (double)length;
            real += signal[row * channels + channel] * cos(angle);
            imaginary -= signal[row * channels + channel] * sin(angle);
        }
        assert_near(spectrum[bin * bin_stride + channel], real, 2e-5);
        assert_near(spectrum[bin * bin_stride + width + channel], imaginary, 2e-5);
    }
    k->inverse_fft(&t, spectrum, restored);
    for (size_t i = 0; i < t.count * channels; i++) {
        assert_near(restored[i], signal[i], 1e-6);
    }
    free(signal);
    free(spectrum);
    free(restored);
}

TEST(transforms_of_every_length) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (size_t length = fft_length_from(1); length; length = fft_length_from(length + 1)) {
            check_fft(k, length);
        }
    }
}

TEST(transposes_of_every_edge_shape) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (size_t rows = 1; rows < 36; rows += 3) {
            for (size_t columns = 1; columns < 36; columns += 3) {
                float *from = random_floats(rows * columns, 1);
                float *to = random_floats(rows * columns, 2);
                k->transpose(from, columns, rows, columns, 2, to, rows);
                for (size_t i = 0; i < rows * columns; i++) {
                    assert_near(to[i % columns * rows + i / columns], 2 * from[i], 0);
                }
                free(from);
                free(to);
            }
        }
    }
}

static double defined_value(enum activation activation, double x) {
    const double values[] = {
        x,      fmax(x, 0), x * erfc(-x / M_SQRT2) / 2, x / (1 + exp(-x)),  1 / (1 + exp(-x)),
        sin(x), cos(x),     x > 0 ? x : 0.2 * x,        fmin(fmax(x, 0), 6)};
    return values[activation];
}

TEST(activations_and_their_slopes) {
    enum { count = 4001 };
    static float inputs[count], values[count], slopes[count];
    for (size_t i = 0; i < count; i++) {
        inputs[i] = powf(((float)i - 2000.5F) / 400, 3); /* to ±125, dense near 0 */
    }
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (int activation = activation_linear; activation < activation_count; activation++) {
            memcpy(values, inputs, sizeof values);
            k->activate(activation, values, slopes, 1, count, count);
            for (size_t i = 0; i < count; i++) {
                double x = inputs[i];
                double value = defined_value(activation, x);
                double step = 1e-6 * fmax(fabs(x), 1e-3);
                double rise =
                    defined_value(activation, x + step) - defined_value(activation, x - step);
                assert_near(values[i], value, 5e-7 * fmax(1, fabs(value)));
                assert_near(slopes[i], rise / (2 * step), 3e-6);
            }
        }
    }
}

static void check_band(const struct kernels *k, size_t rows, size_t width, size_t stride) {
    static float values[130 * 40], slopes[COUNT_OF(values)];
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        values[i] = slopes[i] = (float)(i % 7);
    }
    k->activate(activation_sin, values, slopes, rows, width, stride);
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        bool is_inside = i / stride < rows && i % stride < width;
        double x = (double)(i % 7);
        assert_near(values[i], is_inside ? sin(x) : x, 1e-6);
        assert_near(slopes[i], is_inside ? cos(x) : x, 1e-6);
    }
}

TEST(an_activation_covers_its_band_and_nothing_else) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (size_t width = 1; width <= 35; width++) {
            check_band(k, 129, width, width);
            check_band(k, 129, width, width + 5);
        }
    }
}

TEST(activations_keep_nan_and_stay_finite_on_huge_inputs) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        for (int activation = activation_linear; activation < activation_count; activation++) {
            float values[] = {NAN, 1e30F, -1e30F};
            k->activate(activation, values, NULL, 1, 3, 3);
            assert_true(isnan(values[0]) && isfinite(values[1]) && isfinite(values[2]));
        }
    }
}

TEST(adam_follows_its_formula) {
    const struct kernels *k;
    FOR_EACH_TABLE(k) {
        float gradient = 2;
        float mean = 1;
        float square = 3;
        float weight = 10;
        k->adam(&(struct adam_step){0.1F, 0.01F, 0.9F, 0.99F, 0.5F}, &gradient, &mean, &square,
                &weight, 1);
        assert_near(mean, 1.1, 1e-6);
        assert_near(square, 3.01, 1e-6);
        assert_near(weight, 9.9 - 0.1 * 1.1 / (sqrt(3.01) + 0.5), 2e-6);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(products_of_every_edge_shape),
        cmocka_unit_test(transposes_of_every_edge_shape),
        cmocka_unit_test(transforms_of_every_length),
        cmocka_unit_test(activations_and_their_slopes),
        cmocka_unit_test(an_activation_covers_its_band_and_nothing_else),
        cmocka_unit_test(activations_keep_nan_and_stay_finite_on_huge_inputs),
        cmocka_unit_test(adam_follows_its_formula),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
