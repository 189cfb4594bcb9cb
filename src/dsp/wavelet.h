/* The discrete wavelet transform with Daubechies' wavelets. The signal is mirrored at its ends,
 * which is the default of PyWavelets and MATLAB. */
#ifndef SINUS_DSP_WAVELET_H
#define SINUS_DSP_WAVELET_H

#include "base/arena.h"

enum { wavelet_most_moments = 10, wavelet_most_levels = 16 };

/* Level 0 is the signal, and level 1 has the finest details. */
struct wavelet {
    size_t taps, levels;
    float low[2 * wavelet_most_moments], high[2 * wavelet_most_moments];
    size_t lengths[wavelet_most_levels + 1];
    float *details[wavelet_most_levels + 1];
    float *smooth; /* the approximation at the deepest level */
    float *padded;
};

/* For dbN, where N is `moments`, and signals of `length` values. NULL when memory runs out. */
struct wavelet *wavelet_create(size_t moments, size_t levels, size_t length, struct arena *arena);

/* Fills `details` and `smooth`, which the caller may then change. */
void wavelet_decompose(struct wavelet *wavelet, const float *signal);
/* Uses up `smooth`. */
void wavelet_reconstruct(struct wavelet *wavelet, float *signal);

#endif
