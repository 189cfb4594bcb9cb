/* A recording's trace as the data of its page, written in one pass and in fixed memory. */
#ifndef SINUS_REPORT_PAGE_TRACE_JSON_H
#define SINUS_REPORT_PAGE_TRACE_JSON_H

#include "report/page.h"
#include "report/page/examples.h"

/* Uses the `samples` of `signal`, or else its `reader` from where that stands. */
sinus_status trace_json_print(const sinus_result *result, const struct examples *examples,
                              const struct page_signal *signal, FILE *file, sinus_error *error);

#endif
