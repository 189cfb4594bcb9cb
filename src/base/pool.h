/* A thread pool for parallel loops.
 *
 * Callers cut work into tasks by its shape alone, and each task writes its own output. That is
 * why no result depends on the number of threads. */
#ifndef SINUS_BASE_POOL_H
#define SINUS_BASE_POOL_H

#include <stddef.h>

#include "sinus.h"

enum { pool_thread_limit = 1024 };

struct pool;

/* `thread` is below pool_threads() and selects scratch memory. */
typedef void pool_task(void *context, size_t index, size_t thread);

/* What a setting of `threads` comes to: 0 means the cores available to this process. */
size_t pool_threads_meant(size_t threads);
/* `threads` is such a setting, and counts the caller. */
sinus_status pool_create(size_t threads, struct pool **created, sinus_error *error);
void pool_destroy(struct pool *pool);
size_t pool_threads(const struct pool *pool);

/* Starts `task` for each index below `count`, in order, and waits. One loop at a time; tasks start
 * none. */
void pool_run(struct pool *pool, size_t count, pool_task *task, void *context);
/* The same in any order. Each thread prefers the same part of every loop, so that it finds in its
 * own cache what the loop before wrote. */
void pool_spread(struct pool *pool, size_t count, pool_task *task, void *context);

typedef sinus_status pool_job(void *context, size_t index, sinus_error *error);

/* pool_run() for tasks that can fail. All run, and the failure of the lowest index is told. */
sinus_status pool_try(struct pool *pool, size_t count, pool_job *job, void *context,
                      sinus_error *error);

#endif
