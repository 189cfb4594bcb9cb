/* A list of transforms, described in JSON, that turns samples into a series or an image. */
#ifndef SINUS_DSP_STEPS_H
#define SINUS_DSP_STEPS_H

#include "dsp/step.h"

enum { steps_most = 12 };

/* Read-only once parsed, and holds nothing to free. */
struct steps {
    struct step items[steps_most];
    size_t count;
    struct grid input, output;
};

/* `list` may be NULL, for no change. `fs` is in Hz. */
sinus_status steps_parse(json_t *list, struct grid input, double fs, struct steps *steps,
                         sinus_error *error);

/* Whether some step scales its input to a fixed size, so that the samples' unit is lost. */
bool steps_normalise(const struct steps *steps);

/* One thread's memory for running the steps, which must outlive it. */
struct steps_runner {
    const struct steps *steps;
    struct arena arena;
    void *work[steps_most];
    float *buffers[2];
};

/* Free it after a failure too. A zeroed one can be freed. */
sinus_status steps_runner_init(struct steps_runner *runner, const struct steps *steps,
                               sinus_error *error);
void steps_runner_free(struct steps_runner *runner);

/* `input` holds grid_size(steps->input) finite values, and `output` gets grid_size(steps->output).
 * Nothing is allocated. */
void steps_run(struct steps_runner *runner, const float *input, float *output);

#endif
