/* Pooling over the windows of an image, which may overlap. Padding takes no part, as in Keras. */
#include <string.h>

#include "nn/layers/window.h"

static void configure(struct layer *layer, struct fields *fields) {
    struct window *window = layer->settings;
    *window = window_read_pool(fields, layer->input_shapes[0]);
    layer->shape = window_output(window, window->channels);
}

/* One position of a window, and the window's output. */
struct tap {
    size_t input, output; /* where they start in the tensors */
    size_t index, count;  /* among the window's positions */
};

typedef void tap_visitor(const struct pass *pass, struct tap tap, size_t channels);

static void visit_taps(const struct pass *pass, size_t example, tap_visitor *visit) {
    const struct window *window = pass->layer->settings;
    size_t input = example * window_input_size(window);
    struct tap tap = {.output = example * shape_size(pass->layer->shape)};
    for (size_t y = 0; y < window->y.out; y++) {
        struct window_span down = window_span(window, window->y, y);
        for (size_t x = 0; x < window->x.out; x++, tap.output += window->channels) {
            struct window_span across = window_span(window, window->x, x);
            tap.index = 0;
            tap.count = down.count * across.count;
            for (size_t i = 0; i < down.count; i++) {
                for (size_t j = 0; j < across.count; j++, tap.index++) {
                    tap.input = input + window_input_at(window, down.input + i, across.input + j);
                    visit(pass, tap, window->channels);
                }
            }
        }
    }
}

static void add_to_average(const struct pass *pass, struct tap tap, size_t channels) {
    float *average = pass->output + tap.output;
    if (tap.index == 0) {
        memset(average, 0, channels * sizeof *average);
    }
    pass->run->kernels->add_scaled(average, pass->inputs[0] + tap.input, 1 / (float)tap.count,
                                   channels);
}

static void share_gradient(const struct pass *pass, struct tap tap, size_t channels) {
    pass->run->kernels->add_scaled(pass->input_gradients[0] + tap.input,
                                   pass->output_gradient + tap.output, 1 / (float)tap.count,
                                   channels);
}

static void raise_maximum(const struct pass *pass, struct tap tap, size_t channels) {
    const float *values = pass->inputs[0] + tap.input;
    float *largest = pass->output + tap.output;
    pass->run->kernels->maximum(largest, tap.index ? largest : values, values, channels);
}

static void claim_gradient(const struct pass *pass, struct tap tap, size_t channels) {
    pass->run->kernels->claim(pass->inputs[0] + tap.input, pass->output + tap.output,
                              pass->output_gradient + tap.output,
                              pass->input_gradients[0] + tap.input, channels);
}

static bool averages(const struct pass *pass) {
    return pass->layer->type == &layer_average_pool2d;
}

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    visit_taps(context, example, averages(context) ? add_to_average : raise_maximum);
}

static void backward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    size_t size = shape_size(pass->layer->input_shapes[0]);
    memset(pass->input_gradients[0] + example * size, 0, size * sizeof(float));
    visit_taps(pass, example, averages(pass) ? share_gradient : claim_gradient);
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

static void backward(struct pass *pass) {
    pass_each_example(pass, backward_example);
}

#define POOL_TYPE(type_name)                                                                       \
    {                                                                                              \
        .name = (type_name), .takes = takes_images, .settings_size = sizeof(struct window),        \
        .configure = configure, .forward = forward, .backward = backward                           \
    }

const struct layer_type layer_average_pool2d = POOL_TYPE("average_pool2d");
const struct layer_type layer_max_pool2d = POOL_TYPE("max_pool2d");
