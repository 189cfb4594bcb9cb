/* A classifier's confusion matrix, and the scores that follow from it. They are defined as in
 * scikit-learn. */
#ifndef SINUS_SCORE_CONFUSION_H
#define SINUS_SCORE_CONFUSION_H

#include "sinus.h"

struct confusion {
    size_t classes;
    size_t *counts; /* [true class][predicted class]; the owner frees it */
};

sinus_status confusion_init(struct confusion *confusion, size_t classes, sinus_error *error);

static inline void confusion_add(struct confusion *confusion, size_t truth, size_t predicted) {
    confusion->counts[truth * confusion->classes + predicted]++;
}

/* One class against the rest. A ratio of nothing is NaN. */
struct class_score {
    size_t found, missed, extra, rejected;
    double precision, recall, specificity, f1;
};

struct class_score confusion_class_score(const struct confusion *confusion, size_t label);

/* The last four are plain means over the classes that occur or are predicted, with NaN as 0. */
struct overall_score {
    size_t right, count;
    double accuracy, matthews, kappa;
    double precision, recall, specificity, f1;
};

struct overall_score confusion_overall_score(const struct confusion *confusion);

#endif
