/* y = activation(windows(x) W + b) and its gradients, as matrix products in blocks that fit the
 * cache. The matrix of windows has a row for each output position of the batch, and a column for
 * each tap and input channel. It is never whole: a task copies out the block that it needs. */
#ifndef SINUS_NN_LAYERS_AFFINE_H
#define SINUS_NN_LAYERS_AFFINE_H

#include "nn/layers/window.h"

struct affine {
    struct window window;
    size_t outputs; /* channels */
    enum activation activation;
};

/* The biases and any gradient but the output's may be NULL. Backward destroys the output's. */
struct affine_pass {
    const struct affine *affine;
    const struct run_context *run;
    const float *weights, *biases, *input;
    float *output, *slopes;
    float *output_gradient, *input_gradient, *weight_gradients, *bias_gradients;
};

/* Binds the layer's tensor `first_tensor` and the one after it, if there is one, as the weights and
 * biases, and takes memory. The caller binds the input, the output and their gradients. */
struct affine_pass affine_prepare(const struct affine *affine, const struct pass *pass,
                                  size_t first_tensor, struct workspace *workspace);
void affine_forward(struct affine_pass *pass);
void affine_backward(struct affine_pass *pass);

#endif
