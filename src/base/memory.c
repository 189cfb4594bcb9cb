/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): madvise */
#define _DEFAULT_SOURCE
#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { huge_page_bytes = 2 << 20, least_capacity = 16 };

float *floats_create(size_t count) {
    if (count > SIZE_MAX / 2 / sizeof(float)) {
        return NULL;
    }
    size_t bytes = size_max(count, 1) * sizeof(float);
    size_t alignment = bytes < huge_page_bytes ? cache_line_bytes : huge_page_bytes;
    float *floats = aligned_alloc(alignment, round_up(bytes, alignment));
#ifdef MADV_HUGEPAGE
    /* A Fourier transform touches one page for each bin, more small pages than the TLB holds. */
    if (floats && alignment == huge_page_bytes) {
        madvise(floats, bytes, MADV_HUGEPAGE);
    }
#endif
    return floats ? memset(floats, 0, bytes) : NULL;
}

bool array_reserve(void *items_address, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity) {
        return true;
    }
    size_t grown = size_max(size_max(needed, least_capacity), *capacity + *capacity / 2);
    if (grown > SIZE_MAX / 2 / item_size) {
        return false;
    }
    void *items;
    memcpy(&items, items_address, sizeof items);
    items = realloc(items, grown * item_size);
    if (!items) {
        return false;
    }
    memcpy(items_address, &items, sizeof items);
    *capacity = grown;
    return true;
}

void array_drop(void *items, size_t *length, size_t count, size_t item_size) {
    count = size_min(count, *length);
    if (count > 0) {
        *length -= count;
        memmove(items, (char *)items + count * item_size, *length * item_size);
    }
}
