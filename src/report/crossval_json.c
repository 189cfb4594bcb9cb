#include <stdlib.h>

#include "nn/loss.h"
#include "report/crossval.h"
#include "report/report.h"
#include "score/confusion.h"
#include "score/roc.h"
#include "score/significance.h"

struct scoring {
    const struct folds *folds;
    struct confusion confusion; /* of all folds together */
    struct roc_sample *samples; /* one for each example */
    double *values;             /* one for each fold */
    double area_sum, area_count;
};

static json_t *ratio(double value) {
    return json_rounded(value, 6);
}

/* Repeats test the same examples again, so they make no interval narrower. */
static json_t *interval(const struct scoring *scoring, size_t successes, size_t failures) {
    const struct folds *folds = scoring->folds;
    size_t repeats = 1;
    for (size_t i = 1; i < folds->count; i++) {
        repeats += folds->items[i].repeat != folds->items[i - 1].repeat;
    }
    successes = divide_up(successes, repeats);
    struct interval interval = clopper_pearson(successes, successes + divide_up(failures, repeats));
    return json_pack("[oo]", ratio(interval.low), ratio(interval.high));
}

static size_t predicted(const struct fold *fold, size_t example) {
    return largest_index(fold->probabilities + example * fold->classes, fold->classes);
}

static double accuracy_of(const struct fold *fold) {
    size_t right = 0;
    for (size_t i = 0; i < fold->count; i++) {
        right += predicted(fold, i) == (size_t)fold->truth[i];
    }
    return (double)right / (double)fold->count;
}

static void find_roc(struct scoring *scoring, size_t label, struct roc *roc) {
    size_t count = 0;
    for (size_t f = 0; f < scoring->folds->count; f++) {
        const struct fold *fold = &scoring->folds->items[f];
        for (size_t i = 0; i < fold->count; i++) {
            scoring->samples[count++] = (struct roc_sample){
                fold->probabilities[i * fold->classes + label], (size_t)fold->truth[i] == label};
        }
    }
    roc_of(scoring->samples, count, roc);
    if (!isnan(roc->area)) {
        scoring->area_sum += roc->area;
        scoring->area_count++;
    }
}

static json_t *class_json(struct scoring *scoring, size_t label) {
    struct roc roc;
    find_roc(scoring, label, &roc);
    json_t *points = json_array();
    for (size_t i = 0; i < roc.count; i++) {
        json_array_append_new(points, json_pack("[oo]", ratio(roc.points[i].false_rate),
                                                ratio(roc.points[i].true_rate)));
    }
    struct class_score score = confusion_class_score(&scoring->confusion, label);
    return json_pack("{sO sI so so so so so so so so so}", "label",
                     json_array_get(scoring->folds->items[0].labels, label), "examples",
                     (json_int_t)score.found + (json_int_t)score.missed, "precision",
                     ratio(score.precision), "precision_interval",
                     interval(scoring, score.found, score.extra), "recall", ratio(score.recall),
                     "recall_interval", interval(scoring, score.found, score.missed), "specificity",
                     ratio(score.specificity), "specificity_interval",
                     interval(scoring, score.rejected, score.extra), "f1", ratio(score.f1), "auc",
                     ratio(roc.area), "roc", points);
}

static json_t *matrix_json(const struct confusion *confusion) {
    json_t *matrix = json_array();
    for (size_t truth = 0; truth < confusion->classes; truth++) {
        json_t *row = json_array();
        for (size_t taken = 0; taken < confusion->classes; taken++) {
            size_t count = confusion->counts[truth * confusion->classes + taken];
            json_array_append_new(row, json_integer((json_int_t)count));
        }
        json_array_append_new(matrix, row);
    }
    return matrix;
}

