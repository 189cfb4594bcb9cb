/* The windows that a frame is multiplied by before its spectrum is taken. */
#ifndef SINUS_DSP_TAPER_H
#define SINUS_DSP_TAPER_H

#include <stddef.h>

enum taper { taper_hann, taper_hamming, taper_kaiser, taper_none };

/* Hann's is periodic, as SciPy's STFT has it. The others are symmetric, as in MATLAB. `beta` is
 * Kaiser's. `size` is at least 2. */
void taper_fill(enum taper taper, double beta, size_t size, float *weights);

#endif
