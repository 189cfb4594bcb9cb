/* The size of a page, and what it keeps of a long trace. */
#include <stdlib.h>

#include "base/random.h"
#include "report/page/trace_piece.h"
#include "support/check.h"

static const double day_s = 24 * 3600;

static struct trace_plan plan_for(double fs, double duration_s, const sinus_result *findings) {
    sinus_result result = *findings;
    result.fs = fs;
    result.samples = llround(fs * duration_s);
    struct examples examples = examples_choose(&result);
    struct trace_plan plan;
    sinus_error error;
    require_ok(trace_plan_init(&plan, &result, &examples, &error), &error);
    return plan;
}

static bool keeps(const struct trace_plan *plan, double time_s) {
    return plan->is_kept[(size_t)(time_s * plan->fs / piece_samples)];
}

TEST(up_to_two_days_are_kept_whole_at_the_best_rate_that_fits) {
    const double cases[][3] = {{513.625, 30, 513.625}, {1024, 180, 600},
                               {128, day_s, 128},      {360, day_s, 200},
                               {360, 2 * day_s, 125},  {100, 2 * day_s, 100}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        struct trace_plan plan = plan_for(cases[i][0], cases[i][1], &(sinus_result){0});
        assert_near(plan.fs, cases[i][2], 0);
        assert_int_equal(plan.kept_pieces, plan.pieces);
        free(plan.is_kept);
    }
}

TEST(of_ten_days_the_gravest_episodes_and_some_of_each_hour_are_kept) {
    sinus_result result = {0};
    struct spans *pauses = &result.rhythms.of[episode_pause];
    struct spans *fast = &result.rhythms.of[episode_tachycardia];
    for (int minute = 0; minute < 10 * 24 * 60; minute++) {
        require(spans_add(fast, 60.0 * minute, 60.0 * minute + (minute == 14000 ? 40 : 20), NULL) ==
                SINUS_OK);
        require(minute % 100 ||
                spans_add(pauses, 60.0 * minute + 7, 60.0 * minute + 9, NULL) == SINUS_OK);
    }
    struct trace_plan plan = plan_for(360, 10 * day_s, &result);
    assert_in_range(plan.kept_pieces, 7000, 9600);
    for (size_t i = 0; i < pauses->count; i++) {
        assert_true(keeps(&plan, pauses->items[i].start_s - 5));
        assert_true(keeps(&plan, pauses->items[i].end_s + 5));
    }
    assert_true(keeps(&plan, 60.0 * 14000 + 20));
    for (size_t piece = 0, dropped = 0; piece < plan.pieces; piece++) {
        dropped = plan.is_kept[piece] ? 0 : dropped + 1;
        assert_true((double)dropped * piece_samples / plan.fs < 20 * 60);
    }
    free(plan.is_kept);
    episodes_free(&result.rhythms);
}

TEST(a_piece_keeps_to_its_room_whatever_it_holds) {
    const float sizes[] = {0, 1e-30F, 1, 20, 3e38F};
    struct random random = random_stream(1, 0);
    FILE *file = tmpfile();
    require(file);
    for (size_t i = 0; i < 2 * sizeof sizes / sizeof *sizes; i++) {
        float values[piece_samples];
        for (size_t j = 0; j < piece_samples; j++) {
            values[j] = j % 97 ? sizes[i / 2] * (float)random_uniform(&random, -1, 1) : NAN;
        }
        long before = ftell(file);
        assert_in_range(trace_piece_print(values, i % 2, 2000, file), 200, 2000);
        assert_in_range(ftell(file) - before, 200, 2040);
    }
    fclose(file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(up_to_two_days_are_kept_whole_at_the_best_rate_that_fits),
        cmocka_unit_test(of_ten_days_the_gravest_episodes_and_some_of_each_hour_are_kept),
        cmocka_unit_test(a_piece_keeps_to_its_room_whatever_it_holds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
