/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): sched_getaffinity */
#define _GNU_SOURCE
#include "base/pool.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <unistd.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

#include "base/error.h"
#include "base/memory.h"

/* The loops of a training step follow each other sooner than a sleeping core wakes, so an idle
 * thread first polls for about a millisecond. It offers its core to others between polls. */
enum { polls_before_sleep = 1000 };

struct worker {
    struct pool *pool;
    pthread_t thread;
};

struct pool {
    pool_task *task;
    void *context;
    size_t count;
    atomic_llong unclaimed; /* the next task is count - unclaimed; not positive between loops */
    atomic_size_t unfinished;
    atomic_bool closing;
    pthread_mutex_t mutex;
    pthread_cond_t work_arrived, work_finished;
    size_t worker_count;
    struct worker workers[];
};

static size_t available_cores(void) {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return (size_t)CPU_COUNT(&allowed);
    }
#endif
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    return online > 0 ? (size_t)online : 1;
}

static bool has_work(struct pool *pool) {
    return pool->unclaimed > 0 || pool->closing;
}

static bool is_finished(struct pool *pool) {
    return pool->unfinished == 0;
}

static void wait_until(struct pool *pool, bool (*condition)(struct pool *),
                       pthread_cond_t *signal) {
    for (int poll = 0; poll < polls_before_sleep; poll++) {
        if (condition(pool)) {
            return;
        }
        sched_yield();
    }
    pthread_mutex_lock(&pool->mutex);
    while (!condition(pool)) {
        pthread_cond_wait(signal, &pool->mutex);
    }
    pthread_mutex_unlock(&pool->mutex);
}

static void wake(struct pool *pool, pthread_cond_t *signal) {
    pthread_mutex_lock(&pool->mutex);
    pthread_cond_broadcast(signal);
    pthread_mutex_unlock(&pool->mutex);
}

/* On x86, arithmetic on subnormal numbers is a hundred times slower, and fading gradients reach
 * them. Tasks treat them as zero; the caller's own setting is put back. */
static void run_task(pool_task *task, void *context, size_t index, size_t thread) {
#ifdef __SSE__
    const unsigned flush_subnormals = 0x8040;
    unsigned control = _mm_getcsr();
    _mm_setcsr(control | flush_subnormals);
    task(context, index, thread);
    _mm_setcsr(control);
#else
    task(context, index, thread);
#endif
}

/* A claimed task keeps its loop alive, so the loop's fields are read only after a claim. */
static void run_tasks(struct pool *pool, size_t thread) {
    long long left;
    while ((left = atomic_fetch_sub(&pool->unclaimed, 1)) > 0) {
        run_task(pool->task, pool->context, pool->count - (size_t)left, thread);
        if (atomic_fetch_sub(&pool->unfinished, 1) == 1 && thread != 0) {
            wake(pool, &pool->work_finished);
        }
    }
}

static void *work(void *argument) {
    struct worker *worker = argument;
    struct pool *pool = worker->pool;
    while (!pool->closing) {
        wait_until(pool, has_work, &pool->work_arrived);
        run_tasks(pool, (size_t)(worker - pool->workers) + 1);
    }
    return NULL;
}

size_t pool_threads_meant(size_t threads) {
    return size_min(threads ? threads : available_cores(), pool_thread_limit);
}

sinus_status pool_create(size_t threads, struct pool **created, sinus_error *error) {
    size_t workers = pool_threads_meant(threads) - 1;
    struct pool *pool = calloc(1, sizeof *pool + workers * sizeof *pool->workers);
    if (!pool) {
        return FAIL_MEMORY(error);
    }
    pthread_mutex_init(&pool->mutex, NULL);
    pthread_cond_init(&pool->work_arrived, NULL);
    pthread_cond_init(&pool->work_finished, NULL);
    /* If the system refuses a thread, fewer give the same results. */
    for (; pool->worker_count < workers; pool->worker_count++) {
        struct worker *worker = &pool->workers[pool->worker_count];
        worker->pool = pool;
        if (pthread_create(&worker->thread, NULL, work, worker) != 0) {
            break;
        }
    }
    *created = pool;
    return SINUS_OK;
}

void pool_destroy(struct pool *pool) {
    if (!pool) {
        return;
    }
    pool->closing = true;
    wake(pool, &pool->work_arrived);
    for (size_t i = 0; i < pool->worker_count; i++) {
        pthread_join(pool->workers[i].thread, NULL);
    }
    pthread_cond_destroy(&pool->work_finished);
    pthread_cond_destroy(&pool->work_arrived);
    pthread_mutex_destroy(&pool->mutex);
    free(pool);
}

size_t pool_threads(const struct pool *pool) {
    return pool->worker_count + 1;
}

void pool_run(struct pool *pool, size_t count, pool_task *task, void *context) {
    if (pool->worker_count == 0 || count <= 1) {
        for (size_t index = 0; index < count; index++) {
            run_task(task, context, index, 0);
        }
        return;
    }
    pool->task = task;
    pool->context = context;
    pool->count = count;
    pool->unfinished = count;
    pool->unclaimed = (long long)count;
    wake(pool, &pool->work_arrived);
    run_tasks(pool, 0);
    wait_until(pool, is_finished, &pool->work_finished);
}

struct attempt {
    struct pool *pool;
    pool_job *job;
    void *context;
    size_t failed_index;
    sinus_status status;
    sinus_error *error;
};

static void attempt_job(void *context, size_t index, size_t thread) {
    (void)thread;
    struct attempt *attempt = context;
    sinus_error error;
    sinus_status status = attempt->job(attempt->context, index, &error);
    if (status == SINUS_OK) {
        return;
    }
    pthread_mutex_lock(&attempt->pool->mutex);
    if (index < attempt->failed_index) {
        attempt->failed_index = index;
        attempt->status = status;
        error_format(attempt->error, "%s", error.message);
    }
    pthread_mutex_unlock(&attempt->pool->mutex);
}

sinus_status pool_try(struct pool *pool, size_t count, pool_job *job, void *context,
                      sinus_error *error) {
    struct attempt attempt = {pool, job, context, count, SINUS_OK, error};
    pool_run(pool, count, attempt_job, &attempt);
    return attempt.status;
}
