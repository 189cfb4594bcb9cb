#include <stdlib.h>
#include <string.h>

#include "analysis_setup.h"
#include "api/analyzer.h"
#include "api/judge_segments.h"
#include "commands.h"
#include "console.h"
#include "ecg/stretches.h"
#include "nn/loss.h"
#include "report/format.h"
#include "report/report.h"

/* A model's verdicts on one recording: one for each beat, or for each stretch of the series. */
struct predictions {
    const sinus_model *whole;
    const struct model *model;
    size_t classes;
    bool on_beats;
    struct stretches verdicts;
    size_t row_capacity;
};

static sinus_status keep(void *context, size_t index, const float *probabilities,
                         sinus_error *error) {
    struct predictions *predictions = context;
    struct stretches *verdicts = &predictions->verdicts;
    size_t row_bytes = predictions->classes * sizeof *probabilities;
    if (!array_reserve(&verdicts->rows, &predictions->row_capacity, index + 1, row_bytes)) {
        return FAIL_MEMORY(error);
    }
    memcpy(verdicts->rows + index * predictions->classes, probabilities, row_bytes);
    return SINUS_OK;
}

static sinus_status predict_beats(struct predictions *predictions, const char *path,
                                  const sinus_options *options, sinus_result **result,
                                  sinus_error *error) {
    TRY(analyze_file(path, options, &(struct prediction){predictions->whole, {keep, predictions}},
                     result, error));
    const struct beat_list *beats = &(*result)->beats;
    struct stretches *verdicts = &predictions->verdicts;
    verdicts->items = calloc(beats->count + 1, sizeof *verdicts->items);
    if (!verdicts->items) {
        return FAIL_MEMORY(error);
    }
    verdicts->count = beats->count;
    for (size_t i = 0; i < beats->count; i++) {
        double time_s = beats->items[i].time_s;
        verdicts->items[i] =
            (struct stretch){{time_s, time_s}, verdicts->rows + i * predictions->classes};
    }
    return SINUS_OK;
}

static sinus_status predict_stretches(struct predictions *predictions, const char *path,
                                      const sinus_options *options, sinus_result **result,
                                      sinus_error *error) {
    if (predictions->whole->features.type == &features_stretch_window) {
        return judge_segments(path, options, predictions->whole, &predictions->verdicts, result,
                              error);
    }
    TRY(sinus_analyze_file(path, options, result, error));
    struct beat_series series = findings_series(*result);
    return error_at(stretches_judge(predictions->whole, &series, options->threads,
                                    &predictions->verdicts, error),
                    error, path);
}

static const char *best_label(const struct predictions *predictions, const float *row) {
    return row ? model_label(predictions->model, largest_index(row, predictions->classes)) : NULL;
}

static void print_row(const struct predictions *predictions, const float *row,
                      const char *separator, const char *missing) {
    for (size_t i = 0; i < predictions->classes; i++) {
        printf("%s%s", i ? separator : "", row ? format_fixed(row[i], 6).text : missing);
    }
}

static void print_times(const struct predictions *predictions, struct span span,
                        const char *between) {
    fputs(format_fixed(span.start_s, 3).text, stdout);
    if (!predictions->on_beats) {
        printf("%s%s", between, format_fixed(span.end_s, 3).text);
    }
}

static void print_heading(const struct predictions *predictions) {
    fputs(predictions->on_beats ? "file,time_s,label" : "file,time_s,end_s,label", stdout);
    for (size_t i = 0; i < predictions->classes; i++) {
        fputs(",", stdout);
        print_csv_text(stdout, model_label(predictions->model, i));
    }
    fputs("\n", stdout);
}

static void print_csv(const struct predictions *predictions, const char *path) {
    for (size_t i = 0; i < predictions->verdicts.count; i++) {
        const struct stretch *verdict = &predictions->verdicts.items[i];
        print_csv_text(stdout, path);
        fputs(",", stdout);
        print_times(predictions, verdict->span, ",");
        fputs(",", stdout);
        if (verdict->probabilities) {
            print_csv_text(stdout, best_label(predictions, verdict->probabilities));
        }
        fputs(",", stdout);
        print_row(predictions, verdict->probabilities, ",", "");
        fputs("\n", stdout);
    }
}

