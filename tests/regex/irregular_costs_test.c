/* What look-around and atomic groups may cost. On these texts a quadratic search would take hours,
 * so for time the suite's timeout is the check. Memory is counted by the caller's allocator. */
#include "core/builder.h"
#include "support/expect.h"
#include "support/ledger.h"
#include "support/trees.h"
#include "support/trials.h"

#include <pthread.h>
#include <stdlib.h>

enum { MILLION = 1000000, GROUPS = 3, KIB = 1 << 10 };

TestSuite(irregular_costs, .timeout = 200);

/* A text of a million units, and what is found in it. */
struct attack {
    const char *regex, *second_regex;
    const char *head, *unit, *tail;
    size_t matches;
    size_t group_length; /* of group 1 in the first match, if there is one */
    trawl_mode mode;
};

static void withstand(struct attack attack) {
    char *text = repeated(attack.head != NULL ? attack.head : "", attack.unit, MILLION,
                          attack.tail != NULL ? attack.tail : "");
    const size_t length = strlen(text);
    const struct pattern patterns[] = {
        regex_from(attack.regex, IN_PERL),
        regex_from(attack.second_regex != NULL ? attack.second_regex : "", 0)};
    trawl_matcher *matcher =
        matcher_for((struct query){.patterns = patterns,
                                   .count = attack.second_regex != NULL ? 2 : 1,
                                   .mode = attack.mode},
                    NULL, NULL);
    size_t counts[2] = {0};
    trawl_match match;
    trawl_span groups[GROUPS];
    cr_assert_eq(trawl_scan(matcher, text, length, count_match, &counts[0]), TRAWL_OK);
    cr_assert_eq(trawl_scan_lines(matcher, text, length, count_match, &counts[1]), TRAWL_OK);
    cr_assert_eq(trawl_find(matcher, text, length, &match, groups, GROUPS), TRAWL_OK);
    cr_expect(counts[0] == attack.matches && counts[1] == (attack.matches > 0) &&
                  (match.start != TRAWL_UNSET) == (attack.matches > 0) &&
                  groups[1].end - groups[1].start == attack.group_length,
              "%s: %zu %zu", attack.regex, counts[0], counts[1]);
    trawl_matcher_free(matcher);
    free(text);
}

#define WITHSTAND(...) withstand((struct attack){__VA_ARGS__})

Test(irregular_costs, are_linear_where_backtracking_is_exponential) {
    WITHSTAND(.regex = "(?:a|aa)+(?=bc)", .unit = "a", .tail = "b");
    WITHSTAND(.regex = "(?=(?:a+)+b)a", .unit = "a");
    WITHSTAND(.regex = "(?<!(?:a|aa)*bb)c", .unit = "a", .tail = "bc", .matches = 1);
    WITHSTAND(.regex = "^(?>(?:a*)*b|(a+))c", .unit = "a", .tail = "c", .matches = 1,
              .group_length = MILLION);
}

Test(irregular_costs, are_linear_where_each_position_looks_at_the_whole_text) {
    WITHSTAND(.regex = "a(?=.*z)", .unit = "a", .tail = "z", .matches = MILLION);
    WITHSTAND(.regex = "(?<=z.*)a", .head = "z", .unit = "a", .matches = MILLION);
    WITHSTAND(.regex = "(?:ab)++a", .unit = "ab");
    WITHSTAND(.regex = "^(?:(?=(a*))a)*", .unit = "a", .matches = 1, .group_length = 1);
    WITHSTAND(.regex = "(?:(?<=(za*))a)+", .head = "z", .unit = "a", .matches = 1,
              .group_length = MILLION);
}

Test(irregular_costs, are_linear_in_nested_look_around) {
    WITHSTAND(.regex = "a(?=a*(?<=^a*(?=a*(?<!b.*)z))z)", .unit = "a", .tail = "z",
              .matches = MILLION);
    WITHSTAND(.regex = "(?=.*(?=.*(?=.*(?!.*)y)))a", .unit = "a");
}

Test(irregular_costs, are_linear_in_every_mode_and_in_sets) {
    WITHSTAND(.regex = "a+(?=.*z)", .unit = "a", .tail = "z", .matches = MILLION,
              .mode = TRAWL_ALL_MATCHES);
    WITHSTAND(.regex = "a(?:.*y)?(?!.*y)", .unit = "a", .matches = MILLION,
              .mode = TRAWL_LEFTMOST_LONGEST);
    WITHSTAND(.regex = "aa(?=.*y)|ba", .second_regex = "(?:a*)*b|a", .unit = "a",
              .matches = MILLION);
    WITHSTAND(.regex = "b\\Ka(?=.*z)", .second_regex = "a.*y|x.*y", .head = "x", .unit = "ba",
              .tail = "z", .matches = MILLION);
}

