/* A truncation shows in that the bytes before the offset are no longer those that were read, even
 * if the file has grown past it again. What was missed is then read from rotation's copy.
 *
 * Under copytruncate the writer knows of nothing. It repeats no byte-order mark, and may be in the
 * middle of a line. So the same source goes on, and its decoders with it. */
#include "cli/scanner/follow/tail.h"

#include "cli/common/report.h"
#include "cli/scanner/output/progress.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

/* How long a replaced file must be quiet before it is closed: a writer may still have it open. */
#define LONG_GRACE_SECONDS 60.0
#define SHORT_GRACE_SECONDS 0.5

static void mark_replaced(struct tail *tail) {
    if (!tail->is_replaced) {
        tail->is_replaced = true;
        tail->replaced_at = seconds_elapsed();
    }
    task_wake(tail->task);
}

void tail_hurry(struct tail *tail) {
    tail->is_hurried = true;
    mark_replaced(tail);
}

void tail_stop(struct tail *tail) {
    tail->has_ended = true;
    task_wake(tail->task);
}

static struct tail *older_than(const struct tail *tail) {
    return LIST_NEXT(tail, link);
}

static void put_first(struct tail *tail) {
    LIST_INSERT_HEAD(tail->tails, tail, link);
    if (older_than(tail) != NULL && older_than(older_than(tail)) != NULL) {
        tail_hurry(older_than(older_than(tail)));
    }
}

struct tail *tail_new(struct tails *tails, const struct options *options, const struct entry *entry,
                      int descriptor) {
    struct tail *tail = allocate(1, sizeof *tail);
    char *path = realpath(entry->path, NULL);
    *tail = (struct tail){.log = {.options = options,
                                  .path = path != NULL ? path : formatted("%s", entry->path),
                                  .descriptor = descriptor},
                          .name = entry->name,
                          .tails = tails};
    (void)fstat(descriptor, &tail->status);
    log_begin(&tail->log, NULL);
    put_first(tail);
    return tail;
}

static void let_newer_go_on(struct tail *tail) {
    tail->is_awaited = false;
    for (struct tail *newer = LIST_FIRST(tail->tails); newer != tail; newer = older_than(newer)) {
        task_wake(newer->task);
    }
}

void tail_make_newest(struct tail *tail) {
    let_newer_go_on(tail);
    LIST_REMOVE(tail, link);
    tail->is_replaced = tail->is_hurried = false;
    put_first(tail);
}

void tail_free(struct tail *tail) {
    let_newer_go_on(tail);
    LIST_REMOVE(tail, link);
    watch_end(&tail->watch);
    while (tail->copies != NULL) {
        tail->copies = archive_free(tail->copies);
    }
    bytes_free(&tail->held_over);
    close(tail->log.descriptor);
    free(tail->log.path);
    free(tail);
}

/* A writer leaves the old file before it comes to the new, so the old one's lines are earlier. */
static void let_older_go_first(struct tail *tail) {
    for (struct tail *older = tail; (older = older_than(older)) != NULL;) {
        older->is_awaited = true;
        mark_replaced(older);
    }
    for (const struct tail *older = tail; (older = older_than(older)) != NULL;) {
        if (older->is_awaited) {
            task_sleep(POLL_SELDOM);
            older = tail;
        }
    }
}

/* In UTF-16 and UTF-32, NULs may follow the newline's byte. */
static bool ends_mid_line(const struct log *log) {
    enum { WIDEST_UNIT = 4 };
    size_t end = log->last.length;
    while (end > 0 && log->last.length - end < WIDEST_UNIT - 1 && log->last.bytes[end - 1] == 0) {
        end--;
    }
    return end > 0 && log->last.bytes[end - 1] != '\n';
}

/* Neither a last line without a newline nor a deleted file's space should be held for long. */
static bool has_short_grace(const struct tail *tail) {
    struct stat status;
    return tail->is_hurried || ends_mid_line(&tail->log) ||
           (fstat(tail->log.descriptor, &status) == 0 && status.st_nlink == 0);
}

