/* The analysis of a whole recording that is in memory. */
#ifndef SINUS_API_ANALYZE_SAMPLES_H
#define SINUS_API_ANALYZE_SAMPLES_H

#include "api/analyzer.h"

/* Like analyze_file(). `options` must not be NULL. */
sinus_status analyze_samples(const float *samples, size_t count, const sinus_options *options,
                             const struct prediction *prediction, sinus_result **result,
                             sinus_error *error);

#endif
