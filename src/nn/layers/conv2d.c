/* Two-dimensional convolution as Keras defines it; affine.c does the work. */
#include "nn/layers/affine.h"

static void configure(struct layer *layer, struct fields *fields) {
    struct affine *affine = layer->settings;
    affine->outputs = fields_count(fields, "filters", 1, layer_most_channels, REQUIRED_COUNT);
    affine->window = window_read_kernel(fields, layer->input_shapes[0]);
    affine->activation = layer_read_activation(fields, activation_linear);
    layer->shape = window_output(&affine->window, affine->outputs);
    size_t size = affine->window.size;
    layer_declare(layer,
                  (struct layer_tensor){
                      "weight", {size, size, affine->window.channels, affine->outputs}, start_he});
    if (fields_switch(fields, "bias", true)) {
        layer_declare_bias(layer, affine->outputs);
    }
}

static void prepare(struct pass *pass, struct workspace *workspace) {
    struct affine_pass *bound = pass->state;
    *bound = affine_prepare(pass->layer->settings, pass, 0, workspace);
    bound->input = pass->inputs[0];
    bound->output = pass->output;
    bound->input_gradient = pass->input_gradients[0];
    bound->output_gradient = pass->output_gradient;
}

static void forward(struct pass *pass) {
    affine_forward(pass->state);
}

static void backward(struct pass *pass) {
    affine_backward(pass->state);
}

const struct layer_type layer_conv2d = {
    .name = "conv2d",
    .takes = takes_images,
    .settings_size = sizeof(struct affine),
    .state_size = sizeof(struct affine_pass),
    .backward_reads = reads_inputs,
    .configure = configure,
    .prepare = prepare,
    .forward = forward,
    .backward = backward,
};
