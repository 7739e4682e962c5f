/* A function that runs on a stack of its own, so that it can pause in the middle of a call. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_COROUTINE_H
#define TRAWL_CLI_SCANNER_FOLLOW_COROUTINE_H

#include <stdbool.h>
#include <stddef.h>

struct coroutine;

/* It does not run yet. */
struct coroutine *coroutine_new(void (*run)(void *argument), void *argument);

/* From the thread's own stack. Returns true if it paused; or else it has ended, and is freed. */
bool coroutine_resume(struct coroutine *coroutine);

/* These two are for the one that is running. */
void coroutine_pause(void);
void coroutine_trim_stack(void);

/* Gives the system the whole pages among bytes whose values no longer matter. */
void release_pages(char *bytes, size_t length);

#endif
