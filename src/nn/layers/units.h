/* The output units of a convolution or dense layer, in bands that each have an activation.
 *
 * A FAN layer is such a layer with three bands, [cos | sin | GELU]: equation 6 of Jeong and Kim
 * (2025). Its three weight matrices lie side by side and take one product. */
#ifndef SINUS_NN_LAYERS_UNITS_H
#define SINUS_NN_LAYERS_UNITS_H

#include "nn/layer.h"

struct units {
    size_t count;
    struct {
        enum activation activation;
        size_t width;
    } bands[3];
};

/* From the keys `count_key` and "activation". */
struct units units_read_plain(struct fields *fields, const char *count_key);
/* From the keys "cos", "sin" and "gelu". */
struct units units_read_fan(struct fields *fields);

/* In place. `slopes` is laid out like the values, or is NULL if no backward pass follows. */
void units_activate(const struct units *units, const struct pass *pass, float *values,
                    float *slopes, size_t rows);

/* Turns rows of the output gradient into the gradient before the activation, and writes their sum,
 * which is their share of the bias gradient. */
void units_backward(const struct pass *pass, float *gradient, const float *slopes, size_t rows,
                    float *bias_share);

#endif
