/* Fully connected layers, y = activation(x W + b), applied at each position. */
#include "nn/layers/units.h"

/* A multiple of every instruction set's tile height. */
enum { task_rows = 24 };

struct dense_state {
    float *slopes;
    float *bias_shares; /* one row for each task */
    float *transposed;  /* W', for the input gradient */
};

static void set_units(struct layer *layer, struct units units) {
    *(struct units *)layer->settings = units;
    size_t inputs = layer->input_shapes[0].channels;
    layer->shape = layer->input_shapes[0];
    layer->shape.channels = units.count;
    layer_declare(layer, (struct layer_tensor){"weight", {inputs, units.count}, start_glorot});
    layer_declare_bias(layer, units.count);
}

static void configure_dense(struct layer *layer, struct fields *fields) {
    set_units(layer, units_read_plain(fields, "units"));
}

static void configure_fan(struct layer *layer, struct fields *fields) {
    set_units(layer, units_read_fan(fields));
}

/* The network has put the number of classes in the shape. The output is logits: loss.c applies
 * the softmax itself, where it can be fused with the cross-entropy. */
static void configure_softmax(struct layer *layer, struct fields *fields) {
    size_t classes = layer->shape.channels;
    set_units(layer, (struct units){classes, {{activation_linear, classes}}});
    if (classes == 0) {
        FIELDS_FAIL(fields, "a softmax needs \"labels\"");
    }
    layer_need_vector(layer, fields);
}

static void prepare(struct pass *pass, struct workspace *workspace) {
    struct dense_state *state = pass->state;
    size_t rows = pass->run->capacity * pass->layer->shape.length;
    size_t width = pass->layer->shape.channels;
    if (pass->run->trainable) {
        state->slopes = workspace_take(workspace, rows * width);
        state->bias_shares = workspace_take(workspace, divide_up(rows, task_rows) * width);
        state->transposed = workspace_take(workspace, pass->layer->tensors[0].count);
    }
}

static size_t total_rows(const struct pass *pass) {
    return pass->run->batch * pass->layer->shape.length;
}

/* to = from · matrix + bias, for the rows of one task. */
static void multiply_rows(const struct pass *pass, size_t task, const float *from, size_t depth,
                          const float *matrix, const float *bias, float *to, size_t columns) {
    size_t first = task * task_rows;
    pass->run->kernels->product(&(struct product){
        .rows = size_min(task_rows, total_rows(pass) - first),
        .columns = columns,
        .depth = depth,
        .a = from + first * depth,
        .a_row_step = depth,
        .a_depth_step = 1,
        .b = matrix,
        .b_stride = columns,
        .c = to + first * columns,
        .c_stride = columns,
        .bias = bias,
    });
}

static void forward_rows(void *context, size_t task, size_t thread) {
    (void)thread;
    struct pass *pass = context;
    const struct dense_state *state = pass->state;
    const size_t *size = pass->layer->tensors[0].dimensions;
    size_t first = task * task_rows;
    multiply_rows(pass, task, pass->inputs[0], size[0], pass->weights, pass->biases, pass->output,
                  size[1]);
    units_activate(pass->layer->settings, pass, pass->output + first * size[1],
                   state->slopes ? state->slopes + first * size[1] : NULL,
                   size_min(task_rows, total_rows(pass) - first));
}

static void forward(struct pass *pass) {
    pool_run(pass->run->pool, divide_up(total_rows(pass), task_rows), forward_rows, pass);
}

/* dx = dy W' */
static void backward_rows(void *context, size_t task, size_t thread) {
    (void)thread;
    struct pass *pass = context;
    const struct dense_state *state = pass->state;
    const size_t *size = pass->layer->tensors[0].dimensions;
    size_t first = task * task_rows;
    units_backward(pass, pass->output_gradient + first * size[1], state->slopes + first * size[1],
                   size_min(task_rows, total_rows(pass) - first),
                   state->bias_shares + task * size[1]);
    if (pass->input_gradients[0]) {
        multiply_rows(pass, task, pass->output_gradient, size[1], state->transposed, NULL,
                      pass->input_gradients[0], size[0]);
    }
}

/* dW = x' dy */
static void backward_weights(void *context, size_t task, size_t thread) {
    (void)thread;
    struct pass *pass = context;
    const size_t *size = pass->layer->tensors[0].dimensions;
    size_t first = task * task_rows;
    pass->run->kernels->product(&(struct product){
        .rows = size_min(task_rows, size[0] - first),
        .columns = size[1],
        .depth = total_rows(pass),
        .a = pass->inputs[0] + first,
        .a_row_step = 1,
        .a_depth_step = size[0],
        .b = pass->output_gradient,
        .b_stride = size[1],
        .c = pass->weight_gradients + first * size[1],
        .c_stride = size[1],
    });
}

static void backward(struct pass *pass) {
    const struct dense_state *state = pass->state;
    const struct kernels *kernels = pass->run->kernels;
    const size_t *size = pass->layer->tensors[0].dimensions;
    size_t tasks = divide_up(total_rows(pass), task_rows);
    if (pass->input_gradients[0]) {
        kernels->transpose(pass->weights, size[1], size[0], size[1], 1, state->transposed, size[0]);
    }
    pool_run(pass->run->pool, tasks, backward_rows, pass);
    kernels->sum_rows(state->bias_shares, tasks, size[1], 1, pass->bias_gradients);
    pool_run(pass->run->pool, divide_up(size[0], task_rows), backward_weights, pass);
}

#define DENSE_TYPE(type_name, configure_function)                                                  \
    {                                                                                              \
        .name = (type_name), .settings_size = sizeof(struct units),                                \
        .state_size = sizeof(struct dense_state), .configure = (configure_function),               \
        .prepare = prepare, .forward = forward, .backward = backward                               \
    }

const struct layer_type layer_dense = DENSE_TYPE("dense", configure_dense);
const struct layer_type layer_fc_fan = DENSE_TYPE("fc_fan", configure_fan);
const struct layer_type layer_softmax = DENSE_TYPE("softmax", configure_softmax);
