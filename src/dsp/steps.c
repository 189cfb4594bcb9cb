#include "dsp/steps.h"

#include <string.h>

static const struct step_type *const types[] = {&step_centre,         &step_min_max,
                                                &step_grey,           &step_decibels,
                                                &step_crop,           &step_moving_average,
                                                &step_savitzky_golay, &step_wavelet_denoise,
                                                &step_envelope,       &step_fft,
                                                &step_periodogram,    &step_welch,
                                                &step_autoregressive, &step_spectrogram,
                                                &step_resize,         &step_statistics};

static struct grid result_of(const struct step *step) {
    return step->append ? (struct grid){step->input.length + step->output.length, 0} : step->output;
}

static sinus_status parse_step(json_t *description, struct step *step, sinus_error *error) {
    const char *names[COUNT_OF(types) + 1] = {NULL};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        names[i] = types[i]->name;
    }
    struct fields fields = fields_open(description, error);
    step->type = types[fields_choice(&fields, "type", names, REQUIRED_COUNT)];
    TRY(fields.status);
    if (step->input.width && !step->type->takes_images) {
        return FAIL_INPUT(error, "\"%s\" needs a series, and is given an image", step->type->name);
    }
    if (step->type->configure) {
        step->type->configure(step, &fields);
    }
    step->append = fields_switch(&fields, "append", false);
    if (step->append && (step->input.width || step->output.width)) {
        FIELDS_FAIL(&fields, "\"append\" joins two series, and cannot join an image");
    }
    TRY(fields_close(&fields));
    struct grid result = result_of(step);
    return result.length <= step_longest_series &&
                   result.width <= step_most_values / size_max(result.length, 1)
               ? SINUS_OK
               : FAIL_INPUT(error, "it would make over %d values in a series or %d in an image",
                            step_longest_series, step_most_values);
}

sinus_status steps_parse(json_t *list, struct grid input, double fs, struct steps *steps,
                         sinus_error *error) {
    if ((list && !json_is_array(list)) || json_array_size(list) > steps_most) {
        return FAIL_INPUT(error, "the steps must be a list of at most %d", steps_most);
    }
    if (input.length == 0 || input.length > step_longest_series ||
        input.width > step_most_values / input.length) {
        return FAIL_INPUT(error, "the steps take from 1 to %d samples, not %zu",
                          step_longest_series, grid_size(input));
    }
    *steps = (struct steps){.count = json_array_size(list), .input = input, .output = input};
    for (size_t i = 0; i < steps->count; i++) {
        struct step *step = &steps->items[i];
        *step = (struct step){.input = steps->output, .output = steps->output, .fs = fs};
        sinus_status status = parse_step(json_array_get(list, i), step, error);
        if (status != SINUS_OK) {
            error_prefix(error, "step %zu", i + 1);
            return status;
        }
        steps->output = result_of(step);
    }
    return SINUS_OK;
}

bool steps_normalise(const struct steps *steps) {
    for (const struct step *step = steps->items; step < steps->items + steps->count; step++) {
        bool scales = step->type == &step_min_max || step->type == &step_grey ||
                      (step->type == &step_centre && step->scale != 0);
        if (scales && !step->append) {
            return true;
        }
    }
    return false;
}

sinus_status steps_runner_init(struct steps_runner *runner, const struct steps *steps,
                               sinus_error *error) {
    *runner = (struct steps_runner){.steps = steps};
    size_t largest = 0;
    for (size_t i = 0; i < steps->count && !runner->arena.failed; i++) {
        const struct step *step = &steps->items[i];
        runner->work[i] = step->type->prepare ? step->type->prepare(step, &runner->arena) : NULL;
        largest = size_max(largest, grid_size(result_of(step)));
    }
    for (size_t i = 0; i < COUNT_OF(runner->buffers); i++) {
        runner->buffers[i] = arena_take(&runner->arena, largest, sizeof(float));
    }
    return runner->arena.failed ? FAIL_MEMORY(error) : SINUS_OK;
}

void steps_runner_free(struct steps_runner *runner) {
    arena_free(&runner->arena);
}

void steps_run(struct steps_runner *runner, const float *input, float *output) {
    const struct steps *steps = runner->steps;
    for (size_t i = 0; i < steps->count; i++) {
        const struct step *step = &steps->items[i];
        float *result = runner->buffers[i % 2];
        size_t kept = step->append ? step->input.length : 0;
        memcpy(result, input, kept * sizeof *input);
        step->type->run(step, runner->work[i], input, result + kept);
        input = result;
    }
    memcpy(output, input, grid_size(steps->output) * sizeof *output);
}
