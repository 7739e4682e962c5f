#include "cli/scanner/follow/segments.h"

enum { LOOKED_AT_ONCE = 64 << 10 };

struct segments segments_of(struct reader *reader, const struct restarts *restarts,
                            struct bytes *room) {
    struct source *text = reader->source;
    reader->source = NULL;
    return (struct segments){.text = text,
                             .offset = reader->offset,
                             .room = room,
                             .restarts = restarts,
                             .restarts_seen = restarts->count,
                             .line_end = reader->ends_lines_at_nul ? '\0' : '\n',
                             .skips_holes = reader->breaks_at_holes};
}

static bool has_bytes_ahead(struct source *text) {
    return source_ahead_length(text) > 0 || source_look_ahead(text, LOOKED_AT_ONCE);
}

static void put_back(struct source *text, const char *bytes, size_t count) {
    struct bytes ahead = {0};
    bytes_add(&ahead, bytes, count);
    bytes_add(&ahead, source_ahead(text), source_ahead_length(text));
    bytes_free(&text->ahead);
    text->ahead = ahead;
    text->taken = 0;
}

static bool is_at_restart(const struct segments *segments) {
    return segments->restarts->count != segments->restarts_seen;
}

/* Passes the hole, if there is one. An unfinished line goes on after it, unless the hole is longer
 * than the text that was read, and so stands for bytes that were lost. */
static void restart(struct segments *segments) {
    struct source *text = segments->text;
    const uint64_t length_read = segments->offset;
    for (;; text->taken++, segments->offset++) {
        const bool has_nul = has_bytes_ahead(text) && source_ahead(text)[0] == '\0';
        segments->offset = is_at_restart(segments) ? 0 : segments->offset;
        segments->restarts_seen = segments->restarts->count;
        if (!has_nul || !segments->skips_holes) {
            segments->is_mid_line &= !has_nul && segments->offset <= length_read;
            break;
        }
    }
    segments->is_mid_line &= !segments->restarts->has_cut_a_line;
    segments->has_restarted = segments->ends_with_line = true;
    segments->lines_passed = 0;
}

/* Takes some of the rest of the present line, which `out` may be NULL to drop. */
static size_t finish_line(struct segments *segments, char *out, size_t room) {
    struct source *text = segments->text;
    if (segments->is_mid_line && has_bytes_ahead(text) && is_at_restart(segments)) {
        restart(segments);
    }
    const size_t held = segments->is_mid_line ? least_of(source_ahead_length(text), room) : 0;
    const char *end = memchr(source_ahead(text), segments->line_end, held);
    const size_t count = end != NULL ? (size_t)(end - source_ahead(text)) + 1 : held;
    if (out != NULL) {
        memcpy(out, source_ahead(text), count);
    }
    text->taken += count;
    segments->offset += count;
    segments->lines_passed += end != NULL;
    segments->is_mid_line = count > 0 && end == NULL;
    return count;
}

static size_t read_segment(struct segments *segments, char *out, size_t room) {
    struct source *text = segments->text;
    if (segments->ends_with_line) {
        return finish_line(segments, out, room);
    }
    if (source_ahead_length(text) == 0) {
        bytes_free(&text->ahead); /* which an idle file would keep from its first look */
        text->taken = 0;
    }
    const size_t count = source_read(text, out, room);
    segments->has_ended = count == 0;
    if (count > 0 && is_at_restart(segments)) {
        put_back(text, out, count);
        restart(segments);
        return finish_line(segments, out, room);
    }
    segments->offset += count;
    segments->is_mid_line = count > 0 && out[count - 1] != segments->line_end;
    return count;
}

struct segment {
    struct source source;
    struct segments *segments;
};

/* Other tasks may run before this returns. The reader has pointers into the room, so it is set
 * aside, and they make another. */
static size_t pull(struct source *source, char *out, size_t room) {
    struct segments *segments = ((struct segment *)source)->segments;
    const struct bytes set_aside = *segments->room;
    *segments->room = (struct bytes){0};
    const size_t count = read_segment(segments, out, room);
    bytes_free(segments->room);
    *segments->room = set_aside;
    return count;
}

void segments_feed(struct segments *segments, struct reader *reader) {
    if (!segments->ends_with_line) {
        segments->has_restarted = false;
        segments->lines_passed = 0;
    }
    while (segments->is_mid_line) {
        finish_line(segments, NULL, SIZE_MAX);
    }
    segments->ends_with_line = false;
    struct segment *segment = allocate(1, sizeof *segment);
    *segment = (struct segment){{.pull = pull, .notes = segments->text->notes}, segments};
    source_free(reader->source);
    reader->source = &segment->source;
    reader->offset = segments->offset;
}
