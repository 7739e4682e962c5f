#include "cli/scanner/follow/name.h"

#include "cli/common/report.h"
#include "cli/scanner/follow/tail.h"
#include "cli/scanner/output/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <sys/resource.h>
#include <unistd.h>

/* Rotation makes the new file first, and gives it its owner and its mode a moment later. */
#define SECONDS_BEFORE_COMPLAINT 0.5

/* Why the file at the name is not being read, where that is no errno. */
enum { IS_THE_OUTPUT = -1, IS_NOT_REGULAR = -2, IS_AN_ARCHIVE = -3 };

struct obstacle {
    int reason; /* or 0 */
    struct stat file;
    double since;
    bool is_told;
};

struct name {
    struct followed *followed;
    const char *log_name;
    struct task *task;
    struct watch watch;
    struct tails tails;
    struct obstacle obstacle;
    bool has_looked, is_given_up;
};

struct reading {
    struct name *name;
    struct tail *tail;
};

static void read_tail(void *argument) {
    const struct reading reading = *(struct reading *)argument;
    free(argument);
    struct followed *followed = reading.name->followed;
    struct tail *tail = reading.tail;
    while (is_wanted(followed) && !tail->has_ended) {
        struct file file;
        if (!search_text(followed, &file, tail_next_text(tail, &file.notes), &tail->restarts) &&
            is_wanted(followed)) {
            tail_pass_over_text(tail);
        }
    }
    tail_free(tail);
    task_wake(reading.name->task);
}

static void start_reading(struct name *name, int descriptor) {
    struct reading *reading = allocate(1, sizeof *reading);
    *reading = (struct reading){name, tail_new(&name->tails, options_of(name->followed),
                                               &name->followed->entry, descriptor)};
    reading->tail->task = task_start(read_tail, reading);
}

static struct tail *tail_of(const struct name *name, const struct stat *file) {
    struct tail *tail = LIST_FIRST(&name->tails);
    while (tail != NULL && !is_same_file(&tail->status, file)) {
        tail = LIST_NEXT(tail, link);
    }
    return tail;
}

/* Of rotations that came and went while this process was stopped, or its output was blocked. */
static void start_reading_missed_files(struct name *name, const struct stat *successor) {
    const struct tail *newest = LIST_FIRST(&name->tails);
    for (struct archive *missed =
             newest != NULL ? archives_before_successor(&newest->log, successor) : NULL;
         missed != NULL; missed = archive_free(missed)) {
        if (tail_of(name, &missed->status) == NULL) {
            start_reading(name, missed->descriptor);
            missed->descriptor = -1;
        }
    }
}

static int reason_to_refuse(const struct name *name, const struct stat *file) {
    return is_the_output(options_of(name->followed), file) ? IS_THE_OUTPUT
           : !S_ISREG(file->st_mode)                       ? IS_NOT_REGULAR
           : name->log_name != NULL && name->has_looked    ? IS_AN_ARCHIVE
                                                           : 0;
}

/* Returns 0 if the file at the name is being read, or else the reason. */
static int take_file(struct name *name, struct stat *file) {
    const char *path = name->followed->entry.path;
    if (stat_path(path, file, 0) != 0) {
        return errno;
    }
    struct tail *known = tail_of(name, file);
    if (known != NULL) {
        if (known != LIST_FIRST(&name->tails) || known->is_replaced) {
            tail_make_newest(known);
        }
        return 0;
    }
    int reason = reason_to_refuse(name, file);
    if (reason != 0) {
        return reason;
    }
    const int descriptor = open_path(path, O_RDONLY | O_NOCTTY | O_NONBLOCK);
    if (descriptor < 0) {
        return errno;
    }
    /* The name may have moved on since it was asked about. */
    reason = fstat(descriptor, file) == 0 ? reason_to_refuse(name, file) : errno;
    if (reason == 0 && tail_of(name, file) == NULL) {
        start_reading_missed_files(name, file);
        start_reading(name, descriptor);
    } else {
        close(descriptor);
    }
    name->watch.has_fired |= name->has_looked; /* the path may take other steps now */
    return reason;
}

static void tell_of_obstacle(struct name *name) {
    const char *shown = name->followed->entry.name;
    const int reason = name->obstacle.reason;
    struct rlimit limit;
    name->obstacle.is_told = true;
    name->followed->listing.totals->has_failed |= reason == IS_THE_OUTPUT;
    if (reason == EMFILE && getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        complain("%s: not followed for now: the hard limit on open files (ulimit -Hn) is %" PRIu64,
                 shown, (uint64_t)limit.rlim_cur);
    } else if (options_of(name->followed)->is_silent) {
        return;
    } else if (reason == IS_AN_ARCHIVE) {
        hint("%s: no longer followed, since rotation fills it with the lines of %s", shown,
             name->log_name);
    } else if (reason == IS_THE_OUTPUT) {
        complain("%s: input file is also the output", shown);
    } else {
        complain("%s: %s; waiting for it", shown,
                 reason == IS_NOT_REGULAR ? "not a regular file" : strerror(reason));
    }
}

static void look(struct name *name) {
    struct stat file = {0};
    const int reason = take_file(name, &file);
    struct obstacle *obstacle = &name->obstacle;
    if (reason != obstacle->reason || !is_same_file(&file, &obstacle->file)) {
        /* In a rotation, it is usual for the name to be missing. */
        *obstacle =
            (struct obstacle){.reason = reason,
                              .file = file,
                              .since = seconds_elapsed(),
                              .is_told = reason == 0 || (reason == ENOENT && name->has_looked)};
    }
    if (!obstacle->is_told && (!name->has_looked || reason < 0 ||
                               seconds_elapsed() >= obstacle->since + SECONDS_BEFORE_COMPLAINT)) {
        tell_of_obstacle(name);
    }
    name->is_given_up = reason == IS_AN_ARCHIVE || (reason == IS_THE_OUTPUT && !name->has_looked);
    name->has_looked = true;
    if (name->is_given_up || reason == EMFILE) {
        for (struct tail *tail = LIST_FIRST(&name->tails); tail != NULL;
             tail = LIST_NEXT(tail, link)) {
            tail_hurry(tail);
        }
    }
}

static void wait_for_tails(struct name *name) {
    for (; !LIST_EMPTY(&name->tails); task_sleep(POLL_SELDOM)) {
        for (struct tail *tail = LIST_FIRST(&name->tails);
             tail != NULL && !is_wanted(name->followed); tail = LIST_NEXT(tail, link)) {
            tail_stop(tail);
        }
    }
}

static void watch_name(void *argument) {
    struct name *name = argument;
    while (is_wanted(name->followed) && !name->is_given_up) {
        const bool has_changed = !name->has_looked || name->watch.has_fired;
        if (has_changed) {
            watch_path(&name->watch, name->followed->entry.path);
        }
        look(name);
        if (has_changed) {
            task_release_memory(NULL, 0);
        }
        if (!name->obstacle.is_told) {
            task_sleep(POLL_OFTEN);
        } else if (!name->watch.has_fired && !name->is_given_up) {
            watch_wait(&name->watch);
        }
    }
    watch_end(&name->watch);
    wait_for_tails(name);
    followed_end(name->followed);
    free(name);
}

void follow_name(struct followed *followed, const char *log_name) {
    struct name *name = allocate(1, sizeof *name);
    *name = (struct name){.followed = followed, .log_name = log_name};
    LIST_INIT(&name->tails);
    name->task = task_start(watch_name, name);
}
