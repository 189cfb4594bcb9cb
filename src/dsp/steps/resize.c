/* Bilinear resizing of an image. Where it shrinks, the triangle of weights widens so that every
 * pixel counts, as in Pillow: a QRS complex is narrower than the gaps that plain sampling leaves.
 */
#include <string.h>

#include "dsp/step.h"

enum { longest_side = 4096 };

static void configure(struct step *step, struct fields *fields) {
    step->output.length = fields_count(fields, "height", 1, longest_side, REQUIRED_COUNT);
    step->output.width = fields_count(fields, "width", 1, longest_side, REQUIRED_COUNT);
    if (!step->input.width) {
        FIELDS_FAIL(fields, "\"resize\" needs an image, such as a spectrogram");
    } else if (step->input.width > step_most_values / step->output.length) {
        FIELDS_FAIL(fields, "the image is too wide for this \"height\"");
    }
}

static void *prepare(const struct step *step, struct arena *arena) {
    return arena_take(arena, step->output.length * step->input.width, sizeof(float));
}

/* Writes `to_count` rows, turned into columns, so that a second call resizes the other side. */
static void resize_rows(const float *from, size_t from_count, size_t width, size_t to_count,
                        float *to) {
    double ratio = (double)from_count / (double)to_count;
    double reach = fmax(ratio, 1);
    memset(to, 0, to_count * width * sizeof *to);
    for (size_t row = 0; row < to_count; row++) {
        double centre = ((double)row + 0.5) * ratio - 0.5;
        size_t first = (size_t)fmax(ceil(centre - reach), 0);
        size_t end = size_min((size_t)(centre + reach) + 1, from_count);
        double total = 0;
        for (size_t i = first; i < end; i++) {
            total += reach - fabs((double)i - centre);
        }
        for (size_t i = first; i < end; i++) {
            float weight = (float)((reach - fabs((double)i - centre)) / total);
            for (size_t column = 0; column < width; column++) {
                to[column * to_count + row] += weight * from[i * width + column];
            }
        }
    }
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    resize_rows(input, step->input.length, step->input.width, step->output.length, work);
    resize_rows(work, step->input.width, step->output.length, step->output.width, output);
}

const struct step_type step_resize = {"resize", true, configure, prepare, run};
