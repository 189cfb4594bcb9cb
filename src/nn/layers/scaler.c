/* Scales each of an example's values by itself, y = x weight + bias, to mean 0 and variance 1 or
 * into the range 0 to 1. It is fitted to the training examples, not learnt. */
#include <float.h>
#include <stdlib.h>

#include "nn/layer.h"

enum method { method_standard, method_min_max };

/* A value that varies by less than this share of its size is taken for a constant. */
static const double least_spread = 1e-6;

struct column {
    double mean, squares; /* Welford's sum of squared deviations */
    float least, most;
};

static void configure(struct layer *layer, struct fields *fields) {
    static const char *const methods[] = {"standard", "min_max", NULL};
    *(enum method *)layer->settings = fields_choice(fields, "method", methods, method_standard);
    layer->shape = layer->input_shapes[0];
    size_t size = shape_size(layer->shape);
    layer_declare(layer, (struct layer_tensor){"weight", {size}, .statistic = true});
    layer_declare(layer, (struct layer_tensor){"bias", {size}, .statistic = true});
}

// NOLINTNEXTLINE(readability-non-const-parameter): other layers change their rows
static bool fit(const struct layer *layer, float *rows, size_t count, float *parameters) {
    size_t size = shape_size(layer->shape);
    struct column *columns = calloc(size, sizeof *columns);
    if (!columns) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        double share = 1 / (double)(i + 1);
        for (size_t j = 0; j < size; j++) {
            struct column *column = &columns[j];
            float value = rows[i * size + j];
            double deviation = value - column->mean;
            column->mean += share * deviation;
            column->squares += deviation * (value - column->mean);
            column->least = i == 0 || value < column->least ? value : column->least;
            column->most = i == 0 || value > column->most ? value : column->most;
        }
    }
    bool standard = *(const enum method *)layer->settings == method_standard;
    for (size_t j = 0; j < size; j++) {
        const struct column *column = &columns[j];
        double origin = standard ? column->mean : column->least;
        double spread = standard ? sqrt(column->squares / (double)count) : column->most - origin;
        spread = spread > fmax(least_spread * fabs(origin), FLT_MIN) ? spread : 1;
        parameters[j] = (float)(1 / spread);
        parameters[size + j] = (float)(-origin / spread);
    }
    free(columns);
    return true;
}

static void forward_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct pass *pass = context;
    size_t size = shape_size(pass->layer->shape);
    const float *input = pass->inputs[0] + example * size;
    float *restrict output = pass->output + example * size;
    for (size_t j = 0; j < size; j++) {
        output[j] = input[j] * pass->weights[j] + pass->biases[j];
    }
}

static void forward(struct pass *pass) {
    pass_each_example(pass, forward_example);
}

const struct layer_type layer_scaler = {.name = "scaler",
                                        .settings_size = sizeof(enum method),
                                        .configure = configure,
                                        .forward = forward,
                                        .fit = fit};
