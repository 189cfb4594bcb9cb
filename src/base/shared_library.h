/* Libraries that are loaded only when needed. Linking one that has dozens of dependencies would
 * slow every start of the process. */
#ifndef SINUS_BASE_SHARED_LIBRARY_H
#define SINUS_BASE_SHARED_LIBRARY_H

#include <stddef.h>

#include "sinus.h"

/* For a struct whose members have the names and types of the library's functions. */
#define LIBRARY_MEMBER(name) __typeof__(name) *name // NOLINT(bugprone-macro-parentheses)
#define LIBRARY_FUNCTION(functions, name)                                                          \
    { #name, &(functions)->name }

struct library_function {
    const char *name;
    void *pointer_address;
};

/* Sets each function pointer. The library stays loaded until the process ends. */
sinus_status shared_library_load(const char *soname, const struct library_function *functions,
                                 size_t count, sinus_error *error);

#endif
