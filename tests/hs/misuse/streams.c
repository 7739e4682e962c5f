#include "hs/misuse/misuse.h"

#include <string.h>

enum { ROOM = 4096, COPIES = 3 };

static void null_arguments(const hs_database_t *database, hs_scratch_t *scratch) {
    hs_stream_t *stream = opened(database);
    hs_stream_t *other = opened(database);
    hs_stream_t *made = NULL;
    struct events events = {0};
    char bytes[ROOM];
    size_t size = 0;
    EXPECT(hs_stream_size(database, NULL), HS_INVALID);
    EXPECT(hs_stream_size(database, &size), HS_SUCCESS);
    EXPECT(size > 0, true);
    EXPECT(hs_open_stream(NULL, 0, &made), HS_INVALID);
    EXPECT(hs_open_stream(database, 0, NULL), HS_INVALID);
    EXPECT(hs_scan_stream(NULL, "a", 1, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan_stream(stream, NULL, 1, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan_stream(stream, NULL, 0, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan_stream(stream, "a", 1, 0, NULL, record, &events), HS_INVALID);
    EXPECT(hs_scan_stream(stream, "a", 1, 0, NULL, NULL, NULL), HS_INVALID);
    EXPECT(hs_close_stream(NULL, scratch, record, &events), HS_INVALID);
    EXPECT(hs_close_stream(stream, NULL, record, &events), HS_INVALID);
    EXPECT(hs_reset_stream(NULL, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_stream(stream, 0, NULL, record, &events), HS_INVALID);
    EXPECT(hs_copy_stream(NULL, stream), HS_INVALID);
    EXPECT(hs_copy_stream(&made, NULL), HS_INVALID);
    EXPECT(hs_reset_and_copy_stream(NULL, stream, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_and_copy_stream(stream, NULL, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_and_copy_stream(stream, stream, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_and_copy_stream(stream, other, NULL, record, &events), HS_INVALID);
    EXPECT(hs_compress_stream(NULL, bytes, ROOM, &size), HS_INVALID);
    EXPECT(hs_compress_stream(stream, NULL, ROOM, &size), HS_INVALID);
    EXPECT(hs_compress_stream(stream, bytes, ROOM, NULL), HS_INVALID);
    MUST(hs_compress_stream(stream, bytes, ROOM, &size));
    EXPECT(hs_expand_stream(NULL, &made, bytes, size), HS_INVALID);
    EXPECT(hs_expand_stream(database, NULL, bytes, size), HS_INVALID);
    EXPECT(hs_expand_stream(database, &made, NULL, size), HS_INVALID);
    EXPECT(hs_reset_and_expand_stream(NULL, bytes, size, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_and_expand_stream(stream, NULL, size, scratch, record, &events), HS_INVALID);
    EXPECT(hs_reset_and_expand_stream(stream, bytes, size, NULL, record, &events), HS_INVALID);
    EXPECT(made == NULL, true);
    MUST(hs_scan_stream(stream, "ab", 2, 0, scratch, record, &events));
    EXPECT_EVENTS(&events, "0:0-2");
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    MUST(hs_close_stream(other, NULL, NULL, NULL));
}

static void copy_between_databases(const hs_database_t *database) {
    hs_database_t *other = compiled("other", 0, HS_MODE_STREAM);
    hs_stream_t *source = opened(database);
    hs_stream_t *target = opened(other);
    EXPECT(hs_reset_and_copy_stream(target, source, NULL, NULL, NULL), HS_INVALID);
    MUST(hs_close_stream(source, NULL, NULL, NULL));
    MUST(hs_close_stream(target, NULL, NULL, NULL));
    MUST(hs_free_database(other));
}

static void too_few_bytes(const hs_database_t *database, hs_scratch_t *scratch) {
    hs_stream_t *stream = opened(database);
    hs_stream_t *target = opened(database);
    char good[ROOM];
    size_t size = 0;
    MUST(hs_scan_stream(stream, "xa", 2, 0, scratch, NULL, NULL));
    MUST(hs_compress_stream(stream, good, ROOM, &size));
    for (size_t cut = 1; cut < size; cut++) {
        char *bytes = malloc(cut);
        hs_stream_t *made = NULL;
        size_t needed = 0;
        EXPECT(hs_compress_stream(stream, bytes, cut, &needed), HS_INSUFFICIENT_SPACE);
        EXPECT(needed, size);
        memcpy(bytes, good, cut);
        EXPECT(hs_expand_stream(database, &made, bytes, cut), HS_INVALID);
        EXPECT(hs_reset_and_expand_stream(target, bytes, cut, NULL, NULL, NULL), HS_INVALID);
        free(bytes);
    }
    /* A caller may pass its whole buffer. */
    struct events events = {0};
    memset(good + size, 0, ROOM - size);
    EXPECT(hs_reset_and_expand_stream(target, good, ROOM, NULL, NULL, NULL), HS_SUCCESS);
    MUST(hs_scan_stream(target, "b", 1, 0, scratch, record, &events));
    EXPECT_EVENTS(&events, "0:0-3");
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    MUST(hs_close_stream(target, NULL, NULL, NULL));
}

static void a_stop_lasts_until_a_reset(const hs_database_t *database, hs_scratch_t *scratch) {
    hs_stream_t *streams[COPIES] = {opened(database)};
    struct events events = {0};
    char bytes[ROOM];
    size_t size = 0;
    EXPECT(hs_scan_stream(streams[0], "ababz", 5, 0, scratch, record_and_stop, &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-2");
    MUST(hs_copy_stream(&streams[1], streams[0]));
    MUST(hs_compress_stream(streams[0], bytes, ROOM, &size));
    MUST(hs_expand_stream(database, &streams[2], bytes, size));
    for (size_t index = 0; index < COPIES; index++) {
        hs_stream_t *stream = streams[index];
        EXPECT(hs_scan_stream(stream, "abz", 3, 0, scratch, record, &events), HS_SCAN_TERMINATED);
        EXPECT(hs_scan_stream(stream, "", 0, 0, scratch, record, &events), HS_SCAN_TERMINATED);
        EXPECT(hs_reset_stream(stream, 0, scratch, record, &events), HS_SUCCESS);
        EXPECT_EVENTS(&events, "");
        EXPECT(hs_scan_stream(stream, "abz", 3, 0, scratch, record, &events), HS_SUCCESS);
        EXPECT(hs_close_stream(stream, scratch, record_and_stop, &events), HS_SUCCESS);
        EXPECT_EVENTS(&events, "0:0-2 0:0-3");
    }
}

static void each_reset_tells_the_last_matches(const hs_database_t *database,
                                              hs_scratch_t *scratch) {
    hs_stream_t *stream = opened(database);
    hs_stream_t *source = opened(database);
    struct events events = {0};
    char bytes[ROOM];
    size_t size = 0;
    MUST(hs_scan_stream(stream, "z", 1, 0, scratch, record, &events));
    MUST(hs_scan_stream(source, "zz", 2, 0, scratch, record, &events));
    MUST(hs_compress_stream(source, bytes, ROOM, &size));
    MUST(hs_reset_and_copy_stream(stream, source, scratch, record, &events));
    EXPECT_EVENTS(&events, "0:0-1");
    MUST(hs_scan_stream(stream, "z", 1, 0, scratch, record, &events));
    MUST(hs_reset_and_expand_stream(stream, bytes, size, scratch, record_and_stop, &events));
    EXPECT_EVENTS(&events, "0:0-3");
    MUST(hs_reset_stream(stream, 0, scratch, record_and_stop, &events));
    EXPECT_EVENTS(&events, "0:0-2");
    MUST(hs_close_stream(stream, NULL, NULL, NULL));
    MUST(hs_close_stream(source, NULL, NULL, NULL));
}

void misuse_streams(void) {
    hs_database_t *database = compiled("ab|z$", 0, HS_MODE_STREAM);
    hs_scratch_t *scratch = scratch_for(database);
    null_arguments(database, scratch);
    copy_between_databases(database);
    too_few_bytes(database, scratch);
    a_stop_lasts_until_a_reset(database, scratch);
    each_reset_tells_the_last_matches(database, scratch);
    MUST(hs_free_scratch(scratch));
    MUST(hs_free_database(database));
}
