/* Runs a feature type of single beats over a stream of samples. */
#ifndef SINUS_ECG_FEATURES_DESCRIBER_H
#define SINUS_ECG_FEATURES_DESCRIBER_H

#include "ecg/features/cutter.h"

struct awaited_beat {
    double time_s, interval_s;
};

/* Starts zeroed. Push samples to `cutter`. Free it after a failure too. */
struct describer {
    struct cutter cutter;
    struct extraction extraction;
    struct {
        struct awaited_beat *items;
        size_t count, capacity;
    } awaited; /* whose windows have not been cut yet */
};

/* `notes` may be NULL. `features` must outlive the describer. */
sinus_status describer_init(struct describer *describer, const struct features *features,
                            const struct detector_setup *setup, struct example_sink sink,
                            struct beat_notes *notes, sinus_error *error);
void describer_free(struct describer *describer);

/* Beats come in time order. `interval_s` is as for the type's add_beat. */
sinus_status describer_await(struct describer *describer, double time_s, double interval_s,
                             sinus_error *error);
/* Gives the feature type the awaited beats whose windows have arrived. */
sinus_status describer_cut(struct describer *describer, sinus_error *error);
/* Makes it give the examples that it holds back, but for those of the newest `spared` beats. */
sinus_status describer_hurry(struct describer *describer, size_t spared, sinus_error *error);
sinus_status describer_finish(struct describer *describer, sinus_error *error);

#endif
