/* What large regexes and texts may cost in memory, by the count of the caller's allocator. */
#include "support/expect.h"
#include "support/ledger.h"
#include "support/trees.h"
#include "support/trials.h"

#include <stdlib.h>

enum { KIB = 1 << 10, MIB = 1 << 20 };

static struct ledger ledger;

TestSuite(bounds, .timeout = 200);

static trawl_builder *counted_builder(const char *regex, unsigned flags) {
    const trawl_allocator allocator = ledger_allocator(&ledger);
    trawl_builder *builder = trawl_builder_new();
    cr_assert_eq(trawl_builder_set_allocator(builder, &allocator), TRAWL_OK);
    cr_assert_eq(trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX | flags), TRAWL_OK,
                 "%s", trawl_builder_error(builder));
    return builder;
}

static uint64_t count_in(const trawl_matcher *matcher, const char *text) {
    uint64_t count = 0;
    cr_assert_eq(trawl_count(matcher, text, strlen(text), &count), TRAWL_OK);
    return count;
}

#define EXPECT_AT_MOST(bytes, most) cr_expect_leq(bytes, most, #bytes " is %zu", (size_t)(bytes))

/* ---- Undecided matches: each `a` is one, unless a `b` ends the run ---- */

enum { RUN = 20 * 1000 * 1000, CHUNK = 50 * 1000 };

Test(bounds, undecided_matches_take_bits_in_a_block_and_the_pool_keeps_none) {
    const size_t length = affordable(RUN);
    char *text = repeated("", "a", length, "");
    trawl_matcher *matcher = finish_building(counted_builder("a*b|a", 0));
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, text, length, count_match, &count), TRAWL_OK);
    cr_assert_eq(count, length);
    /* Four bits each, in an array that is there one and a half times while it doubles. */
    EXPECT_AT_MOST(ledger.peak, length * 3 / 2);
    EXPECT_AT_MOST(ledger.bytes, 256 * KIB);
    trawl_matcher_free(matcher);
    free(text);
}

static trawl_status stream_run(size_t limit, size_t length, size_t *count) {
    char *chunk = repeated("", "a", CHUNK, "");
    trawl_builder *builder = counted_builder("a*b|a", 0);
    trawl_builder_set_limit(builder, TRAWL_LIMIT_STREAM_BYTES, limit);
    trawl_matcher *matcher = finish_building(builder);
    trawl_stream *stream;
    trawl_status status = trawl_stream_open(matcher, count_match, count, &stream);
    for (size_t at = 0; at < length && status == TRAWL_OK; at += CHUNK) {
        status = trawl_stream_write(stream, chunk, CHUNK);
        cr_assert_eq(trawl_stream_memory(stream) + trawl_matcher_memory(matcher), ledger.bytes);
        cr_assert_leq(trawl_stream_memory(stream), limit, "%zu", trawl_stream_memory(stream));
    }
    status = trawl_stream_close(stream);
    EXPECT_AT_MOST(ledger.bytes, 256 * KIB);
    trawl_matcher_free(matcher);
    free(chunk);
    return status;
}

Test(bounds, undecided_matches_end_a_stream_with_an_error_at_its_limit) {
    size_t count = 0;
    cr_assert_eq(stream_run(affordable(16 * MIB), RUN, &count), TRAWL_ERROR_LIMIT);
    cr_assert_eq(count, 0);
}

Test(bounds, undecided_matches_within_a_stream_s_limit_are_all_reported) {
    size_t count = 0;
    cr_assert_eq(stream_run(MIB, 20 * CHUNK, &count), TRAWL_OK);
    cr_assert_eq(count, 20 * CHUNK);
}

/* ---- Caches ---- */

/* The DFA has a state for each string of the last 21 letters, and the text meets a new one at
 * nearly every byte. */
