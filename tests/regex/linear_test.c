/* For each strategy and filter, texts on which a quadratic search would take hours.
 * The suite's timeout is the check. */
#include "support/expect.h"
#include "support/plans.h"
#include "support/trees.h"

#include <stdlib.h>

enum { MILLION = 1000000, CHUNK = 10, GROUPS = 4, DOZEN = 12 };

TestSuite(linear, .timeout = 200);

/* A text of a million units, and what is found in it. */
struct attack {
    const char *regex;
    const char *plan; /* what it is built against, if that is one strategy */
    const char *head, *unit, *tail;
    size_t matches, lines;
    size_t last_group_length; /* in the first match, if the regex has groups */
    trawl_mode mode;
    unsigned flags;
    bool is_one_of_a_dozen; /* with rules that never match */
};

static trawl_matcher *matcher_under(struct attack attack) {
    static const char *const others[DOZEN - 1] = {
        "Alfa\\d+", "Bravo\\d+", "Charlie\\d+", "Delta\\d+",   "Echo\\d+", "Foxtrot\\d+",
        "Golf\\d+", "Hotel\\d+", "India\\d+",   "Juliett\\d+", "Kilo\\d+"};
    struct pattern patterns[DOZEN] = {regex_from(attack.regex, attack.flags)};
    for (size_t i = 1; i < DOZEN; i++) {
        patterns[i] = regex_from(others[i - 1], 0);
    }
    const size_t count = attack.is_one_of_a_dozen ? DOZEN : 1;
    trawl_matcher *matcher = matcher_for(
        (struct query){.patterns = patterns, .count = count, .mode = attack.mode}, NULL, NULL);
    cr_expect(attack.plan == NULL || is_explained_by(matcher, attack.plan), "%s: %s", attack.regex,
              trawl_matcher_explain(matcher));
    return matcher;
}

static void check_scans(const trawl_matcher *matcher, struct attack attack, const char *text) {
    const size_t length = strlen(text);
    size_t counts[3] = {0};
    trawl_stream *stream;
    cr_assert_eq(trawl_scan(matcher, text, length, count_match, &counts[0]), TRAWL_OK);
    cr_assert_eq(trawl_scan_lines(matcher, text, length, count_match, &counts[1]), TRAWL_OK);
    trawl_stream_open(matcher, count_match, &counts[2], &stream);
    for (size_t at = 0; at < length; at += CHUNK) {
        trawl_stream_write(stream, text + at, min_size(CHUNK, length - at));
    }
    cr_assert_eq(trawl_stream_close(stream), TRAWL_OK);
    cr_expect(counts[0] == attack.matches && counts[1] == attack.lines && counts[2] == counts[0],
              "%s: %zu %zu %zu", attack.regex, counts[0], counts[1], counts[2]);
}

static void check_questions(const trawl_matcher *matcher, struct attack attack, const char *text) {
    const size_t length = strlen(text);
    const size_t last_group = trawl_group_count(matcher, 0) - 1;
    uint64_t count = 0;
    int found = 0;
    trawl_match match;
    trawl_span groups[GROUPS];
    cr_assert_eq(trawl_count(matcher, text, length, &count), TRAWL_OK);
    cr_assert_eq(trawl_is_match(matcher, text, length, &found), TRAWL_OK);
    cr_assert_eq(trawl_find(matcher, text, length, &match, groups, GROUPS), TRAWL_OK);
    cr_expect(count == attack.matches && found == (count > 0) &&
                  found == (match.start != TRAWL_UNSET),
              "%s", attack.regex);
    cr_assert_lt(last_group, GROUPS);
    cr_expect(last_group == 0 ||
                  groups[last_group].end - groups[last_group].start == attack.last_group_length,
              "the last group of %s", attack.regex);
}

static void withstand(struct attack attack) {
    char *text = repeated(attack.head != NULL ? attack.head : "", attack.unit, MILLION,
                          attack.tail != NULL ? attack.tail : "");
    trawl_matcher *matcher = matcher_under(attack);
    check_scans(matcher, attack, text);
    check_questions(matcher, attack, text);
    trawl_matcher_free(matcher);
    free(text);
}

#define WITHSTAND(...) withstand((struct attack){__VA_ARGS__})

