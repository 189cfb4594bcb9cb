#include "ecg/features/describer.h"

#include <stdlib.h>

sinus_status describer_init(struct describer *describer, const struct features *features,
                            const struct detector_setup *setup, struct example_sink sink,
                            struct beat_notes *notes, sinus_error *error) {
    struct extraction *extraction = &describer->extraction;
    *extraction = (struct extraction){features,
                                      setup->kernels,
                                      sink,
                                      notes,
                                      calloc(1, size_max(features->type->state_size, 1)),
                                      floats_create(network_inputs_size(&features->inputs))};
    return extraction->state && extraction->example &&
                   cutter_init(&describer->cutter, &features->window, setup)
               ? SINUS_OK
               : FAIL_MEMORY(error);
}

static const struct feature_type *type_of(const struct describer *describer) {
    return describer->extraction.features->type;
}

void describer_free(struct describer *describer) {
    if (describer->extraction.state && type_of(describer)->release) {
        type_of(describer)->release(describer->extraction.state);
    }
    cutter_free(&describer->cutter);
    free(describer->extraction.state);
    free(describer->extraction.example);
    free(describer->awaited.items);
}

sinus_status describer_await(struct describer *describer, double time_s, double interval_s,
                             sinus_error *error) {
    struct awaited_beat beat = {time_s, interval_s};
    return LIST_APPEND(&describer->awaited, beat) ? SINUS_OK : FAIL_MEMORY(error);
}

sinus_status describer_cut(struct describer *describer, sinus_error *error) {
    size_t cut = 0;
    for (; cut < describer->awaited.count; cut++) {
        struct awaited_beat beat = describer->awaited.items[cut];
        const float *window = cutter_cut(&describer->cutter, beat.time_s);
        if (!window) {
            break;
        }
        TRY(type_of(describer)->add_beat(&describer->extraction, window, beat.interval_s, error));
    }
    LIST_DROP(&describer->awaited, cut);
    return SINUS_OK;
}

sinus_status describer_hurry(struct describer *describer, size_t spared, sinus_error *error) {
    spared -= size_min(spared, describer->awaited.count);
    return type_of(describer)->hurry
               ? type_of(describer)->hurry(&describer->extraction, spared, error)
               : SINUS_OK;
}

sinus_status describer_finish(struct describer *describer, sinus_error *error) {
    return type_of(describer)->finish ? type_of(describer)->finish(&describer->extraction, error)
                                      : SINUS_OK;
}
