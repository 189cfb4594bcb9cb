/* The spectrum of the filter that best predicts each value from those before it (Kay 1988).
 * Each method finds a[0..order] with a[0] = 1, and returns the power of what is left over. */
#include <string.h>

#include "dsp/fourier.h"
#include "dsp/step.h"

enum { highest_order = 128 };
enum method { method_burg, method_covariance, method_yule_walker };

/* A fit stops short of its order once no more than this share of the power is left, as with a flat
 * line or a pure tone. */
static const double rounding_share = 1e-14;

struct work {
    double *forward, *backward;
    double (*products)[highest_order + 1];
    double *cosines, *sines; /* of each bin's angle */
};

static void configure(struct step *step, struct fields *fields) {
    static const char *const methods[] = {"burg", "covariance", "yule_walker", NULL};
    size_t length = step->input.length;
    step->method = fields_choice(fields, "method", methods, REQUIRED_COUNT);
    step->order =
        fields_count(fields, "order", 1, size_min(highest_order, length / 2), REQUIRED_COUNT);
    step->fft_size = fields_count(fields, "fft_size", step->order + 1, step_longest_series, length);
    step->output.length = step->fft_size / 2 + 1;
}

static void *prepare(const struct step *step, struct arena *arena) {
    struct work *work = arena_take(arena, 1, sizeof *work);
    if (!work) {
        return NULL;
    }
    *work = (struct work){arena_take(arena, step->input.length, sizeof(double)),
                          arena_take(arena, step->input.length, sizeof(double)),
                          arena_take(arena, step->order + 1, sizeof *work->products),
                          arena_take(arena, step->output.length, sizeof(double)),
                          arena_take(arena, step->output.length, sizeof(double))};
    for (size_t i = 0; !arena->failed && i < step->output.length; i++) {
        work->cosines[i] = cos(2 * M_PI * (double)i / (double)step->fft_size);
        work->sines[i] = sin(2 * M_PI * (double)i / (double)step->fft_size);
    }
    return work;
}

static double sum_of_products(const double *a, const double *b, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

/* Levinson's recursion from `order` - 1 to `order`. */
static void raise_order(double *a, size_t order, double reflection) {
    for (size_t low = 0, high = order; low <= high && high > 0; low++, high--) {
        double sum = a[low] + reflection * a[high];
        a[high] += reflection * a[low];
        a[low] = sum;
    }
}

static double fit_burg(struct work *work, size_t count, size_t order, double *a) {
    double *backward = memcpy(work->backward, work->forward, count * sizeof *backward);
    double whole = sum_of_products(backward, backward, count) / (double)count;
    double power = whole;
    for (size_t m = 1; m <= order && power > rounding_share * whole; m++) {
        double *forward = work->forward + m;
        double energy = sum_of_products(forward, forward, count - m) +
                        sum_of_products(backward, backward, count - m);
        double reflection =
            energy > 0 ? -2 * sum_of_products(forward, backward, count - m) / energy : 0;
        for (size_t i = 0; i < count - m; i++) {
            double ahead = forward[i];
            forward[i] += reflection * backward[i];
            backward[i] += reflection * ahead;
        }
        raise_order(a, m, reflection);
        power *= 1 - reflection * reflection;
    }
    return power;
}

/* Solves the normal equations in `products` by Gauss's elimination. A lag that adds nothing to
 * those before it gets no weight. */
static double solve(double (*products)[highest_order + 1], size_t order, double *a) {
    double least = rounding_share * products[0][0];
    for (size_t pivot = order; pivot > 0; pivot--) {
        for (size_t i = 0; i < pivot && products[pivot][pivot] > least; i++) {
            for (size_t j = 0; j <= i; j++) {
                products[i][j] -= products[pivot][i] * products[pivot][j] / products[pivot][pivot];
            }
        }
    }
    for (size_t i = 1; i <= order; i++) {
        a[i] = products[i][i] > least ? -sum_of_products(products[i], a, i) / products[i][i] : 0;
    }
    return products[0][0];
}

/* Least squares over the values that have a whole past. */
static double fit_covariance(struct work *work, size_t count, size_t order, double *a) {
    const double *x = work->forward;
    for (size_t i = 0; i <= order; i++) {
        work->products[i][0] = sum_of_products(x + order - i, x + order, count - order);
        for (size_t j = 1; j <= i; j++) {
            work->products[i][j] = work->products[i - 1][j - 1] + x[order - i] * x[order - j] -
                                   x[count - i] * x[count - j];
        }
    }
    return solve(work->products, order, a) / (double)(count - order);
}

/* Least squares with zeros beyond both ends. */
static double fit_yule_walker(struct work *work, size_t count, size_t order, double *a) {
    for (size_t i = 0; i <= order; i++) {
        work->products[i][0] = sum_of_products(work->forward, work->forward + i, count - i);
        for (size_t j = 1; j <= i; j++) {
            work->products[i][j] = work->products[i - j][0];
        }
    }
    return solve(work->products, order, a) / (double)count;
}

/* Horner's rule in double precision: at an ECG's low frequencies the terms cancel to a millionth.
 */
static double filter_power(const double *a, size_t order, double cosine, double sine) {
    double real = 0;
    double imaginary = 0;
    for (size_t k = order + 1; k-- > 0;) {
        double turned = real * cosine - imaginary * sine + a[k];
        imaginary = real * sine + imaginary * cosine;
        real = turned;
    }
    return real * real + imaginary * imaginary;
}

static void run(const struct step *step, void *memory, const float *input, float *output) {
    static double (*const fits[])(struct work *, size_t, size_t,
                                  double *) = {[method_burg] = fit_burg,
                                               [method_covariance] = fit_covariance,
                                               [method_yule_walker] = fit_yule_walker};
    struct work *work = memory;
    for (size_t i = 0; i < step->input.length; i++) {
        work->forward[i] = input[i];
    }
    double a[highest_order + 1] = {1};
    double power = fmax(fits[step->method](work, step->input.length, step->order, a), 0);
    for (size_t i = 0; i < step->output.length; i++) {
        double gain = filter_power(a, step->order, work->cosines[i], work->sines[i]);
        double sides = fourier_sides(i, step->fft_size);
        output[i] = gain > 0 ? (float)(sides * power / (step->fs * gain)) : 0;
    }
}

const struct step_type step_autoregressive = {"autoregressive", false, configure, prepare, run};
