#include "base/shared_library.h"

#include <dlfcn.h>
#include <string.h>

#include "base/error.h"

sinus_status shared_library_load(const char *soname, const struct library_function *functions,
                                 size_t count, sinus_error *error) {
    void *library = dlopen(soname, RTLD_LAZY | RTLD_LOCAL);
    if (!library) {
        return FAIL_INPUT(error, "install %s, which could not be loaded (%s)", soname, dlerror());
    }
    for (size_t i = 0; i < count; i++) {
        void *function = dlsym(library, functions[i].name);
        if (!function) {
            return FAIL_INPUT(error, "install a later %s: this one lacks %s", soname,
                              functions[i].name);
        }
        memcpy(functions[i].pointer_address, &function, sizeof function);
    }
    return SINUS_OK;
}
