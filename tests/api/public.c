/* The library as another program uses it. */
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

enum { fs = 250, seconds = 40, length = fs * seconds };

/* A beat at each half second past the second, with a gap from 20 to 23 s. */
static float sample_at(size_t n) {
    double time_s = (double)n / fs;
    double from_peak_s = fmod(time_s, 1) - 0.5;
    double wave =
        exp(-pow(from_peak_s / 0.013, 2)) + 0.2 * exp(-pow((from_peak_s - 0.25) / 0.06, 2));
    return time_s >= 20 && time_s < 23 ? NAN : (float)(wave + 0.01 * sin(40 * time_s));
}

static sinus_result *analyze(sinus_options options, size_t block) {
    sinus_error error;
    sinus_analyzer *analyzer;
    sinus_result *result;
    float *samples = malloc(length * sizeof *samples);
    require(samples);
    for (size_t n = 0; n < length; n++) {
        samples[n] = sample_at(n);
    }
    options.fs = fs;
    require_ok(sinus_analyzer_create(&options, &analyzer, &error), &error);
    for (size_t n = 0; n < length; n += block) {
        size_t count = length - n < block ? length - n : block;
        require_ok(sinus_analyzer_push(analyzer, samples + n, count, &error), &error);
    }
    require_ok(sinus_analyzer_finish(analyzer, &result, &error), &error);
    require(sinus_analyzer_push(analyzer, samples, 1, NULL) == SINUS_ERROR_ARGUMENT);
    sinus_analyzer_destroy(analyzer);
    free(samples);
    return result;
}

static char *json_of(sinus_options options, size_t block) {
    sinus_error error;
    sinus_result *result = analyze(options, block);
    char *json;
    require_ok(sinus_result_json(result, &json, &error), &error);
    sinus_result_destroy(result);
    return json;
}

TEST(beats_and_gaps_are_found) {
    sinus_result *result = analyze((sinus_options)SINUS_OPTIONS_INIT, length);
    assert_int_equal(sinus_result_beat_count(result), seconds - 3);
    for (size_t i = 0; i < seconds - 3; i++) {
        assert_near(sinus_result_beat(result, i)->time_s, (double)i + (i < 20 ? 0.5 : 3.5), 0.002);
        assert_int_equal(sinus_result_beat(result, i)->label, 'N');
    }
    assert_null(sinus_result_beat(result, seconds - 3));
    const sinus_episode *gap = sinus_result_episode(result, 0);
    assert_string_equal(gap->kind, "unreadable");
    assert_near(gap->start_s, 20, 0.01);
    assert_near(gap->end_s, 23, 0.01);
    assert_null(sinus_result_episode(result, 1));
    assert_null(sinus_result_warning(result, 0));
    sinus_result_destroy(result);
}

TEST(neither_blocks_nor_threads_change_the_result) {
    sinus_options options = SINUS_OPTIONS_INIT;
    for (int detector = 0; detector <= SINUS_DETECTOR_WAVELET; detector++) {
        options.detector = (sinus_detector)detector;
        char *whole = json_of(options, length);
        for (size_t block = 1; block < length; block = 13 * block + 1) {
            options.threads = 1 + block % 3;
            char *json = json_of(options, block);
            assert_string_equal(json, whole);
            free(json);
        }
        free(whole);
    }
}

static void *analyze_on_thread(void *options) {
    return json_of(*(const sinus_options *)options, 100);
}

TEST(threads_share_a_model) {
    sinus_error error;
    sinus_model *model;
    require_ok(sinus_model_load("beats", &model, &error), &error);
    sinus_options options = SINUS_OPTIONS_INIT;
    options.models = (const sinus_model *[]){model};
    options.model_count = 1;
    pthread_t thread;
    require(pthread_create(&thread, NULL, analyze_on_thread, &options) == 0);
    char *here = json_of(options, 100);
    void *there;
    require(pthread_join(thread, &there) == 0);
    assert_string_equal(here, there);
    free(here);
    free(there);
    sinus_model_destroy(model);
}

static void assert_refused(const sinus_options *options, const char *cause) {
    sinus_error error;
    sinus_analyzer *analyzer;
    assert_int_not_equal(sinus_analyzer_create(options, &analyzer, &error), SINUS_OK);
    assert_null(analyzer);
    assert_contains(error.message, cause);
}

TEST(wrong_options_are_named) {
    assert_refused(NULL, "set fs");
    assert_refused(&(sinus_options){.fs = fs}, "SINUS_OPTIONS_INIT");
    sinus_options options = SINUS_OPTIONS_INIT;
    options.fs = 10;
    assert_refused(&options, "10 Hz");
    options.fs = fs;
    options.beat_times_s = (const double[]){1, 3, 2};
    options.beat_count = 3;
    assert_refused(&options, "number 3");
}

TEST(options_of_a_later_version_work_until_a_new_one_is_set) {
    struct {
        sinus_options known;
        double added;
    } later = {SINUS_OPTIONS_INIT, 0};
    later.known.size = sizeof later;
    later.known.fs = fs;
    sinus_analyzer *analyzer;
    assert_int_equal(sinus_analyzer_create(&later.known, &analyzer, NULL), SINUS_OK);
    sinus_analyzer_destroy(analyzer);
    later.added = 1;
    assert_refused(&later.known, "later version");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(beats_and_gaps_are_found),
        cmocka_unit_test(neither_blocks_nor_threads_change_the_result),
        cmocka_unit_test(threads_share_a_model),
        cmocka_unit_test(wrong_options_are_named),
        cmocka_unit_test(options_of_a_later_version_work_until_a_new_one_is_set),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
