/* The event loop. Tasks are coroutines that take turns on one thread, which sleeps when they all
 * do. A task may be woken for no reason, so each waits in a loop. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_TASKS_H
#define TRAWL_CLI_SCANNER_FOLLOW_TASKS_H

#include <stdbool.h>
#include <stddef.h>

struct task;

/* It is freed when its function returns. */
struct task *task_start(void (*run)(void *argument), void *argument);

void task_wake(struct task *task);

/* Waits for tasks that can run, and gives them a turn. */
void tasks_run_round(void);

/* ---- For the task that is running. ---- */

struct task *task_current(void);

/* How soon a task that nobody wakes looks for itself: in hundredths of a second, or in seconds.
 * Both grow with the number of such tasks, which bounds their share of a core. */
enum polling { POLL_OFTEN, POLL_SELDOM };

void task_sleep(enum polling polling);
void task_wait_until_readable(int descriptor);

/* Before a wait: gives the system the unused stack, and a buffer that has yet to be filled. */
void task_release_memory(char *buffer, size_t length);

/* Lets the others run, if this one has had its turn. The buffer is as above. */
void task_give_way(char *buffer, size_t length);

#endif