Test(linear, from_an_anchor_at_either_end) {
    WITHSTAND(.regex = "^(?s:a.*)*b", .plan = BY_ANCHOR, .unit = "a\n");
    WITHSTAND(.regex = "b(?s:.*a)\\n?$", .plan = BY_END_ANCHOR, .unit = "a\n");
    WITHSTAND(.regex = " +$", .plan = BY_END_ANCHOR, .unit = " ", .tail = "x");
}

Test(linear, in_one_run_that_is_cut_into_many_matches_or_is_too_long_for_any) {
    WITHSTAND(.regex = "[a-z]{2}", .plan = BY_RUNS, .unit = "ab", .matches = MILLION, .lines = 1);
    WITHSTAND(.regex = "[a-z]{2,9}\\b", .plan = BY_RUNS, .unit = "ab", .tail = "0");
    WITHSTAND(.regex = "\\b[а-я]+\\b", .plan = BY_RUNS, .unit = "я", .tail = "z",
              .flags = TRAWL_UTF8);
}

Test(linear, where_every_position_nearly_starts_a_word_of_a_list) {
    char *words = repeated("aaaaaaaaaaaaaaab", "|aaaaaaac|aaada", 20, "");
    WITHSTAND(.regex = words, .plan = BY_WORD_LIST, .unit = "aa", .tail = "c", .matches = 1,
              .lines = 1);
    free(words);
}

Test(linear, where_every_position_nearly_starts_an_exact_needle) {
    WITHSTAND(.regex = "QQQQQQQ[ab]|QQQQZ", .plan = BY_EXACT_NEEDLES, .unit = "QQ", .tail = "b",
              .matches = 1, .lines = 1);
}

Test(linear, in_searching_back_from_a_literal) {
    WITHSTAND(.regex = "[A-Z].*end", .plan = BY_REQUIRED_LITERAL, .unit = "end");
    WITHSTAND(.regex = "(?s)\\d.*QZ", .plan = BY_REQUIRED_LITERAL, .unit = "QZ\n");
}

Test(linear, in_searching_on_from_a_literal) {
    WITHSTAND(.regex = "begin.*[A-Z]", .plan = BY_REQUIRED_LITERAL, .unit = "begin ");
    WITHSTAND(.regex = "(?s)begin.*[A-Z]", .plan = BY_REQUIRED_LITERAL, .unit = "begin\n",
              .mode = TRAWL_LEFTMOST_LONGEST);
}

Test(linear, in_searching_both_ways_from_a_literal) {
    WITHSTAND(.regex = "\\w+QZ\\w+\\s", .plan = BY_REQUIRED_LITERAL, .unit = "QZ");
}

Test(linear, in_trying_the_rules_whose_triggers_hit) {
    WITHSTAND(.regex = "QZX.*\\s", .plan = BY_LITERAL_ENGINES, .unit = "QZX",
              .is_one_of_a_dozen = true);
    WITHSTAND(.regex = "(?:a|aa)+QZX\\s", .plan = BY_LITERAL_ENGINES, .unit = "a", .tail = "QZX",
              .is_one_of_a_dozen = true);
    /* Each match could look for the end of its line afresh. */
    WITHSTAND(.regex = "QZX\\d*", .plan = BY_LITERAL_ENGINES, .unit = "QZX ", .matches = MILLION,
              .lines = 1, .is_one_of_a_dozen = true);
}

Test(linear, where_bit_streams_mark_every_position) {
    WITHSTAND(.regex = "\\b[a-z]+[a-m]\\B[a-z]", .plan = BY_BIT_STREAMS, .head = "0", .unit = "ab");
    WITHSTAND(.regex = "[a-z]+ [a-z]|[a-z]", .plan = BY_BIT_STREAMS, .unit = "a",
              .matches = MILLION, .lines = 1);
}

Test(linear, where_no_segment_can_tell_the_state_that_it_starts_in) {
    WITHSTAND(.regex = "(?s)[0-9a-z].*[A-Z ]|" MANY_CLASSES, .plan = BY_SEGMENTS, .unit = "0");
}

