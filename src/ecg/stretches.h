/* Runs a model of the beat series over its stretches. */
#ifndef SINUS_ECG_STRETCHES_H
#define SINUS_ECG_STRETCHES_H

#include "base/pool.h"
#include "ecg/beat_model.h"
#include "ecg/panel.h"

struct stretch {
    struct span span;
    const float *probabilities; /* one for each class; NULL if the stretch cannot be judged */
};

/* Starts zeroed. Free it after a failure too. */
struct stretches {
    struct stretch *items; /* those that were judged last, in their order */
    size_t count, capacity;
    float *rows; /* what they point to, for an owner that fills them in by itself */

    const struct features *features;
    struct pool *pool;
    struct panel panel; /* otherwise, its outputs */
    const struct beat_series *series;
    size_t first;
};

/* The model's features must be of the series kind. */
sinus_status stretches_init(struct stretches *stretches, const sinus_model *model, size_t threads,
                            sinus_error *error);
void stretches_free(struct stretches *stretches);

size_t stretches_in(const struct stretches *stretches, const struct beat_series *series);

/* Judges `count` stretches from number `first` on. */
sinus_status stretches_judge_some(struct stretches *stretches, const struct beat_series *series,
                                  size_t first, size_t count, sinus_error *error);

/* Initialises `stretches`, and judges them all. */
sinus_status stretches_judge(const sinus_model *model, const struct beat_series *series,
                             size_t threads, struct stretches *stretches, sinus_error *error);

#endif
