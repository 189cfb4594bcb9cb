/* The one place where sinus_options get their defaults and are checked. */
#ifndef SINUS_API_OPTIONS_H
#define SINUS_API_OPTIONS_H

#include "base/error.h"

/* `given` may be NULL, or come from a program compiled against another version. */
sinus_status options_resolve(const sinus_options *given, sinus_options *options,
                             sinus_error *error);

static inline sinus_status options_check_stop(const sinus_options *options, sinus_error *error) {
    return options->should_stop && options->should_stop(options->stop_context) ? FAIL_STOPPED(error)
                                                                               : SINUS_OK;
}

#endif
