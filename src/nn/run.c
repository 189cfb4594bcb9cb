#include "nn/run.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct run {
    const struct network *network;
    const float *parameters;
    struct run_context context;
    float *memory;
    float *gradients;
    struct pass passes[];
};

/* The backward pass reaches a layer's last user first. That user writes the layer's gradient; every
 * other writes beside it, to be added. */
static bool is_last_use(const struct network *network, size_t user, size_t input) {
    size_t source = network->items[user].inputs[input];
    for (size_t i = user; i < network->count; i++) {
        for (size_t j = i == user ? input + 1 : 0; j < network->items[i].input_count; j++) {
            if (network->items[i].inputs[j] == source) {
                return false;
            }
        }
    }
    return true;
}

static void lay_out_gradients(struct run *run, size_t index, struct workspace *workspace) {
    struct pass *pass = &run->passes[index];
    const struct layer *layer = pass->layer;
    size_t capacity = run->context.capacity;
    for (size_t j = 0; j < layer->input_count; j++) {
        const struct pass *source = &run->passes[layer->inputs[j]];
        float *gradient = source->output_gradient;
        if (source->goes_back && !is_last_use(run->network, index, j)) {
            gradient = workspace_take(workspace, capacity * shape_size(layer->input_shapes[j]));
        }
        pass->input_gradients[j] = gradient;
    }
    pass->output_gradient = workspace_take(workspace, capacity * shape_size(layer->shape));
    if (run->gradients) {
        pass->weight_gradients = run->gradients + layer->parameter_offset;
        pass->bias_gradients = pass->weight_gradients + layer->tensors[0].count;
    }
}

/* Returns the floats used. With `memory` NULL it only measures. */
static size_t lay_out(struct run *run, float *memory) {
    struct workspace workspace = {0};
    workspace.memory = memory;
    if (run->context.trainable) {
        run->gradients = workspace_take(&workspace, run->network->parameter_count);
    }
    for (size_t i = 0; i < run->network->count; i++) {
        struct pass *pass = &run->passes[i];
        const struct layer *layer = &run->network->items[i];
        pass->layer = layer;
        pass->output = workspace_take(&workspace, run->context.capacity * shape_size(layer->shape));
        for (size_t j = 0; j < layer->input_count; j++) {
            pass->inputs[j] = run->passes[layer->inputs[j]].output;
        }
        if (pass->goes_back || (run->context.trainable && i + 1 == run->network->count)) {
            lay_out_gradients(run, i, &workspace);
        }
        if (layer->type && layer->type->prepare) {
            layer->type->prepare(pass, &workspace);
        }
    }
    run->context.scratch = workspace_take(&workspace, workspace.scratch_size);
    return workspace.used;
}

