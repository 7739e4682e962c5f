/* The caller's allocator, and what happens when it fails. */
#include "support/expect.h"
#include "support/ledger.h"
#include "support/trees.h"

static trawl_status build_with(struct ledger *ledger, struct query query, const char *engine,
                               bool verifies, trawl_matcher **out) {
    trawl_builder *builder = builder_for((struct query){.mode = query.mode}, NULL, engine);
    trawl_builder_set_verify(builder, verifies);
    const trawl_allocator allocator = ledger_allocator(ledger);
    trawl_status status = trawl_builder_set_allocator(builder, &allocator);
    for (size_t i = 0; i < query.count && status == TRAWL_OK; i++) {
        status = add_with_edits(builder, query.patterns[i]);
    }
    *out = NULL;
    status = status == TRAWL_OK ? trawl_builder_build(builder, out) : status;
    trawl_builder_free(builder);
    return status;
}

static uint8_t text[6000];

static void write_text(void) {
    static const char line[] = "disk eror: timeout after 30ms on сервер-7, user=ann\n";
    for (size_t i = 0; i < sizeof text; i++) {
        text[i] = i < 2000 ? (uint8_t)line[i % (sizeof line - 1)] : 'a'; /* defeats the filters */
    }
}

static trawl_status stream_twice(const trawl_matcher *matcher, struct matches *found) {
    trawl_stream *stream;
    trawl_status status = trawl_stream_open(matcher, collect, found, &stream);
    for (size_t at = 0; at < sizeof text && status == TRAWL_OK; at += 1000) {
        status = at == 1000 ? trawl_stream_reset(stream) : TRAWL_OK;
        status = status == TRAWL_OK ? trawl_stream_write(stream, text + at, 1000) : status;
    }
    const trawl_status last = trawl_stream_close(stream);
    return status != TRAWL_OK ? status : last;
}

/* Uses every call that may allocate. After a failure, the matcher must still work. */
static trawl_status exercise(struct ledger *ledger, struct query query, const char *engine,
                             bool verifies, struct matches *found) {
    trawl_matcher *matcher;
    trawl_match first = {0};
    trawl_span groups[3] = {{0}};
    int is_match = 0;
    uint64_t count = 0;
    trawl_status status = build_with(ledger, query, engine, verifies, &matcher);
    status = status == TRAWL_OK ? trawl_scan(matcher, text, sizeof text, collect, found) : status;
    status =
        status == TRAWL_OK ? trawl_scan_lines(matcher, text, sizeof text, collect, found) : status;
    status = status == TRAWL_OK ? stream_twice(matcher, found) : status;
    status =
        status == TRAWL_OK ? trawl_find(matcher, text, sizeof text, &first, groups, 3) : status;
    status = status == TRAWL_OK ? trawl_is_match(matcher, text, sizeof text, &is_match) : status;
    status = status == TRAWL_OK ? trawl_count(matcher, text, sizeof text, &count) : status;
    collect(
        &(trawl_match){.start = groups[1].start, .end = groups[2].end, .pattern = first.pattern},
        found);
    collect(&(trawl_match){.end = count, .pattern = (uint32_t)is_match}, found);
    if (matcher != NULL && status != TRAWL_OK && !ledger->keeps_failing) {
        *ledger = (struct ledger){.bytes = ledger->bytes};
        found->count = 0;
        cr_assert_eq(trawl_scan(matcher, text, sizeof text, collect, found), TRAWL_OK);
    } else if (status != TRAWL_OK) {
        found->count = 0;
    }
    cr_assert_eq(trawl_matcher_memory(matcher), ledger->bytes);
    trawl_matcher_free(matcher);
    return status;
}

static void fail_each_allocation(struct query query, const char *engine, bool verifies) {
    struct ledger sound = {0};
    struct matches expected = {0};
    struct matches found = {0};
    write_text();
    cr_assert_eq(exercise(&sound, query, engine, verifies, &expected), TRAWL_OK);
    cr_assert_gt(expected.count, 10);
    for (size_t round = 0; round < 2 * sound.calls; round++) {
        struct ledger ledger = {.fails_at = round / 2 + 1, .keeps_failing = round % 2};
        found.count = 0;
        const trawl_status status = exercise(&ledger, query, engine, verifies, &found);
        cr_assert(status == TRAWL_ERROR_MEMORY ||
                      (status == TRAWL_OK && found.count == expected.count),
                  "status %d in round %zu", status, round);
        cr_assert(
            matches_equal(&found, &(struct matches){.items = expected.items, .count = found.count}),
            "round %zu", round);
        cr_assert_eq(ledger.bytes, 0, "a leak in round %zu", round);
    }
    matches_free(&expected);
    matches_free(&found);
}

#define LITERALS                                                                                   \
    PATTERN("timeout", 0), PATTERN("DISK", TRAWL_CASELESS | TRAWL_WHOLE_WORD), {                   \
        text + 3000, 700, 0                                                                        \
    }
#define REGEXES                                                                                    \
    PATTERN("(\\w+?)r(:|x)", TRAWL_REGEX), PATTERN("[0-9]+[a-z]{2}", TRAWL_REGEX),                 \
        PATTERN("\\w+-", TRAWL_REGEX | TRAWL_UTF8), PATTERN("a.*b|a", TRAWL_REGEX)
#define APPROXIMATE                                                                                \
    PATTERN("disk error", EDITS(1, LEVENSHTEIN)),                                                  \
        PATTERN("сервер", TRAWL_UTF8 | EDITS(1, HAMMING)),                                         \
        PATTERN("user.*anne", TRAWL_REGEX | EDITS(1, INDEL)), PATTERN("timeout", EDITS(1, MATRIX))

