/* Each default limit, just under and just over, with a cap on time and on memory. */
#include "support/expect.h"

#include <stdlib.h>
#include <sys/resource.h>

static trawl_builder *builder;

static void set_up(void) {
    const rlim_t most = (rlim_t)4 << 30;
    cr_assert_eq(setrlimit(RLIMIT_AS, &(struct rlimit){most, most}), 0);
    builder = trawl_builder_new();
}

static void tear_down(void) {
    trawl_builder_free(builder);
}

TestSuite(limits, .init = set_up, .fini = tear_down, .timeout = 120);

static void expect_over(trawl_status status, const char *limit) {
    cr_assert_eq(status, TRAWL_ERROR_LIMIT);
    cr_assert_not_null(strstr(trawl_builder_error(builder), limit));
}

static size_t count_in(const void *text, size_t length) {
    trawl_matcher *matcher;
    size_t count = 0;
    cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_OK);
    cr_assert_eq(trawl_scan(matcher, text, length, count_match, &count), TRAWL_OK);
    trawl_matcher_free(matcher);
    return count;
}

Test(limits, ten_million_patterns) {
    uint64_t word = 0;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < 10000000 && status == TRAWL_OK; i++) {
        word += UINT64_C(0x9E3779B97F4A7C15);
        status = trawl_builder_add(builder, &word, sizeof word, 0);
    }
    cr_assert_eq(status, TRAWL_OK);
    expect_over(trawl_builder_add(builder, "a", 1, 0), "TRAWL_LIMIT_PATTERNS");
    cr_assert_eq(count_in(&word, sizeof word), 1);
}

Test(limits, sixteen_mebibytes_in_one_pattern_and_a_gibibyte_in_all) {
    const size_t most = 16 << 20;
    char *bytes = must_allocate(2 * most, 1);
    expect_over(trawl_builder_add(builder, bytes, most + 1, 0), "TRAWL_LIMIT_PATTERN_BYTES");
    cr_assert_eq(trawl_builder_add(builder, bytes, most, 0), TRAWL_OK);
    cr_assert_eq(count_in(bytes, 2 * most), 2);
    for (size_t i = 1; i < 64; i++) {
        cr_assert_eq(trawl_builder_add(builder, bytes, most, 0), TRAWL_OK);
    }
    expect_over(trawl_builder_add(builder, "a", 1, 0), "TRAWL_LIMIT_TOTAL_BYTES");
    free(bytes);
}

Test(limits, nesting_of_250) {
    char regex[503];
    memset(regex, '(', 251);
    memset(regex + 251, ')', 252);
    regex[251] = 'a';
    expect_over(trawl_builder_add(builder, regex, 503, TRAWL_REGEX), "TRAWL_LIMIT_REGEX_NESTING");
    cr_assert_eq(trawl_builder_add(builder, regex + 1, 501, TRAWL_REGEX), TRAWL_OK);
    cr_assert_eq(count_in("banana", 6), 3);
}

Test(limits, a_repeat_of_65535) {
    static const char zeros[3 * 65535 - 1];
    expect_over(trawl_builder_add(builder, ".{65536}", 8, TRAWL_REGEX), "TRAWL_LIMIT_REGEX_REPEAT");
    cr_assert_eq(trawl_builder_add(builder, ".{65535}", 8, TRAWL_REGEX), TRAWL_OK);
    cr_assert_eq(count_in(zeros, sizeof zeros), 2);
}

Test(limits, sixty_four_mebibytes_compiled) {
    /* 2^23 instructions of eight bytes, with the one that matches. */
    static const char regex[] = "x|(?:(?:a{1000}){1000}){8}(?:a{1000}){388}a{604}a";
    expect_over(trawl_builder_add(builder, regex, sizeof regex - 1, TRAWL_REGEX),
                "TRAWL_LIMIT_COMPILED_BYTES");
    cr_assert_eq(trawl_builder_add(builder, regex, sizeof regex - 2, TRAWL_REGEX), TRAWL_OK);
    cr_assert_eq(count_in("axa", 3), 1);
}

Test(limits, sixteen_mebibytes_undecided_in_a_stream) {
    const size_t most = 16 << 20;
    char *text = must_allocate(most + 1, 1);
    trawl_matcher *matcher =
        matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("<[^>]*>", TRAWL_REGEX)), NULL, NULL);
    text[0] = '<';
    for (size_t length = most; length <= most + 1; length++) {
        size_t count = 0;
        trawl_stream *stream;
        trawl_stream_open(matcher, count_match, &count, &stream);
        trawl_stream_write(stream, text, length);
        trawl_stream_write(stream, ">\n", 2);
        cr_assert_eq(trawl_stream_close(stream), length == most ? TRAWL_OK : TRAWL_ERROR_LIMIT);
        cr_assert_eq(count, length == most);
    }
    trawl_matcher_free(matcher);
    free(text);
}
