#include "cli/input/tail.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PAUSE_MILLISECONDS = 10,
    PAUSES_OF_GRACE = 50, /* for a writer that still has the old file open */
    MOST_FILES = 256,
    REMEMBERED_BYTES = 256,
};

struct held_file {
    int descriptor;
    uint64_t written_at; /* the pause at which it was first seen to have bytes, or 0 */
};

struct tail {
    const char *path;
    /* Each file is opened as soon as it has the name, so that a second rotation loses nothing. */
    struct held_file files[MOST_FILES];
    size_t count;
    struct stat newest;
    uint64_t pauses;
};

struct reading {
    struct source source;
    struct tail *tail;
    uint64_t offset;
    /* The bytes before the offset. A file that is truncated and grows again has others there. */
    char last[REMEMBERED_BYTES];
};

struct tail *tail_new(const char *path) {
    struct tail *tail = allocate(1, sizeof *tail);
    tail->path = path;
    tail->pauses = 1;
    return tail;
}

static void drop_first(struct tail *tail) {
    close(tail->files[0].descriptor);
    memmove(tail->files, tail->files + 1, --tail->count * sizeof *tail->files);
}

void tail_free(struct tail *tail) {
    while (tail->count > 0) {
        drop_first(tail);
    }
    free(tail);
}

static bool is_newest(const struct tail *tail, const struct stat *status) {
    return tail->count > 0 && status->st_ino == tail->newest.st_ino &&
           status->st_dev == tail->newest.st_dev;
}

int tail_look(struct tail *tail) {
    struct stat status;
    int error = stat(tail->path, &status) == 0 ? 0 : errno;
    if (error == 0 && !is_newest(tail, &status) && tail->count < MOST_FILES) {
        const int descriptor = open(tail->path, O_RDONLY | O_NOCTTY | O_NONBLOCK);
        error = descriptor >= 0 && fstat(descriptor, &status) == 0 ? 0 : errno;
        if (error == 0 && !is_newest(tail, &status)) {
            tail->files[tail->count++] = (struct held_file){descriptor, 0};
            tail->newest = status;
        } else if (descriptor >= 0) {
            close(descriptor);
        }
    }
    for (size_t i = 1; i < tail->count; i++) {
        struct held_file *file = &tail->files[i];
        if (file->written_at == 0 &&
            (i + 1 < tail->count ||
             (fstat(file->descriptor, &status) == 0 && status.st_size > 0))) {
            file->written_at = tail->pauses;
        }
    }
    return tail->count > 0 ? 0 : error;
}

static void pause_briefly(struct tail *tail) {
    poll(NULL, 0, PAUSE_MILLISECONDS);
    tail->pauses++;
}

static bool is_truncated(const struct reading *reading) {
    char now[REMEMBERED_BYTES];
    const size_t length = reading->offset < sizeof now ? (size_t)reading->offset : sizeof now;
    const ssize_t count =
        pread(reading->tail->files[0].descriptor, now, length, (off_t)(reading->offset - length));
    return count >= 0 && ((size_t)count < length ||
                          memcmp(now, reading->last + sizeof now - length, length) != 0);
}

static void remember(struct reading *reading, const char *bytes, size_t count) {
    const size_t fresh = least_of(count, REMEMBERED_BYTES);
    memmove(reading->last, reading->last + fresh, REMEMBERED_BYTES - fresh);
    memcpy(reading->last + REMEMBERED_BYTES - fresh, bytes + count - fresh, fresh);
    reading->offset += count;
}

static size_t pull(struct source *source, char *out, size_t room) {
    struct reading *reading = (struct reading *)source;
    struct tail *tail = reading->tail;
    for (;; pause_briefly(tail)) {
        tail_look(tail);
        const bool is_replaced = tail->count > 1 && tail->files[1].written_at > 0 &&
                                 tail->pauses >= tail->files[1].written_at + PAUSES_OF_GRACE;
        const ssize_t count = pread(tail->files[0].descriptor, out, room, (off_t)reading->offset);
        if (count < 0 && errno != EINTR) {
            note(&source->notes->error, formatted("%s", strerror(errno)));
            return 0;
        }
        /* Checked after the read, so that no byte of the new text passes for the old. */
        if (is_truncated(reading)) {
            return 0;
        }
        if (count > 0) {
            remember(reading, out, (size_t)count);
            return (size_t)count;
        }
        if (count == 0 && is_replaced) {
            drop_first(tail);
            return 0;
        }
    }
}

struct source *tail_next(struct tail *tail, struct notes *notes) {
    while (tail_look(tail) != 0) {
        pause_briefly(tail);
    }
    struct reading *reading = allocate(1, sizeof *reading);
    reading->source = (struct source){.pull = pull, .notes = notes};
    reading->tail = tail;
    return &reading->source;
}
