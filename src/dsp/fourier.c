/* KISS FFT takes time proportional to a length's largest prime factor, and the papers' lengths
 * include 257 and 2714 = 2 * 23 * 59. Those go through Bluestein's identity, which turns the
 * transform into a convolution with a chirp, at a length that KISS FFT does quickly. */
#include "dsp/fourier.h"

#include <kiss_fft.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

struct fourier {
    size_t size, inputs, outputs;
    size_t padded; /* the length that KISS FFT works at */
    kiss_fft_cfg plan;
    kiss_fft_cpx *input, *output;
    kiss_fft_cpx *chirp, *chirp_spectrum; /* NULL for a length that is quick as it is */
    struct bin *bins;
};

static kiss_fft_cpx multiply(kiss_fft_cpx a, kiss_fft_cpx b) {
    return (kiss_fft_cpx){a.r * b.r - a.i * b.i, a.r * b.i + a.i * b.r};
}

static kiss_fft_cpx conjugate(kiss_fft_cpx a) {
    return (kiss_fft_cpx){a.r, -a.i};
}

static void make_chirp(struct fourier *f) {
    float share = 1 / (float)f->padded; /* of the inverse transform */
    for (size_t i = 0; i < f->size; i++) {
        double angle = M_PI * (double)((uint64_t)i * i % (2 * f->size)) / (double)f->size;
        f->chirp[i] = (kiss_fft_cpx){(float)cos(angle), (float)-sin(angle)};
        kiss_fft_cpx tap = {share * f->chirp[i].r, -share * f->chirp[i].i};
        if (i < f->outputs) {
            f->input[i] = tap;
        }
        if (i > 0 && i < f->inputs) {
            f->input[f->padded - i] = tap;
        }
    }
    kiss_fft(f->plan, f->input, f->chirp_spectrum);
}

struct fourier *fourier_create(size_t size, size_t inputs, size_t outputs, struct arena *arena) {
    bool quick = (size_t)kiss_fft_next_fast_size((int)size) == size;
    size_t padded = quick ? size : (size_t)kiss_fft_next_fast_size((int)(inputs + outputs - 1));
    size_t plan_bytes = 0;
    kiss_fft_alloc((int)padded, 0, NULL, &plan_bytes);
    void *plan = arena_take(arena, plan_bytes, 1);
    struct fourier *f = arena_take(arena, 1, sizeof *f);
    if (!plan || !f) {
        return NULL;
    }
    *f = (struct fourier){
        .size = size,
        .inputs = inputs,
        .outputs = outputs,
        .padded = padded,
        .plan = kiss_fft_alloc((int)padded, 0, plan, &plan_bytes),
        .input = arena_take(arena, padded, sizeof *f->input),
        .output = arena_take(arena, padded, sizeof *f->output),
        .chirp = quick ? NULL : arena_take(arena, size, sizeof *f->chirp),
        .chirp_spectrum = quick ? NULL : arena_take(arena, padded, sizeof *f->chirp_spectrum),
        .bins = arena_take(arena, outputs, sizeof *f->bins),
    };
    if (arena->failed) {
        return NULL;
    }
    if (!quick) {
        make_chirp(f);
    }
    return f;
}

/* The inverse transform is the forward one between two conjugations. */
static void convolve_with_chirp(struct fourier *f) {
    for (size_t i = 0; i < f->inputs; i++) {
        f->input[i] = multiply(f->input[i], f->chirp[i]);
    }
    kiss_fft(f->plan, f->input, f->output);
    for (size_t i = 0; i < f->padded; i++) {
        f->input[i] = conjugate(multiply(f->output[i], f->chirp_spectrum[i]));
    }
    kiss_fft(f->plan, f->input, f->output);
    for (size_t i = 0; i < f->outputs; i++) {
        f->output[i] = multiply(conjugate(f->output[i]), f->chirp[i]);
    }
}

static const struct bin *transform(struct fourier *f) {
    memset(f->input + f->inputs, 0, (f->padded - f->inputs) * sizeof *f->input);
    if (f->chirp) {
        convolve_with_chirp(f);
    } else {
        kiss_fft(f->plan, f->input, f->output);
    }
    for (size_t i = 0; i < f->outputs; i++) {
        f->bins[i] = (struct bin){f->output[i].r, f->output[i].i};
    }
    return f->bins;
}

const struct bin *fourier_of_real(struct fourier *fourier, const float *values) {
    for (size_t i = 0; i < fourier->inputs; i++) {
        fourier->input[i] = (kiss_fft_cpx){values[i], 0};
    }
    return transform(fourier);
}

const struct bin *fourier_of_complex(struct fourier *fourier, const struct bin *values) {
    for (size_t i = 0; i < fourier->inputs; i++) {
        fourier->input[i] = (kiss_fft_cpx){values[i].real, values[i].imaginary};
    }
    return transform(fourier);
}
