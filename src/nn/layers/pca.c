/* The first principal components of all of an example's values, y = x W + b. They are fitted to the
 * training examples, not learnt. */
#include <stdlib.h>

#include "dsp/pca.h"
#include "dsp/statistics.h"
#include "nn/layer.h"

static void configure(struct layer *layer, struct fields *fields) {
    size_t size = shape_size(layer->input_shapes[0]);
    size_t components =
        fields_count(fields, "components", 1, size_min(size, pca_most_components), REQUIRED_COUNT);
    layer->shape = (struct shape){.length = 1, .channels = components};
    layer_declare(layer, (struct layer_tensor){"weight", {size, components}, .statistic = true});
    layer_declare(layer, (struct layer_tensor){"bias", {components}, .statistic = true});
}

static bool fit(const struct layer *layer, float *rows, size_t count, float *parameters) {
    size_t size = shape_size(layer->input_shapes[0]);
    size_t components = layer->shape.channels;
    float *centre = floats_create((components + 1) * size);
    if (!centre) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        add_scaled(centre, rows + i * size, size, 1 / (float)count);
    }
    for (size_t i = 0; i < count; i++) {
        add_scaled(rows + i * size, centre, size, -1);
    }
    float *axes = centre + size;
    bool done = pca_axes(rows, count, size, components, axes);
    for (size_t c = 0; c < components; c++) {
        for (size_t j = 0; j < size; j++) {
            parameters[j * components + c] = axes[c * size + j];
        }
        parameters[size * components + c] = -dot_product(centre, axes + c * size, size);
    }
    free(centre);
    return done;
}

static void forward(struct pass *pass) {
    size_t size = shape_size(pass->layer->input_shapes[0]);
    size_t components = pass->layer->shape.channels;
    pass->run->kernels->product(&(struct product){.rows = pass->run->batch,
                                                  .columns = components,
                                                  .depth = size,
                                                  .a = pass->inputs[0],
                                                  .a_row_step = size,
                                                  .a_depth_step = 1,
                                                  .b = pass->weights,
                                                  .b_stride = components,
                                                  .c = pass->output,
                                                  .c_stride = components,
                                                  .bias = pass->biases});
}

const struct layer_type layer_pca = {
    .name = "pca", .configure = configure, .forward = forward, .fit = fit};