Test(linear, over_the_whole_iteration) {
    WITHSTAND(.regex = ".*[^A-Z]|[A-Z]", .unit = "A", .matches = MILLION, .lines = 1);
    WITHSTAND(.regex = ".*[^A-Z]|[A-Z]", .unit = "A", .matches = MILLION, .lines = 1,
              .mode = TRAWL_LEFTMOST_LONGEST);
    WITHSTAND(.regex = "(?:a*b)?", .plan = BY_DFA, .unit = "a", .matches = MILLION + 1, .lines = 1);
}

Test(linear, in_finding_starts) {
    WITHSTAND(.regex = "a+", .unit = "a", .matches = MILLION, .lines = 1,
              .mode = TRAWL_ALL_MATCHES);
    WITHSTAND(.regex = "a+b|a\\z", .unit = "a", .matches = 1, .lines = 1);
}

Test(linear, where_backtracking_is_exponential) {
    WITHSTAND(.regex = "xyz(a|aa|a+)+b", .unit = "xyzaaaaaaa");
}

Test(linear, in_finding_groups) {
    WITHSTAND(.regex = "^(?:(a+)=|(b)-)*;", .plan = GROUPS_IN_ONE_PASS, .unit = "a=b-", .tail = ";",
              .matches = 1, .lines = 1, .last_group_length = 1);
    WITHSTAND(.regex = "^(?:(a|aa)+b|(a+))", .plan = GROUPS_BY_BACKTRACKING, .unit = "a",
              .matches = 1, .lines = 1, .last_group_length = MILLION);
    WITHSTAND(.regex = "(.*)a.*b.*c|(.*)", .plan = GROUPS_BY_BACKTRACKING, .unit = "ab",
              .matches = 1, .lines = 1, .last_group_length = 2 * MILLION);
    WITHSTAND(.regex = "^(.*?)a(.*?)b(.*?)c", .plan = GROUPS_BY_BACKTRACKING, .unit = "ab");
    WITHSTAND(.regex = "(a*)*b|(a+)", .plan = GROUPS_BY_NFA, .unit = "a", .matches = 1, .lines = 1,
              .last_group_length = MILLION);
}

Test(linear, in_finding_matches_one_at_a_time) {
    static const char *const regexes[] = {"\\w+", "QZ|ZQ", "Q\\w*", "\\w[a-zA-Z]\\b", "\\w*"};
    char *text = repeated("", "QZ ", MILLION, "");
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        trawl_matcher *matcher = matcher_under((struct attack){.regex = regexes[i]});
        trawl_match match = {0};
        size_t right = 0;
        for (size_t from = 0; from < 3 * MILLION; from += 3) {
            right +=
                trawl_find_from(matcher, text, 3 * MILLION, from, &match, NULL, 0) == TRAWL_OK &&
                match.start == from && match.end == from + 2;
        }
        cr_expect_eq(right, MILLION, "%s", regexes[i]);
        trawl_matcher_free(matcher);
    }
    free(text);
}

Test(linear, in_finding_groups_one_match_at_a_time_where_backtracking_is_exponential) {
    enum { UNITS = 20000, UNIT = 41 };
    char *text = repeated("", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaac", UNITS, "");
    trawl_matcher *matcher = matcher_under((struct attack){.regex = "(a|aa|a+)+b|(c)"});
    trawl_match match;
    trawl_span groups[3];
    size_t right = 0;
    for (size_t from = 0; from < UNITS * UNIT; from += UNIT) {
        right +=
            trawl_find_from(matcher, text, UNITS * UNIT, from, &match, groups, 3) == TRAWL_OK &&
            groups[1].start == TRAWL_UNSET && groups[2].end == from + UNIT;
    }
    cr_expect_eq(right, UNITS);
    trawl_matcher_free(matcher);
    free(text);
}

Test(linear, and_right_when_the_dfa_s_cache_keeps_filling) {
    enum { LENGTH = 300000 };
    uint8_t *text = must_allocate(LENGTH, 1);
    fill_random(&(struct random){1}, text, LENGTH, "ab");
    text[LENGTH - 30] = 'a';
    text[LENGTH - 4] = 'c';
    trawl_builder *builder =
        builder_for(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("a[ab]{25}c", 0)), NULL, "dfa");
    trawl_builder_set_verify(builder, 1);
    trawl_matcher *matcher = finish_building(builder);
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, text, LENGTH, count_match, &count), TRAWL_OK);
    cr_assert_eq(count, 1);
    trawl_matcher_free(matcher);
    free(text);
}
