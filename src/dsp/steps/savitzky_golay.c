/* Replaces each value by that of the polynomial which best fits the values around it. Near the
 * ends the polynomial is that of the first or last whole window, as in SciPy. */
#include "dsp/statistics.h"
#include "dsp/step.h"

enum { widest = 501, highest_order = 10 };

static void configure(struct step *step, struct fields *fields) {
    step->size =
        fields_count(fields, "size", 1, size_min(widest, step->input.length), REQUIRED_COUNT);
    step->order =
        fields_count(fields, "order", 0, size_min(highest_order, step->size - 1), REQUIRED_COUNT);
    if (step->size % 2 == 0) {
        FIELDS_FAIL(fields, "\"size\" must be odd");
    }
}

/* Row i weighs a window's values to give the fit at its position i. The matrix is the sum of the
 * projections onto Gram's polynomials, which come from their three-term recurrence. */
static void *prepare(const struct step *step, struct arena *arena) {
    size_t size = step->size;
    float *weights = arena_take(arena, size * size, sizeof *weights);
    if (!weights) {
        return NULL;
    }
    double n = (double)size;
    double before[widest] = {0};
    double polynomial[widest];
    for (size_t i = 0; i < size; i++) {
        polynomial[i] = 1 / sqrt(n);
    }
    double last_norm = 0;
    for (size_t degree = 0; degree <= step->order; degree++) {
        for (size_t i = 0; i < size * size; i++) {
            weights[i] += (float)(polynomial[i / size] * polynomial[i % size]);
        }
        double k = (double)degree + 1;
        double norm = k / 2 * sqrt((n * n - k * k) / (4 * k * k - 1));
        for (size_t i = 0; i < size && degree < step->order; i++) {
            double next = ((double)i - (n - 1) / 2) * polynomial[i] - last_norm * before[i];
            before[i] = polynomial[i];
            polynomial[i] = next / norm;
        }
        last_norm = norm;
    }
    return weights;
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    const float *weights = work;
    size_t size = step->size;
    for (size_t i = 0; i < step->input.length; i++) {
        size_t first = size_min(i - size_min(i, size / 2), step->input.length - size);
        output[i] = dot_product(weights + (i - first) * size, input + first, size);
    }
}

const struct step_type step_savitzky_golay = {"savitzky_golay", false, configure, prepare, run};
