#include "analysis_setup.h"

#include <stdlib.h>
#include <string.h>

#include "api/options.h"

static sinus_status read_beats(struct analysis_setup *setup, const struct arguments *arguments,
                               size_t recordings, sinus_error *error) {
    static const double no_beats[1] = {0};
    if (recordings > 1 || arguments->detector) {
        return FAIL_ARGUMENT(error, "--beats goes with one recording, and replaces --detector");
    }
    TRY(beat_times_read(arguments->beats, arguments->read.fs, &setup->beat_times, error));
    setup->options.beat_times_s = setup->beat_times.count ? setup->beat_times.items : no_beats;
    setup->options.beat_count = setup->beat_times.count;
    return SINUS_OK;
}

sinus_status analysis_setup_init(struct analysis_setup *setup, const struct arguments *arguments,
                                 size_t recordings, sinus_error *error) {
    *setup = (struct analysis_setup){.options = arguments->rules};
    sinus_options *options = &setup->options;
    options->size = sizeof *options;
    options->fs = arguments->read.fs;
    options->channel = arguments->read.channel;
    options->unit = arguments->read.unit;
    options->apnea = arguments->apnea;
    options->threads = arguments->threads;
    if (arguments->detector && strcmp(arguments->detector, "pan-tompkins") == 0) {
        options->detector = SINUS_DETECTOR_PAN_TOMPKINS;
    } else if (arguments->detector && strcmp(arguments->detector, "wavelet") == 0) {
        options->detector = SINUS_DETECTOR_WAVELET;
    }
    if (arguments->beats) {
        TRY(read_beats(setup, arguments, recordings, error));
    }
    for (size_t i = 0; i < arguments->models.count; i++) {
        const char *name = arguments->models.items[i];
        TRY(sinus_model_load(name, &setup->models[i], error));
        TRY(error_at(model_check_job(setup->models[i], error), error, name));
    }
    options->models = (const sinus_model *const *)setup->models;
    options->model_count = arguments->models.count;
    /* Faults of the options themselves are told once, not for each recording. */
    TRY(model_set_init(&(struct model_set){0}, options->models, options->model_count, error));
    return options_resolve(options, &(sinus_options){0}, error);
}

sinus_status analysis_setup_init_signature(struct analysis_setup *setup,
                                           const struct arguments *arguments, size_t recordings,
                                           sinus_error *error) {
    struct arguments rest = *arguments;
    rest.models.count = 0;
    TRY(analysis_setup_init(setup, &rest, recordings, error));
    if (arguments->models.count == 0) {
        return sinus_signature_create(NULL, &setup->signature, error);
    }
    if (arguments->models.count > 1) {
        return FAIL_ARGUMENT(error, "this command takes one --model");
    }
    const char *name = arguments->models.items[0];
    TRY(sinus_model_load(name, &setup->models[0], error));
    return error_at(sinus_signature_create(setup->models[0], &setup->signature, error), error,
                    name);
}

sinus_status analysis_setup_share_models(struct analysis_setup *setup, sinus_error *error) {
    static const char *const jobs[] = {"qrs", "beats", "vf", "af", "rhythm", "apnea"};
    sinus_options *options = &setup->options;
    TRY(model_set_init(&setup->shared, options->models, options->model_count, error));
    for (size_t i = 0; i < options->model_count; i++) {
        setup->all_models[i] = options->models[i];
    }
    for (size_t i = 0; i < COUNT_OF(jobs); i++) {
        TRY(model_set_get(&setup->shared, jobs[i], &(const sinus_model *){NULL}, error));
    }
    for (size_t i = 0; i < setup->shared.loaded_count; i++) {
        setup->all_models[options->model_count++] = setup->shared.loaded[i];
    }
    options->models = setup->all_models;
    return SINUS_OK;
}

void analysis_setup_free(struct analysis_setup *setup) {
    model_set_free(&setup->shared);
    sinus_signature_destroy(setup->signature);
    for (size_t i = 0; i < COUNT_OF(setup->models); i++) {
        sinus_model_destroy(setup->models[i]);
    }
    free(setup->beat_times.items);
}
