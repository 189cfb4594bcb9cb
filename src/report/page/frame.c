/* In a template, {{NAME}} stands for the file of that name, without its ending. {{plain}},
 * {{notice}}, {{version}} and {{data}} stand for what the program gives. */
#include "report/page/frame.h"

#include <stdbool.h>

#include "base/embedded.h"
#include "report/report.h"

struct filling {
    FILE *file;
    const char *plain;
    bool is_writing; /* changes at {{data}} */
};

static void print_escaped(const char *text, FILE *file) {
    for (; *text; text++) {
        if (*text == '<' || *text == '&') {
            fputs(*text == '<' ? "&lt;" : "&amp;", file);
        } else {
            putc(*text, file);
        }
    }
}

static void fill(struct filling *filling, const char *name);

static void fill_slot(struct filling *filling, const char *name) {
    const char *text = strcmp(name, "plain") == 0     ? filling->plain
                       : strcmp(name, "notice") == 0  ? REPORT_NOTICE
                       : strcmp(name, "version") == 0 ? SINUS_VERSION_TEXT
                                                      : NULL;
    if (strcmp(name, "data") == 0) {
        filling->is_writing = !filling->is_writing;
    } else if (!text) {
        fill(filling, name);
    } else if (filling->is_writing) {
        print_escaped(text, filling->file);
    }
}

static void fill(struct filling *filling, const char *name) {
    const struct embedded_file *source = embedded_find(embedded_web, name);
    const char *next = (const char *)source->bytes, *end = next + source->size;
    while (next < end) {
        if (end - next > 2 && next[0] == '{' && next[1] == '{') {
            char slot[32];
            int length = (int)((const char *)memchr(next, '}', end - next) - (next + 2));
            snprintf(slot, sizeof slot, "%.*s", length, next + 2);
            fill_slot(filling, slot);
            next += length + 4;
        } else if (filling->is_writing) {
            putc(*next++, filling->file);
        } else {
            next++;
        }
    }
}

void frame_begin(const char *name, const char *plain, FILE *file) {
    fill(&(struct filling){file, plain, true}, name);
}

void frame_end(const char *name, FILE *file) {
    fill(&(struct filling){file, "", false}, name);
}

void frame_print_json(const char *json, FILE *file) {
    for (; *json; json++) {
        if (*json == '<') {
            fputs("\\u003c", file);
        } else {
            putc(*json, file);
        }
    }
}
