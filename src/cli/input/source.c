#include "cli/input/source.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

void note(char **place, char *text) {
    if (*place == NULL) {
        *place = text;
    } else {
        free(text);
    }
}

static size_t pull_again(struct source *source, char *out, size_t room) {
    if (source->zeros_put_back > 0) {
        const size_t count = least_of(source->zeros_put_back, room);
        memset(out, 0, count);
        source->zeros_put_back -= count;
        return count;
    }
    const size_t count = least_of(source->put_back.length, room);
    memcpy(out, source->put_back.data, count);
    bytes_drop_front(&source->put_back, count);
    return count;
}

static size_t pull(struct source *source, char *out, size_t room) {
    if (source->zeros_put_back > 0 || source->put_back.length > 0) {
        return pull_again(source, out, room);
    }
    const size_t count = source->has_ended ? 0 : source->pull(source, out, room);
    source->has_ended = count == 0;
    return count;
}

size_t source_read(struct source *source, char *out, size_t room) {
    const size_t count = least_of(source_ahead_length(source), room);
    if (count == 0) {
        return pull(source, out, room);
    }
    memcpy(out, source_ahead(source), count);
    source->taken += count;
    return count;
}

bool source_look_ahead(struct source *source, size_t room) {
    bytes_drop_front(&source->ahead, source->taken);
    source->taken = 0;
    const size_t count = pull(source, bytes_room(&source->ahead, room), room);
    source->ahead.length += count;
    return count > 0;
}

bool source_starts_with(struct source *source, const char *prefix, size_t length) {
    for (size_t i = 0; i < length; i++) {
        if ((i == source_ahead_length(source) && !source_look_ahead(source, FIRST_LOOK)) ||
            (prefix[i] != '?' && source_ahead(source)[i] != prefix[i])) {
            return false;
        }
    }
    return true;
}

size_t source_take_hole(struct source *source) {
    enum { LEAST_ZEROS = 16, MOST_ZEROS = 1 << 30 }; /* a device may give them for ever */
    static const char zeros[256];
    size_t length = 0;
    while (length < MOST_ZEROS && source_starts_with(source, zeros, length > 0 ? 4 : LEAST_ZEROS)) {
        const bool has_many = source_ahead_length(source) >= sizeof zeros &&
                              memcmp(source_ahead(source), zeros, sizeof zeros) == 0;
        const size_t count = has_many ? sizeof zeros : 4;
        source->taken += count;
        length += count;
    }
    return length;
}

void source_put_back_hole(struct source *source, size_t length) {
    if (length > 0) {
        source->zeros_put_back = length;
        bytes_add(&source->put_back, source_ahead(source), source_ahead_length(source));
        source->taken = source->ahead.length;
    }
}

void source_free(struct source *source) {
    while (source != NULL) {
        struct source *below = source->below;
        if (source->release != NULL) {
            source->release(source);
        }
        bytes_free(&source->ahead);
        bytes_free(&source->put_back);
        free(source);
        source = below;
    }
}

struct file {
    struct source source;
    int descriptor;
    uint64_t offset;
};

static size_t pull_file(struct source *source, char *out, size_t room) {
    struct file *file = (struct file *)source;
    for (;;) {
        const bool has_offset = file->offset != FROM_WHERE_IT_STANDS;
        const ssize_t count = has_offset ? pread(file->descriptor, out, room, (off_t)file->offset)
                                         : read(file->descriptor, out, room);
        if (count >= 0) {
            file->offset += has_offset ? (uint64_t)count : 0;
            return (size_t)count;
        }
        if (errno == EAGAIN) {
            poll(&(struct pollfd){file->descriptor, POLLIN, 0}, 1, -1);
        } else if (errno != EINTR) {
            note(&source->notes->error, formatted("%s", strerror(errno)));
            return 0;
        }
    }
}

struct source *source_of_file(int descriptor, uint64_t offset, struct notes *notes) {
    struct file *file = allocate(1, sizeof *file);
    *file = (struct file){
        .source = {.pull = pull_file, .notes = notes}, .descriptor = descriptor, .offset = offset};
    return &file->source;
}

bool source_is_small(struct source *source) {
    enum { SECTOR = 512 }; /* a read that fails part of the way stops after a whole one */
    source_look_ahead(source, FIRST_LOOK);
    return source->has_ended |= source_ahead_length(source) % SECTOR != 0;
}

struct text {
    struct source source;
    const char *rest;
    size_t length, most_at_once;
};

static size_t pull_text(struct source *source, char *out, size_t room) {
    struct text *text = (struct text *)source;
    const size_t count = least_of(least_of(room, text->most_at_once), text->length);
    if (count > 0) {
        memcpy(out, text->rest, count);
        text->rest += count;
        text->length -= count;
    }
    return count;
}

struct source *source_of_text(const char *text, size_t length, size_t most_at_once,
                              struct notes *notes) {
    struct text *own = allocate(1, sizeof *own);
    *own = (struct text){{.pull = pull_text, .notes = notes}, text, length, most_at_once};
    return &own->source;
}
