/* Texts on which a quadratic search would take hours. The suite's timeout is the check. */
#include "support/expect.h"

#include <stdlib.h>

enum { MILLION = 1000000 };

TestSuite(linear, .timeout = 200);

static void expect_counts(struct query query, const char *unit, size_t matches, size_t lines) {
    const size_t length = strlen(unit) * MILLION;
    char *text = must_allocate(length, 1);
    for (size_t i = 0; i < length; i++) {
        text[i] = unit[i % strlen(unit)];
    }
    trawl_matcher *matcher = matcher_for(query, NULL, NULL);
    size_t counts[3] = {0};
    trawl_stream *stream;
    cr_assert_eq(trawl_scan(matcher, text, length, count_match, &counts[0]), TRAWL_OK);
    cr_assert_eq(trawl_scan_lines(matcher, text, length, count_match, &counts[1]), TRAWL_OK);
    trawl_stream_open(matcher, count_match, &counts[2], &stream);
    for (size_t at = 0; at < length; at += 10) {
        trawl_stream_write(stream, text + at, 10);
    }
    cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
    cr_assert(counts[0] == matches && counts[1] == lines && counts[2] == matches, "%zu %zu %zu",
              counts[0], counts[1], counts[2]);
    trawl_matcher_free(matcher);
    free(text);
}

#define ONE(mode, text) QUERY(mode, PATTERN(text, TRAWL_REGEX))

Test(linear, in_searching_back_from_a_literal) {
    expect_counts(ONE(TRAWL_LEFTMOST_FIRST, "[A-Z].*end"), "end", 0, 0);
}

Test(linear, in_searching_on_from_a_literal) {
    expect_counts(ONE(TRAWL_LEFTMOST_FIRST, "begin.*[A-Z]"), "begin ", 0, 0);
    expect_counts(ONE(TRAWL_LEFTMOST_LONGEST, "(?s)begin.*[A-Z]"), "begin\n", 0, 0);
}

Test(linear, over_the_whole_iteration) {
    expect_counts(ONE(TRAWL_LEFTMOST_FIRST, ".*[^A-Z]|[A-Z]"), "A", MILLION, 1);
    expect_counts(ONE(TRAWL_LEFTMOST_LONGEST, ".*[^A-Z]|[A-Z]"), "A", MILLION, 1);
}

Test(linear, in_finding_starts) {
    expect_counts(ONE(TRAWL_ALL_MATCHES, "a+"), "a", MILLION, 1);
    expect_counts(ONE(TRAWL_LEFTMOST_FIRST, "a+b|a\\z"), "a", 1, 1);
}

Test(linear, where_backtracking_is_exponential) {
    expect_counts(ONE(TRAWL_LEFTMOST_FIRST, "xyz(a|aa|a+)+b"), "xyzaaaaaaa", 0, 0);
}

Test(linear, and_right_when_the_dfa_s_cache_keeps_filling) {
    enum { LENGTH = 300000 };
    uint8_t *text = must_allocate(LENGTH, 1);
    fill_random(&(struct random){1}, text, LENGTH, "ab");
    text[LENGTH - 30] = 'a';
    text[LENGTH - 4] = 'c';
    trawl_builder *builder = builder_for(ONE(TRAWL_LEFTMOST_FIRST, "a[ab]{25}c"), NULL, "dfa");
    trawl_builder_set_verify(builder, 1);
    trawl_matcher *matcher = finish_building(builder);
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, text, LENGTH, count_match, &count), TRAWL_OK);
    cr_assert_eq(count, 1);
    trawl_matcher_free(matcher);
    free(text);
}
