#include "api/analyze_samples.h"

#include "api/options.h"
#include "base/memory.h"

enum { block_size = 4096 };

static sinus_status feed(sinus_analyzer *analyzer, const float *samples, size_t count,
                         const sinus_options *options, sinus_result **result, sinus_error *error) {
    for (size_t at = 0; at < count; at += block_size) {
        TRY(options_check_stop(options, error));
        TRY(sinus_analyzer_push(analyzer, samples + at, size_min(block_size, count - at), error));
    }
    return sinus_analyzer_finish(analyzer, result, error);
}

sinus_status analyze_samples(const float *samples, size_t count, const sinus_options *options,
                             const struct prediction *prediction, sinus_result **result,
                             sinus_error *error) {
    *result = NULL;
    sinus_analyzer *analyzer;
    TRY(analyzer_create(options, prediction, &analyzer, error));
    sinus_status status = feed(analyzer, samples, count, options, result, error);
    sinus_analyzer_destroy(analyzer);
    return status;
}
