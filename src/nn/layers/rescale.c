/* y = x scale + offset, with constants for each channel. Lists turn one channel into several, which
 * is how a grey image reaches a network that was made for colour. */
#include "nn/layer.h"

enum { longest_list = 16 };

struct rescale {
    size_t count; /* 1 if the same constants serve every channel */
    float scales[longest_list], offsets[longest_list];
};

/* A number fills all of `values`. Returns the length of a list, or else 1. */
static size_t read_constants(struct fields *fields, const char *key, float fallback,
                             float *values) {
    const double largest = 1e9;
    json_t *given = fields_any(fields, key);
    size_t count = json_is_array(given) ? json_array_size(given) : 1;
    for (size_t i = 0; i < longest_list; i++) {
        json_t *value =
            json_is_array(given) ? json_array_get(given, size_min(i, count - 1)) : given;
        if (count > longest_list || (given && !json_is_number(value)) ||
            fabs(json_number_value(value)) > largest) {
            FIELDS_FAIL(fields, "\"%s\" must be a number within ±%g, or a list of up to %d", key,
                        largest, longest_list);
            return 1;
        }
        values[i] = given ? (float)json_number_value(value) : fallback;
    }
    return count;
}

static void configure(struct layer *layer, struct fields *fields) {
    struct rescale *rescale = layer->settings;
    layer->shape = layer->input_shapes[0];
    const size_t counts[] = {read_constants(fields, "scale", 1, rescale->scales),
                             read_constants(fields, "offset", 0, rescale->offsets)};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        if (counts[i] > 1 && layer->shape.channels > 1 && counts[i] != layer->shape.channels) {
            FIELDS_FAIL(fields, "a list of %zu does not fit %zu channels", counts[i],
                        layer->shape.channels);
        }
        layer->shape.channels = size_max(layer->shape.channels, counts[i]);
    }
    rescale->count = size_max(counts[0], counts[1]);
}

/* An example as rows of `count` outputs. Output c of a row comes from input c times `step`. */
struct rows {
    size_t count, step, inputs;
    size_t first, end;
};

static struct rows rows_of(const struct pass *pass, size_t example) {
    const struct layer *layer = pass->layer;
    size_t count = ((const struct rescale *)layer->settings)->count;
    bool widens = layer->shape.channels > layer->input_shapes[0].channels;
    size_t rows = shape_size(layer->shape) / count;
    return (struct rows){count, !widens, widens ? 1 : count, example * rows, (example + 1) * rows};
}

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    const struct rescale *rescale = pass->layer->settings;
    struct rows rows = rows_of(pass, example);
    for (size_t row = rows.first; row < rows.end; row++) {
        const float *x = pass->inputs[0] + row * rows.inputs;
        for (size_t c = 0; c < rows.count; c++) {
            pass->output[row * rows.count + c] =
                x[c * rows.step] * rescale->scales[c] + rescale->offsets[c];
        }
    }
}

static void backward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    const struct rescale *rescale = pass->layer->settings;
    struct rows rows = rows_of(pass, example);
    for (size_t row = rows.first; row < rows.end; row++) {
        float *dx = pass->input_gradients[0] + row * rows.inputs;
        for (size_t c = 0; c < rows.count; c++) {
            float so_far = c < rows.inputs ? 0 : *dx;
            dx[c * rows.step] =
                so_far + pass->output_gradient[row * rows.count + c] * rescale->scales[c];
        }
    }
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

static void backward(struct pass *pass) {
    pass_each_example(pass, backward_example);
}

const struct layer_type layer_rescale = {
    .name = "rescale",
    .settings_size = sizeof(struct rescale),
    .backward_reads = reads_nothing,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
