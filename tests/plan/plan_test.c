#include "plan/catalog.h"
#include "support/panel.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static const char letters[] = "abcdefghijklmnopqrstuvwxyz0123456789";

struct shape {
    size_t count, length;
    const char *alphabet;
    size_t short_ones; /* how many of them are cut to two bytes */
};

/* Also checks the plan's answers, on a text that is made of the patterns. */
static void expect_plan(struct shape shape, const char *forced, const char *engine,
                        const char *reason) {
    struct random random = {shape.count};
    uint8_t *bytes = must_allocate(shape.count, shape.length);
    struct pattern *patterns = must_allocate(shape.count, sizeof *patterns);
    fill_random(&random, bytes, shape.count * shape.length, shape.alphabet);
    for (size_t i = 0; i < shape.count; i++) {
        patterns[i] =
            (struct pattern){bytes + i * shape.length, i < shape.short_ones ? 2 : shape.length, 0};
    }
    trawl_builder *builder =
        builder_for((struct query){patterns, shape.count, TRAWL_ALL_MATCHES}, "auto", forced);
    trawl_builder_set_verify(builder, 1);
    trawl_matcher *matcher = finish_building(builder);
    cr_assert_str_eq(trawl_matcher_engine(matcher), engine);
    cr_assert(strstr(trawl_matcher_explain(matcher), reason), "%s", trawl_matcher_explain(matcher));
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, bytes, shape.count * shape.length, count_match, &count),
                 TRAWL_OK);
    cr_assert_geq(count, shape.count);
    trawl_matcher_free(matcher);
    free(patterns);
    free(bytes);
}

Test(planner, probes_for_one_pattern_and_more_often_in_a_small_alphabet) {
    expect_plan((struct shape){1, 16, letters, 0}, NULL, "vector-shift-or", "probe 2 ");
    expect_plan((struct shape){1, 16, "ACGT", 0}, NULL, "vector-shift-or", "probe 6 ");
}

Test(planner, puts_a_small_set_in_buckets) {
    expect_plan((struct shape){20, 8, letters, 0}, NULL, "vector-shift-or", "buckets");
}

Test(planner, hashes_a_large_set) {
    expect_plan((struct shape){100000, 16, letters, 0}, NULL, "hash", "stride of 4");
}

Test(planner, keeps_a_few_short_patterns_from_slowing_a_large_set) {
    expect_plan((struct shape){5000, 16, letters, 3}, NULL, "hash",
                "buckets; lengths 16 to 16 by hashing");
}

Test(planner, takes_the_automaton_where_no_filter_can_help) {
    expect_plan((struct shape){12, 3, "ab", 0}, NULL, "automaton", "too short or alike");
    expect_plan((struct shape){1, 0, "a", 0}, "hash", "automaton", "empty pattern");
}

Test(planner, obeys_a_forced_engine) {
    for (size_t i = 0; engine_kind_at(i)->family != FAMILY_APPROXIMATE; i++) {
        expect_plan((struct shape){1, 8, letters, 0}, trawl_engine_name(i), trawl_engine_name(i),
                    "asked for");
        if (strncmp(trawl_engine_accepts(i), "one ", 4) != 0) {
            expect_plan((struct shape){3000, 8, letters, 1}, trawl_engine_name(i),
                        trawl_engine_name(i), "asked for");
        }
    }
}

/* Suricata spells its strings so. */
Test(planner, takes_a_regex_of_hexadecimal_bytes_for_a_literal) {
    static const struct {
        const char *regex, *text;
        unsigned flags;
        bool is_literal;
    } cases[] = {{"\\x61\\x2A\\x5c.", "a*\\b", 0, false},
                 {"\\x61\\x2A\\x5c\\x0a1", "a*\\\n1", 0, true},
                 {"\\x4B\\xe9", "k\xE9", TRAWL_CASELESS, true},
                 {"\\xe9", "\xC3\xA9", TRAWL_UTF8, false},
                 {"\\x61{2}", "aa", 0, false},
                 {"\\x{61}", "a", 0, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct pattern pattern = {(const uint8_t *)cases[i].regex, strlen(cases[i].regex),
                                        TRAWL_REGEX | cases[i].flags};
        trawl_matcher *matcher = finish_building(
            builder_for((struct query){&pattern, 1, TRAWL_ALL_MATCHES}, NULL, NULL));
        const size_t length = strlen(cases[i].text);
        trawl_match match;
        cr_assert_eq(trawl_find(matcher, cases[i].text, length, &match, NULL, 0), TRAWL_OK);
        cr_expect(match.start == 0 && match.end == length, "%s", cases[i].regex);
        cr_expect_eq(strcmp(trawl_matcher_engine(matcher), "regex") != 0, cases[i].is_literal);
        trawl_matcher_free(matcher);
    }
}