static void wait_or_end(struct tail *tail) {
    if (!tail->is_replaced) {
        watch_wait(&tail->watch);
        return;
    }
    const double now = seconds_elapsed();
    const double quiet =
        now - (tail->grew_at > tail->replaced_at ? tail->grew_at : tail->replaced_at);
    const bool is_short = has_short_grace(tail);
    tail->has_ended = quiet >= (is_short ? SHORT_GRACE_SECONDS : LONG_GRACE_SECONDS);
    if (tail->has_ended) {
        return;
    }
    if (tail->is_awaited &&
        (!ends_mid_line(&tail->log) || now >= tail->replaced_at + 2 * SHORT_GRACE_SECONDS)) {
        let_newer_go_on(tail);
    }
    task_sleep(is_short || tail->watch.is_blind ? POLL_OFTEN : POLL_SELDOM);
}

static bool is_truncated(const struct log *log) {
    char now[EXCERPT_BYTES];
    const struct excerpt *last = &log->last;
    const ssize_t count = pread(log->descriptor, now, last->length, (off_t)last->offset);
    return count >= 0 &&
           ((size_t)count < last->length || memcmp(now, last->bytes, last->length) != 0);
}

/* An idle file is looked at often, and so is spared the search. */
static struct archive *find_unseen_text(struct tail *tail, bool has_bytes) {
    const struct timespec before = tail->status.st_mtim;
    const bool is_idle = fstat(tail->log.descriptor, &tail->status) == 0 && !has_bytes &&
                         tail->status.st_mtim.tv_sec == before.tv_sec &&
                         tail->status.st_mtim.tv_nsec == before.tv_nsec;
    return is_idle ? NULL : archives_of_unseen_text(&tail->log);
}

enum outcome { GREW, IS_QUIET, WAS_TRUNCATED, WAS_TRUNCATED_MID_LINE };

static enum outcome start_again(struct tail *tail, struct archive *copies) {
    const bool is_line_lost = copies == NULL && ends_mid_line(&tail->log);
    const bool has_text = tail->log.first.length > 0;
    /* The first copy of a text that was begun carries straight on from it. */
    tail->is_at_truncation = !has_text || copies == NULL;
    tail->was_copied = copies != NULL || (!has_text && tail->was_copied);
    tail->copies = copies;
    tail->copy_offset = has_text ? log_offset(&tail->log) : 0;
    tail->restarts.has_cut_a_line = false;
    log_begin(&tail->log, copies);
    return is_line_lost ? WAS_TRUNCATED_MID_LINE : WAS_TRUNCATED;
}

static enum outcome read_file(struct tail *tail, char *out, size_t room, size_t *count) {
    struct log *log = &tail->log;
    const ssize_t result = pread(log->descriptor, out, room, (off_t)log_offset(log));
    if (result < 0) {
        if (errno != EINTR && errno != EAGAIN && !tail->has_complained &&
            !log->options->is_silent) {
            tail->has_complained = !complain("%s: %s; trying again", tail->name, strerror(errno));
        }
        return IS_QUIET;
    }
    /* These come after the read, so that no byte of a new text passes for the old. */
    struct archive *unseen = log->first.length == 0 ? find_unseen_text(tail, result > 0) : NULL;
    if (unseen != NULL || is_truncated(log)) {
        return start_again(tail, log->first.length == 0 ? unseen : archives_after_truncation(log));
    }
    if (result == 0) {
        tail->has_paused_mid_line = ends_mid_line(log);
        return IS_QUIET;
    }
    *count = (size_t)result;
    log_advance(log, out, *count);
    tail->has_complained = false;
    return GREW;
}

/* A write shows a page at a time, so a copy can end inside one, and the rest is then truncated. A
 * writer with a buffer stops at such places too, but it seldom stops at the end of a line. */
static bool is_copy_torn(const struct tail *tail) {
    enum { LEAST_PAGE = 4096 };
    return tail->copy_offset % LEAST_PAGE == 0 && !tail->has_paused_mid_line;
}