static json_t *folds_json(struct scoring *scoring) {
    json_t *list = json_array();
    for (size_t f = 0; f < scoring->folds->count; f++) {
        const struct fold *fold = &scoring->folds->items[f];
        for (size_t i = 0; i < fold->count; i++) {
            confusion_add(&scoring->confusion, (size_t)fold->truth[i], predicted(fold, i));
        }
        scoring->values[f] = accuracy_of(fold);
        json_array_append_new(list,
                              json_pack("{sI sI so sO}", "number", (json_int_t)fold->number,
                                        "examples", (json_int_t)fold->count, "accuracy",
                                        ratio(scoring->values[f]), "training", fold->training));
    }
    return list;
}

static json_t *scores_json(struct scoring *scoring) {
    const struct fold *first = &scoring->folds->items[0];
    json_t *folds = folds_json(scoring);
    json_t *classes = json_array();
    for (size_t label = 0; label < first->classes; label++) {
        json_array_append_new(classes, class_json(scoring, label));
    }
    struct overall_score overall = confusion_overall_score(&scoring->confusion);
    struct spread spread = spread_of(scoring->values, scoring->folds->count);
    return json_pack(
        "{si ss ss sI sI so so so so so so so so so so so so so so}", "schema", report_schema,
        "recipe", first->recipe, "split", split_unit_names[first->split], "total_folds",
        (json_int_t)first->total, "examples", (json_int_t)overall.count, "accuracy",
        ratio(overall.accuracy), "accuracy_interval",
        interval(scoring, overall.right, overall.count - overall.right), "accuracy_mean",
        ratio(spread.mean), "accuracy_sd", ratio(spread.deviation), "precision",
        ratio(overall.precision), "recall", ratio(overall.recall), "specificity",
        ratio(overall.specificity), "f1", ratio(overall.f1), "matthews", ratio(overall.matthews),
        "kappa", ratio(overall.kappa), "auc", ratio(scoring->area_sum / scoring->area_count),
        "classes", classes, "matrix", matrix_json(&scoring->confusion), "folds", folds);
}

static sinus_status compare(struct scoring *scoring, const struct folds *other, json_t *scores,
                            sinus_error *error) {
    size_t pairs = 0;
    for (size_t i = 0; i < scoring->folds->count; i++) {
        for (size_t j = 0; j < other->count; j++) {
            const struct fold *ours = &scoring->folds->items[i], *theirs = &other->items[j];
            if (ours->number == theirs->number) {
                TRY(fold_check_partner(theirs, ours->test_id, error));
                scoring->values[pairs++] = accuracy_of(ours) - accuracy_of(theirs);
            }
        }
    }
    TRY(folds_check_pair_count(pairs, error));
    struct t_test test = t_test_of(scoring->values, pairs);
    json_t *comparison =
        json_pack("{ss sI so so so}", "recipe", other->items[0].recipe, "folds", (json_int_t)pairs,
                  "difference", ratio(spread_of(scoring->values, pairs).mean), "t", ratio(test.t),
                  "p", json_rounded(test.p, 9));
    return json_object_set_new(scores, "against", comparison) ? FAIL_MEMORY(error) : SINUS_OK;
}

static sinus_status score(struct scoring *scoring, const struct folds *other, json_t **scores,
                          sinus_error *error) {
    size_t examples = 0;
    for (size_t i = 0; i < scoring->folds->count; i++) {
        examples += scoring->folds->items[i].count;
    }
    scoring->samples = calloc(examples + 1, sizeof *scoring->samples);
    scoring->values = calloc(scoring->folds->count + 1, sizeof *scoring->values);
    TRY(confusion_init(&scoring->confusion, scoring->folds->items[0].classes, error));
    if (!scoring->samples || !scoring->values || !(*scores = scores_json(scoring))) {
        return FAIL_MEMORY(error);
    }
    return other ? compare(scoring, other, *scores, error) : SINUS_OK;
}

sinus_status crossval_json(const struct folds *folds, const struct folds *other, json_t **scores,
                           sinus_error *error) {
    struct scoring scoring = {.folds = folds};
    *scores = NULL;
    sinus_status status = score(&scoring, other, scores, error);
    if (status != SINUS_OK) {
        json_decref(*scores);
        *scores = NULL;
    }
    free(scoring.confusion.counts);
    free(scoring.samples);
    free(scoring.values);
    return status;
}
