/* All positions and channels as the channels of one position. */
#include <string.h>

#include "nn/layer.h"

static void configure(struct layer *layer, struct fields *fields) {
    (void)fields;
    layer->shape = (struct shape){1, shape_size(layer->input_shapes[0])};
}

static size_t batch_bytes(const struct pass *pass) {
    return pass->run->batch * pass->layer->shape.channels * sizeof(float);
}

static void forward(struct pass *pass) {
    memcpy(pass->output, pass->inputs[0], batch_bytes(pass));
}

static void backward(struct pass *pass) {
    memcpy(pass->input_gradients[0], pass->output_gradient, batch_bytes(pass));
}

const struct layer_type layer_flatten = {
    .name = "flatten",
    .backward_reads = reads_nothing,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
