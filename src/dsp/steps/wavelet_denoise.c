/* Soft thresholding of wavelet details at the universal threshold (Donoho and Johnstone 1994). */
#include "dsp/statistics.h"
#include "dsp/step.h"
#include "dsp/wavelet.h"

/* The median of the absolute values of normal noise, in standard deviations. */
static const double median_of_noise = 0.6745;

static void configure(struct step *step, struct fields *fields) {
    static const char *const names[wavelet_most_moments + 1] = {
        "db1", "db2", "db3", "db4", "db5", "db6", "db7", "db8", "db9", "db10", NULL};
    step->order = 1 + fields_choice(fields, "wavelet", names, REQUIRED_COUNT);
    step->levels = fields_count(fields, "levels", 1, wavelet_most_levels, REQUIRED_COUNT);
    step->start = 1 + fields_count(fields, "drop", 0, step->levels, 0);
    step->amount =
        fields_number(fields, "threshold", 0, 100, sqrt(2 * log((double)step->input.length)));
}

static void *prepare(const struct step *step, struct arena *arena) {
    return wavelet_create(step->order, step->levels, step->input.length, arena);
}

static double noise_level(struct wavelet *wavelet) {
    float *sizes = wavelet->padded;
    size_t count = wavelet->lengths[1];
    for (size_t i = 0; i < count; i++) {
        sizes[i] = fabsf(wavelet->details[1][i]);
    }
    double upper = median(sizes, count);
    double lower = count % 2 ? upper : quantile(sizes, count, 0.5 - 0.5 / (double)count);
    return (lower + upper) / 2 / median_of_noise;
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    struct wavelet *wavelet = work;
    wavelet_decompose(wavelet, input);
    float threshold = (float)(step->amount * noise_level(wavelet));
    for (size_t level = 1; level <= step->levels; level++) {
        float *details = wavelet->details[level];
        for (size_t i = 0; i < wavelet->lengths[level]; i++) {
            float excess = fabsf(details[i]) - threshold;
            details[i] = level >= step->start && excess > 0 ? copysignf(excess, details[i]) : 0;
        }
    }
    wavelet_reconstruct(wavelet, output);
}

const struct step_type step_wavelet_denoise = {"wavelet_denoise", false, configure, prepare, run};
