#include "ecg/features/cutter.h"

#include <stdlib.h>

/* Cubic interpolation reads this many samples beyond each end of the window. */
enum { margin = 2 };

bool cutter_init(struct cutter *cutter, const struct beat_window *window,
                 const struct detector_setup *setup) {
    *cutter = (struct cutter){.window = *window};
    bool filtered = window->high_hz > 0;
    size_t reach = filtered ? (size_t)(window->fs / window->low_hz) : 0;
    size_t length = beat_window_length(window);
    /* A beat is cut up to a block after the detector has reported it. */
    double delay_s = detector_longest_delay_s + (double)setup->block / setup->fs;
    size_t history = (size_t)(delay_s * window->fs) + length + 2 * (reach + margin);
    cutter->samples = floats_create(length);
    if (!cutter->samples ||
        !resampler_init(&cutter->resampler, setup->kernels, setup->fs, window->fs, setup->block,
                        2 * reach) ||
        !filter_init(&cutter->band, setup->kernels, reach, cutter->resampler.output_block,
                     history)) {
        return false;
    }
    if (filtered) {
        filter_design_band(&cutter->band, window->low_hz / window->fs,
                           window->high_hz / window->fs);
    } else {
        cutter->band.taps[0] = 1;
    }
    return true;
}

void cutter_free(struct cutter *cutter) {
    resampler_free(&cutter->resampler);
    filter_free(&cutter->band);
    free(cutter->samples);
}

void cutter_push(struct cutter *cutter, const float *samples, size_t count) {
    resampler_push(&cutter->resampler, samples, count);
    filter_run(&cutter->band, &cutter->resampler.output);
}

const float *cutter_cut(struct cutter *cutter, double time_s) {
    /* Rounding keeps a beat that lies on a sample exactly on it. */
    double position = round(time_s * cutter->window.fs * 1024) / 1024;
    const struct trace *signal = &cutter->band.output;
    if (position + (double)(cutter->window.after + margin) >= (double)signal->end) {
        return NULL;
    }
    int64_t whole = (int64_t)position;
    float t = (float)(position - (double)whole);
    /* Lagrange's cubic through the two samples on each side. */
    const float weights[] = {-t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2,
                             -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6};
    cutter->band.kernels->fir(weights, COUNT_OF(weights),
                              trace_at(signal, whole - (int64_t)cutter->window.before - 1),
                              cutter->samples, beat_window_length(&cutter->window));
    return cutter->samples;
}
