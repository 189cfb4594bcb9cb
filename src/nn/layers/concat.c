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

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct shape shape = pass->layer->shape;
    float *to = pass->output + example * shape_size(shape);
    for (size_t i = 0; i < pass->layer->input_count; i++) {
        size_t width = pass->layer->input_shapes[i].channels;
        pass->run->kernels->copy_rows(pass->inputs[i] + example * shape.length * width, width,
                                      shape.length, width, to, shape.channels);
        to += width;
    }
}

static void backward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    struct shape shape = pass->layer->shape;
    const float *from = pass->output_gradient + example * shape_size(shape);
    for (size_t i = 0; i < pass->layer->input_count; i++) {
        size_t width = pass->layer->input_shapes[i].channels;
        if (pass->input_gradients[i]) {
            pass->run->kernels->copy_rows(from, shape.channels, shape.length, width,
                                          pass->input_gradients[i] + example * shape.length * width,
                                          width);
        }
        from += width;
    }
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

static void backward(struct pass *pass) {
    pass_each_example(pass, backward_example);
}

const struct layer_type layer_concat = {
    .name = "concat",
    .joins = true,
    .backward_reads = reads_nothing,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
