/* How long work tells its caller what is going on, and how the caller stops it. */
#ifndef SINUS_LEARN_WATCHER_H
#define SINUS_LEARN_WATCHER_H

#include <stdbool.h>

#include "base/error.h"

struct progress {
    size_t epoch, epochs; /* from 1 */
    double done;          /* the share of all steps, 0 to 1 */
    double seconds_left;
    double loss; /* the mean of the epoch so far */
    bool epoch_ended;
    /* Once the epoch has ended, and if anything is held out; otherwise NaN. */
    double validation_loss, validation_accuracy;
};

/* Each function may be NULL, and is called on the thread that started the work. */
struct watcher {
    void (*note)(void *context, const char *line);
    /* After every step of training, and with NULL now and then in other work. A failure stops it.
     */
    sinus_status (*progress)(void *context, const struct progress *progress, sinus_error *error);
    void *context;
};

void watcher_note(const struct watcher *watcher, const char *format, ...) PRINTF_LIKE(2);

static inline sinus_status watcher_progress(const struct watcher *watcher,
                                            const struct progress *progress, sinus_error *error) {
    return watcher->progress ? watcher->progress(watcher->context, progress, error) : SINUS_OK;
}

#endif
