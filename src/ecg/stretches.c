#include "ecg/stretches.h"

#include <stdlib.h>
#include <string.h>

sinus_status stretches_init(struct stretches *stretches, const sinus_model *model, size_t threads,
                            sinus_error *error) {
    stretches->features = &model->features;
    TRY(pool_create(threads, &stretches->pool, error));
    return panel_init(&stretches->panel, model->model, pool_threads(stretches->pool), error);
}

void stretches_free(struct stretches *stretches) {
    free(stretches->items);
    free(stretches->rows);
    panel_free(&stretches->panel);
    pool_destroy(stretches->pool);
    memset(stretches, 0, sizeof *stretches);
}

size_t stretches_in(const struct stretches *stretches, const struct beat_series *series) {
    return stretches->features->type->stretch_count(stretches->features, series);
}

static void write_example(void *context, size_t index, float *example) {
    struct stretches *stretches = context;
    const struct features *features = stretches->features;
    struct stretch *stretch = &stretches->items[index];
    *stretch = (struct stretch){0};
    if (features->type->describe_stretch(features, stretches->series, stretches->first + index,
                                         &stretch->span, example)) {
        stretch->probabilities = example_rows_at(&stretches->panel.outputs, index);
    } else {
        /* It keeps its place in the batch, and nothing points to its output. */
        memset(example, 0, network_inputs_size(&features->inputs) * sizeof *example);
    }
}

sinus_status stretches_judge_some(struct stretches *stretches, const struct beat_series *series,
                                  size_t first, size_t count, sinus_error *error) {
    const struct feature_type *type = stretches->features->type;
    struct panel *panel = &stretches->panel;
    stretches->count = 0;
    if (count == 0) {
        return SINUS_OK;
    }
    TRY(panel_open(panel, count, (struct example_source){write_example, stretches}, error));
    struct beat_series surveyed = *series;
    if (!array_reserve(&stretches->items, &stretches->capacity, count, sizeof *stretches->items) ||
        (type->survey && !(surveyed.survey = type->survey(series)))) {
        return FAIL_MEMORY(error);
    }
    stretches->series = &surveyed;
    stretches->first = first;
    stretches->count = count;
    sinus_status status = pool_try(stretches->pool, panel->seat_count, panel_sit, panel, error);
    stretches->series = NULL;
    free(surveyed.survey);
    return status;
}

sinus_status stretches_judge(const sinus_model *model, const struct beat_series *series,
                             size_t threads, struct stretches *stretches, sinus_error *error) {
    TRY(stretches_init(stretches, model, threads, error));
    return stretches_judge_some(stretches, series, 0, stretches_in(stretches, series), error);
}
