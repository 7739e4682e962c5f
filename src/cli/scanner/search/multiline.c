/* Offsets here are the stream's. It is not shown the CR of a CRLF, so that `$` and `\n` mean in
 * such a file what they do in any other, unless a pattern needs a CR. */
#include "cli/scanner/search/multiline.h"

#include "cli/scanner/search/findings.h"

#include <inttypes.h>

struct multiline {
    const struct query *query;
    trawl_stream *stream; /* NULL if there is none, or no more */
    trawl_span *groups;
    trawl_status status;
    struct bytes text; /* from `text_start`: the held lines, after the newline before them */
    uint64_t text_start, held_start;
    uint64_t file_offset;              /* of the held lines */
    struct bytes returns;              /* the offsets of those of their newlines that lost a CR */
    struct bytes matches;              /* in them */
    uint64_t joined_start, joined_end; /* the last lines that matches join */
    uint64_t last_end;                 /* of a match */
    uint64_t decided;
};

static uint64_t text_end(const struct multiline *multiline) {
    return multiline->text_start + multiline->text.length;
}

static const char *text_at(const struct multiline *multiline, uint64_t offset) {
    return multiline->text.data + (offset - multiline->text_start);
}

static uint64_t start_of_line(const struct multiline *multiline, uint64_t offset) {
    const char *held = text_at(multiline, multiline->held_start);
    const char *newline = memrchr(held, '\n', (size_t)(offset - multiline->held_start));
    return multiline->held_start + (newline != NULL ? (uint64_t)(newline + 1 - held) : 0);
}

static uint64_t past_line(const struct multiline *multiline, uint64_t offset) {
    const char *text = text_at(multiline, offset);
    const char *newline = memchr(text, '\n', (size_t)(text_end(multiline) - offset));
    return newline != NULL ? offset + (uint64_t)(newline + 1 - text) : text_end(multiline);
}

static bool joins_line_at(const struct multiline *multiline, uint64_t start) {
    return start < multiline->joined_end ||
           (start == multiline->last_end && joins_at_newlines(multiline->query->options));
}

/* The match and its groups count from the text that is at hand. */
static int keep_match(const trawl_match *in_text, void *user) {
    struct multiline *multiline = user;
    trawl_match match = *in_text;
    match.start += multiline->text_start;
    match.end += multiline->text_start;
    bytes_add(&multiline->matches, &match, sizeof match);
    for (size_t i = 0; i < multiline->query->most_groups; i++) {
        const trawl_span group = multiline->groups[i];
        const uint64_t shift = group.start != TRAWL_UNSET ? multiline->text_start : 0;
        bytes_add(&multiline->matches, &(trawl_span){group.start + shift, group.end + shift},
                  sizeof group);
    }
    const uint64_t last = match.end > match.start ? match.end - 1 : match.start;
    if (match.start >= multiline->joined_end) {
        const uint64_t start = start_of_line(multiline, match.start);
        multiline->joined_start = joins_line_at(multiline, start) ? multiline->joined_start : start;
    }
    if (last >= multiline->joined_end) {
        multiline->joined_end = past_line(multiline, last);
    }
    multiline->last_end = match.end;
    return 0;
}

static int take_streamed(const trawl_match *match, void *user) {
    struct multiline *multiline = user;
    const struct query *query = multiline->query;
    trawl_match in_text = *match;
    in_text.start -= multiline->text_start;
    in_text.end -= multiline->text_start;
    if (query->most_groups > 0) {
        multiline->status =
            trawl_captures(query->finder.matcher, multiline->text.data, multiline->text.length,
                           &in_text, multiline->groups, query->most_groups);
    }
    return multiline->status != TRAWL_OK || keep_match(&in_text, multiline);
}

struct multiline *multiline_new(const struct query *query, uint64_t offset) {
    struct multiline *multiline = allocate(1, sizeof *multiline);
    *multiline = (struct multiline){.query = query,
                                    .groups = allocate(query->most_groups, sizeof(trawl_span)),
                                    .file_offset = offset,
                                    .last_end = TRAWL_UNSET};
    bytes_room(&multiline->text, 1);
    if (query->finder.backtrackers == NULL) {
        const trawl_status status =
            trawl_stream_open(query->finder.matcher, take_streamed, multiline, &multiline->stream);
        multiline->status = status != TRAWL_ERROR_UNSUPPORTED ? status : TRAWL_OK;
    }
    return multiline;
}

void multiline_free(struct multiline *multiline) {
    (void)trawl_stream_close(multiline->stream);
    free(multiline->groups);
    bytes_free(&multiline->text);
    bytes_free(&multiline->returns);
    bytes_free(&multiline->matches);
    free(multiline);
}

static void hold(struct multiline *multiline, struct block block) {
    const struct query *query = multiline->query;
    const bool drops_returns = hides_returns(query->options) && !query->traits.needs_return;
    const char *text = block.text;
    const char *end = text + block.length;
    for (const char *at = text; drops_returns && (at = memchr(at, '\r', (size_t)(end - at)));) {
        if (++at < end && *at == '\n') {
            bytes_add(&multiline->text, text, (size_t)(at - 1 - text));
            bytes_add(&multiline->returns, &(uint64_t){text_end(multiline)}, sizeof(uint64_t));
            text = at;
        }
    }
    bytes_add(&multiline->text, text, (size_t)(end - text));
}

