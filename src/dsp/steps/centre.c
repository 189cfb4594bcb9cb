/* Takes off the mean, and may scale what is left. */
#include "dsp/statistics.h"
#include "dsp/step.h"

enum scale { scale_none, scale_peak, scale_variance };

static void configure(struct step *step, struct fields *fields) {
    static const char *const scales[] = {"none", "peak", "variance", NULL};
    step->scale = fields_choice(fields, "scale", scales, scale_none);
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    (void)work;
    size_t count = grid_size(step->input);
    float length = standardise(input, count, output);
    float peak = 0;
    for (size_t i = 0; i < count; i++) {
        peak = fabsf(output[i]) > peak ? fabsf(output[i]) : peak;
    }
    const float factors[] = {[scale_none] = length,
                             [scale_peak] = peak > 0 ? 1 / peak : 0,
                             [scale_variance] = sqrtf((float)count)};
    for (size_t i = 0; i < count; i++) {
        output[i] *= factors[step->scale];
    }
}

const struct step_type step_centre = {"centre", true, configure, NULL, run};
