/* Runs a model on many examples with several threads. Each takes a seat, and judges one batch after
 * another on its own until none is left. */
#ifndef SINUS_ECG_PANEL_H
#define SINUS_ECG_PANEL_H

#include <stdatomic.h>

#include "ecg/classifier.h"

/* Writes example number `index`. It is called from several threads at once. */
struct example_source {
    void (*write)(void *context, size_t index, float *example);
    void *context;
};

/* Starts zeroed, and must not move. Free it after a failure too. */
struct panel {
    const struct model *model;
    struct panel_seat {
        struct classifier classifier;
        float *example;
    } * seats;
    size_t seat_count, threads_for_each;

    struct example_source source;
    atomic_size_t claimed;
    struct example_rows outputs; /* one row for each example, as a verdict_sink gets it */
};

sinus_status panel_init(struct panel *panel, const struct model *model, size_t threads,
                        sinus_error *error);
void panel_free(struct panel *panel);

/* Sets the work, which is done once panel_sit() has returned for every seat. */
sinus_status panel_open(struct panel *panel, size_t count, struct example_source source,
                        sinus_error *error);
/* A pool_job, with a panel for its context. */
sinus_status panel_sit(void *context, size_t seat_index, sinus_error *error);

#endif
