#include "ecg/live/monitor.h"

#include <stdlib.h>

/* How often the episodes are worked out. */
static const double update_step_s = 0.5;

sinus_status monitor_init(struct monitor *monitor, const sinus_options *options,
                          sinus_error *error) {
    monitor->options = *options;
    TRY(model_set_init(&monitor->models, options->models, options->model_count, error));
    monitor->recent = calloc(1, sizeof *monitor->recent);
    if (!monitor->recent) {
        return FAIL_MEMORY(error);
    }
    monitor->recent->fs = options->fs;
    struct beat_analysis_options first = {
        .detector = &detector_default, .threads = 1, .live = true};
    TRY(model_set_get(&monitor->models, "qrs", &first.judge, error));
    if (!options->beats_only) {
        TRY(model_set_get(&monitor->models, "beats", &first.model, error));
        TRY(model_set_get(&monitor->models, "vf", &first.flutter, error));
    }
    TRY(beat_analysis_init(&monitor->analysis, &first, monitor->recent, error));
    return episode_watch_init(&monitor->watch, &monitor->analysis, &monitor->models,
                              &monitor->options, error);
}

void monitor_free(struct monitor *monitor) {
    episode_watch_free(&monitor->watch);
    beat_analysis_free(&monitor->analysis);
    model_set_free(&monitor->models);
    sinus_result_destroy(monitor->recent);
    free(monitor->events.items);
}

static sinus_status tell_beats(struct monitor *monitor, sinus_error *error) {
    const struct beat_list *beats = &monitor->recent->beats;
    monitor->events.now_s = findings_duration_s(monitor->recent);
    for (; monitor->beats_told < beats->count; monitor->beats_told++) {
        sinus_event event = {.type = SINUS_EVENT_BEAT,
                             .time_s = beats->items[monitor->beats_told].time_s};
        TRY(event_list_add(&monitor->events, event, error));
    }
    for (; monitor->classes_told < monitor->analysis.judged; monitor->classes_told++) {
        sinus_beat beat = episode_watch_revise(&monitor->watch, monitor->classes_told);
        beats->items[monitor->classes_told] = beat;
        sinus_event event = {.type = SINUS_EVENT_CLASS,
                             .time_s = beat.time_s,
                             .confidence = beat.confidence,
                             .label = beat.label};
        TRY(event_list_add(&monitor->events, event, error));
    }
    return SINUS_OK;
}

/* All that is forgotten becomes one unreadable span, so that no finding reaches into it. */
static sinus_status forget(struct monitor *monitor, sinus_error *error) {
    double time_s = monitor->events.now_s - episode_watch_memory_s(&monitor->watch);
    if (time_s <= 0) {
        return SINUS_OK;
    }
    size_t count = episode_watch_forget(&monitor->watch, time_s);
    beat_analysis_forget(&monitor->analysis, count);
    monitor->beats_told -= count;
    monitor->classes_told = monitor->analysis.judged;
    return spans_add(&monitor->recent->unreadable, 0, time_s, error);
}

static sinus_status end_block(struct monitor *monitor, sinus_error *error) {
    TRY(tell_beats(monitor, error));
    if (monitor->events.now_s < monitor->next_update_s) {
        return SINUS_OK;
    }
    monitor->next_update_s += update_step_s;
    TRY(episode_watch_update(&monitor->watch, false, &monitor->events, error));
    return forget(monitor, error);
}

sinus_status monitor_push(struct monitor *monitor, const float *samples, size_t count,
                          sinus_error *error) {
    size_t block = beat_stream_setup(monitor->analysis.stream)->block;
    for (size_t taken; count > 0; samples += taken, count -= taken) {
        size_t missing = block - (size_t)(monitor->recent->samples % (int64_t)block);
        taken = size_min(count, missing);
        monitor->recent->samples += (int64_t)taken;
        TRY(beat_stream_push(monitor->analysis.stream, samples, taken, error));
        TRY(taken == missing ? end_block(monitor, error) : SINUS_OK);
    }
    return SINUS_OK;
}

sinus_status monitor_finish(struct monitor *monitor, sinus_error *error) {
    TRY(beat_stream_finish(monitor->analysis.stream, error));
    TRY(tell_beats(monitor, error));
    return episode_watch_update(&monitor->watch, true, &monitor->events, error);
}
