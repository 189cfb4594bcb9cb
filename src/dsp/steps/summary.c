/* The step "statistics": a few numbers that sum a series up. */
#include "dsp/statistics.h"
#include "dsp/step.h"

enum statistic {
    statistic_mean,
    statistic_min,
    statistic_max,
    statistic_norm,
    statistic_variance,
    statistic_skewness,
    statistic_kurtosis,
    statistic_below_mean,
    statistic_entropy,
    statistic_peak_rate,
    statistic_peak_interval,
    statistic_peak_variability,
    statistic_count
};

enum { entropy_bins = 32 };

/* Smoothing leaves a QRS complex no taller than a T wave, but more sharply bent. With these values
 * the mean interval is within 5% of the annotated one in nine of ten smoothed strips of svdb. */
static const double bend_reach_s = 0.023, least_bend = 0.45, refractory_s = 0.2;

static void configure(struct step *step, struct fields *fields) {
    static const char *const names[statistic_count + 1] = {
        "mean",     "min",        "max",     "norm",      "variance",      "skewness",
        "kurtosis", "below_mean", "entropy", "peak_rate", "peak_interval", "peak_variability",
        NULL};
    _Static_assert(statistic_count <= sizeof step->chosen, "each can be chosen");
    json_t *list = fields_list(fields, "of", true);
    step->output.length = json_array_size(list);
    if (step->output.length > statistic_count) {
        FIELDS_FAIL(fields, "\"of\" lists at most %d statistics", statistic_count);
    }
    for (size_t i = 0; fields->status == SINUS_OK && i < step->output.length; i++) {
        json_t *entry = json_pack("{sO}", "of", json_array_get(list, i));
        struct fields one = fields_open(entry, fields->error);
        step->chosen[i] = (unsigned char)fields_choice(&one, "of", names, REQUIRED_COUNT);
        fields->status = one.status;
        json_decref(entry);
    }
}

static void *prepare(const struct step *step, struct arena *arena) {
    return arena_take(arena, step->input.length, sizeof(float));
}

static void measure_moments(const float *values, size_t count, double *all) {
    double centre = all[statistic_mean] = mean(values, count);
    double moments[5] = {0};
    for (size_t i = 0; i < count; i++) {
        double deviation = values[i] - centre;
        double share = deviation * deviation / (double)count;
        moments[2] += share;
        moments[3] += share * deviation;
        moments[4] += share * deviation * deviation;
        all[statistic_below_mean] += deviation < 0;
    }
    all[statistic_norm] = sqrt((double)count * (moments[2] + centre * centre));
    all[statistic_variance] = moments[2];
    if (moments[2] > 0) {
        all[statistic_skewness] = moments[3] / pow(moments[2], 1.5);
        all[statistic_kurtosis] = moments[4] / (moments[2] * moments[2]);
    }
}

/* The entropy, in bits, is that of a histogram from the lowest value to the highest. */
static void measure_range(const float *values, size_t count, double *all) {
    double bottom = all[statistic_min] = smallest(values, count);
    double top = all[statistic_max] = largest(values, count);
    double shares[entropy_bins] = {0};
    for (size_t i = 0; i < count; i++) {
        double place = entropy_bins * (values[i] - bottom) / (top - bottom);
        shares[place >= 0 && place < entropy_bins ? (size_t)place : entropy_bins - 1] +=
            1 / (double)count;
    }
    for (size_t i = 0; i < entropy_bins; i++) {
        all[statistic_entropy] -= shares[i] > 0 ? shares[i] * log2(shares[i]) : 0;
    }
}

/* A peak is bent more sharply, either way, than anything else within the refractory period. */
static void measure_peaks(const float *values, size_t count, double fs, float *bends, double *all) {
    size_t reach = (size_t)fmin(ceil(bend_reach_s * fs), (double)count);
    size_t apart = (size_t)fmin(refractory_s * fs, (double)count);
    for (size_t i = reach; i + reach < count; i++) {
        bends[i] = fabsf(2 * values[i] - values[i - reach] - values[i + reach]);
    }
    double least = least_bend * largest(bends, count);
    size_t first = 0;
    size_t last = 0;
    double peaks = 0;
    double squared_changes = 0;
    for (size_t i = 0; i < count; i++) {
        size_t from = i - size_min(i, apart);
        if (bends[i] > least && (peaks == 0 || i - last > apart) &&
            bends[i] >= largest(bends + from, size_min(i + apart + 1, count) - from)) {
            squared_changes += peaks > 0 ? pow(values[i] - values[last], 2) : 0;
            first = peaks > 0 ? first : i;
            last = i;
            peaks++;
        }
    }
    all[statistic_peak_interval] = (double)count / fs;
    if (peaks > 1) {
        double mean_change = (values[last] - values[first]) / (peaks - 1);
        all[statistic_peak_interval] = (double)(last - first) / fs / (peaks - 1);
        all[statistic_peak_rate] = 60 / all[statistic_peak_interval];
        all[statistic_peak_variability] =
            sqrt(fmax(squared_changes / (peaks - 1) - mean_change * mean_change, 0));
    }
}

static void run(const struct step *step, void *work, const float *input, float *output) {
    double all[statistic_count] = {0};
    measure_moments(input, step->input.length, all);
    measure_range(input, step->input.length, all);
    measure_peaks(input, step->input.length, step->fs, work, all);
    for (size_t i = 0; i < step->output.length; i++) {
        output[i] = (float)all[step->chosen[i]];
    }
}

const struct step_type step_statistics = {"statistics", false, configure, prepare, run};
