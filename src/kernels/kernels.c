#include "kernels/kernels.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/error.h"

extern const struct kernels kernels_avx512, kernels_avx2, kernels_neon, kernels_plain;

const struct kernels *kernels_available(size_t index) {
    const struct kernels *available[3];
    size_t count = 0;
#ifdef SINUS_X86_KERNELS
    if (__builtin_cpu_supports("avx512f")) {
        available[count++] = &kernels_avx512;
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        available[count++] = &kernels_avx2;
    }
#endif
#ifdef SINUS_NEON_KERNELS
    available[count++] = &kernels_neon; /* every 64-bit ARM processor has it */
#endif
    available[count++] = &kernels_plain;
    return index < count ? available[index] : NULL;
}

sinus_status kernels_choose(const struct kernels **chosen, sinus_error *error) {
    const char *name = getenv("SINUS_ISA");
    char offered[64] = "";
    for (size_t i = 0; (*chosen = kernels_available(i)); i++) {
        if (!name || !*name || strcmp(name, (*chosen)->name) == 0) {
            return SINUS_OK;
        }
        size_t used = strlen(offered);
        snprintf(offered + used, sizeof offered - used, " %s", (*chosen)->name);
    }
    return FAIL_ARGUMENT(error, "SINUS_ISA is '%s', but this processor runs only:%s", name,
                         offered);
}
