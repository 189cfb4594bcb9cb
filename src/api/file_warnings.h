#ifndef SINUS_API_FILE_WARNINGS_H
#define SINUS_API_FILE_WARNINGS_H

#include "io/reader.h"

/* Adds the reader's warnings to the result, and one if the analysis needs a unit that the recording
 * lacks. `predictor` is the model of a prediction, or NULL. */
sinus_status file_warnings_add(const struct recording *recording, const sinus_options *options,
                               const sinus_model *predictor, sinus_result *result,
                               sinus_error *error);

#endif
