/* Steps that change the range of the values and keep their order. */
#include "dsp/statistics.h"
#include "dsp/step.h"

/* -200 dB: far under any recorder's noise, and finite. */
static const float least_power = 1e-20F;

static void run_min_max(const struct step *step, void *work, const float *input, float *output) {
    (void)work;
    size_t count = grid_size(step->input);
    float bottom = smallest(input, count);
    float range = largest(input, count) - bottom;
    for (size_t i = 0; i < count; i++) {
        output[i] = range > 0 ? (input[i] - bottom) / range : 0;
    }
}

/* Rounded up, as by Hadiyoso et al. */
static void run_grey(const struct step *step, void *work, const float *input, float *output) {
    run_min_max(step, work, input, output);
    for (size_t i = 0; i < grid_size(step->input); i++) {
        output[i] = ceilf(255 * output[i]);
    }
}

static void run_decibels(const struct step *step, void *work, const float *input, float *output) {
    (void)work;
    for (size_t i = 0; i < grid_size(step->input); i++) {
        output[i] = 10 * log10f(input[i] > least_power ? input[i] : least_power);
    }
}

const struct step_type step_min_max = {"min_max", true, NULL, NULL, run_min_max};
const struct step_type step_grey = {"grey", true, NULL, NULL, run_grey};
const struct step_type step_decibels = {"decibels", true, NULL, NULL, run_decibels};
