#include <stdlib.h>

#include "api/options.h"
#include "ecg/live/monitor.h"

struct sinus_stream {
    struct monitor monitor;
    bool ended;
};

static sinus_status check_live(const sinus_options *options, sinus_error *error) {
    if (options->fs == 0) {
        return FAIL_ARGUMENT(error, "samples need their rate: set fs in the options");
    }
    const char *refused = options->beat_times_s ? "given beats"
                          : options->apnea      ? "screening for apnea"
                          : options->detector   ? "another detector than the default"
                                                : NULL;
    return refused ? FAIL_ARGUMENT(error, "a live stream does not work with %s", refused)
                   : SINUS_OK;
}

sinus_status sinus_stream_create(const sinus_options *options, sinus_stream **stream,
                                 sinus_error *error) {
    *stream = NULL;
    sinus_options resolved;
    TRY(options_resolve(options, &resolved, error));
    TRY(check_live(&resolved, error));
    sinus_stream *created = calloc(1, sizeof *created);
    sinus_status status =
        created ? monitor_init(&created->monitor, &resolved, error) : FAIL_MEMORY(error);
    if (status != SINUS_OK) {
        sinus_stream_destroy(created);
        return status;
    }
    *stream = created;
    return SINUS_OK;
}

static sinus_status begin_call(sinus_stream *stream, sinus_error *error) {
    stream->monitor.events.count = 0;
    return stream->ended ? FAIL_ARGUMENT(error, "the stream has finished or failed") : SINUS_OK;
}

sinus_status sinus_stream_push(sinus_stream *stream, const float *samples, size_t count,
                               sinus_error *error) {
    TRY(begin_call(stream, error));
    sinus_status status = monitor_push(&stream->monitor, samples, count, error);
    stream->ended = status != SINUS_OK;
    return status;
}

const sinus_event *sinus_stream_event(const sinus_stream *stream, size_t index) {
    const struct event_list *events = &stream->monitor.events;
    return index < events->count ? &events->items[index] : NULL;
}

sinus_status sinus_stream_finish(sinus_stream *stream, sinus_error *error) {
    TRY(begin_call(stream, error));
    stream->ended = true;
    return monitor_finish(&stream->monitor, error);
}

void sinus_stream_destroy(sinus_stream *stream) {
    if (stream) {
        monitor_free(&stream->monitor);
        free(stream);
    }
}
