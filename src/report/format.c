#include "report/format.h"

#include <math.h>
#include <string.h>

#include "base/fields.h"
#include "base/text.h"

enum { longest_text = 8192 };

struct short_text format_fixed(double value, int decimals) {
    long long scale = 1;
    for (int i = 0; i < decimals; i++) {
        scale *= 10;
    }
    long long units = llround(fabs(value) * (double)scale);
    bool negative = value < 0 && units > 0;
    /* By hand and from the right, since snprintf would be a twentieth of the time of `sinus beats`.
     */
    struct short_text result;
    char *end = result.text + sizeof result.text;
    char *start = end;
    *--start = '\0';
    for (int place = 0; place <= decimals || units > 0; place++, units /= 10) {
        if (place == decimals) {
            *--start = '.';
        }
        *--start = (char)('0' + units % 10);
    }
    if (negative) {
        *--start = '-';
    }
    memmove(result.text, start, (size_t)(end - start));
    return result;
}

struct short_text format_clock(double seconds) {
    int whole = (int)fmin(seconds, 1e9);
    struct short_text result;
    if (whole < 3600) {
        snprintf(result.text, sizeof result.text, "%d:%02d", whole / 60, whole % 60);
    } else {
        snprintf(result.text, sizeof result.text, "%d:%02d:%02d", whole / 3600, whole / 60 % 60,
                 whole % 60);
    }
    return result;
}

void print_text(FILE *file, const char *text) {
    char printable[longest_text];
    text_printable(printable, sizeof printable, text);
    fputs(printable, file);
}

void print_json_text(FILE *file, const char *text) {
    json_t *value = text ? json_text(text) : NULL;
    json_dumpf(value ? value : json_null(), file, JSON_ENCODE_ANY | JSON_ENSURE_ASCII);
    json_decref(value);
}

void print_csv_text(FILE *file, const char *text) {
    char printable[longest_text];
    text_printable(printable, sizeof printable, text);
    bool quoted = strpbrk(printable, "\",;") != NULL;
    bool formula = *printable && strchr("=+-@", *printable);
    fprintf(file, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (const char *c = printable; *c; c++) {
        if (*c == '"') {
            putc('"', file);
        }
        putc(*c, file);
    }
    fputs(quoted ? "\"" : "", file);
}