Test(allocation, may_fail_anywhere_with_literals) {
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        fail_each_allocation(QUERY(mode, LITERALS), mode == 0 ? "hash" : NULL, mode == 1);
    }
    fail_each_allocation(QUERY(TRAWL_ALL_MATCHES, PATTERN("aaaa", 0)), NULL, false);
}

Test(allocation, may_fail_anywhere_with_regexes) {
    fail_each_allocation(QUERY(TRAWL_LEFTMOST_FIRST, REGEXES), NULL, false);
    fail_each_allocation(QUERY(TRAWL_ALL_MATCHES, REGEXES), "dfa", false);
    fail_each_allocation(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("(e)(r+)", TRAWL_REGEX)), "nfa",
                         true);
}

Test(allocation, may_fail_anywhere_with_each_strategy) {
    static const char *const regexes[] = {
        "(?m)^(\\w+) (.*?)=", "\\b[a-z]{2,}\\b", "disk|user", "(\\d+)ms (\\w+)",
        "(\\w+) (\\w*)\\w",   "((?:e?r?)*)(o)",  "[a-z]*"};
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        fail_each_allocation(QUERY(TRAWL_LEFTMOST_FIRST, regex_from(regexes[i], 0)), NULL, false);
    }
}

Test(allocation, may_fail_anywhere_with_approximate_patterns) {
    fail_each_allocation(QUERY(TRAWL_LEFTMOST_FIRST, APPROXIMATE, PATTERN("after", 0)), NULL,
                         false);
    fail_each_allocation(
        QUERY(TRAWL_ALL_MATCHES, PATTERN("eror", 0), PATTERN("timeout", EDITS(2, LEVENSHTEIN))),
        "baeza-yates-navarro", true);
}

Test(allocation, may_fail_anywhere_with_any_engine) {
    for (size_t i = 0; trawl_engine_name(i) != NULL; i++) {
        fail_each_allocation(QUERY((trawl_mode)(i % 3), PATTERN("timeout", 0)),
                             trawl_engine_name(i), false);
    }
}

Test(allocation, stops_once_a_matcher_is_warm) {
    struct ledger ledger = {0};
    trawl_matcher *matcher;
    write_text();
    cr_assert_eq(build_with(&ledger, QUERY(TRAWL_LEFTMOST_FIRST, REGEXES, APPROXIMATE), NULL, false,
                            &matcher),
                 TRAWL_OK);
    /* A filter that does not pay gives way to the next only after a scan or two. */
    enum { WARMING_ROUNDS = 4, ROUNDS = 100 };
    for (size_t round = 0; round < ROUNDS; round++) {
        ledger.calls = round == WARMING_ROUNDS ? 0 : ledger.calls;
        trawl_scan(matcher, text, sizeof text, count_match, &(size_t){0});
        trawl_scan_lines(matcher, text, sizeof text, count_match, &(size_t){0});
    }
    cr_assert_eq(ledger.calls, 0);
    trawl_matcher_free(matcher);
}

Test(allocation, must_be_set_first_and_whole) {
    trawl_builder *builder = trawl_builder_new();
    trawl_allocator half = ledger_allocator(&(struct ledger){0});
    half.release = NULL;
    cr_assert_eq(trawl_builder_set_allocator(builder, &half), TRAWL_ERROR_ARGUMENT);
    trawl_builder_add(builder, "a", 1, 0);
    cr_assert_eq(trawl_builder_set_allocator(builder, NULL), TRAWL_ERROR_ARGUMENT);
    trawl_builder_free(builder);
}

Test(stream_memory, for_literals_is_under_256_bytes_and_the_longest) {
    write_text();
    for (size_t longest = 1; longest <= 4096; longest *= 4) {
        for (size_t piece = 1; piece < sizeof text; piece *= 7) {
            struct ledger ledger = {0};
            trawl_matcher *matcher;
            trawl_stream *stream;
            build_with(&ledger,
                       QUERY((trawl_mode)(piece % 3), PATTERN("a", TRAWL_WHOLE_WORD),
                             {text + sizeof text - longest, longest, 0}),
                       NULL, false, &matcher);
            trawl_stream_open(matcher, count_match, &(size_t){0}, &stream);
            for (size_t at = 0; at + piece <= sizeof text; at += piece) {
                trawl_stream_write(stream, text + at, piece);
            }
            cr_assert_eq(trawl_stream_memory(stream), ledger.bytes - trawl_matcher_memory(matcher));
            cr_assert_lt(trawl_stream_memory(stream), 256 + longest);
            trawl_stream_close(stream);
            trawl_matcher_free(matcher);
        }
    }
}

Test(stream_reset, reports_what_is_pending_and_forgets_the_text) {
    for (unsigned kind = 0; kind < 4; kind++) {
        trawl_builder *builder = builder_for(QUERY(TRAWL_LEFTMOST_LONGEST, PATTERN("log", 0),
                                                   PATTERN("logou.", kind % 2 ? TRAWL_REGEX : 0)),
                                             NULL, NULL);
        trawl_builder_set_verify(builder, kind >= 2);
        trawl_matcher *matcher = finish_building(builder);
        struct matches found = {0};
        trawl_stream *stream;
        trawl_stream_open(matcher, collect, &found, &stream);
        trawl_stream_write(stream, "a logo", 6);
        cr_assert_eq(trawl_stream_reset(stream), TRAWL_OK);
        trawl_stream_write(stream, "u. log", 6);
        cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
        cr_assert_str_eq(matches_text(&found), "0[2,5) 0[3,6)");
        matches_free(&found);
        trawl_matcher_free(matcher);
    }
}
