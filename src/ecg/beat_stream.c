#include "ecg/beat_stream.h"

#include <stdlib.h>
#include <string.h>

#include "ecg/features/cutter.h"
#include "ecg/gap_filler.h"

/* Every stage sees blocks of this length, whatever the caller pushes. */
static const double block_s = 0.5;
static const double lowest_fs = 50, highest_fs = 20000;

struct beat_stream {
    struct beat_stream_options options;
    struct gap_filler filler;
    float *block;
    size_t block_size, buffered;
    void *detector;
    struct detector_output found;
    struct cutter cutter;
    struct extraction extraction;
    size_t beats_cut;
};

static sinus_status set_up(struct beat_stream *stream, sinus_error *error) {
    const struct kernels *kernels;
    TRY(kernels_choose(&kernels, error));
    const struct beat_stream_options *options = &stream->options;
    stream->filler.fs = options->fs;
    stream->found = (struct detector_output){options->beats, options->unreadable, INFINITY};
    stream->block_size = (size_t)(block_s * options->fs);
    stream->block = floats_create(stream->block_size);
    struct detector_setup setup = {options->fs, stream->block_size, kernels, options->judge};
    if (options->detector) {
        stream->detector = calloc(1, options->detector->state_size);
        TRY(stream->detector ? options->detector->init(stream->detector, &setup, error)
                             : FAIL_MEMORY(error));
    }
    const struct features *features = options->features;
    if (features) {
        stream->extraction =
            (struct extraction){features,
                                kernels,
                                options->sink,
                                options->notes,
                                calloc(1, size_max(features->type->state_size, 1)),
                                floats_create(network_inputs_size(&features->inputs))};
        if (!stream->extraction.state || !stream->extraction.example ||
            !cutter_init(&stream->cutter, &features->window, &setup)) {
            return FAIL_MEMORY(error);
        }
    }
    return stream->block ? SINUS_OK : FAIL_MEMORY(error);
}

sinus_status beat_stream_create(const struct beat_stream_options *options,
                                struct beat_stream **created, sinus_error *error) {
    if (!(options->fs >= lowest_fs && options->fs <= highest_fs)) {
        return FAIL_INPUT(error, "a rate of %g Hz is outside the %g to %g Hz that can be analysed",
                          options->fs, lowest_fs, highest_fs);
    }
    struct beat_stream *stream = calloc(1, sizeof *stream);
    if (!stream) {
        return FAIL_MEMORY(error);
    }
    stream->options = *options;
    sinus_status status = set_up(stream, error);
    if (status != SINUS_OK) {
        beat_stream_destroy(stream);
        return status;
    }
    *created = stream;
    return SINUS_OK;
}

void beat_stream_destroy(struct beat_stream *stream) {
    if (!stream) {
        return;
    }
    if (stream->detector) {
        stream->options.detector->release(stream->detector);
    }
    cutter_free(&stream->cutter);
    free(stream->detector);
    if (stream->extraction.state && stream->options.features->type->release) {
        stream->options.features->type->release(stream->extraction.state);
    }
    free(stream->extraction.state);
    free(stream->extraction.example);
    free(stream->block);
    free(stream);
}

static sinus_status cut_beats(struct beat_stream *stream, sinus_error *error) {
    const struct beat_list *beats = stream->options.beats;
    for (; stream->beats_cut < beats->count; stream->beats_cut++) {
        const float *window = cutter_cut(&stream->cutter, beats->items[stream->beats_cut].time_s);
        if (!window) {
            break;
        }
        double interval_s = beat_interval_s(beats, stream->options.unreadable, stream->beats_cut);
        TRY(stream->options.features->type->add_beat(&stream->extraction, window, interval_s,
                                                     error));
    }
    return SINUS_OK;
}

static sinus_status process(struct beat_stream *stream, size_t count, sinus_error *error) {
    if (stream->detector) {
        TRY(stream->options.detector->push(stream->detector, stream->block, count, &stream->found,
                                           error));
    }
    if (!stream->options.features) {
        return SINUS_OK;
    }
    cutter_push(&stream->cutter, stream->block, count);
    return cut_beats(stream, error);
}

static sinus_status process_buffered(struct beat_stream *stream, sinus_error *error) {
    size_t count = stream->buffered;
    stream->buffered = 0;
    TRY(gap_filler_run(&stream->filler, stream->block, count, stream->options.unreadable, error));
    return process(stream, count, error);
}

sinus_status beat_stream_push(struct beat_stream *stream, const float *samples, size_t count,
                              sinus_error *error) {
    while (count > 0) {
        size_t taken = size_min(count, stream->block_size - stream->buffered);
        memcpy(stream->block + stream->buffered, samples, taken * sizeof *samples);
        stream->buffered += taken;
        samples += taken;
        count -= taken;
        if (stream->buffered == stream->block_size) {
            TRY(process_buffered(stream, error));
        }
    }
    return SINUS_OK;
}

sinus_status beat_stream_finish(struct beat_stream *stream, sinus_error *error) {
    TRY(process_buffered(stream, error));
    struct beat_list *beats = stream->options.beats;
    const struct features *features = stream->options.features;
    stream->found.end_s = (double)stream->filler.position / stream->options.fs;
    while (beats->count && beats->items[beats->count - 1].time_s >= stream->found.end_s) {
        beats->count--;
    }
    for (size_t i = 0; i < stream->block_size; i++) {
        stream->block[i] = gap_filler_level(&stream->filler);
    }
    size_t least_blocks = (size_t)(detector_longest_delay_s / block_s);
    for (size_t i = 0; i < least_blocks || (features && stream->beats_cut < beats->count); i++) {
        TRY(process(stream, stream->block_size, error));
    }
    return features && features->type->finish ? features->type->finish(&stream->extraction, error)
                                              : SINUS_OK;
}

sinus_status beat_stream_run(const struct beat_stream_options *options, const float *samples,
                             size_t count, sinus_error *error) {
    struct beat_stream *stream;
    TRY(beat_stream_create(options, &stream, error));
    sinus_status status = beat_stream_push(stream, samples, count, error);
    if (status == SINUS_OK) {
        status = beat_stream_finish(stream, error);
    }
    beat_stream_destroy(stream);
    return status;
}
