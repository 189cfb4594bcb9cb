#include "score/roc.h"

#include <math.h>
#include <stdlib.h>

static int by_falling_score(const void *first, const void *second) {
    const struct roc_sample *a = first, *b = second;
    return (a->score < b->score) - (a->score > b->score);
}

void roc_of(struct roc_sample *samples, size_t count, struct roc *roc) {
    double positives = 0;
    for (size_t i = 0; i < count; i++) {
        positives += samples[i].positive;
    }
    double negatives = (double)count - positives;
    *roc = (struct roc){.area = NAN};
    if (positives == 0 || negatives == 0) {
        return;
    }
    qsort(samples, count, sizeof *samples, by_falling_score);
    /* The curve is 2 long when walked along the axes. */
    const double least_step = 2.0 / (roc_most_points - 2);
    double hits = 0, alarms = 0, area = 0, walked = 0;
    roc->count = 1;
    for (size_t i = 0; i < count;) {
        double hits_before = hits, alarms_before = alarms;
        float score = samples[i].score;
        do {
            hits += samples[i].positive;
            alarms += !samples[i].positive;
        } while (++i < count && samples[i].score == score);
        area += (alarms - alarms_before) * (hits + hits_before) / 2;
        double reached = hits / positives + alarms / negatives;
        if (reached >= walked + least_step || i == count) {
            roc->points[roc->count].false_rate = alarms / negatives;
            roc->points[roc->count++].true_rate = hits / positives;
            walked = reached;
        }
    }
    roc->area = area / (positives * negatives);
}
