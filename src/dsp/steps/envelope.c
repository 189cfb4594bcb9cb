/* The magnitude of the analytic signal, whose imaginary part is the Hilbert transform. */
#include "dsp/fourier.h"
#include "dsp/step.h"

struct work {
    struct fourier *fourier;
    struct bin *one_sided;
};

static void *prepare(const struct step *step, struct arena *arena) {
    struct work *work = arena_take(arena, 1, sizeof *work);
    if (work) {
        size_t count = step->input.length;
        work->fourier = fourier_create(count, count, count, arena);
        work->one_sided = arena_take(arena, count, sizeof *work->one_sided);
    }
    return work;
}

/* The forward transform of the conjugate has the magnitudes of the inverse transform. */
static void run(const struct step *step, void *memory, const float *input, float *output) {
    struct work *work = memory;
    size_t count = step->input.length;
    const struct bin *bins = fourier_of_real(work->fourier, input);
    for (size_t i = 0; i <= count / 2; i++) {
        float weight = (float)fourier_sides(i, count) / (float)count;
        work->one_sided[i] = (struct bin){weight * bins[i].real, -weight * bins[i].imaginary};
    }
    bins = fourier_of_complex(work->fourier, work->one_sided);
    for (size_t i = 0; i < count; i++) {
        output[i] = (float)sqrt(bin_power(bins[i]));
    }
}

const struct step_type step_envelope = {"envelope", false, NULL, prepare, run};
