#include "dsp/wavelet.h"

#include <complex.h>
#include <math.h>
#include <string.h>

/* The roots of the sum over k < N of C(N - 1 + k, k) y^k, by Durand and Kerner's iteration. */
static void find_roots(size_t moments, double complex *roots) {
    size_t degree = moments - 1;
    double coefficients[wavelet_most_moments] = {1};
    for (size_t k = 1; k <= degree; k++) {
        coefficients[k] = coefficients[k - 1] * (double)(degree + k) / (double)k;
        roots[k - 1] = cpow(0.4 + 0.9 * I, (double)k);
    }
    for (int round = 0; round < 100; round++) {
        for (size_t i = 0; i < degree; i++) {
            double complex value = 1;
            double complex others = 1;
            for (size_t k = degree; k-- > 0;) {
                value = value * roots[i] + coefficients[k] / coefficients[degree];
                others *= k == i ? 1 : roots[i] - roots[k];
            }
            roots[i] -= value / others;
        }
    }
}

/* Daubechies (1988): N zeros at -1, and for each root y the zero inside the unit circle for which
 * z + 1/z = 2 - 4y. */
static void design(struct wavelet *wavelet, size_t moments) {
    double complex roots[wavelet_most_moments];
    double complex filter[2 * wavelet_most_moments] = {sqrt(2)};
    find_roots(moments, roots);
    for (size_t i = 0; i + 1 < wavelet->taps; i++) {
        double complex zero = -1;
        if (i >= moments) {
            double complex half_sum = 1 - 2 * roots[i - moments];
            zero = half_sum + csqrt(half_sum * half_sum - 1);
            zero = cabs(zero) < 1 ? zero : 1 / zero;
        }
        for (size_t k = i + 2; k-- > 0;) {
            filter[k] = (filter[k] - (k ? zero * filter[k - 1] : 0)) / (1 - zero);
        }
    }
    for (size_t k = 0; k < wavelet->taps; k++) {
        wavelet->low[k] = (float)creal(filter[k]);
        wavelet->high[wavelet->taps - 1 - k] = k % 2 ? wavelet->low[k] : -wavelet->low[k];
    }
}

struct wavelet *wavelet_create(size_t moments, size_t levels, size_t length, struct arena *arena) {
    struct wavelet *wavelet = arena_take(arena, 1, sizeof *wavelet);
    if (!wavelet) {
        return NULL;
    }
    *wavelet = (struct wavelet){.taps = 2 * moments, .levels = levels, .lengths = {length}};
    design(wavelet, moments);
    for (size_t level = 1; level <= levels; level++) {
        wavelet->lengths[level] = (wavelet->lengths[level - 1] + wavelet->taps - 1) / 2;
        wavelet->details[level] = arena_take(arena, wavelet->lengths[level], sizeof(float));
    }
    wavelet->smooth = arena_take(arena, length + wavelet->taps, sizeof(float));
    wavelet->padded = arena_take(arena, length + 3 * wavelet->taps, sizeof(float));
    return arena->failed ? NULL : wavelet;
}

/* Puts `taps` - 2 mirrored values before the signal and `taps` - 1 after it. */
static void pad(struct wavelet *wavelet, const float *signal, size_t length) {
    float *inside = wavelet->padded + wavelet->taps - 2;
    memcpy(inside, signal, length * sizeof *signal);
    for (size_t i = 0; i + 1 < wavelet->taps; i++) {
        size_t phase = i % (2 * length);
        size_t from_end = phase < length ? phase : 2 * length - 1 - phase;
        inside[length + i] = signal[length - 1 - from_end];
        if (i + 2 < wavelet->taps) {
            *(inside - 1 - i) = signal[from_end];
        }
    }
}

/* The loops run along the signal, one tap at a time, so that the compiler can vectorise them. */
static void halve(const float *restrict padded, const float *filter, size_t taps,
                  float *restrict half, size_t count) {
    memset(half, 0, count * sizeof *half);
    for (size_t k = 0; k < taps; k += 2) {
        for (size_t i = 0; i < count; i++) {
            half[i] += filter[k] * padded[2 * i + k] + filter[k + 1] * padded[2 * i + k + 1];
        }
    }
}

/* The transpose of halve(), added to `padded`. */
static void spread(const float *restrict half, size_t count, const float *filter, size_t taps,
                   float *restrict padded) {
    for (size_t k = 0; k < taps; k += 2) {
        for (size_t i = 0; i < count; i++) {
            padded[2 * i + k] += filter[k] * half[i];
            padded[2 * i + k + 1] += filter[k + 1] * half[i];
        }
    }
}

void wavelet_decompose(struct wavelet *w, const float *signal) {
    for (size_t level = 1; level <= w->levels; level++) {
        pad(w, level == 1 ? signal : w->smooth, w->lengths[level - 1]);
        halve(w->padded, w->low, w->taps, w->smooth, w->lengths[level]);
        halve(w->padded, w->high, w->taps, w->details[level], w->lengths[level]);
    }
}

void wavelet_reconstruct(struct wavelet *w, float *signal) {
    for (size_t level = w->levels; level > 0; level--) {
        memset(w->padded, 0, (2 * w->lengths[level] + w->taps) * sizeof(float));
        spread(w->smooth, w->lengths[level], w->low, w->taps, w->padded);
        spread(w->details[level], w->lengths[level], w->high, w->taps, w->padded);
        memcpy(level == 1 ? signal : w->smooth, w->padded + w->taps - 2,
               w->lengths[level - 1] * sizeof(float));
    }
}
