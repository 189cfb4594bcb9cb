#include "nn/layers/units.h"

struct units units_read_plain(struct fields *fields, const char *count_key) {
    size_t count = fields_count(fields, count_key, 1, layer_most_channels, REQUIRED_COUNT);
    enum activation activation = layer_read_activation(fields, activation_linear);
    return (struct units){count, {{activation, count}}};
}

struct units units_read_fan(struct fields *fields) {
    static const char *const keys[] = {"cos", "sin", "gelu"};
    struct units units = {0, {{activation_cos, 0}, {activation_sin, 0}, {activation_gelu, 0}}};
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        units.bands[i].width =
            fields_count(fields, keys[i], 1, layer_most_channels, REQUIRED_COUNT);
        units.count += units.bands[i].width;
    }
    return units;
}

void units_activate(const struct units *units, const struct pass *pass, float *values,
                    float *slopes, size_t rows) {
    size_t at = 0;
    for (size_t i = 0; i < COUNT_OF(units->bands) && units->bands[i].width; i++) {
        pass->run->kernels->activate(units->bands[i].activation, values + at,
                                     slopes ? slopes + at : NULL, rows, units->bands[i].width,
                                     units->count);
        at += units->bands[i].width;
    }
}

void units_backward(const struct pass *pass, float *gradient, const float *slopes, size_t rows,
                    float *bias_share) {
    size_t width = pass->layer->shape.channels;
    pass->run->kernels->multiply(gradient, slopes, rows * width);
    pass->run->kernels->sum_rows(gradient, rows, width, 1, bias_share);
}
