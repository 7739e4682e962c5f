/* What a rule set may cost in time and memory. Where the check is of time, it is the suite's
 * timeout: the wrong way would take hours. */
#include "core/matcher.h"
#include "regex/scratch.h"
#include "support/expect.h"
#include "support/ledger.h"
#include "support/trials.h"

#include <stdio.h>
#include <stdlib.h>

enum { MILLION = 1000000, WRITE_BYTES = 1460, MOST_RULES = 2000 };

TestSuite(rule_bounds, .timeout = 200);

struct rules {
    const char *before, *after; /* each rule has its number between these */
    size_t count;
    const char *last; /* one more rule, or NULL */
    trawl_mode mode;
    bool omits_starts;
};

static trawl_builder *builder_of(struct rules rules, const trawl_allocator *allocator) {
    trawl_builder *builder = builder_for((struct query){.mode = rules.mode}, NULL, NULL);
    trawl_builder_set_allocator(builder, allocator);
    trawl_builder_set_starts(builder, !rules.omits_starts);
    for (size_t i = 0; i < rules.count + (rules.last != NULL); i++) {
        char rule[256];
        (void)snprintf(rule, sizeof rule, "%s%zu%s", rules.before, i, rules.after);
        const char *own = i < rules.count ? rule : rules.last;
        if (trawl_builder_add(builder, own, strlen(own), TRAWL_REGEX) != TRAWL_OK) {
            trawl_builder_free(builder);
            return NULL;
        }
    }
    return builder;
}

static trawl_matcher *matcher_of(struct rules rules) {
    trawl_matcher *matcher = finish_building(builder_of(rules, NULL));
    cr_assert(strstr(trawl_matcher_explain(matcher), "rule set"));
    return matcher;
}

struct tally {
    size_t scanned, lines, listed, streamed;
    size_t most_stream_bytes;
    trawl_match first_rule;
};

static trawl_status take_tally(const trawl_matcher *matcher, const char *text, size_t write_bytes,
                               struct tally *tally) {
    const size_t length = strlen(text);
    trawl_stream *stream = NULL;
    *tally = (struct tally){0};
    trawl_status status = trawl_scan(matcher, text, length, count_match, &tally->scanned);
    status = status ? status : trawl_scan_lines(matcher, text, length, count_match, &tally->lines);
    status = status ? status : trawl_which_list(matcher, text, length, NULL, 0, &tally->listed);
    status =
        status ? status : trawl_scan_first_ends(matcher, text, length, count_match, &(size_t){0});
    status = status ? status : trawl_classify(matcher, text, length, &tally->first_rule, NULL, 0);
    status = status ? status : trawl_stream_open(matcher, count_match, &tally->streamed, &stream);
    for (size_t at = 0; at < length && status == TRAWL_OK; at += write_bytes) {
        status = trawl_stream_write(stream, text + at, min_size(write_bytes, length - at));
        tally->most_stream_bytes = max_size(tally->most_stream_bytes, trawl_stream_memory(stream));
    }
    const trawl_status last = trawl_stream_close(stream);
    return status ? status : last;
}

/* Frees the text, and returns the most that the stream held. */
static size_t expect_tally(struct rules rules, char *text, size_t matches, size_t lines,
                           size_t listed) {
    trawl_matcher *matcher = matcher_of(rules);
    struct tally tally;
    cr_assert_eq(take_tally(matcher, text, WRITE_BYTES, &tally), TRAWL_OK);
    cr_expect(tally.scanned == matches && tally.streamed == matches && tally.lines == lines &&
                  tally.listed == listed && (tally.first_rule.end != TRAWL_UNSET) == (listed > 0),
              "%s: %zu %zu %zu %zu", rules.before, tally.scanned, tally.streamed, tally.lines,
              tally.listed);
    trawl_matcher_free(matcher);
    free(text);
    return tally.most_stream_bytes;
}

Test(rule_bounds, a_rule_that_has_matched_costs_nothing_more) {
    static const char *const absent[] = {"absent\\b", "[0-9]{3}[a-c][0-9]{3}"};
    char *text = repeated("", "INFO some words, x7 and more\n", MILLION, "");
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        trawl_matcher *matcher = matcher_of((struct rules){
            .before = "\\w+ ?(x", .after = ")?", .count = MOST_RULES, .last = absent[i]});
        static unsigned char matched[MOST_RULES + 1];
        cr_assert_eq(trawl_which(matcher, text, strlen(text), matched, sizeof matched), TRAWL_OK);
        cr_expect(memchr(matched, 0, sizeof matched) == &matched[MOST_RULES]);
        trawl_matcher_free(matcher);
    }
    free(text);
}

