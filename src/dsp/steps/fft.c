/* The Fourier transform at the frequencies from 0 to half the sampling rate. */
#include "dsp/fourier.h"
#include "dsp/step.h"

enum output { output_parts, output_magnitude };
enum scale { scale_root, scale_amplitude, scale_none };

static void configure(struct step *step, struct fields *fields) {
    static const char *const outputs[] = {"parts", "magnitude", NULL};
    static const char *const scales[] = {"root", "amplitude", "none", NULL};
    size_t length = step->input.length;
    step->fft_size = fields_count(fields, "fft_size", length, step_longest_series, length);
    size_t bins = step->fft_size / 2 + 1;
    step->size = fields_count(fields, "bins", 1, bins, bins);
    step->method = fields_choice(fields, "output", outputs, output_parts);
    step->scale = fields_choice(fields, "scale", scales, scale_root);
    step->output.length = step->method == output_parts ? 2 * step->size : step->size;
}

static void *prepare(const struct step *step, struct arena *arena) {
    return fourier_create(step->fft_size, step->input.length, step->size, arena);
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    const float factors[] = {[scale_root] = 1 / sqrtf((float)step->fft_size),
                             [scale_amplitude] = 2 / (float)step->fft_size,
                             [scale_none] = 1};
    float factor = factors[step->scale];
    const struct bin *bins = fourier_of_real(work, input);
    for (size_t i = 0; i < step->size; i++) {
        if (step->method == output_parts) {
            output[i] = factor * bins[i].real;
            output[step->size + i] = factor * bins[i].imaginary;
        } else {
            output[i] = factor * (float)sqrt(bin_power(bins[i]));
        }
    }
}

const struct step_type step_fft = {"fft", false, configure, prepare, run};
