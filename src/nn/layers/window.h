/* A square window that slides over an image, padded as in Keras. */
#ifndef SINUS_NN_LAYERS_WINDOW_H
#define SINUS_NN_LAYERS_WINDOW_H

#include "nn/layer.h"

struct window_axis {
    size_t in, out;
    size_t pad; /* positions before the input */
};

struct window {
    size_t size, stride;
    struct window_axis y, x;
    size_t channels;
};

/* A convolution's, from the keys "kernel", "stride" (1) and "padding" ("same"). */
struct window window_read_kernel(struct fields *fields, struct shape input);
/* A pool's, from the keys "size", "stride" (the size) and "padding" ("valid"). */
struct window window_read_pool(struct fields *fields, struct shape input);

static inline struct window window_over_vector(size_t channels) {
    return (struct window){1, 1, {1, 1}, {1, 1}, channels};
}

static inline struct shape window_output(const struct window *window, size_t channels) {
    return (struct shape){window->y.out * window->x.out, channels, window->x.out};
}

/* The taps of a window that lie inside the input, along one axis. */
struct window_span {
    size_t tap, count;
    size_t input; /* the position under `tap` */
};

static inline struct window_span window_span(const struct window *window, struct window_axis axis,
                                             size_t output) {
    size_t start = output * window->stride; /* in the padded input */
    size_t first = size_max(start, axis.pad);
    size_t end = size_min(start + window->size, axis.pad + axis.in);
    return (struct window_span){first - start, end - first, first - axis.pad};
}

/* Where a position starts within one example of the input. */
static inline size_t window_input_at(const struct window *window, size_t y, size_t x) {
    return (y * window->x.in + x) * window->channels;
}

static inline size_t window_input_size(const struct window *window) {
    return window_input_at(window, window->y.in, 0);
}

#endif
