/* How much of a recording's trace its page can hold, and at what rate. */
#ifndef SINUS_REPORT_PAGE_TRACE_PLAN_H
#define SINUS_REPORT_PAGE_TRACE_PLAN_H

#include "report/page/examples.h"

/* The trace is cut into pieces, each of which the page unpacks only when it is looked at. */
enum { piece_samples = 2400 };

struct trace_plan {
    double fs; /* Hz */
    int64_t samples;
    size_t pieces, kept_pieces;
    bool *is_kept; /* for each piece; the owner frees it */
};

sinus_status trace_plan_init(struct trace_plan *plan, const sinus_result *result,
                             const struct examples *examples, sinus_error *error);

#endif
