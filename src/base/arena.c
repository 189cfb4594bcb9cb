#include "base/arena.h"

#include <stdlib.h>

#include "base/memory.h"

void *arena_take(struct arena *arena, size_t count, size_t item_size) {
    void *block = calloc(size_max(count, 1), size_max(item_size, 1));
    if (!block || !LIST_APPEND(arena, block)) {
        free(block);
        arena->failed = true;
        return NULL;
    }
    return block;
}

void arena_free(struct arena *arena) {
    for (size_t i = 0; i < arena->count; i++) {
        free(arena->items[i]);
    }
    free((void *)arena->items);
    *arena = (struct arena){0};
}