Test(rule_bounds, loops_that_rules_share_do_not_multiply) {
    const struct rules rules = {.before = "(?s)INFO.*k",
                                .after = "\\b",
                                .count = MOST_RULES,
                                .mode = TRAWL_ALL_MATCHES,
                                .omits_starts = true};
    expect_tally(rules, repeated("", "INFO a task is done\n", MILLION / 2, "INFO k17\n"), 1, 1, 1);
    trawl_matcher *matcher =
        matcher_of((struct rules){rules.before, rules.after, .count = MOST_RULES});
    char *text = repeated("", "INFO a task is done\n", MILLION, "k17\n");
    uint64_t count = 0;
    cr_assert_eq(trawl_count(matcher, text, strlen(text), &count), TRAWL_OK);
    cr_expect_eq(count, 1);
    trawl_matcher_free(matcher);
    free(text);
}

Test(rule_bounds, a_trigger_at_every_turn_is_linear) {
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        const struct rules behind = {
            .before = "[A-Z].*end", .after = "", .count = 20, .mode = mode};
        const struct rules ahead = {.before = "end", .after = ".*[A-Z]", .count = 20, .mode = mode};
        const struct rules nested = {
            .before = "end", .after = "(?:\\w+)+;", .count = 20, .mode = mode};
        expect_tally(behind, repeated("", "end1", affordable(MILLION / 2), ""), 0, 0, 0);
        expect_tally(ahead, repeated("", "end1", affordable(MILLION / 2), ""), 0, 0, 0);
        expect_tally(nested, repeated("", "end1", affordable(MILLION / 2), ""), 0, 0, 0);
    }
}

Test(rule_bounds, a_long_match_that_keeps_being_overturned_is_linear) {
    const struct rules rules = {.before = "key", .after = ".*z", .count = 20, .last = "<key"};
    expect_tally(rules, repeated("", "<key1 ", MILLION / 2, "z"), MILLION / 2, 1, 2);
}

Test(rule_bounds, finding_the_start_of_every_end_is_linear) {
    const struct rules rules = {
        .before = "key", .after = "=\\w+", .count = 20, .mode = TRAWL_ALL_MATCHES};
    expect_tally(rules, repeated("key1=", "a", MILLION, ""), MILLION, 1, 1);
}

Test(rule_bounds, finding_matches_one_at_a_time_is_linear_beside_a_lead_without_a_bound) {
    trawl_matcher *matcher = matcher_of((struct rules){
        .before = "key", .after = "=\\d", .count = 20, .last = "(?s)[<>].*a rare ending"});
    char *text = repeated("", "key3=1 and so on", MILLION / 4, "");
    size_t count = 0;
    const size_t length = strlen(text);
    for (trawl_match match = {0}; match.end != TRAWL_UNSET; count += match.end != TRAWL_UNSET) {
        cr_assert_eq(trawl_find_from(matcher, text, length, match.end, &match, NULL, 0), TRAWL_OK);
    }
    cr_expect_eq(count, MILLION / 4);
    trawl_matcher_free(matcher);
    free(text);
}

/* One DFA for all of these would make a new state at nearly every byte. */
Test(rule_bounds, rules_without_triggers_are_split_until_their_states_fit) {
    enum { RULES = 16, LENGTH = 4 * MILLION };
    trawl_builder *builder = trawl_builder_new();
    for (size_t i = 0; i < RULES; i++) {
        char rule[64];
        (void)snprintf(rule, sizeof rule, "[%c-%c].{5}[0-9]", (char)('a' + i), (char)('f' + i));
        cr_assert_eq(trawl_builder_add(builder, rule, strlen(rule), TRAWL_REGEX), TRAWL_OK);
    }
    trawl_matcher *matcher = finish_building(builder);
    uint8_t *text = must_allocate(LENGTH, 1);
    fill_random(&(struct random){1}, text, LENGTH, "abcdefghijklmnopqrstuvwxyz");
    text[LENGTH - 7] = 'a';
    text[LENGTH - 1] = '1';
    uint32_t listed[RULES];
    size_t count = 0;
    cr_assert_eq(trawl_which_list(matcher, text, LENGTH, listed, RULES, &count), TRAWL_OK);
    cr_expect(count == 1 && listed[0] == 0);
    struct scratch *scratch = scratch_borrow(matcher->regex);
    cr_expect_lt(scratch->dfa.states_made, LENGTH / 20);
    scratch_return(scratch, TRAWL_OK);
    trawl_matcher_free(matcher);
    free(text);
}

static const struct rules secrets = {.before = "(?i)[\\w.-]{0,50}?vendor",
                                     .after = "[\\w .-]{0,20}[=:]\\s{0,3}([a-z0-9]{32})\\b",
                                     .count = 200,
                                     .last = "-----BEGIN[\\s\\S]{64,}?KEY-----",
                                     .mode = TRAWL_ALL_MATCHES,
                                     .omits_starts = true};

Test(rule_bounds, a_stream_without_starts_stays_small_and_needs_no_limit) {
    char *text =
        repeated("-----BEGIN", " my.vendor7 vendor19_key= 0123456789abcdef0123456789abcdef", 300000,
                 " KEY-----");
    cr_assert_gt(strlen(text), 16 << 20);
    cr_expect_leq(expect_tally(secrets, text, 3 * 300000 + 1, 1, 4), 2048);
}

