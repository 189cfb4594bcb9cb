#include "ecg/panel.h"

#include <stdlib.h>
#include <string.h>

static sinus_status keep_output(void *context, size_t index, const float *output,
                                sinus_error *error) {
    (void)error;
    struct example_rows *outputs = context;
    memcpy(outputs->values + index * outputs->width, output, outputs->width * sizeof *output);
    return SINUS_OK;
}

static sinus_status furnish(struct panel *panel, struct panel_seat *seat, sinus_error *error) {
    TRY(classifier_init(&seat->classifier, panel->model, panel->threads_for_each,
                        (struct verdict_sink){keep_output, &panel->outputs}, error));
    const struct network *network = panel->model->network;
    size_t size = 0;
    for (size_t i = 0; i < network->input_count; i++) {
        size += shape_size(network->items[i].shape);
    }
    seat->example = floats_create(size);
    return seat->example ? SINUS_OK : FAIL_MEMORY(error);
}

sinus_status panel_init(struct panel *panel, const struct model *model, size_t threads,
                        sinus_error *error) {
    /* The layers of a large network are long enough to share, and its memory is too dear to copy.
     */
    bool large = classifier_is_large(model);
    panel->model = model;
    panel->threads_for_each = large ? threads : 1;
    panel->outputs.width = network_output_size(model->network);
    panel->seats = calloc(threads, sizeof *panel->seats);
    if (!panel->seats) {
        return FAIL_MEMORY(error);
    }
    panel->seat_count = large ? 1 : threads;
    return furnish(panel, panel->seats, error);
}

void panel_free(struct panel *panel) {
    for (size_t i = 0; i < panel->seat_count; i++) {
        classifier_free(&panel->seats[i].classifier);
        free(panel->seats[i].example);
    }
    free(panel->seats);
    free(panel->outputs.values);
}

sinus_status panel_open(struct panel *panel, size_t count, struct example_source source,
                        sinus_error *error) {
    struct example_rows *outputs = &panel->outputs;
    if (!array_reserve(&outputs->values, &outputs->capacity, size_max(count, 1),
                       outputs->width * sizeof(float))) {
        return FAIL_MEMORY(error);
    }
    outputs->count = count;
    panel->source = source;
    panel->claimed = 0;
    return SINUS_OK;
}

sinus_status panel_sit(void *context, size_t seat_index, sinus_error *error) {
    struct panel *panel = context;
    struct panel_seat *seat = &panel->seats[seat_index];
    size_t count = panel->outputs.count;
    size_t batch = run_context(panel->seats->classifier.run)->capacity;
    /* A seat that few examples would leave empty is not worth its memory. */
    if (seat_index * batch >= count) {
        return SINUS_OK;
    }
    TRY(seat->example ? SINUS_OK : furnish(panel, seat, error));
    struct example_sink input = classifier_input(&seat->classifier);
    for (size_t first; (first = atomic_fetch_add(&panel->claimed, batch)) < count;) {
        seat->classifier.judged = first;
        for (size_t i = first; i < size_min(first + batch, count); i++) {
            panel->source.write(panel->source.context, i, seat->example);
            TRY(input.take(input.context, seat->example, error));
        }
        TRY(classifier_flush(&seat->classifier, error));
    }
    return SINUS_OK;
}
