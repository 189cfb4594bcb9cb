#include "console.h"

#include <stdio.h>

#include "base/text.h"

int console_exit_status(sinus_status status, const sinus_error *error) {
    if (status == SINUS_OK) {
        return exit_done;
    }
    fprintf(stderr, "sinus: %s\n", error->message);
    return status == SINUS_ERROR_ARGUMENT ? exit_bad_usage : exit_bad_input;
}

void console_warn(const char *path, const struct messages *warnings) {
    char name[1024];
    text_printable(name, sizeof name, path);
    for (size_t i = 0; i < warnings->count; i++) {
        fprintf(stderr, "sinus: warning: %s: %s\n", name, warnings->items[i]);
    }
}

sinus_status console_print_json(json_t *value, sinus_error *error) {
    if (!value) {
        return FAIL_MEMORY(error);
    }
    json_dumpf(value, stdout, JSON_REAL_PRECISION(json_digits));
    putchar('\n');
    json_decref(value);
    return SINUS_OK;
}