Test(irregular_costs, are_linear_in_finding_matches_one_at_a_time) {
    static const char *const regexes[] = {"(?<=Q<)(\\w)", "(\\w)(?=> )", "<\\K(\\w)",
                                          "(?s)(?<=<)((?:(?!> ).)+)", "((?>Z|ZZ))(?!.*y)"};
    char *text = repeated("", "Q<Z> \n", MILLION / 4, "");
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        trawl_matcher *matcher =
            matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, regex_from(regexes[i], IN_PERL)), NULL, NULL);
        const size_t length = strlen(text);
        size_t right = 0;
        for (size_t from = 0; from < length; from += 6) {
            trawl_match match;
            trawl_span groups[2];
            right += trawl_find_from(matcher, text, length, from, &match, groups, 2) == TRAWL_OK &&
                     trawl_captures(matcher, text, length, &match, groups, 2) == TRAWL_OK &&
                     match.start == from + 2 && groups[1].end == from + 3;
        }
        cr_expect_eq(right, MILLION / 4, "%s", regexes[i]);
        trawl_matcher_free(matcher);
    }
    free(text);
}

/* ---- Memory ---- */

static char *nested_regex(const char *opening, const char *middle, const char *closing,
                          size_t depth) {
    char *head = repeated("", opening, depth, middle);
    char *regex = repeated(head, closing, depth, "");
    free(head);
    return regex;
}

Test(irregular_costs, of_loops_that_are_compiled_twice_count_toward_the_limit) {
    char *regex = nested_regex("(?:(?=", "ab", "))*", 40);
    trawl_builder *builder = trawl_builder_new();
    cr_expect_eq(trawl_builder_add(builder, regex, strlen(regex), TRAWL_REGEX), TRAWL_ERROR_LIMIT);
    trawl_builder_free(builder);
    free(regex);
}

/* Returns the matcher if it finds a line, and a match with its group. */
static void *search_a_line(void *matcher) {
    size_t lines = 0;
    trawl_match match;
    trawl_span groups[2];
    return trawl_scan_lines(matcher, "xaab", 4, count_match, &lines) == TRAWL_OK && lines == 1 &&
                   trawl_find(matcher, "xaab", 4, &match, groups, 2) == TRAWL_OK &&
                   groups[1].end != TRAWL_UNSET
               ? matcher
               : NULL;
}

Test(irregular_costs, include_little_stack_however_deep_they_nest) {
    static const char *const shapes[][2] = {
        {"(?=a?", ")"}, {"(?<=x?", ")"}, {"(?>b|", ")"}, {"(?>b?", ")*"}};
    static const size_t depths[] = {11, 15, 23, 80};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
#ifndef IS_SANITIZED
    pthread_attr_setstacksize(&attributes, max_size(64 * KIB, (size_t)PTHREAD_STACK_MIN));
#endif
    for (size_t i = 0; i < COUNT_OF(shapes) * COUNT_OF(depths); i++) {
        const char *const *shape = shapes[i % COUNT_OF(shapes)];
        char *regex = nested_regex(shape[0], "(a|xa|)", shape[1], depths[i / COUNT_OF(shapes)]);
        trawl_matcher *matcher =
            matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, regex_from(regex, 0)), NULL, NULL);
        pthread_t thread;
        void *result = NULL;
        cr_assert_eq(pthread_create(&thread, &attributes, search_a_line, matcher), 0);
        pthread_join(thread, &result);
        cr_expect_eq(result, matcher, "%s", regex);
        trawl_matcher_free(matcher);
        free(regex);
    }
    pthread_attr_destroy(&attributes);
}

static trawl_status build_with(struct ledger *ledger, struct query query, const char *engine,
                               bool verifies, trawl_matcher **out) {
    const trawl_allocator allocator = ledger_allocator(ledger);
    trawl_builder *builder = builder_for((struct query){.mode = query.mode}, NULL, engine);
    trawl_builder_set_verify(builder, verifies);
    trawl_status status = trawl_builder_set_allocator(builder, &allocator);
    for (size_t i = 0; i < query.count && status == TRAWL_OK; i++) {
        status = add_with_edits(builder, query.patterns[i]);
    }
    *out = NULL;
    status = status == TRAWL_OK ? trawl_builder_build(builder, out) : status;
    trawl_builder_free(builder);
    return status;
}