static sinus_status set_up(struct run *run, const bool *frozen, sinus_error *error) {
    if (!run->context.kernels) {
        TRY(kernels_choose(&run->context.kernels, error));
    }
    for (size_t i = 0; i < run->network->count; i++) {
        const struct layer *layer = &run->network->items[i];
        struct pass *pass = &run->passes[i];
        pass->run = &run->context;
        pass->learns = run->context.trainable && layer->learnt_count && !(frozen && frozen[i]);
        pass->goes_back = pass->learns;
        for (size_t j = 0; j < layer->input_count; j++) {
            pass->goes_back = pass->goes_back || run->passes[layer->inputs[j]].goes_back;
        }
        pass->weights = run->parameters + layer->parameter_offset;
        pass->biases = pass->weights + layer->tensors[0].count;
        if (layer->type && layer->type->state_size &&
            !(pass->state = calloc(1, layer->type->state_size))) {
            return FAIL_MEMORY(error);
        }
    }
    size_t floats = lay_out(run, NULL);
    double needed_gb = 1e-9 * (double)floats * sizeof(float);
    double installed_gb = 1e-9 * (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    if (installed_gb > 0 && needed_gb > installed_gb) {
        return FAIL_INPUT(error, "a batch of %zu needs %.1f GB, but this machine has %.1f GB",
                          run->context.capacity, needed_gb, installed_gb);
    }
    run->memory = floats_create(floats);
    if (!run->memory) {
        return FAIL_MEMORY(error);
    }
    lay_out(run, run->memory);
    return SINUS_OK;
}

sinus_status run_create(const struct network *network, const float *parameters,
                        const struct run_options *options, struct run **created,
                        sinus_error *error) {
    struct run *run = calloc(1, sizeof *run + network->count * sizeof *run->passes);
    if (!run) {
        return FAIL_MEMORY(error);
    }
    run->network = network;
    run->parameters = parameters;
    run->context = (struct run_context){.kernels = options->kernels,
                                        .pool = options->pool,
                                        .conv_method = options->conv_method,
                                        .capacity = options->capacity,
                                        .trainable = options->trainable,
                                        .weights_changed = true};
    sinus_status status = set_up(run, options->frozen, error);
    if (status != SINUS_OK) {
        run_destroy(run);
        return status;
    }
    *created = run;
    return SINUS_OK;
}

void run_destroy(struct run *run) {
    if (!run) {
        return;
    }
    for (size_t i = 0; i < run->network->count; i++) {
        free(run->passes[i].state);
    }
    free(run->memory);
    free(run);
}

const struct network *run_network(const struct run *run) {
    return run->network;
}

const struct run_context *run_context(const struct run *run) {
    return &run->context;
}

bool run_learns(const struct run *run, size_t layer) {
    return run->passes[layer].learns;
}

void run_set_example(struct run *run, size_t index, const float *example) {
    for (size_t i = 0; i < run->network->input_count; i++) {
        size_t size = shape_size(run->passes[i].layer->shape);
        memcpy(run->passes[i].output + index * size, example, size * sizeof *example);
        example += size;
    }
}

static const float *forward(struct run *run, size_t batch, bool training) {
    run->context.batch = batch;
    run->context.training = training;
    for (size_t i = run->network->input_count; i < run->network->count; i++) {
        run->passes[i].layer->type->forward(&run->passes[i]);
    }
    run->context.weights_changed = false;
    return run->passes[run->network->count - 1].output;
}

const float *run_forward(struct run *run, size_t batch) {
    return forward(run, batch, false);
}

const float *run_forward_training(struct run *run, size_t batch, uint64_t seed) {
    for (size_t i = 0; i < run->network->count; i++) {
        run->passes[i].random = random_stream(seed, i);
    }
    return forward(run, batch, true);
}

float *run_logit_gradients(struct run *run) {
    return run->passes[run->network->count - 1].output_gradient;
}

struct merge {
    const struct pass *source;
    const float *share;
};

static void merge_example(void *context, size_t example, size_t thread) {
    (void)thread;
    const struct merge *merge = context;
    size_t size = shape_size(merge->source->layer->shape);
    float *total = merge->source->output_gradient + example * size;
    merge->source->run->kernels->add(total, total, merge->share + example * size, size);
}

const float *run_backward(struct run *run) {
    for (size_t i = run->network->count; i-- > run->network->input_count;) {
        struct pass *pass = &run->passes[i];
        if (!pass->goes_back) {
            continue;
        }
        pass->layer->type->backward(pass);
        if (!pass->learns) {
            memset(pass->weight_gradients, 0, pass->layer->learnt_count * sizeof(float));
        }
        for (size_t j = 0; j < pass->layer->input_count; j++) {
            struct merge merge = {&run->passes[pass->layer->inputs[j]], pass->input_gradients[j]};
            if (merge.share && merge.share != merge.source->output_gradient) {
                pool_run(run->context.pool, run->context.batch, merge_example, &merge);
            }
        }
    }
    run_parameters_changed(run);
    return run->gradients;
}

void run_update_statistics(const struct run *run, float *parameters, size_t step) {
    for (const struct pass *pass = run->passes; pass < run->passes + run->network->count; pass++) {
        const struct layer *layer = pass->layer;
        if (pass->learns && layer->type->update_statistics) {
            layer->type->update_statistics(
                pass, parameters + layer->parameter_offset + layer->learnt_count, step);
        }
    }
}

double run_penalise(struct run *run, double l1) {
    double sum = 0;
    for (size_t i = 0; l1 > 0 && i < run->network->count; i++) {
        const struct layer *layer = &run->network->items[i];
        for (size_t j = 0; run_learns(run, i) && j < layer->tensor_count; j++) {
            const struct layer_tensor *tensor = &layer->tensors[j];
            size_t first = layer->parameter_offset + tensor->offset;
            for (size_t k = first; tensor->rank > 1 && k < first + tensor->count; k++) {
                float weight = run->parameters[k];
                sum += fabsf(weight);
                run->gradients[k] += weight == 0 ? 0 : copysignf((float)l1, weight);
            }
        }
    }
    return l1 * sum;
}

void run_parameters_changed(struct run *run) {
    run->context.weights_changed = true;
}
