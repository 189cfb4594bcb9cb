/* A progress bar on standard error, if that is a terminal. Any thread may call these. */
#ifndef SINUS_CLI_PROGRESS_H
#define SINUS_CLI_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

struct progress {
    const char *unit; /* such as "files" */
    size_t total, done;
    size_t skipped; /* those of `done` that took no time */
    double bytes;
    double start_s, drawn_s;
    bool is_shown;
};

struct progress progress_start(const char *unit, size_t total, size_t skipped);
void progress_advance(struct progress *progress, size_t done, size_t bytes);
/* Prints "sinus: ", `kind` and the message on a line above the bar. */
void progress_tell(struct progress *progress, const char *kind, const char *message);
/* Removes the bar. */
void progress_end(const struct progress *progress);

#endif
