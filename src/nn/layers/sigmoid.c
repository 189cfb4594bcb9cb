/* The last layer for two labels: one unit z = x w + b, whose sigmoid is the probability of the
 * second label. That is the softmax of the logits [0, z], so those are the output. */
#include <string.h>

#include "dsp/statistics.h"
#include "nn/layer.h"

/* The network has put the number of classes in the shape. */
static void configure(struct layer *layer, struct fields *fields) {
    struct shape input = layer->input_shapes[0];
    if (layer->shape.channels != 2) {
        FIELDS_FAIL(fields, "a sigmoid needs two \"labels\", not %zu", layer->shape.channels);
    }
    layer_need_vector(layer, fields);
    layer->shape.length = 1;
    layer_declare(layer, (struct layer_tensor){"weight", {input.channels, 1}, start_glorot});
    layer_declare_bias(layer, 1);
}

static void forward(struct pass *pass) {
    size_t width = pass->layer->input_shapes[0].channels;
    for (size_t i = 0; i < pass->run->batch; i++) {
        pass->output[2 * i] = 0;
        pass->output[2 * i + 1] =
            dot_product(pass->inputs[0] + i * width, pass->weights, width) + pass->biases[0];
    }
}

static void backward(struct pass *pass) {
    const struct kernels *kernels = pass->run->kernels;
    size_t width = pass->layer->input_shapes[0].channels;
    memset(pass->weight_gradients, 0, pass->layer->parameter_count * sizeof(float));
    for (size_t i = 0; i < pass->run->batch; i++) {
        float dz = pass->output_gradient[2 * i + 1];
        kernels->add_scaled(pass->weight_gradients, pass->inputs[0] + i * width, dz, width);
        pass->bias_gradients[0] += dz;
        if (pass->input_gradients[0]) {
            kernels->spread_row(pass->weights, 1, width, dz, pass->input_gradients[0] + i * width);
        }
    }
}

const struct layer_type layer_sigmoid = {
    .name = "sigmoid",
    .backward_reads = reads_inputs,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