static struct ledger ledger_with_cache(size_t cache_bytes) {
    enum { LENGTH = 200 * KIB };
    char *text = must_allocate(LENGTH, 1);
    fill_random(&(struct random){1}, (uint8_t *)text, LENGTH, "ab");
    text[LENGTH - 21] = 'a';
    trawl_builder *builder = counted_builder("^[ab]*a[ab]{20}$", 0);
    trawl_builder_set_cache_bytes(builder, cache_bytes);
    trawl_matcher *matcher = finish_building(builder);
    ledger.peak = 0;
    cr_assert_eq(count_in(matcher, text), 1);
    const struct ledger after_scan = ledger;
    trawl_matcher_free(matcher);
    free(text);
    return after_scan;
}

Test(bounds, a_scan_keeps_no_more_than_the_size_that_is_set_for_the_cache) {
    const struct ledger without = ledger_with_cache(0);
    EXPECT_AT_MOST(without.peak, 128 * KIB);
    for (size_t cache_bytes = 64 * KIB; cache_bytes <= 4 * MIB; cache_bytes *= 8) {
        const struct ledger with = ledger_with_cache(cache_bytes);
        const size_t kept = with.bytes - without.bytes;
        cr_expect(cache_bytes / 2 <= kept && kept <= cache_bytes, "%zu of %zu bytes", kept,
                  cache_bytes);
        /* While the cache grows, its old array is there beside the new. */
        EXPECT_AT_MOST(with.peak - without.peak, 2 * cache_bytes);
    }
}

/* ---- Groups ---- */

Test(bounds, a_thousand_groups_of_counted_repeats_take_megabytes) {
    enum { GROUPS = 1000 };
    static trawl_span groups[GROUPS + 1];
    char *regex = repeated("", "(a{0,50})", GROUPS, "");
    for (size_t by_nfa = 0; by_nfa < 2; by_nfa++) {
        trawl_builder *builder = counted_builder(regex, 0);
        trawl_builder_set_engine(builder, by_nfa ? "nfa" : NULL);
        trawl_matcher *matcher = finish_building(builder);
        trawl_match match;
        cr_assert_eq(trawl_find(matcher, "aaaaaaaaaa", 10, &match, groups, GROUPS + 1), TRAWL_OK);
        cr_assert(match.start == 0 && match.end == 10);
        for (size_t i = 1; i <= GROUPS; i++) {
            cr_assert(groups[i].start == (i == 1 ? 0 : 10) && groups[i].end == 10, "group %zu", i);
        }
        EXPECT_AT_MOST(ledger.peak, 32 * MIB);
        trawl_matcher_free(matcher);
    }
    free(regex);
}

Test(bounds, a_match_of_megabytes_gives_its_groups_with_bits_for_each_byte) {
    /* In one pass, by backtracking, and by the NFA. */
    static const char *const regexes[] = {"<([^=]*)=(\\d+)>", "<(.*)=(.+?)>",
                                          "<((?:ab|c| )*.*?)=(\\d+)>", "<((?:[a-c]*| )*)=(\\d+)>"};
    const size_t copies = affordable(MIB / 2);
    char *text = repeated("x<", "abc ", copies, "=42>y");
    const size_t equals_sign = 2 + 4 * copies;
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        trawl_builder *builder = counted_builder(regexes[i], 0);
        trawl_builder_set_cache_bytes(builder, 256 * KIB);
        trawl_matcher *matcher = finish_building(builder);
        trawl_match match;
        trawl_span groups[3];
        const trawl_span expected[3] = {
            {1, equals_sign + 4}, {2, equals_sign}, {equals_sign + 1, equals_sign + 3}};
        cr_assert_eq(trawl_find(matcher, text, strlen(text), &match, groups, 3), TRAWL_OK);
        cr_assert_arr_eq(groups, expected, sizeof groups, "%s", regexes[i]);
        EXPECT_AT_MOST(ledger.peak, 512 * KIB + equals_sign / 2);
        trawl_matcher_free(matcher);
    }
    free(text);
}

/* ---- Large regexes ---- */

Test(bounds, a_caseless_unicode_class_may_be_written_forty_thousand_times) {
    enum { COPIES = 40000 };
    char *regex = repeated("^", "\\PL", COPIES, "");
    char *text = repeated("", "—", COPIES - 1, "1");
    trawl_matcher *matcher = finish_building(counted_builder(regex, TRAWL_CASELESS | TRAWL_UTF8));
    EXPECT_AT_MOST(ledger.peak, 4 * MIB); /* a copy of its ranges for each would take 200 */
    cr_assert_eq(count_in(matcher, text), 1);
    text[strlen(text) - 1] = 'k';
    cr_assert_eq(count_in(matcher, text), 0);
    trawl_matcher_free(matcher);
    free(regex);
    free(text);
}

