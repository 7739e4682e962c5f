/* Wakes a task, through inotify, when a file is written to or a path may lead elsewhere. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_WATCH_H
#define TRAWL_CLI_SCANNER_FOLLOW_WATCH_H

#include "cli/scanner/follow/tasks.h"

/* Zeroed watches nothing. It must not move. */
struct watch {
    struct task *task;
    struct subscription *subscriptions;
    bool has_fired;
    bool is_blind; /* inotify refused, or would not hear of every change */
};

/* Each is for the running task, and replaces what the watch had. */
void watch_file(struct watch *watch, int descriptor);
void watch_path(struct watch *watch, const char *path);

void watch_end(struct watch *watch);

/* Even inotify misses some changes, such as a mount or a write through a mapping. */
static inline void watch_wait(const struct watch *watch) {
    task_sleep(watch->is_blind ? POLL_OFTEN : POLL_SELDOM);
}

#endif
