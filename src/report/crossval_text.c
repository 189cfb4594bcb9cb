#include <string.h>

#include "base/text.h"
#include "report/crossval.h"
#include "report/format.h"

/* A wider matrix is left to the JSON and the page. */
enum { widest_matrix = 8, widest_label = 40 };

static struct short_text number(json_t *value, double factor, int decimals) {
    return json_is_number(value) ? format_fixed(factor * json_number_value(value), decimals)
                                 : (struct short_text){"-"};
}

static struct short_text percent(json_t *object, const char *key) {
    return number(json_object_get(object, key), 100, 2);
}

static struct short_text fraction(json_t *object, const char *key) {
    return number(json_object_get(object, key), 1, 4);
}

static long long count_of(json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

static const char *text_of(json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static void print_overall(json_t *scores, FILE *file) {
    const char *split = text_of(scores, "split");
    size_t folds = json_array_size(json_object_get(scores, "folds"));
    json_t *interval = json_object_get(scores, "accuracy_interval");
    print_text(file, text_of(scores, "recipe"));
    fprintf(file, ": %zu of %lld folds, %lld test examples, split by %s%s\n\n", folds,
            count_of(scores, "total_folds"), count_of(scores, "examples"), split,
            strcmp(split, "patient") == 0 ? "" : " (a patient can be on both sides)");
    fprintf(file, "Accuracy  %s%%, 95%% interval %s to %s", percent(scores, "accuracy").text,
            number(json_array_get(interval, 0), 100, 2).text,
            number(json_array_get(interval, 1), 100, 2).text);
    if (folds > 1) {
        fprintf(file, "; by fold %s, SD %s", percent(scores, "accuracy_mean").text,
                percent(scores, "accuracy_sd").text);
    }
    fprintf(file, "\nMatthews  %s\nKappa     %s\n", fraction(scores, "matthews").text,
            fraction(scores, "kappa").text);
    json_t *against = json_object_get(scores, "against");
    if (against) {
        fputs("Against   ", file);
        print_text(file, text_of(against, "recipe"));
        fprintf(file, ": %s%s points over %lld folds, paired t = %s, p = %s\n",
                json_number_value(json_object_get(against, "difference")) > 0 ? "+" : "",
                percent(against, "difference").text, count_of(against, "folds"),
                number(json_object_get(against, "t"), 1, 2).text, fraction(against, "p").text);
    }
}

static void print_row(const char *label, int width, json_t *scores, FILE *file) {
    char name[widest_label + 1];
    text_printable(name, sizeof name, label);
    fprintf(file, "%-*s %8lld %9s %7s %11s %7s %7s", width, name, count_of(scores, "examples"),
            percent(scores, "precision").text, percent(scores, "recall").text,
            percent(scores, "specificity").text, percent(scores, "f1").text,
            fraction(scores, "auc").text);
}

void crossval_print(json_t *scores, FILE *file) {
    print_overall(scores, file);
    json_t *classes = json_object_get(scores, "classes");
    size_t count = json_array_size(classes);
    size_t width = strlen("label");
    for (size_t i = 0; i < count; i++) {
        width = size_max(width, strlen(text_of(json_array_get(classes, i), "label")));
    }
    width = size_min(width, widest_label);
    fprintf(file, "\n%-*s examples precision  recall specificity      F1     AUC%s\n", (int)width,
            "label", count <= widest_matrix ? "   taken for each label in turn" : "");
    for (size_t i = 0; i < count; i++) {
        json_t *class = json_array_get(classes, i);
        print_row(text_of(class, "label"), (int)width, class, file);
        json_t *row = json_array_get(json_object_get(scores, "matrix"), i);
        for (size_t j = 0; count <= widest_matrix && j < count; j++) {
            fprintf(file, " %7lld", json_integer_value(json_array_get(row, j)));
        }
        fputs("\n", file);
    }
    print_row("mean", (int)width, scores, file);
    fputs("\n", file);
}
