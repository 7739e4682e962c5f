#include "cli/reader.h"

#include "cli/report.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Large enough to make system calls rare, and small enough to be scanned from the cache. */
enum { READ_BYTES = 256 << 10 };

static bool fail(struct reader *reader, int error) {
    reader->has_failed = true;
    return complain("%s: %s", reader->name, strerror(error));
}

bool reader_open(struct reader *reader, const char *path, size_t max_line_bytes) {
    bool is_standard_input = strcmp(path, "-") == 0;
    *reader = (struct reader){
        .name = is_standard_input ? "(standard input)" : path,
        .descriptor = is_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY),
        .max_line_bytes = max_line_bytes,
    };
    if (reader->descriptor < 0) {
        return fail(reader, errno);
    }
    struct stat input;
    struct stat output;
    reader->may_block = fstat(reader->descriptor, &input) != 0 || !S_ISREG(input.st_mode);
    reader->is_output = !reader->may_block && fstat(STDOUT_FILENO, &output) == 0 &&
                        input.st_dev == output.st_dev && input.st_ino == output.st_ino;
    return true;
}

/* Appends some bytes to a buffer that holds only the start of one line. */
static bool read_more(struct reader *reader) {
    if (reader->capacity - reader->filled < READ_BYTES / 2) {
        size_t capacity = reader->filled + reader->filled / 2 + READ_BYTES;
        char *buffer = realloc(reader->buffer, capacity);
        if (buffer == NULL) {
            return fail(reader, ENOMEM);
        }
        reader->buffer = buffer;
        reader->capacity = capacity;
    }
    /* Stopping one byte past the limit means that no line in the buffer can hide beyond it. */
    size_t room = reader->capacity - reader->filled;
    size_t wanted = reader->max_line_bytes + 1 - reader->filled;
    wanted = wanted < room ? wanted : room;
    ssize_t count;
    do {
        count = read(reader->descriptor, reader->buffer + reader->filled,
                     wanted < READ_BYTES ? wanted : READ_BYTES);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        return fail(reader, errno);
    }
    reader->filled += (size_t)count;
    reader->has_ended = count == 0;
    return true;
}

bool reader_next(struct reader *reader, struct block *block) {
    if (reader->taken > 0) {
        reader->filled -= reader->taken;
        memmove(reader->buffer, reader->buffer + reader->taken, reader->filled);
        reader->taken = 0;
    }
    while (reader->taken == 0 && !reader->has_ended) {
        size_t searched = reader->filled;
        if (searched > reader->max_line_bytes) {
            reader->has_failed = true;
            return complain(
                "%s: a line is longer than %zu bytes; --max-line-bytes raises that limit",
                reader->name, reader->max_line_bytes);
        }
        if (!read_more(reader)) {
            return false;
        }
        const char *newline = memrchr(reader->buffer + searched, '\n', reader->filled - searched);
        if (newline != NULL) {
            reader->taken = (size_t)(newline - reader->buffer) + 1;
        } else if (reader->has_ended) {
            reader->taken = reader->filled;
        }
    }
    *block = (struct block){reader->buffer, reader->taken};
    return reader->taken > 0;
}

bool reader_close(struct reader *reader) {
    free(reader->buffer);
    close(reader->descriptor);
    return !reader->has_failed;
}
