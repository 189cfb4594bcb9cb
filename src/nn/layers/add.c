/* The sum of inputs of one shape: the end of a skip connection. */
#include <string.h>

#include "nn/layer.h"

static void configure(struct layer *layer, struct fields *fields) {
    layer->shape = layer->input_shapes[0];
    for (size_t i = 1; i < layer->input_count; i++) {
        struct shape other = layer->input_shapes[i];
        if (!shape_same_positions(other, layer->shape) || other.channels != layer->shape.channels) {
            FIELDS_FAIL(fields, "cannot add the shapes %s and %s", shape_text(layer->shape).text,
                        shape_text(other).text);
        }
    }
}

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    size_t size = shape_size(pass->layer->shape);
    size_t at = example * size;
    for (size_t i = 1; i < pass->layer->input_count; i++) {
        const float *so_far = i == 1 ? pass->inputs[0] : pass->output;
        pass->run->kernels->add(pass->output + at, so_far + at, pass->inputs[i] + at, size);
    }
}

static void backward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    size_t size = shape_size(pass->layer->shape);
    size_t at = example * size;
    for (size_t i = 0; i < pass->layer->input_count; i++) {
        if (pass->input_gradients[i]) {
            memcpy(pass->input_gradients[i] + at, pass->output_gradient + at, size * sizeof(float));
        }
    }
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

static void backward(struct pass *pass) {
    pass_each_example(pass, backward_example);
}

const struct layer_type layer_add = {
    .name = "add",
    .joins = true,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
