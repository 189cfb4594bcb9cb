#include <sched.h>
#include <stdatomic.h>

#include "base/pool.h"
#include "support/check.h"

enum { most_tasks = 40, loops = 4000 };

struct tally {
    size_t runs[most_tasks];
    size_t thread[most_tasks];
};

static void count_run(void *context, size_t index, size_t thread) {
    struct tally *tally = context;
    tally->runs[index]++;
    tally->thread[index] = thread;
}

TEST(every_task_runs_once_in_every_loop) {
    for (size_t threads = 1; threads <= 4; threads++) {
        sinus_error error;
        struct pool *pool;
        require_ok(pool_create(threads, &pool, &error), &error);
        for (size_t loop = 0; loop < loops; loop++) {
            struct tally tally = {0};
            size_t count = loop % most_tasks;
            (loop % 3 ? pool_spread : pool_run)(pool, count, count_run, &tally);
            for (size_t i = 0; i < most_tasks; i++) {
                assert_int_equal(tally.runs[i], i < count);
                assert_true(tally.thread[i] < threads);
            }
        }
        pool_destroy(pool);
    }
}

enum { order_threads = 3 };

struct order {
    atomic_size_t started, too_soon;
};

/* Each other thread may have claimed an earlier task that it has not yet counted. */
static void check_order(void *context, size_t index, size_t thread) {
    (void)thread;
    struct order *order = context;
    order->too_soon += index >= order->started++ + order_threads;
    sched_yield();
}

TEST(pool_run_starts_its_tasks_in_order) {
    sinus_error error;
    struct pool *pool;
    require_ok(pool_create(order_threads, &pool, &error), &error);
    struct order order = {0};
    pool_run(pool, loops, check_order, &order);
    assert_int_equal(order.started, loops);
    assert_int_equal(order.too_soon, 0);
    pool_destroy(pool);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_task_runs_once_in_every_loop),
                                       cmocka_unit_test(pool_run_starts_its_tasks_in_order)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
