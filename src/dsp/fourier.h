/* The discrete Fourier transform of any length, in time proportional to n log n. */
#ifndef SINUS_DSP_FOURIER_H
#define SINUS_DSP_FOURIER_H

#include "base/arena.h"

struct bin {
    float real, imaginary;
};

static inline double bin_power(struct bin bin) {
    return (double)bin.real * bin.real + (double)bin.imaginary * bin.imaginary;
}

/* How many of a real signal's `size` bins one of the first half stands for: itself and its mirror.
 */
static inline double fourier_sides(size_t index, size_t size) {
    return index == 0 || 2 * index == size ? 1 : 2;
}

/* Holds working memory, so each thread needs its own. */
struct fourier;

/* A transform of length `size` that is given `inputs` values, followed by zeros, and gives the
 * first `outputs` bins. Fewer of either can save time. NULL when memory runs out. */
struct fourier *fourier_create(size_t size, size_t inputs, size_t outputs, struct arena *arena);

/* The bins are unscaled, and valid until the next call. */
const struct bin *fourier_of_real(struct fourier *fourier, const float *values);
const struct bin *fourier_of_complex(struct fourier *fourier, const struct bin *values);

#endif
