/* How late trawl_stream_decided is. That it is never too late is checked with every stream that the
 * agreement tests write. */
#include "support/expect.h"

#include <stdio.h>

/* On every engine and tier, with the text in one write and in one for each byte. */
static void expect_decided(struct query query, const char *text, uint64_t expected) {
    const size_t length = strlen(text);
    struct panel panel;
    panel_open(&panel, query);
    for (size_t i = 0; i < 2 * panel.count; i++) {
        trawl_stream *stream;
        trawl_stream_open(panel.matchers[i / 2], collect, &panel.found, &stream);
        for (size_t at = 0, step = i % 2 == 0 ? length : 1; at < length; at += step) {
            cr_assert_eq(trawl_stream_write(stream, text + at, step), TRAWL_OK);
        }
        cr_expect_eq(trawl_stream_decided(stream), expected, "%llu in %s\n%s",
                     (unsigned long long)trawl_stream_decided(stream), text,
                     trawl_matcher_explain(panel.matchers[i / 2]));
        trawl_stream_close(stream);
    }
    panel_close(&panel);
}

static void expect_lines_decided(struct query query) {
    expect_decided(query, "", 0);
    expect_decided(query, "x\ny\n", 4);
    expect_decided(query, "x\na\n", 2);
    expect_decided(query, "x\na\na\n", 4);
    expect_decided(query, "a\nb\nzo\n", 7);
}

Test(decided, reaches_the_end_of_a_line_that_starts_no_match) {
    for (trawl_mode mode = TRAWL_LEFTMOST_FIRST; mode <= TRAWL_LEFTMOST_LONGEST; mode++) {
        expect_lines_decided(QUERY(mode, PATTERN("a\nb", 0)));
        expect_lines_decided(
            QUERY(mode, PATTERN("A\nB", TRAWL_CASELESS), PATTERN("hello\nworld", 0)));
        expect_lines_decided(QUERY(mode, PATTERN("a\\nb", TRAWL_REGEX | TRAWL_UTF8)));
        expect_lines_decided(
            QUERY(mode, PATTERN("^a$\\s^b$", TRAWL_REGEX | TRAWL_MULTILINE | IN_PERL)));
    }
}

Test(decided, does_so_in_a_rule_set) {
    enum { RULES = 20 };
    char rules[RULES][32];
    struct pattern patterns[RULES] = {PATTERN("a\\nb", TRAWL_REGEX)};
    for (size_t i = 1; i < RULES; i++) {
        const int length = snprintf(rules[i], sizeof *rules, "\\d\\s{1,9}[a-z]*failure%zu", i);
        patterns[i] = (struct pattern){(const uint8_t *)rules[i], (size_t)length, TRAWL_REGEX};
    }
    for (trawl_mode mode = TRAWL_LEFTMOST_FIRST; mode <= TRAWL_LEFTMOST_LONGEST; mode++) {
        const struct query query = {.patterns = patterns, .count = RULES, .mode = mode};
        expect_lines_decided(query);
        expect_decided(query, "on line 7\n\n", 8);
    }
}

Test(decided, waits_for_an_open_match_and_a_cut_character) {
    const unsigned flags = TRAWL_REGEX | TRAWL_UTF8 | TRAWL_STRAY_BYTES | TRAWL_DOT_ALL;
    expect_decided(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("<.*?>", flags)), "<a> <\n\n\n", 4);
    expect_decided(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("\\W!", flags)), "ab\xE8\xAA", 2);
}

static int stop(const trawl_match *match, void *user) {
    (void)match;
    (void)user;
    return 1;
}

Test(decided, is_unset_after_a_stop_and_0_after_a_reset) {
    for (unsigned flags = 0; flags <= TRAWL_REGEX; flags += TRAWL_REGEX) {
        trawl_matcher *matcher =
            matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("a.", flags)), NULL, NULL);
        trawl_stream *stream;
        trawl_stream_open(matcher, stop, NULL, &stream);
        trawl_stream_write(stream, "xx", 2);
        cr_expect_eq(trawl_stream_decided(stream), 2);
        cr_expect_eq(trawl_stream_write(stream, "a.\n", 3), TRAWL_STOPPED);
        cr_expect_eq(trawl_stream_decided(stream), TRAWL_UNSET);
        trawl_stream_reset(stream);
        cr_expect_eq(trawl_stream_decided(stream), 0);
        trawl_stream_close(stream);
        trawl_matcher_free(matcher);
    }
    cr_expect_eq(trawl_stream_decided(NULL), 0);
}
