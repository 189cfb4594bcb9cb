/* What all pages share: the frame around their data, and text that cannot become markup. */
#ifndef SINUS_REPORT_PAGE_FRAME_H
#define SINUS_REPORT_PAGE_FRAME_H

#include <stdio.h>

/* Between these two the caller writes the page's data, as one JSON value. `name` is that of a
 * template in web/, and `plain` is shown where scripts do not run. */
void frame_begin(const char *name, const char *plain, FILE *file);
void frame_end(const char *name, FILE *file);

/* Copies JSON text so that none of its strings can end the element that holds it. */
void frame_print_json(const char *json, FILE *file);

#endif
