#include "support/panel.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <string.h>

static const struct pattern words[] = {PATTERN("needle", 0), PATTERN("haystack", 0)};
static const char text[] = "needle\nneedle needle\nneedle";

static int stop_at_second(const trawl_match *match, void *count) {
    count_match(match, count);
    return *(size_t *)count == 2;
}

Test(scan, stops_when_the_callback_says_so) {
    for (size_t variant = 0; variant < 6; variant++) {
        struct panel panel;
        panel_open(&panel, (struct query){words, 1 + variant % 2, (trawl_mode)(variant % 3)});
        for (size_t i = 0; i < 2 * panel.count; i++) {
            size_t count = 0;
            cr_assert_eq((i % 2 ? trawl_scan : trawl_scan_lines)(
                             panel.matchers[i / 2], text, strlen(text), stop_at_second, &count),
                         TRAWL_STOPPED);
            cr_assert_eq(count, 2);
        }
        panel_close(&panel);
    }
}

struct nested {
    const trawl_matcher *matcher;
    struct matches outer;
    size_t inner;
};

static int scan_again(const trawl_match *match, void *user) {
    struct nested *nested = user;
    trawl_scan(nested->matcher, "a haystack", 10, count_match, &nested->inner);
    return collect(match, &nested->outer);
}

Test(scan, may_run_again_inside_its_callback) {
    struct panel panel;
    panel_open(&panel, (struct query){words, 2, TRAWL_ALL_MATCHES});
    for (size_t i = 0; i < panel.count; i++) {
        struct nested nested = {.matcher = panel.matchers[i]};
        cr_assert_eq(trawl_scan(nested.matcher, text, strlen(text), scan_again, &nested), TRAWL_OK);
        cr_assert_str_eq(matches_text(&nested.outer), "0[0,6) 0[7,13) 0[14,20) 0[21,27)");
        cr_assert_eq(nested.inner, 4);
        matches_free(&nested.outer);
    }
    panel_close(&panel);
}

Test(scan, refuses_null_except_for_an_empty_text) {
    trawl_matcher *matcher = matcher_for((struct query){words, 2, TRAWL_ALL_MATCHES}, NULL, NULL);
    size_t count = 0;
    for (size_t by_lines = 0; by_lines < 2; by_lines++) {
        trawl_status (*scan)(const trawl_matcher *, const void *, size_t, trawl_on_match, void *) =
            by_lines ? trawl_scan_lines : trawl_scan;
        cr_assert_eq(scan(NULL, "a", 1, count_match, &count), TRAWL_ERROR_ARGUMENT);
        cr_assert_eq(scan(matcher, NULL, 1, count_match, &count), TRAWL_ERROR_ARGUMENT);
        cr_assert_eq(scan(matcher, "a", 1, NULL, NULL), TRAWL_ERROR_ARGUMENT);
        cr_assert_eq(scan(matcher, NULL, 0, count_match, &count), TRAWL_OK);
    }
    trawl_matcher_free(matcher);
}

/* Untouched pages all map one page of zeros, so the text takes almost no memory. */
Test(past_4_gib, offsets_are_whole_in_blocks_lines_and_streams) {
    const size_t start = ((size_t)1 << 32) + 1;
    const size_t length = start + 100;
    struct guarded memory = guarded_new(length);
    memcpy(memory.start + start - 1, "\nneedle\n", 9);
    const char *const engines[] = {"vector-shift-or", "hash", "automaton", NULL};
    const struct pattern regex = PATTERN("ne+dle", TRAWL_REGEX);
    for (size_t engine = 0; engine < COUNT_OF(engines); engine++) {
        const bool is_regex = engines[engine] == NULL;
        trawl_matcher *matcher =
            matcher_for((struct query){is_regex ? &regex : words, is_regex ? 1 : 1 + engine % 2,
                                       (trawl_mode)(engine % 3)},
                        NULL, engines[engine]);
        struct matches found = {0};
        if (engine == 0 || is_regex) {
            trawl_stream *stream;
            trawl_stream_open(matcher, collect, &found, &stream);
            trawl_stream_write(stream, memory.start, start + 3);
            trawl_stream_write(stream, memory.start + start + 3, 50);
            cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
            cr_assert_eq(trawl_scan_lines(matcher, memory.start, length, collect, &found),
                         TRAWL_OK);
            cr_assert_str_eq(matches_text(&found),
                             "0[4294967297,4294967303) 0[4294967297,4294967303)");
            found.count = 0;
        }
        cr_assert_eq(trawl_scan(matcher, memory.start, length, collect, &found), TRAWL_OK);
        cr_assert_str_eq(matches_text(&found), "0[4294967297,4294967303)");
        matches_free(&found);
        trawl_matcher_free(matcher);
    }
    guarded_free(memory);
}