static void expect_spans(const char *regex, char *text, const char *expected) {
    trawl_matcher *matcher = finish_building(counted_builder(regex, 0));
    struct matches found = {0};
    cr_assert_eq(trawl_scan(matcher, text, strlen(text), collect, &found), TRAWL_OK);
    cr_expect_str_eq(matches_text(&found), expected, "%s: %s", regex, matches_text(&found));
    EXPECT_AT_MOST(ledger.peak, 32 * MIB);
    matches_free(&found);
    trawl_matcher_free(matcher);
    free(text);
}

Test(bounds, a_repeat_up_to_1024_is_accepted_by_default) {
    expect_spans("[a-z]{20,1024}", repeated("", "q", 2067, ""), "0[0,1024) 0[1024,2048)");
    expect_spans("[a-z]{20,1024}", repeated("", "q", 1044, " q"), "0[0,1024) 0[1024,1044)");
    expect_spans("[a-z]{20,1024}=", repeated("", "q", 1030, "=q="), "0[6,1031)");
}

Test(bounds, a_repeat_counts_up_to_65535) {
    expect_spans("a{65535}", repeated("", "a", 65534, ""), "");
    expect_spans("a{2,65535}", repeated("", "a", 65537, ""), "0[0,65535) 0[65535,65537)");
    expect_spans("<a{65535,}>", repeated("<", "a", 65535, ">"), "0[0,65537)");
    expect_spans("<a{65535,}>", repeated("<", "a", 65534, "b>"), "");
    expect_spans("<(?:ab){0,65535}>", repeated("<", "ab", 65535, ">"), "0[0,131072)");
    expect_spans("<(?:ab){0,65535}>", repeated("<", "ab", 65536, ">"), "");
}

Test(bounds, a_repeat_of_65536_is_refused_by_the_name_of_its_limit) {
    static const char *const regexes[] = {"a{65536}",      "a{65536,}",
                                          "a{0,65536}",    "(ab){1,65536}?",
                                          "a{4294967297}", "a{18446744073709551617}"};
    trawl_builder *builder = trawl_builder_new();
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        cr_expect_eq(trawl_builder_add(builder, regexes[i], strlen(regexes[i]), TRAWL_REGEX),
                     TRAWL_ERROR_LIMIT, "%s", regexes[i]);
        const char *error = trawl_builder_error(builder);
        cr_expect(strstr(error, "TRAWL_LIMIT_REGEX_REPEAT") && strstr(error, "65535"), "%s", error);
    }
    trawl_builder_free(builder);
}

/* The words are of one length, and the last letter of each comes from one half of the alphabet. */
Test(bounds, a_word_list_of_two_megabytes_is_accepted_as_one_alternation) {
    enum { STRIDE = 10, WORDS = 2 * MIB / STRIDE };
    char *words = must_allocate(WORDS, STRIDE);
    struct random random = {1};
    for (size_t i = 0; i < WORDS; i++) {
        uint8_t *word = (uint8_t *)words + i * STRIDE;
        fill_random(&random, word, STRIDE - 2, "abcdefghijklmnopqrstuvwxyz");
        fill_random(&random, word + STRIDE - 2, 1, "abcdefghijklm");
        word[STRIDE - 1] = i + 1 < WORDS ? '|' : '\0';
    }
    trawl_matcher *matcher = finish_building(counted_builder(words, 0));
    cr_assert_eq(count_in(matcher, words), WORDS);
    for (size_t i = 0; i < WORDS; i += 2) {
        words[i * STRIDE + STRIDE - 2] += 'n' - 'a';
    }
    cr_assert_eq(count_in(matcher, words), WORDS / 2);
    EXPECT_AT_MOST(ledger.peak, 128 * MIB);
    trawl_matcher_free(matcher);
    free(words);
}
