#include "hs/misuse/misuse.h"

struct setup {
    hs_database_t *block, *vectored, *streaming;
    hs_scratch_t *scratch;
    hs_stream_t *stream, *other_stream;
    char saved[4096];
    size_t saved_size;
    int calls;
};

static const char *const PIECES[] = {"a", "b"};
static const unsigned LENGTHS[] = {1, 1};

static void null_arguments(const struct setup *setup) {
    hs_scratch_t *scratch = setup->scratch;
    hs_scratch_t *other = NULL;
    struct events events = {0};
    size_t size = 0;
    EXPECT(hs_scan(NULL, "ab", 2, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan(setup->block, NULL, 2, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan(setup->block, NULL, 0, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan(setup->block, "ab", 2, 0, NULL, record, &events), HS_INVALID);
    EXPECT(hs_scan(setup->block, "ab", 2, 0, scratch, NULL, NULL), HS_SUCCESS);
    EXPECT(hs_scan_vector(NULL, PIECES, LENGTHS, 2, 0, scratch, record, &events), HS_INVALID);
    EXPECT(hs_scan_vector(setup->vectored, NULL, LENGTHS, 2, 0, scratch, record, &events),
           HS_INVALID);
    EXPECT(hs_scan_vector(setup->vectored, PIECES, NULL, 2, 0, scratch, record, &events),
           HS_INVALID);
    EXPECT(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 2, 0, NULL, record, &events),
           HS_INVALID);
    EXPECT(hs_scan_vector(setup->vectored, (const char *const[]){"a", NULL}, LENGTHS, 2, 0, scratch,
                          record, &events),
           HS_INVALID);
    EXPECT(hs_scan_vector(setup->vectored, PIECES + 1, LENGTHS, 1, 0, scratch, record, &events),
           HS_SUCCESS);
    EXPECT(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 0, 0, scratch, record, &events),
           HS_SUCCESS);
    EXPECT(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 2, 0, scratch, NULL, NULL), HS_SUCCESS);
    EXPECT_EVENTS(&events, "");
    EXPECT(hs_alloc_scratch(NULL, &other), HS_INVALID);
    EXPECT(hs_alloc_scratch(setup->block, NULL), HS_INVALID);
    EXPECT(hs_clone_scratch(NULL, &other), HS_INVALID);
    EXPECT(hs_clone_scratch(scratch, NULL), HS_INVALID);
    EXPECT(hs_scratch_size(NULL, &size), HS_INVALID);
    EXPECT(hs_scratch_size(scratch, NULL), HS_INVALID);
    EXPECT(hs_scratch_size(scratch, &size), HS_SUCCESS);
    EXPECT(size > 0, true);
    EXPECT(hs_free_scratch(NULL), HS_SUCCESS);
}

static void wrong_modes(const struct setup *setup) {
    hs_stream_t *stream = NULL;
    size_t size = 0;
    EXPECT(hs_scan(setup->streaming, "ab", 2, 0, setup->scratch, NULL, NULL), HS_DB_MODE_ERROR);
    EXPECT(hs_scan(setup->vectored, "ab", 2, 0, setup->scratch, NULL, NULL), HS_DB_MODE_ERROR);
    EXPECT(hs_scan_vector(setup->block, PIECES, LENGTHS, 2, 0, setup->scratch, NULL, NULL),
           HS_DB_MODE_ERROR);
    EXPECT(hs_scan_vector(setup->streaming, PIECES, LENGTHS, 2, 0, setup->scratch, NULL, NULL),
           HS_DB_MODE_ERROR);
    EXPECT(hs_open_stream(setup->block, 0, &stream), HS_DB_MODE_ERROR);
    EXPECT(hs_open_stream(setup->vectored, 0, &stream), HS_DB_MODE_ERROR);
    EXPECT(hs_expand_stream(setup->block, &stream, setup->saved, setup->saved_size),
           HS_DB_MODE_ERROR);
    EXPECT(hs_stream_size(setup->vectored, &size), HS_DB_MODE_ERROR);
}

static void expect_scratch_refused(struct setup *setup, hs_scratch_t *scratch, hs_error_t status) {
    hs_stream_t *stream = setup->other_stream;
    struct events events = {0};
    EXPECT(hs_scan(setup->block, "ab", 2, 0, scratch, record, &events), status);
    EXPECT(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 2, 0, scratch, record, &events),
           status);
    EXPECT(hs_scan_stream(stream, "ab", 2, 0, scratch, record, &events), status);
    EXPECT(hs_reset_stream(stream, 0, scratch, record, &events), status);
    EXPECT(hs_reset_and_copy_stream(stream, setup->stream, scratch, record, &events), status);
    EXPECT(hs_reset_and_expand_stream(stream, setup->saved, setup->saved_size, scratch, record,
                                      &events),
           status);
    EXPECT(hs_close_stream(stream, scratch, record, &events), status);
    EXPECT(hs_alloc_scratch(setup->block, &scratch), status);
    EXPECT(hs_free_scratch(scratch), status);
    EXPECT_EVENTS(&events, "");
}

