#include "cli/input/reader.h"

#include "cli/input/newlines.h"

enum {
    PAST_THE_RANGE = 2048, /* bytes read in the hope that they end its last line */
    CACHE_LINE = 64,
};

static char line_end(const struct reader *reader) {
    return reader->ends_lines_at_nul ? '\0' : '\n';
}

/* Returns where the reader's next byte goes. The kernel copies a third faster when that lies in its
 * cache line as the byte does in the file. */
static size_t empty_room(const struct reader *reader, struct bytes *room) {
    room->length = 0;
    bytes_room(room, reader->rest.length + BLOCK_BYTES + PAST_THE_RANGE + CACHE_LINE);
    return room->length = (size_t)((reader->offset - (uintptr_t)room->data) % CACHE_LINE);
}

static size_t read_more(struct reader *reader, struct bytes *room, size_t line_bytes) {
    const uint64_t position = reader->offset + line_bytes;
    const uint64_t left = reader->to > position ? reader->to - position : line_bytes;
    /* Stopping one byte past the limit means that no line in the room can hide beyond it. */
    const size_t wanted =
        least_of((left < BLOCK_BYTES ? (size_t)left : BLOCK_BYTES) + PAST_THE_RANGE,
                 reader->max_line_bytes + 1 - line_bytes);
    const size_t count = source_read(reader->source, bytes_room(room, wanted), wanted);
    room->length += count;
    reader->has_ended = count == 0;
    return count;
}

/* The index of the byte before `offset`, within a block at the reader's offset. */
static size_t index_before(const struct reader *reader, uint64_t offset, size_t length) {
    const uint64_t index = offset > reader->offset ? offset - reader->offset - 1 : 0;
    return index < length ? (size_t)index : length;
}

/* Returns where the range's first line begins in the room. */
static size_t pass_earlier_lines(struct reader *reader, struct bytes *room) {
    while (reader->offset < reader->to) {
        const size_t begin = empty_room(reader, room);
        const size_t length = read_more(reader, room, 0);
        if (length == 0) {
            break;
        }
        const char *text = room->data + begin;
        const size_t before = index_before(reader, reader->from, length);
        const char *newline = memchr(text + before, line_end(reader), length - before);
        const size_t passed = newline != NULL ? (size_t)(newline - text) + 1 : length;
        reader->lines_passed += count_byte(text, before, line_end(reader));
        reader->offset += passed;
        if (newline != NULL && reader->offset < reader->to) {
            return begin + passed;
        }
    }
    reader->has_ended = true;
    return room->length;
}

/* Leaves a hole on each side of the cut. */
static size_t cut_in_hole(const char *text, size_t searched, size_t length) {
    static const char hole[2 * LEAST_HOLE];
    const char *found = memmem(text + searched, length - searched, hole, sizeof hole);
    size_t end = found != NULL ? (size_t)(found - text) : LEAST_HOLE;
    while (found != NULL && end < length && text[end] == '\0') {
        end++;
    }
    return end - LEAST_HOLE;
}

/* The length to give out, or 0 if more must be read first. No newline is before `searched`. */
static size_t find_cut(struct reader *reader, const char *text, size_t searched, size_t length) {
    const size_t last = index_before(reader, reader->to, length);
    const size_t from = last > searched ? last : searched;
    const char *newline = memchr(text + from, line_end(reader), length - from);
    reader->has_ended |= newline != NULL;
    if (newline == NULL && !reader->has_ended) {
        newline = memrchr(text + searched, line_end(reader), length - searched);
    }
    if (newline != NULL || reader->has_ended) {
        return newline != NULL ? (size_t)(newline - text) + 1 : length;
    }
    return reader->breaks_at_holes ? cut_in_hole(text, searched, length) : 0;
}

struct block reader_next(struct reader *reader, struct bytes *room) {
    size_t begin = empty_room(reader, room);
    size_t searched = reader->rest.length;
    bytes_add(room, reader->rest.data, reader->rest.length);
    reader->has_ended = reader->from >= reader->to;
    if (!reader->has_begun && !reader->has_ended && reader->from > 0) {
        begin = pass_earlier_lines(reader, room);
    }
    reader->has_begun = true;
    size_t cut;
    while ((cut = find_cut(reader, room->data + begin, searched, room->length - begin)) == 0 &&
           !reader->has_ended) {
        searched = room->length - begin;
        if (searched > reader->max_line_bytes) {
            note(&reader->source->notes->error,
                 formatted("a line is longer than %zu bytes; --max-line-bytes raises that limit",
                           reader->max_line_bytes));
            reader->has_ended = true;
            break;
        }
        read_more(reader, room, searched);
    }
    reader->rest.length = 0;
    if (!reader->has_ended) {
        bytes_add(&reader->rest, room->data + begin + cut, room->length - begin - cut);
    }
    reader->offset += cut;
    return (struct block){room->data + begin, cut, reader->offset - cut};
}

void reader_free(struct reader *reader) {
    source_free(reader->source);
    bytes_free(&reader->rest);
    reader->source = NULL;
}
