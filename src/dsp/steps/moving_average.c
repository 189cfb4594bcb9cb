/* The mean of every run of `size` values, so the series gets shorter. */
#include "dsp/step.h"

static void configure(struct step *step, struct fields *fields) {
    step->size = fields_count(fields, "size", 1, step->input.length, REQUIRED_COUNT);
    step->output.length = step->input.length - step->size + 1;
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    (void)work;
    double sum = 0;
    for (size_t i = 0; i + 1 < step->size; i++) {
        sum += input[i];
    }
    for (size_t i = 0; i < step->output.length; i++) {
        sum += input[i + step->size - 1];
        output[i] = (float)(sum / (double)step->size);
        sum -= input[i];
    }
}

const struct step_type step_moving_average = {"moving_average", false, configure, NULL, run};
