/* One piece of the trace as JSON: [zero, step, "digits"].
 *
 * A sample is zero + step * level. The digits pack each level's difference from the one before, as
 * 1, 2, 3, 4 ... for 0, -1, 1, -2 ..., or 0 for a missing sample. */
#ifndef SINUS_REPORT_PAGE_TRACE_PIECE_H
#define SINUS_REPORT_PAGE_TRACE_PIECE_H

#include <stdio.h>

#include "report/page/trace_plan.h"

/* Takes coarser steps if it must, to stay within `room` digits. Returns how many it took. */
size_t trace_piece_print(const float values[piece_samples], bool in_millivolts, size_t room,
                         FILE *file);

#endif
