/* The receiver operating characteristic of one class against the rest. */
#ifndef SINUS_SCORE_ROC_H
#define SINUS_SCORE_ROC_H

#include <stdbool.h>
#include <stddef.h>

enum { roc_most_points = 130 };

struct roc_sample {
    float score;
    bool positive;
};

struct roc {
    double area;  /* exact; NaN without both positives and negatives */
    size_t count; /* of the points, which are enough to draw the curve */
    struct {
        double false_rate, true_rate;
    } points[roc_most_points];
};

/* Reorders the samples. */
void roc_of(struct roc_sample *samples, size_t count, struct roc *roc);

#endif
