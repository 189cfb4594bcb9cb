/* The fast way through a table: runs of rows whose wanted cells are bare numbers.
 *
 * It stops before any other row, which the general reader then takes with all its checks. */
#ifndef SINUS_IO_TEXT_PLAIN_ROWS_H
#define SINUS_IO_TEXT_PLAIN_ROWS_H

#include "io/text/slice.h"

struct plain_column {
    size_t index;      /* SIZE_MAX if it is not wanted */
    char decimal_mark; /* a line feed if its numbers must be whole */
    double *values;    /* gets one for each row */
};

struct plain_rows {
    size_t width;
    char separator;
    struct plain_column sample, time;
};

/* Takes up to `most` rows off `text`, and returns how many. Its last byte is a line feed. */
size_t plain_rows_take(const struct plain_rows *rows, struct slice *text, size_t most);

#endif
