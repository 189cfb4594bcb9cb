/* Runs a model of stretches of signal over a file. */
#ifndef SINUS_API_JUDGE_SEGMENTS_H
#define SINUS_API_JUDGE_SEGMENTS_H

#include "ecg/stretches.h"

/* The model's features must be features_stretch_window. `*result` holds only the path and the
 * reader's warnings. Free it and `stretches` after a failure too. */
sinus_status judge_segments(const char *path, const sinus_options *options,
                            const sinus_model *model, struct stretches *stretches,
                            sinus_result **result, sinus_error *error);

#endif
