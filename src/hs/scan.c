/* Scans of a whole text. */
#include "hs/stream.h"

enum {
    LONGEST_LOOK = 8,              /* bytes past a match that can decide it, and more */
    MOST_JOINED_BYTES = 256 << 10, /* past which a stream is cheaper than a copy */
};

static inline trawl_status scan_part(const struct part *part, const char *text, size_t length,
                                     trawl_on_match on_match, void *user) {
    return part->wants_first_ends
               ? trawl_scan_first_ends(part->matcher, text, length, on_match, user)
               : trawl_scan(part->matcher, text, length, on_match, user);
}

static hs_error_t scan_filtered(struct events *events, const char *text, size_t length) {
    const struct program *program = events->program;
    const size_t needed = length > LONGEST_LOOK && length - LONGEST_LOOK > program->max_offset
                              ? (size_t)program->max_offset + LONGEST_LOOK
                              : length;
    events->marks = events->scratch->marks.data;
    for (size_t part = program->part_count; part-- > 0 && events->error == HS_SUCCESS;) {
        if (part < program->first_gathered && program->part_count > 1) {
            events_sort_gathered(events);
        }
        const trawl_status status =
            scan_part(&program->parts[part], text, needed, taker_for(program, part), events);
        events->error = status < TRAWL_OK ? error_for(status) : events->error;
    }
    if (events->scratch->gathered.count > 0 || program->combinations.count > 0) {
        events_flush(events);
        events_end_text(events, length);
    }
    if (events->marked_count > 0) {
        memset(events->marks, 0, mark_words(program) * sizeof *events->marks);
    }
    return events->error;
}

/* A short text leaves little time for anything but the scan, so this sets up the least. */
struct direct_scan {
    const uint32_t *ids;
    uint64_t start_mask;
    match_event_handler on_event;
    void *context;
};

static int take_direct(const trawl_match *match, void *user) {
    const struct direct_scan *scan = user;
    return scan->on_event(scan->ids[match->pattern], match->start & scan->start_mask, match->end, 0,
                          scan->context);
}

static inline hs_error_t scan_directly(const struct program *program, const char *text,
                                       size_t length, match_event_handler on_event, void *context) {
    struct direct_scan scan = {.ids = program->parts[0].ids,
                               .start_mask = program->gives_starts ? UINT64_MAX : 0,
                               .on_event = on_event,
                               .context = context};
    const trawl_status status = scan_part(&program->parts[0], text, length, take_direct, &scan);
    return __builtin_expect(status == TRAWL_OK, 1) ? HS_SUCCESS
           : status == TRAWL_STOPPED               ? HS_SCAN_TERMINATED
                                                   : error_for(status);
}

/* The scratch has been entered. */
static hs_error_t scan_block(hs_scratch_t *scratch, const char *text, size_t length,
                             match_event_handler on_event, void *context) {
    const struct program *program = program_of(scratch->last.handle);
    if (program->is_direct_in_blocks && on_event != NULL) {
        return scan_directly(program, text, length, on_event, context);
    }
    struct events events = events_begin(scratch, on_event, context);
    return scan_filtered(&events, text, length);
}

/* It stays apart, so that the usual call saves no registers for it. */
static __attribute__((noinline)) hs_error_t check_and_scan(const hs_database_t *db,
                                                           const char *data, unsigned length,
                                                           void *context, hs_scratch_t *scratch,
                                                           match_event_handler on_event) {
    hs_error_t error =
        scratch != NULL && data != NULL ? check_database_for(db, HS_MODE_BLOCK) : HS_INVALID;
    error = error == HS_SUCCESS ? scratch_enter(scratch, db) : error;
    if (error == HS_SUCCESS) {
        error = scan_block(scratch, data, length, on_event, context);
        scratch->is_in_use = false;
    }
    return error;
}

/* Most calls are sound, and have the database that their scratch had last. */
hs_error_t hs_scan(const hs_database_t *db, const char *data, unsigned int length,
                   unsigned int flags, hs_scratch_t *scratch, match_event_handler onEvent,
                   void *context) {
    (void)flags;
    const bool is_bound = check_database_for(db, HS_MODE_BLOCK) == HS_SUCCESS && data != NULL &&
                          is_scratch(scratch) && onEvent != NULL && !scratch->is_in_use &&
                          scratch->last.db == db &&
                          scratch->last.checksum == load_64(db, AT_CHECKSUM);
    const struct program *program =
        __builtin_expect(is_bound, 1) ? program_of(scratch->last.handle) : NULL;
    if (__builtin_expect(program == NULL || !program->is_direct_in_blocks, 0)) {
        return check_and_scan(db, data, length, context, scratch, onEvent);
    }
    scratch->is_in_use = true;
    const hs_error_t error = scan_directly(program, data, length, onEvent, context);
    scratch->is_in_use = false;
    return error;
}

struct pieces {
    const char *const *texts;
    const unsigned *lengths;
    size_t count;
};

static hs_error_t scan_as_stream(hs_scratch_t *scratch, struct pieces pieces,
                                 match_event_handler on_event, void *context) {
    struct hs_stream stream = {.db = scratch->last.db};
    hs_error_t error = HS_SUCCESS;
    for (size_t i = 0; i < pieces.count && error == HS_SUCCESS; i++) {
        error =
            stream_write(&stream, scratch, pieces.texts[i], pieces.lengths[i], on_event, context);
    }
    error = error == HS_SUCCESS ? stream_end_text(&stream, scratch, on_event, context) : error;
    stream_clear(&stream);
    return error;
}

static hs_error_t scan_pieces(hs_scratch_t *scratch, struct pieces pieces,
                              match_event_handler on_event, void *context) {
    uint64_t total = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        if (pieces.texts[i] == NULL) {
            return HS_INVALID;
        }
        total += pieces.lengths[i];
    }
    if (pieces.count == 1) {
        return scan_block(scratch, pieces.texts[0], pieces.lengths[0], on_event, context);
    }
    if (total > MOST_JOINED_BYTES) {
        return scan_as_stream(scratch, pieces, on_event, context);
    }
    if (!array_reserve(&scratch->joined_text, (size_t)total + 1, 1)) {
        return HS_NOMEM;
    }
    char *text = scratch->joined_text.data;
    for (size_t i = 0, at = 0; i < pieces.count; at += pieces.lengths[i++]) {
        memcpy(text + at, pieces.texts[i], pieces.lengths[i]);
    }
    return scan_block(scratch, text, (size_t)total, on_event, context);
}

hs_error_t hs_scan_vector(const hs_database_t *db, const char *const *data,
                          const unsigned int *length, unsigned int count, unsigned int flags,
                          hs_scratch_t *scratch, match_event_handler onEvent, void *context) {
    (void)flags;
    hs_error_t error = scratch != NULL && data != NULL && length != NULL
                           ? check_database_for(db, HS_MODE_VECTORED)
                           : HS_INVALID;
    error = error == HS_SUCCESS ? scratch_enter(scratch, db) : error;
    if (error == HS_SUCCESS) {
        error =
            scan_pieces(scratch, (struct pieces){.texts = data, .lengths = length, .count = count},
                        onEvent, context);
        scratch->is_in_use = false;
    }
    return error;
}
