#include "learn/watcher.h"

#include <stdarg.h>
#include <stdio.h>

#include "base/text.h"

void watcher_note(const struct watcher *watcher, const char *format, ...) {
    if (!watcher->note) {
        return;
    }
    char raw[1024];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    char line[sizeof raw];
    text_printable(line, sizeof line, raw);
    watcher->note(watcher->context, line);
}
