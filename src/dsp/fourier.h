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

/* Holds working memory, so each thread needs its own. */
struct fourier;

/* NULL when memory runs out. */
struct fourier *fourier_create(size_t size, struct arena *arena);

/* All `size` bins of `count` values followed by zeros, unscaled. Valid until the next call. */
const struct bin *fourier_of_real(struct fourier *fourier, const float *values, size_t count);
/* The same for `size` complex values. */
const struct bin *fourier_of_complex(struct fourier *fourier, const struct bin *values);

#endif