static trawl_status search_on(struct multiline *multiline, uint64_t from, bool is_last) {
    const struct query *query = multiline->query;
    if (multiline->stream == NULL) {
        const struct line all = {.text = multiline->text.data, .length = multiline->text.length};
        return !is_last ? TRAWL_OK
                        : finder_scan(&query->finder, all,
                                      (struct match_sink){.on_match = keep_match,
                                                          .user = multiline,
                                                          .groups = multiline->groups,
                                                          .group_count = query->most_groups});
    }
    trawl_status status = trawl_stream_write(multiline->stream, text_at(multiline, from),
                                             (size_t)(text_end(multiline) - from));
    if (status == TRAWL_OK && is_last) {
        status = trawl_stream_close(multiline->stream);
        multiline->stream = NULL;
    }
    return status;
}

/* The start of the first line that is undecided, or joined to one that is. */
static uint64_t decided_lines(const struct multiline *multiline) {
    const uint64_t decided =
        multiline->stream != NULL ? trawl_stream_decided(multiline->stream) : 0;
    const uint64_t start = start_of_line(multiline, decided);
    return joins_line_at(multiline, start) ? multiline->joined_start : start;
}

char *multiline_add(struct multiline *multiline, struct block block, bool is_last) {
    const struct query *query = multiline->query;
    const uint64_t from = text_end(multiline);
    hold(multiline, block);
    const trawl_status scanned =
        multiline->status == TRAWL_OK ? search_on(multiline, from, is_last) : TRAWL_OK;
    const trawl_status status = multiline->status != TRAWL_OK ? multiline->status : scanned;
    if (status == TRAWL_OK) {
        multiline->decided = is_last ? text_end(multiline) : decided_lines(multiline);
    }
    const bool is_too_long =
        status == TRAWL_OK
            ? text_end(multiline) - multiline->decided > query->options->max_line_bytes
            : status == TRAWL_ERROR_LIMIT && query->finder.backtrackers == NULL;
    if (is_too_long) {
        return formatted("a match is undecided after %" PRIu64
                         " bytes; --max-line-bytes raises that limit",
                         query->options->max_line_bytes);
    }
    return status != TRAWL_OK ? query_failure(query, status, multiline->file_offset) : NULL;
}

static size_t returns_before(const struct multiline *multiline, uint64_t offset) {
    const uint64_t *returns = (const uint64_t *)multiline->returns.data;
    size_t low = 0;
    for (size_t high = multiline->returns.length / sizeof *returns; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (returns[middle] < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static void move_to_file(const struct multiline *multiline, uint64_t *offset) {
    if (*offset != TRAWL_UNSET) {
        *offset = multiline->file_offset + (*offset - multiline->held_start) +
                  returns_before(multiline, *offset);
    }
}

static void take_matches(struct multiline *multiline, struct bytes *matches) {
    const size_t group_count = multiline->query->most_groups;
    /* An empty match at the input's end is in the last line, unless a newline has ended that. */
    const bool is_line_open = multiline->decided > multiline->held_start &&
                              *text_at(multiline, multiline->decided - 1) != '\n';
    size_t length = 0;
    for (; length < multiline->matches.length; length += size_of_match(group_count)) {
        trawl_match *match = (trawl_match *)(multiline->matches.data + length);
        if (match->start >= multiline->decided + is_line_open) {
            break;
        }
        move_to_file(multiline, &match->start);
        move_to_file(multiline, &match->end);
        trawl_span *groups = (trawl_span *)(match + 1);
        for (size_t i = 0; i < group_count; i++) {
            move_to_file(multiline, &groups[i].start);
            move_to_file(multiline, &groups[i].end);
        }
    }
    matches->length = 0;
    bytes_add(matches, multiline->matches.data, length);
    bytes_drop_front(&multiline->matches, length);
}

static void take_lines(struct multiline *multiline, struct bytes *room) {
    const uint64_t *returns = (const uint64_t *)multiline->returns.data;
    const size_t count = returns_before(multiline, multiline->decided);
    uint64_t from = multiline->held_start;
    room->length = 0;
    bytes_room(room, (size_t)(multiline->decided - from) + count);
    for (size_t i = 0; i < count; from = returns[i++]) {
        bytes_add(room, text_at(multiline, from), (size_t)(returns[i] - from));
        bytes_add(room, "\r", 1);
    }
    bytes_add(room, text_at(multiline, from), (size_t)(multiline->decided - from));
    bytes_drop_front(&multiline->returns, count * sizeof *returns);
}

struct block multiline_take(struct multiline *multiline, struct bytes *room,
                            struct known_matches *matches) {
    take_matches(multiline, &matches->items);
    matches->next = 0;
    take_lines(multiline, room);
    const struct block block = {
        .text = room->data, .length = room->length, .offset = multiline->file_offset};
    multiline->file_offset += block.length;
    multiline->held_start = multiline->decided;
    if (multiline->decided > multiline->text_start) {
        bytes_drop_front(&multiline->text,
                         (size_t)(multiline->decided - 1 - multiline->text_start));
        multiline->text_start = multiline->decided - 1;
    }
    return block;
}
