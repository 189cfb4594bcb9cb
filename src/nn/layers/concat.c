/* Inputs of one length, with their channels side by side. */
#include <string.h>

#include "nn/layer.h"

static void configure(struct layer *layer, struct fields *fields) {
    layer->shape = layer->input_shapes[0];
    for (size_t i = 1; i < layer->input_count; i++) {
        if (!shape_same_positions(layer->input_shapes[i], layer->shape)) {
            FIELDS_FAIL(fields, "cannot join the shapes %s and %s, whose positions differ",
                        shape_text(layer->input_shapes[0]).text,
                        shape_text(layer->input_shapes[i]).text);
        }
        layer->shape.channels += layer->input_shapes[i].channels;
    }
}

static void forward(struct pass *pass) {
    const struct layer *layer = pass->layer;
    float *to = pass->output;
    for (size_t row = 0; row < pass->run->batch * layer->shape.length; row++) {
        for (size_t i = 0; i < layer->input_count; i++) {
            size_t width = layer->input_shapes[i].channels;
            memcpy(to, pass->inputs[i] + row * width, width * sizeof *to);
            to += width;
        }
    }
}

static void backward(struct pass *pass) {
    const struct layer *layer = pass->layer;
    const float *from = pass->output_gradient;
    for (size_t row = 0; row < pass->run->batch * layer->shape.length; row++) {
        for (size_t i = 0; i < layer->input_count; i++) {
            size_t width = layer->input_shapes[i].channels;
            if (pass->input_gradients[i]) {
                memcpy(pass->input_gradients[i] + row * width, from, width * sizeof *from);
            }
            from += width;
        }
    }
}

const struct layer_type layer_concat = {
    .name = "concat",
    .joins = true,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
