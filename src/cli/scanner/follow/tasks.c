#include "cli/scanner/follow/tasks.h"

#include "cli/common/memory.h"
#include "cli/scanner/follow/coroutine.h"
#include "cli/scanner/output/progress.h"

#include <poll.h>
#include <stdlib.h>
#include <sys/queue.h>

#define TURN_SECONDS 0.005

struct task {
    struct coroutine *coroutine;
    struct queue *queue; /* NULL while it runs */
    TAILQ_ENTRY(task) link;
    int descriptor;
};

struct queue {
    TAILQ_HEAD(, task) tasks;
    size_t length;
};

#define EMPTY(queue)                                                                               \
    { .tasks = TAILQ_HEAD_INITIALIZER((queue).tasks) }

/* A round runs all that were woken but one that is busy, so a new line waits behind no backlog. */
static struct queue woken = EMPTY(woken);
static struct queue busy = EMPTY(busy);
static struct queue reading = EMPTY(reading);

/* A look takes some microseconds, so even polling often comes to about 1% of a core. */
static struct sleepers {
    struct queue queue;
    double least_seconds, seconds_for_each;
    double since;
} sleepers[] = {
    [POLL_OFTEN] = {.queue = EMPTY(sleepers[POLL_OFTEN].queue),
                    .least_seconds = 0.02,
                    .seconds_for_each = 0.0005},
    [POLL_SELDOM] = {.queue = EMPTY(sleepers[POLL_SELDOM].queue),
                     .least_seconds = 2,
                     .seconds_for_each = 0.002},
};

static struct task *current;
static double turn_ends_at;

static void move(struct task *task, struct queue *queue) {
    if (task->queue != NULL) {
        TAILQ_REMOVE(&task->queue->tasks, task, link);
        task->queue->length--;
    }
    task->queue = queue;
    if (queue != NULL) {
        TAILQ_INSERT_TAIL(&queue->tasks, task, link);
        queue->length++;
    }
}

struct task *task_start(void (*run)(void *argument), void *argument) {
    struct task *task = allocate(1, sizeof *task);
    task->coroutine = coroutine_new(run, argument);
    move(task, &woken);
    return task;
}

void task_wake(struct task *task) {
    if (task->queue != NULL && task->queue != &woken && task->queue != &busy) {
        move(task, &woken);
    }
}

/* Wakes them if it is time. Returns the seconds until it is. */
static double wake_when_due(struct sleepers *group) {
    const double now = seconds_elapsed();
    const double left = group->since + group->least_seconds +
                        group->seconds_for_each * (double)group->queue.length - now;
    if (left <= 0) {
        group->since = now;
        while (group->queue.length > 0) {
            task_wake(TAILQ_FIRST(&group->queue.tasks));
        }
    }
    return left;
}

/* Returns the milliseconds for which no task needs to run, or -1. */
static int wake_sleepers(void) {
    int timeout = -1;
    for (size_t i = 0; i < sizeof sleepers / sizeof *sleepers; i++) {
        if (sleepers[i].queue.length > 0) {
            const int left = (int)(1000 * wake_when_due(&sleepers[i])) + 1;
            timeout = timeout < 0 || left < timeout ? left : timeout;
        }
    }
    return woken.length + busy.length > 0 ? 0 : timeout;
}

static void wake_readers(int timeout) {
    const size_t count = reading.length;
    struct pollfd *polled = allocate(count, sizeof *polled);
    struct task *task = TAILQ_FIRST(&reading.tasks);
    for (size_t i = 0; i < count; i++, task = TAILQ_NEXT(task, link)) {
        polled[i] = (struct pollfd){.fd = task->descriptor, .events = POLLIN};
    }
    poll(polled, count, timeout);
    for (size_t i = 0; i < count; i++) {
        move(TAILQ_FIRST(&reading.tasks), polled[i].revents != 0 ? &woken : &reading);
    }
    free(polled);
}

static void run_first(struct queue *queue) {
    current = TAILQ_FIRST(&queue->tasks);
    move(current, NULL);
    turn_ends_at = seconds_elapsed() + TURN_SECONDS;
    if (!coroutine_resume(current->coroutine)) {
        free(current);
    }
    current = NULL;
}

void tasks_run_round(void) {
    wake_readers(wake_sleepers());
    for (size_t left = woken.length; left > 0; left--) {
        run_first(&woken);
    }
    if (busy.length > 0) {
        run_first(&busy);
    }
}

struct task *task_current(void) {
    return current;
}

static void pause_in(struct queue *queue) {
    move(current, queue);
    coroutine_pause();
}

void task_sleep(enum polling polling) {
    pause_in(&sleepers[polling].queue);
}

void task_wait_until_readable(int descriptor) {
    current->descriptor = descriptor;
    pause_in(&reading);
}

void task_release_memory(char *buffer, size_t length) {
    release_pages(buffer, length);
    coroutine_trim_stack();
}

void task_give_way(char *buffer, size_t length) {
    if (seconds_elapsed() >= turn_ends_at) {
        release_pages(buffer, length);
        pause_in(&busy);
    }
}
