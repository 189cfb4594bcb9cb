/* Many allocations that are released together. */
#ifndef SINUS_BASE_ARENA_H
#define SINUS_BASE_ARENA_H

#include <stdbool.h>
#include <stddef.h>

/* Starts zeroed. */
struct arena {
    void **items;
    size_t count, capacity;
    bool failed; /* memory ran out, so a caller can take several blocks and look once */
};

/* Zeroed. NULL when memory runs out. */
void *arena_take(struct arena *arena, size_t count, size_t item_size);
void arena_free(struct arena *arena);

#endif
