#include "api/options.h"

#include <math.h>
#include <string.h>

#include "base/error.h"
#include "base/memory.h"

static const size_t first_released_size = offsetof(sinus_options, pattern_beats) + sizeof(size_t);

static sinus_status copy(const sinus_options *given, sinus_options *options, sinus_error *error) {
    if (given->size < first_released_size) {
        return FAIL_ARGUMENT(error, "options must start from SINUS_OPTIONS_INIT");
    }
    for (size_t i = sizeof *options; i < given->size; i++) {
        if (((const char *)given)[i]) {
            return FAIL_ARGUMENT(error, "an option is set that needs a later version of sinus");
        }
    }
    memcpy(options, given, size_min(given->size, sizeof *options));
    options->size = sizeof *options;
    return SINUS_OK;
}

static sinus_status resolve_rules(sinus_options *options, sinus_error *error) {
    const struct {
        const char *name;
        double *value;
        double fallback;
    } numbers[] = {{"bradycardia_bpm", &options->bradycardia_bpm, 50},
                   {"tachycardia_bpm", &options->tachycardia_bpm, 100},
                   {"sustained_s", &options->sustained_s, 15},
                   {"pause_s", &options->pause_s, 2},
                   {"run_bpm", &options->run_bpm, 100}};
    for (size_t i = 0; i < COUNT_OF(numbers); i++) {
        double *value = numbers[i].value;
        if (!isfinite(*value) || *value < 0) {
            return FAIL_ARGUMENT(error, "%s must be a positive number", numbers[i].name);
        }
        *value = *value > 0 ? *value : numbers[i].fallback;
    }
    options->run_beats = options->run_beats ? options->run_beats : 3;
    options->pattern_beats = options->pattern_beats ? options->pattern_beats : 3;
    if (options->bradycardia_bpm > options->tachycardia_bpm) {
        return FAIL_ARGUMENT(
            error, "the limit of bradycardia, %g a minute, is over that of tachycardia, %g",
            options->bradycardia_bpm, options->tachycardia_bpm);
    }
    return SINUS_OK;
}

sinus_status options_resolve(const sinus_options *given, sinus_options *options,
                             sinus_error *error) {
    *options = (sinus_options)SINUS_OPTIONS_INIT;
    if (given) {
        TRY(copy(given, options, error));
    }
    if (!isfinite(options->fs) || options->fs < 0) {
        return FAIL_ARGUMENT(error, "the sampling rate must be a positive number");
    }
    if ((unsigned)options->detector > SINUS_DETECTOR_WAVELET) {
        return FAIL_ARGUMENT(error, "there is no detector number %d", (int)options->detector);
    }
    const double *times = options->beat_times_s;
    for (size_t i = 0; times && i < options->beat_count; i++) {
        if (!isfinite(times[i]) || times[i] < 0 || (i > 0 && times[i] <= times[i - 1])) {
            return FAIL_INPUT(error, "beat times must rise from 0, but number %zu is %g", i + 1,
                              times[i]);
        }
    }
    return resolve_rules(options, error);
}