Test(rule_bounds, ends_of_many_rules_at_every_byte_take_little_memory) {
    trawl_matcher *matcher = matcher_of((struct rules){.before = "key(?:",
                                                       .after = ")?=a+",
                                                       .count = 200,
                                                       .mode = TRAWL_ALL_MATCHES,
                                                       .omits_starts = true});
    char *text = repeated("key=", "a", MILLION / 10, "");
    uint64_t count = 0;
    cr_assert_eq(trawl_count(matcher, text, strlen(text), &count), TRAWL_OK);
    cr_expect_eq(count, 200 * (MILLION / 10));
    cr_expect_lt(trawl_matcher_memory(matcher), 2 << 20);
    trawl_matcher_free(matcher);
    free(text);
}

Test(rule_bounds, a_stream_with_starts_is_held_to_its_limit_only_by_a_match_that_is_undecided) {
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        trawl_builder *builder = builder_of(
            (struct rules){.before = "(?s)<.*key", .after = "=\\d", .count = 20, .mode = mode},
            NULL);
        trawl_builder_set_limit(builder, TRAWL_LIMIT_STREAM_BYTES, 100);
        trawl_matcher *matcher = finish_building(builder);
        char *text = repeated("", "key1=5 ", 3000, "");
        struct tally tally;
        cr_expect_eq(take_tally(matcher, text, WRITE_BYTES, &tally), TRAWL_OK);
        text[WRITE_BYTES] = '<';
        cr_expect_eq(take_tally(matcher, text, WRITE_BYTES, &tally), TRAWL_ERROR_LIMIT);
        trawl_matcher_free(matcher);
        free(text);
    }
}

Test(rule_bounds, a_stream_reports_a_line_s_match_with_that_line) {
    for (size_t i = 0; i <= TRAWL_ALL_MATCHES + 1; i++) {
        trawl_matcher *matcher =
            matcher_of((struct rules){.before = "key",
                                      .after = "=\\d+",
                                      .count = 20,
                                      .last = "(?s)<.{0,200}a rare ending",
                                      .mode = (trawl_mode)min_size(i, TRAWL_ALL_MATCHES),
                                      .omits_starts = i > TRAWL_ALL_MATCHES});
        size_t count = 0;
        trawl_stream *stream;
        cr_assert_eq(trawl_stream_open(matcher, count_match, &count, &stream), TRAWL_OK);
        for (size_t written = 1; written < 100; written++) {
            cr_assert_eq(trawl_stream_write(stream, "set key12=7\n", 12), TRAWL_OK);
            cr_assert_eq(count, written);
        }
        trawl_stream_close(stream);
        trawl_matcher_free(matcher);
    }
}

static trawl_status tally_on(struct ledger *ledger, struct rules rules, const char *text,
                             struct tally *tally) {
    const trawl_allocator allocator = ledger_allocator(ledger);
    trawl_builder *builder = builder_of(rules, &allocator);
    trawl_matcher *matcher = NULL;
    trawl_status status =
        builder != NULL ? trawl_builder_build(builder, &matcher) : TRAWL_ERROR_MEMORY;
    trawl_builder_free(builder);
    status = status == TRAWL_OK ? take_tally(matcher, text, 700, tally) : status;
    trawl_matcher_free(matcher);
    return status;
}

Test(rule_bounds, any_allocation_may_fail) {
    static const char *const others[] = {"\\b[a-f]{40}\\b", "\\d[a-z]\\s", "^.*set",
                                         "(?s)s.*key11=\\d\\d", "^[a-z]{3}\\s"};
    char *text =
        repeated("", "set key1=7x aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa my key11=42\n", 40, "");
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        const struct rules rules = {.before = "\\w+ key",
                                    .after = "=\\S+",
                                    .count = 12,
                                    .last = others[i],
                                    .mode = (trawl_mode)min_size(i % 4, TRAWL_ALL_MATCHES),
                                    .omits_starts = i == 3};
        struct ledger sound = {0};
        struct tally expected;
        struct tally found;
        cr_assert_eq(tally_on(&sound, rules, text, &expected), TRAWL_OK);
        cr_assert_eq(expected.listed, 3);
        for (size_t round = 0; round < 2 * sound.calls; round++) {
            struct ledger ledger = {.fails_at = round / 2 + 1, .keeps_failing = round % 2};
            const trawl_status status = tally_on(&ledger, rules, text, &found);
            cr_assert(status == TRAWL_ERROR_MEMORY ||
                          (status == TRAWL_OK && found.scanned == expected.scanned &&
                           found.streamed == expected.streamed && found.lines == expected.lines &&
                           found.listed == expected.listed &&
                           found.first_rule.end == expected.first_rule.end),
                      "set %zu, round %zu", i, round);
            cr_assert_eq(ledger.bytes, 0, "a leak in set %zu, round %zu", i, round);
        }
    }
    free(text);
}