static void print_json(const struct predictions *predictions, const char *path) {
    printf("{\"schema\": %d, \"record\": {\"path\": ", report_schema);
    print_json_text(stdout, path);
    fputs("}, \"labels\": ", stdout);
    json_dumpf(json_object_get(predictions->model->description, "labels"), stdout,
               JSON_ENSURE_ASCII);
    fputs(", \"predictions\": [", stdout);
    for (size_t i = 0; i < predictions->verdicts.count; i++) {
        const struct stretch *verdict = &predictions->verdicts.items[i];
        printf("%s{\"time_s\": ", i ? ", " : "");
        print_times(predictions, verdict->span, ", \"end_s\": ");
        fputs(", \"label\": ", stdout);
        print_json_text(stdout, best_label(predictions, verdict->probabilities));
        fputs(", \"probabilities\": [", stdout);
        print_row(predictions, verdict->probabilities, ", ", "null");
        fputs("]}", stdout);
    }
    fputs("]}\n", stdout);
}

static int predict_all(const struct arguments *arguments, const sinus_model *whole,
                       const struct analysis_setup *setup) {
    const struct model *model = whole->model;
    bool headed = arguments->json;
    int worst = exit_done;
    for (size_t i = 1; i < arguments->operand_count; i++) {
        const char *path = arguments->operands[i];
        struct predictions predictions = {.whole = whole,
                                          .model = model,
                                          .classes = model->network->classes,
                                          .on_beats = whole->features.type->add_beat};
        sinus_error error;
        sinus_result *result;
        sinus_status status =
            predictions.on_beats
                ? predict_beats(&predictions, path, &setup->options, &result, &error)
                : predict_stretches(&predictions, path, &setup->options, &result, &error);
        if (status == SINUS_OK) {
            console_warn(path, &result->warnings);
            if (!headed) {
                print_heading(&predictions);
                headed = true;
            }
            (arguments->json ? print_json : print_csv)(&predictions, result->path);
        } else if (arguments->json) {
            report_json_failure(path, error.message, stdout);
            fputs("\n", stdout);
        }
        stretches_free(&predictions.verdicts);
        sinus_result_destroy(result);
        int exit_status = console_exit_status(status, &error);
        worst = exit_status > worst ? exit_status : worst;
    }
    return worst;
}

static sinus_status load(const char *name, sinus_model **model, sinus_error *error) {
    TRY(sinus_model_load(name, model, error));
    const struct feature_type *type = (*model)->features.type;
    if (!type->add_beat && !type->describe_stretch && type != &features_stretch_window) {
        return FAIL_INPUT(
            error, "%s: it works inside the detector; give it to `sinus beats --model`", name);
    }
    return error_at(beat_model_check_classes(*model, error), error, name);
}

static int run(const struct arguments *arguments) {
    sinus_error error;
    struct analysis_setup setup;
    sinus_model *model = NULL;
    sinus_status status =
        analysis_setup_init(&setup, arguments, arguments->operand_count - 1, &error);
    if (status == SINUS_OK) {
        status = load(arguments->operands[0], &model, &error);
    }
    int exit_status = status == SINUS_OK ? predict_all(arguments, model, &setup)
                                         : console_exit_status(status, &error);
    sinus_model_destroy(model);
    analysis_setup_free(&setup);
    return exit_status;
}

const struct command command_predict = {
    .name = "predict",
    .operands = "MODEL FILE...",
    .summary = "Run any model, and print each class's probability as CSV",
    .details = "A model judges single beats, or stretches of time such as minutes. A stretch that\n"
               "cannot be judged has no label.",
    .example = "sinus predict cfan.safetensors mitdb/200 --beats mitdb/200.atr",
    .flags = "json beats detector " READ_FLAGS,
    .least_operands = 2,
    .most_operands = SIZE_MAX,
    .run = run,
};
