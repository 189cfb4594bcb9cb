/* Spectra of tapered frames: the periodogram of one, Welch's mean of several, and the spectrogram,
 * which keeps them side by side. */
#include <string.h>

#include "dsp/fourier.h"
#include "dsp/statistics.h"
#include "dsp/step.h"
#include "dsp/taper.h"

/* Frames times the FFT's length. It bounds the time that a model file can ask for. */
enum { most_work = 1 << 26 };

struct work {
    struct fourier *fourier;
    float *taper, *frame;
};

static void read_spectrum(struct step *step, struct fields *fields, enum taper usual) {
    static const char *const tapers[] = {"hann", "hamming", "kaiser", "none", NULL};
    step->method = fields_choice(fields, "window", tapers, usual);
    if (step->method == taper_kaiser) {
        step->amount = fields_number(fields, "beta", 0, 50, REQUIRED_NUMBER);
    }
    step->fft_size = fields_count(fields, "fft_size", step->size, step_longest_series, step->size);
    step->output.length = step->fft_size / 2 + 1;
    if (step->size < 2 || step->size > step->input.length) {
        FIELDS_FAIL(fields, "%zu values are too few for it", step->input.length);
    } else if ((step->input.length - step->size) / step->hop > most_work / step->fft_size) {
        FIELDS_FAIL(fields, "it has too many frames; raise \"hop\"");
    }
}

static size_t whole_frames(const struct step *step) {
    return (step->input.length - step->size) / step->hop + 1;
}

static void configure_periodogram(struct step *step, struct fields *fields) {
    step->hop = step->size = step->input.length;
    read_spectrum(step, fields, taper_none);
}

/* The defaults are MATLAB's: eight frames that overlap by half. */
static void configure_welch(struct step *step, struct fields *fields) {
    size_t length = step->input.length;
    step->size = fields_count(fields, "size", 2, length, size_max(2 * length / 9, 2));
    step->hop = fields_count(fields, "hop", 1, length, divide_up(step->size, 2));
    read_spectrum(step, fields, taper_hamming);
}

/* With "pad", as in SciPy's stft(), the first frame is centred on the first sample and zeros fill
 * the last. */
static void configure_spectrogram(struct step *step, struct fields *fields) {
    size_t length = step->input.length;
    step->size = fields_count(fields, "size", 2, length, REQUIRED_COUNT);
    step->hop = fields_count(fields, "hop", 1, length, REQUIRED_COUNT);
    step->start = fields_switch(fields, "pad", false) ? step->size / 2 : 0;
    read_spectrum(step, fields, taper_hann);
    step->output.width = step->start
                             ? divide_up(length + 2 * step->start - step->size, step->hop) + 1
                             : whole_frames(step);
}

static void *prepare(const struct step *step, struct arena *arena) {
    struct work *work = arena_take(arena, 1, sizeof *work);
    float *taper = arena_take(arena, 2 * step->size, sizeof *taper);
    if (work && taper) {
        *work =
            (struct work){fourier_create(step->fft_size, step->size, step->output.length, arena),
                          taper, taper + step->size};
        taper_fill(step->method, step->amount, step->size, taper);
    }
    return work;
}

static const struct bin *frame_spectrum(const struct step *step, struct work *work,
                                        const float *input, size_t frame) {
    for (size_t i = 0; i < step->size; i++) {
        size_t at = frame * step->hop + i;
        bool inside = at >= step->start && at - step->start < step->input.length;
        work->frame[i] = inside ? work->taper[i] * input[at - step->start] : 0;
    }
    return fourier_of_real(work->fourier, work->frame);
}

/* One-sided, in squared units for each hertz. */
static void run_density(const struct step *step, void *memory, const float *input, float *output) {
    struct work *work = memory;
    size_t frames = whole_frames(step);
    double divisor = step->fs * dot_product(work->taper, work->taper, step->size) * (double)frames;
    memset(output, 0, step->output.length * sizeof *output);
    for (size_t frame = 0; frame < frames; frame++) {
        const struct bin *bins = frame_spectrum(step, work, input, frame);
        for (size_t i = 0; i < step->output.length; i++) {
            output[i] += (float)(fourier_sides(i, step->fft_size) * bin_power(bins[i]) / divisor);
        }
    }
}

static void run_spectrogram(const struct step *step, void *memory, const float *input,
                            float *output) {
    struct work *work = memory;
    struct grid image = step->output;
    double taper_sum = mean(work->taper, step->size) * (double)step->size;
    for (size_t frame = 0; frame < image.width; frame++) {
        const struct bin *bins = frame_spectrum(step, work, input, frame);
        for (size_t row = 0; row < image.length; row++) {
            output[row * image.width + frame] =
                (float)(sqrt(bin_power(bins[image.length - 1 - row])) / taper_sum);
        }
    }
}

const struct step_type step_periodogram = {"periodogram", false, configure_periodogram, prepare,
                                           run_density};
const struct step_type step_welch = {"welch", false, configure_welch, prepare, run_density};
const struct step_type step_spectrogram = {"spectrogram", false, configure_spectrogram, prepare,
                                           run_spectrogram};