static size_t read_copies(struct tail *tail, char *out, size_t room) {
    while (tail->copies != NULL) {
        const size_t count = source_read(tail->copies->unread, out, room);
        if (count > 0) {
            tail->copy_offset += count;
            return count;
        }
        if (tail->copies->notes.error != NULL && !tail->log.options->is_silent) {
            complain("%s: in its rotated copy: %s", tail->name, tail->copies->notes.error);
        }
        tail->restarts.has_cut_a_line = is_copy_torn(tail);
        tail->copies = archive_free(tail->copies);
        tail->copy_offset = 0;
        tail->is_at_truncation = true;
    }
    return 0;
}

/* Returns 0 if the tail has ended, or a line that will never be finished must be let out. */
static size_t wait_for_bytes(struct tail *tail, char *out, size_t room) {
    for (bool has_waited = false; task_give_way(out, room), !tail->has_ended;) {
        size_t count = read_copies(tail, out, room);
        const enum outcome outcome = count > 0 ? GREW : read_file(tail, out, room, &count);
        if (outcome == GREW) {
            tail->grew_at = seconds_elapsed();
            let_older_go_first(tail);
            return count;
        }
        if (outcome == IS_QUIET) {
            if (!has_waited) {
                task_release_memory(out, room);
            }
            has_waited = true;
            wait_or_end(tail);
            continue;
        }
        if (tail->watch.is_blind) {
            task_sleep(POLL_OFTEN); /* a file in /proc may differ at every look */
        }
        if (outcome == WAS_TRUNCATED_MID_LINE) {
            break;
        }
    }
    return 0;
}

static bool starts_with(const char *bytes, size_t count, const char *prefix, size_t length) {
    return count >= length && memcmp(bytes, prefix, length) == 0;
}

/* Judges by the first bytes after a truncation. A writer that does not append leaves a hole. */
static bool is_same_text(const struct tail *tail, const char *bytes, size_t count) {
    const bool has_mark =
        starts_with(bytes, count, "\xEF\xBB\xBF", 3) || starts_with(bytes, count, "\xFF\xFE", 2) ||
        starts_with(bytes, count, "\xFE\xFF", 2) || starts_with(bytes, count, "\0\0\xFE\xFF", 4);
    return starts_with(bytes, count, "\0\0\0\0", 4) || (tail->was_copied && !has_mark);
}

struct text {
    struct source source;
    struct tail *tail;
    bool has_begun;
};

static size_t pull(struct source *source, char *out, size_t room) {
    struct text *text = (struct text *)source;
    struct tail *tail = text->tail;
    const size_t count = wait_for_bytes(tail, out, room);
    if (count > 0 && tail->is_at_truncation && text->has_begun) {
        if (!is_same_text(tail, out, count)) {
            bytes_add(&tail->held_over, out, count);
            return 0;
        }
        tail->restarts.count++;
    }
    tail->is_at_truncation &= count == 0;
    text->has_begun = true;
    return count;
}

struct source *tail_next_text(struct tail *tail, struct notes *notes) {
    if (tail->watch.task == NULL) {
        watch_file(&tail->watch, tail->log.descriptor);
    }
    struct text *text = allocate(1, sizeof *text);
    *text = (struct text){.source = {.pull = pull, .notes = notes, .ahead = tail->held_over},
                          .tail = tail,
                          .has_begun = tail->held_over.length > 0};
    tail->is_at_truncation &= !text->has_begun;
    tail->held_over = (struct bytes){0};
    return &text->source;
}

void tail_pass_over_text(struct tail *tail) {
    enum { AT_ONCE = 64 << 10 };
    char *bytes = allocate(AT_ONCE, 1);
    for (size_t count = 1; count > 0 && !tail->is_at_truncation;) {
        count = wait_for_bytes(tail, bytes, AT_ONCE);
        bytes_add(&tail->held_over, bytes, tail->is_at_truncation ? count : 0);
    }
    free(bytes);
}
