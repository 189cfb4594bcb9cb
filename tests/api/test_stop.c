/* A caller ends the analysis of a whole recording midway. */
#include <stdio.h>

#include "api/analyze_samples.h"
#include "support/check.h"
#include "support/scratch.h"

enum { length = 20000 };

static int stop_at_second_question(void *context) {
    return ++*(int *)context == 2;
}

TEST(stops_files_and_samples) {
    int questions = 0;
    sinus_options options = SINUS_OPTIONS_INIT;
    options.fs = 360;
    options.should_stop = stop_at_second_question;
    options.stop_context = &questions;
    sinus_result *result;
    static const float samples[length];
    assert_int_equal(analyze_samples(samples, length, &options, NULL, &result, NULL),
                     SINUS_ERROR_STOPPED);
    assert_int_equal(questions, 2);

    FILE *file = fopen("samples.csv", "w");
    require(file);
    for (int i = 0; i < length; i++) {
        fprintf(file, "%.2f\n", i % 7 * 0.25 - 1);
    }
    require(fclose(file) == 0);
    questions = 0;
    assert_int_equal(sinus_analyze_file("samples.csv", &options, &result, NULL),
                     SINUS_ERROR_STOPPED);
    assert_int_equal(questions, 2);
    assert_null(result);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(stops_files_and_samples)};
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