Test(irregular_costs, are_a_few_bits_a_byte_however_many_the_questions) {
    const size_t length = MILLION;
    char *regex = repeated("a(?=(a*)z)", "(?<!b.*)(?>b|bb|)", 6, "");
    char *text = repeated("", "a", length, "z");
    struct ledger ledger = {0};
    trawl_matcher *matcher;
    uint64_t count = 0;
    cr_assert_eq(build_with(&ledger, QUERY(TRAWL_LEFTMOST_FIRST, regex_from(regex, 0)), "nfa",
                            false, &matcher),
                 TRAWL_OK);
    cr_assert_eq(trawl_count(matcher, text, length + 1, &count), TRAWL_OK);
    cr_assert_eq(count, length);
    cr_expect_leq(ledger.peak, length * 3 / 4, "%zu", ledger.peak);
    cr_expect_leq(ledger.bytes, 128 * KIB, "%zu", ledger.bytes);
    trawl_matcher_free(matcher);
    free(regex);
    free(text);
}

static trawl_status use_all_calls(struct ledger *ledger, struct query query, const char *engine,
                                  bool verifies, struct matches *found) {
    static const char text[] = "key=12 ab=c\naaaaaaaaaaaaaaaaaaaaaaaaaaaaaab key=3\n";
    trawl_matcher *matcher;
    trawl_match first = {0};
    trawl_span groups[GROUPS] = {{0}};
    trawl_status status = build_with(ledger, query, engine, verifies, &matcher);
    status = status == TRAWL_OK ? trawl_scan(matcher, text, sizeof text, collect, found) : status;
    status =
        status == TRAWL_OK ? trawl_scan_lines(matcher, text, sizeof text, collect, found) : status;
    status = status == TRAWL_OK ? trawl_find(matcher, text, sizeof text, &first, groups, GROUPS)
                                : status;
    status = status == TRAWL_OK ? trawl_captures(matcher, text, sizeof text, &first, groups, GROUPS)
                                : status;
    if (status == TRAWL_OK) {
        collect(&(trawl_match){.start = groups[1].start, .end = groups[1].end}, found);
    }
    trawl_matcher_free(matcher);
    return status;
}

static void fail_each_allocation(struct query query, const char *engine, bool verifies) {
    struct ledger sound = {0};
    struct matches expected = {0};
    struct matches found = {0};
    cr_assert_eq(use_all_calls(&sound, query, engine, verifies, &expected), TRAWL_OK);
    cr_assert_gt(expected.count, 3);
    for (size_t round = 0; round < 2 * sound.calls; round++) {
        struct ledger ledger = {.fails_at = round / 2 + 1, .keeps_failing = round % 2};
        found.count = 0;
        const trawl_status status = use_all_calls(&ledger, query, engine, verifies, &found);
        cr_assert(status == TRAWL_ERROR_MEMORY ||
                      (status == TRAWL_OK && found.count == expected.count),
                  "status %d in round %zu", status, round);
        cr_assert(found.count <= expected.count &&
                      matches_equal(
                          &found, &(struct matches){.items = expected.items, .count = found.count}),
                  "round %zu", round);
        cr_assert_eq(ledger.bytes, 0, "a leak in round %zu", round);
    }
    matches_free(&expected);
    matches_free(&found);
}

Test(irregular_costs, include_allocations_that_may_fail_anywhere) {
    const struct pattern nested =
        regex_from("(?<=(k\\w*)(?=.(?<!x=))=)\\d++|(?:a|aa|)+(?=bc)", IN_PERL);
    const struct pattern kept = regex_from("(\\w+)=\\K(?>\\d|\\w+)(?![,;])", IN_PERL);
    for (size_t by_floor = 0; by_floor < 2; by_floor++) {
        const char *engine = by_floor ? "dfa" : NULL;
        fail_each_allocation(QUERY(TRAWL_LEFTMOST_FIRST, nested), engine, by_floor);
        fail_each_allocation(QUERY(TRAWL_LEFTMOST_FIRST, kept, regex_from("b ", 0)), engine,
                             !by_floor);
        fail_each_allocation(QUERY(TRAWL_LEFTMOST_LONGEST, nested, regex_from("c", 0)), engine,
                             false);
        fail_each_allocation(QUERY(TRAWL_ALL_MATCHES, nested, regex_from("c", 0)), engine, false);
    }
}
