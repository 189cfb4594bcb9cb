/* Keeps a part of a series, such as what is left when a filter's margins are cut off. */
#include <string.h>

#include "dsp/step.h"

static void configure(struct step *step, struct fields *fields) {
    step->start = fields_count(fields, "start", 0, step->input.length - 1, 0);
    size_t rest = step->input.length - step->start;
    step->output.length = fields_count(fields, "size", 1, rest, rest);
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    (void)work;
    memcpy(output, input + step->start, step->output.length * sizeof *output);
}

const struct step_type step_crop = {"crop", false, configure, NULL, run};
