/* Pooling over windows that do not overlap. Positions after the last whole window are dropped. */
#include <string.h>

#include "nn/layer.h"

static void set_size(struct layer *layer, size_t size) {
    *(size_t *)layer->settings = size;
    struct shape input = layer->input_shapes[0];
    layer->shape = (struct shape){input.length / size, input.channels};
}

static void configure_windows(struct layer *layer, struct fields *fields) {
    size_t size = fields_count(fields, "size", 1, layer_most_length, REQUIRED_COUNT);
    if (size > layer->input_shapes[0].length) {
        FIELDS_FAIL(fields, "\"size\" is %zu, but its input has only %zu positions", size,
                    layer->input_shapes[0].length);
    }
    set_size(layer, size);
}

static void configure_global(struct layer *layer, struct fields *fields) {
    (void)fields;
    set_size(layer, layer->input_shapes[0].length);
}

/* The windows of one example. */
struct windows {
    size_t count, size, channels;
    size_t input, output; /* where the example starts in each tensor */
};

static struct windows windows_of(const struct pass *pass, size_t example) {
    const struct layer *layer = pass->layer;
    return (struct windows){layer->shape.length, *(const size_t *)layer->settings,
                            layer->shape.channels, example * shape_size(layer->input_shapes[0]),
                            example * shape_size(layer->shape)};
}

static void average_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct windows w = windows_of(pass, example);
    for (size_t i = 0; i < w.count; i++) {
        pass->run->kernels->sum_rows(pass->inputs[0] + w.input + i * w.size * w.channels, w.size,
                                     w.channels, 1 / (float)w.size,
                                     pass->output + w.output + i * w.channels);
    }
}

static void average_example_backward(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct windows w = windows_of(pass, example);
    float *gradient = pass->input_gradients[0] + w.input;
    for (size_t i = 0; i < w.count; i++) {
        pass->run->kernels->spread_row(pass->output_gradient + w.output + i * w.channels, w.size,
                                       w.channels, 1 / (float)w.size,
                                       gradient + i * w.size * w.channels);
    }
    size_t pooled = w.count * w.size * w.channels;
    size_t dropped = shape_size(pass->layer->input_shapes[0]) - pooled;
    memset(gradient + pooled, 0, dropped * sizeof *gradient);
}

static void maximum_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct windows w = windows_of(pass, example);
    for (size_t i = 0; i < w.count; i++) {
        const float *row = pass->inputs[0] + w.input + i * w.size * w.channels;
        float *largest = pass->output + w.output + i * w.channels;
        for (size_t j = w.size > 1; j < w.size; j++) {
            pass->run->kernels->maximum(largest, j > 1 ? largest : row, row + j * w.channels,
                                        w.channels);
        }
    }
}

/* The first of equal maxima takes the gradient. */
static void maximum_example_backward(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct windows w = windows_of(pass, example);
    const float *input = pass->inputs[0] + w.input;
    float *gradient = pass->input_gradients[0] + w.input;
    memset(gradient, 0, shape_size(pass->layer->input_shapes[0]) * sizeof *gradient);
    for (size_t i = 0; i < w.count; i++) {
        const float *largest = pass->output + w.output + i * w.channels;
        float *unclaimed = pass->output_gradient + w.output + i * w.channels;
        for (size_t j = 0; j < w.size; j++, input += w.channels, gradient += w.channels) {
            pass->run->kernels->claim(input, largest, unclaimed, gradient, w.channels);
        }
    }
}

static void average(struct pass *pass) {
    pass_each_example(pass, average_example);
}

static void average_backward(struct pass *pass) {
    pass_each_example(pass, average_example_backward);
}

static void maximum(struct pass *pass) {
    pass_each_example(pass, maximum_example);
}

static void maximum_backward(struct pass *pass) {
    pass_each_example(pass, maximum_example_backward);
}

const struct layer_type layer_average_pool = {
    .name = "average_pool",
    .takes = takes_sequences,
    .settings_size = sizeof(size_t),
    .configure = configure_windows,
    .forward = average,
    .backward = average_backward,
};

const struct layer_type layer_global_average = {
    .name = "global_average",
    .settings_size = sizeof(size_t),
    .configure = configure_global,
    .forward = average,
    .backward = average_backward,
};

const struct layer_type layer_max_pool = {
    .name = "max_pool",
    .takes = takes_sequences,
    .settings_size = sizeof(size_t),
    .configure = configure_windows,
    .forward = maximum,
    .backward = maximum_backward,
};

const struct layer_type layer_global_max = {
    .name = "global_max",
    .settings_size = sizeof(size_t),
    .configure = configure_global,
    .forward = maximum,
    .backward = maximum_backward,
};