static int reuse_scratch(unsigned id, unsigned long long from, unsigned long long to,
                         unsigned flags, void *context) {
    (void)id, (void)from, (void)to, (void)flags;
    struct setup *setup = context;
    expect_scratch_refused(setup, setup->scratch, HS_SCRATCH_IN_USE);
    setup->calls++;
    return 0;
}

static void scratch_in_use(struct setup *setup) {
    MUST(hs_scan(setup->block, "ab", 2, 0, setup->scratch, reuse_scratch, setup));
    MUST(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 2, 0, setup->scratch, reuse_scratch,
                        setup));
    MUST(hs_scan_stream(setup->stream, "abz", 3, 0, setup->scratch, reuse_scratch, setup));
    MUST(hs_reset_stream(setup->stream, 0, setup->scratch, reuse_scratch, setup));
    EXPECT(setup->calls, 4);
}

static void what_is_no_scratch(struct setup *setup) {
    static _Alignas(64) char zeros[1024];
    size_t size = 0;
    hs_scratch_t *clone = NULL;
    expect_scratch_refused(setup, (hs_scratch_t *)zeros, HS_INVALID);
    EXPECT(hs_scratch_size((hs_scratch_t *)zeros, &size), HS_INVALID);
    EXPECT(hs_clone_scratch((hs_scratch_t *)zeros, &clone), HS_INVALID);
    expect_scratch_refused(setup, (hs_scratch_t *)(zeros + 1), HS_INVALID);
}

static void stops(const struct setup *setup) {
    struct events events = {0};
    EXPECT(hs_scan(setup->block, "abab", 4, 0, setup->scratch, record_and_stop, &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-2");
    EXPECT(hs_scan_vector(setup->vectored, PIECES, LENGTHS, 2, 0, setup->scratch, record_and_stop,
                          &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-2");
    EXPECT(hs_scan(setup->block, "z", 1, 0, setup->scratch, record_and_stop, &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-1");
    EXPECT(hs_scan_vector(setup->vectored, (const char *const[]){"z"}, LENGTHS, 1, 0,
                          setup->scratch, record_and_stop, &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-1");
}

/* So long that our library streams the pieces, where it would otherwise join them. */
static void long_vectors(const struct setup *setup) {
    static char filler[1 << 20];
    const char *pieces[] = {filler, "a", "", "b", "z"};
    const unsigned lengths[] = {sizeof filler, 1, 0, 1, 1};
    struct events events = {0};
    EXPECT(hs_scan_vector(setup->vectored, pieces, lengths, 5, 0, setup->scratch, record, &events),
           HS_SUCCESS);
    EXPECT_EVENTS(&events, "0:0-1048578 0:0-1048579");
    EXPECT(hs_scan_vector(setup->vectored, pieces, lengths, 5, 0, setup->scratch, record_and_stop,
                          &events),
           HS_SCAN_TERMINATED);
    EXPECT_EVENTS(&events, "0:0-1048578");
}

void misuse_scans(void) {
    struct setup setup = {
        .block = compiled("ab|z$", 0, HS_MODE_BLOCK),
        .vectored = compiled("ab|z$", 0, HS_MODE_VECTORED),
        .streaming = compiled("ab|z$", 0, HS_MODE_STREAM),
    };
    setup.scratch = scratch_for(setup.block);
    MUST(hs_alloc_scratch(setup.vectored, &setup.scratch));
    MUST(hs_alloc_scratch(setup.streaming, &setup.scratch));
    setup.stream = opened(setup.streaming);
    setup.other_stream = opened(setup.streaming);
    MUST(hs_compress_stream(setup.stream, setup.saved, sizeof setup.saved, &setup.saved_size));
    null_arguments(&setup);
    wrong_modes(&setup);
    scratch_in_use(&setup);
    what_is_no_scratch(&setup);
    stops(&setup);
    long_vectors(&setup);
    MUST(hs_close_stream(setup.stream, NULL, NULL, NULL));
    MUST(hs_close_stream(setup.other_stream, NULL, NULL, NULL));
    MUST(hs_free_scratch(setup.scratch));
    MUST(hs_free_database(setup.block));
    MUST(hs_free_database(setup.vectored));
    MUST(hs_free_database(setup.streaming));
}
