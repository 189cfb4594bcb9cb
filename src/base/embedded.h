/* Recipes, models and the sources of the HTML pages, which the build compiles into the library. */
#ifndef SINUS_BASE_EMBEDDED_H
#define SINUS_BASE_EMBEDDED_H

#include <stddef.h>
#include <string.h>

struct embedded_file {
    const char *name; /* without its ending; NULL ends a table */
    const unsigned char *bytes;
    size_t size;
};

extern const struct embedded_file embedded_recipes[], embedded_blocks[], embedded_models[],
    embedded_web[];

static inline const struct embedded_file *embedded_find(const struct embedded_file *table,
                                                        const char *name) {
    while (table->name && strcmp(table->name, name) != 0) {
        table++;
    }
    return table->name ? table : NULL;
}

#endif
