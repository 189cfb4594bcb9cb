/* The activation of a FAN layer with shared weights, equation 1 of Jeong and Kim (2025):
 *
 *     [p | q] -> [cos p | sin p | GELU q]
 *
 * The linear convolution or dense layer before it gives p and q. */
#include <string.h>

#include "nn/layers/units.h"

struct fan_state {
    float *slopes;
};

static void configure(struct layer *layer, struct fields *fields) {
    size_t channels = layer->input_shapes[0].channels;
    size_t periodic = fields_count(fields, "periodic", 1, channels, REQUIRED_COUNT);
    layer->shape = layer->input_shapes[0];
    layer->shape.channels += periodic;
    *(struct units *)layer->settings = (struct units){layer->shape.channels,
                                                      {{activation_cos, periodic},
                                                       {activation_sin, periodic},
                                                       {activation_gelu, channels - periodic}}};
}

static void prepare(struct pass *pass, struct workspace *workspace) {
    if (pass->run->trainable) {
        ((struct fan_state *)pass->state)->slopes =
            workspace_take(workspace, pass->run->capacity * shape_size(pass->layer->shape));
    }
}

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    const struct units *units = pass->layer->settings;
    struct shape in = pass->layer->input_shapes[0];
    size_t periodic = units->bands[0].width;
    for (size_t row = example * in.length; row < (example + 1) * in.length; row++) {
        const float *from = pass->inputs[0] + row * in.channels;
        float *to = pass->output + row * units->count;
        memcpy(to, from, periodic * sizeof *to);
        memcpy(to + periodic, from, in.channels * sizeof *to);
    }
    units_activate(units, pass, ((struct fan_state *)pass->state)->slopes, example * in.length,
                   in.length);
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

static void backward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    const struct units *units = pass->layer->settings;
    const float *slopes = ((struct fan_state *)pass->state)->slopes;
    struct shape in = pass->layer->input_shapes[0];
    size_t periodic = units->bands[0].width;
    for (size_t row = example * in.length; row < (example + 1) * in.length; row++) {
        float *from = pass->output_gradient + row * units->count;
        float *to = pass->input_gradients[0] + row * in.channels;
        pass->run->kernels->multiply(from, slopes + row * units->count, units->count);
        pass->run->kernels->add(from + periodic, from + periodic, from, periodic);
        memcpy(to, from + periodic, in.channels * sizeof *to);
    }
}

static void backward(struct pass *pass) {
    pass_each_example(pass, backward_example);
}

const struct layer_type layer_fan = {
    .name = "fan",
    .settings_size = sizeof(struct units),
    .state_size = sizeof(struct fan_state),
    .configure = configure,
    .prepare = prepare,
    .forward = forward,
    .backward = backward,
};
