/* In training, zeroes a random share of the values and scales up the rest. Dropping whole examples
 * at the end of a skip gives the stochastic depth of Huang et al. (2016). */
#include <string.h>

#include "nn/layer.h"

struct dropout {
    double rate;
    bool whole;
};

static void configure(struct layer *layer, struct fields *fields) {
    struct dropout *dropout = layer->settings;
    dropout->rate = fields_number(fields, "rate", 0, 0.99, REQUIRED_NUMBER);
    dropout->whole = fields_switch(fields, "whole", false);
    layer->shape = layer->input_shapes[0];
}

/* Both directions draw the same mask from the pass's random state, so none is stored. */
static void apply_mask(const struct pass *pass, const float *from, float *to) {
    const struct dropout *dropout = pass->layer->settings;
    size_t size = shape_size(pass->layer->shape);
    size_t count = pass->run->batch * size;
    if (!pass->run->training) {
        memcpy(to, from, count * sizeof *to);
        return;
    }
    const float scales[] = {0, (float)(1 / (1 - dropout->rate))};
    uint16_t dropped_below = (uint16_t)(dropout->rate * 0x10000);
    struct random random = pass->random;
    if (dropout->whole) {
        for (size_t at = 0; at < count; at += size) {
            float scale = scales[(uint16_t)random_bits(&random) >= dropped_below];
            pass->run->kernels->spread_row(from + at, 1, size, scale, to + at);
        }
        return;
    }
    uint64_t bits = 0;
    for (size_t i = 0; i < count; i++) {
        bits = i % 4 ? bits >> 16 : random_bits(&random);
        to[i] = from[i] * scales[(uint16_t)bits >= dropped_below];
    }
}

static void forward(struct pass *pass) {
    apply_mask(pass, pass->inputs[0], pass->output);
}

static void backward(struct pass *pass) {
    apply_mask(pass, pass->output_gradient, pass->input_gradients[0]);
}

const struct layer_type layer_dropout = {
    .name = "dropout",
    .settings_size = sizeof(struct dropout),
    .backward_reads = reads_nothing,
    .configure = configure,
    .forward = forward,
    .backward = backward,
};
