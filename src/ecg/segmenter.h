/* Cuts a recording into stretches of one length that follow each other, in fixed memory. What is
 * left at the end is dropped, unless it is all there is: then it is repeated to fill one stretch,
 * or refused if it is shorter than the features allow. */
#ifndef SINUS_ECG_SEGMENTER_H
#define SINUS_ECG_SEGMENTER_H

#include "dsp/resampler.h"
#include "ecg/features/features.h"

/* `samples` is at the features' rate, or NULL if too much of the signal is lost. */
struct segment_sink {
    sinus_status (*take)(void *context, struct span span, const float *samples, sinus_error *error);
    void *context;
};

/* The resampler lags, so this many stretches can be under way at once. */
enum { segmenter_open_stretches = 4 };

struct segmenter {
    const struct features *features;
    struct segment_sink sink;
    double fs; /* Hz; of the recording */
    struct resampler resampler;
    float *block, *samples;
    size_t block_size, filled;
    int64_t position; /* samples pushed */
    int64_t cut;      /* stretches given to the sink */
    bool started;
    float first, last; /* of the samples that were not missing */
    /* Of the stretch that is being pushed: its number, its missing samples, and the length of the
     * run of unchanged ones that ends at `position`. */
    int64_t current, missing, unchanged;
    bool lost[segmenter_open_stretches];
};

/* The features must outlive it. Free it after a failure too. */
sinus_status segmenter_init(struct segmenter *segmenter, const struct features *features, double fs,
                            struct segment_sink sink, sinus_error *error);
void segmenter_free(struct segmenter *segmenter);

/* NaN is a missing sample. How the samples are cut into pushes changes nothing. */
sinus_status segmenter_push(struct segmenter *segmenter, const float *samples, size_t count,
                            sinus_error *error);
/* Whether segmenter_finish() would refuse what has been pushed. */
bool segmenter_is_short(const struct segmenter *segmenter);
sinus_status segmenter_finish(struct segmenter *segmenter, sinus_error *error);

#endif
