/* The last layer of a network without classes: y = x / |x|, so that a dot product is a cosine. */
#include "dsp/statistics.h"
#include "nn/layer.h"

/* Added to |x|^2, so that zeros give zeros. */
static const float epsilon = 1e-12F;

static void configure(struct layer *layer, struct fields *fields) {
    layer->shape = layer->input_shapes[0];
    layer_need_vector(layer, fields);
}

static float length_of(const float *x, size_t width) {
    return sqrtf(dot_product(x, x, width) + epsilon);
}

static void forward(struct pass *pass) {
    size_t width = pass->layer->shape.channels;
    for (size_t at = 0; at < pass->run->batch * width; at += width) {
        float length = length_of(pass->inputs[0] + at, width);
        for (size_t i = at; i < at + width; i++) {
            pass->output[i] = pass->inputs[0][i] / length;
        }
    }
}

/* dx = (dy - y (y . dy)) / |x| */
static void backward(struct pass *pass) {
    size_t width = pass->layer->shape.channels;
    for (size_t at = 0; at < pass->run->batch * width; at += width) {
        float length = length_of(pass->inputs[0] + at, width);
        float along = dot_product(pass->output + at, pass->output_gradient + at, width);
        for (size_t i = at; i < at + width; i++) {
            pass->input_gradients[0][i] =
                (pass->output_gradient[i] - pass->output[i] * along) / length;
        }
    }
}

const struct layer_type layer_embedding = {
    .name = "embedding",
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
