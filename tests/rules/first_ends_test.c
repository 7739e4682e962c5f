/* trawl_scan_first_ends. Seeded sets of regexes are in agreement_test.c. */
#include "core/matcher.h"
#include "support/expect.h"

#include <stdio.h>
#include <stdlib.h>

#define REGEX(text) PATTERN(text, TRAWL_REGEX)

struct listing {
    char text[128];
    size_t count, stop_after;
};

static int list_end(const trawl_match *match, void *user) {
    struct listing *listing = user;
    const size_t used = strlen(listing->text);
    (void)snprintf(listing->text + used, sizeof listing->text - used, "%s%u@%u",
                   used > 0 ? " " : "", match->pattern, (unsigned)match->end);
    return ++listing->count == listing->stop_after;
}

static trawl_matcher *verified(struct query query, const char *isa, bool omits_starts) {
    trawl_builder *builder = builder_for(query, isa, NULL);
    trawl_builder_set_verify(builder, 1);
    trawl_builder_set_starts(builder, !omits_starts);
    return finish_building(builder);
}

/* `expected` is such as "1@4 0@7": each pattern, at its end. */
static void expect_ends(struct query query, const char *text, const char *expected) {
    for (size_t i = 0; trawl_isa_name(i / 6) != NULL; i++) {
        query.mode = (trawl_mode)(i % 3);
        trawl_matcher *matcher = verified(query, trawl_isa_name(i / 6), i % 2);
        struct listing all = {0};
        cr_expect_eq(trawl_scan_first_ends(matcher, text, strlen(text), list_end, &all), TRAWL_OK,
                     "%s", trawl_matcher_error(matcher));
        cr_expect_str_eq(all.text, expected);
        for (size_t count = 1; count <= all.count; count++) {
            struct listing some = {.stop_after = count};
            cr_expect_eq(trawl_scan_first_ends(matcher, text, strlen(text), list_end, &some),
                         TRAWL_STOPPED);
            cr_expect_eq(some.count, count);
        }
        trawl_matcher_free(matcher);
    }
}

Test(first_ends, are_the_earliest_and_not_those_that_perl_prefers) {
    expect_ends(QUERY(0, REGEX("id=\\d+"), REGEX("open.*shut|pen i"), REGEX("x+y"), REGEX("\\d"),
                      REGEX("^.*shut")),
                "open id=123 shut id=4 shut", "1@6 0@9 3@9 4@16");
    expect_ends(QUERY(0, REGEX("id=\\d+")), "id=123 id=4", "0@4");
    expect_ends(QUERY(0, REGEX("a+"), REGEX("b*$"), REGEX("c?")), "", "1@0 2@0");
    expect_ends((struct query){0}, "text", "");
}

Test(first_ends, heed_a_longer_literal_that_starts_sooner_and_is_found_later) {
    expect_ends(QUERY(0, REGEX("(?:quartzite|artz.....)\\d"), REGEX("x+y")), "quartzite123",
                "0@10");
}

Test(first_ends, take_literals_approximate_patterns_and_look_around) {
    expect_ends(QUERY(0, PATTERN("ab", 0), PATTERN("B", TRAWL_CASELESS), PATTERN("a", 0)), "abab",
                "2@1 0@2 1@2");
    expect_ends(QUERY(0, PATTERN("ab", 0)), "abab", "0@2");
    expect_ends(QUERY(0, PATTERN("error", EDITS(1, HAMMING)), REGEX("r+")), "an errar, an error",
                "1@5 0@8");
    expect_ends(QUERY(0, REGEX("for (?!bob)\\w+"), REGEX("(?<=for )\\w+"), REGEX("b.b")),
                "for bob, for ann", "1@5 2@7 0@14");
}

Test(first_ends, stay_in_order_where_one_lies_far_past_its_literal) {
    enum { LENGTH = 12000 };
    char *text = calloc(LENGTH + 1, 1);
    cr_assert(text != NULL);
    memset(text, '-', LENGTH);
    memcpy(text, (const char[]){'o', 'p', 'e', 'n'}, 4);
    memcpy(text + 5000, (const char[]){'k', 'e', 'y', '7'}, 4);
    text[LENGTH - 1] = '1';
    expect_ends(QUERY(0, REGEX("open.*1"), REGEX("key\\d")), text, "1@5004 0@12000");
    free(text);
}

Test(first_ends, refuse_null_pointers) {
    trawl_matcher *matcher = verified(QUERY(0, REGEX("a."), REGEX("b.")), NULL, false);
    cr_expect_eq(trawl_scan_first_ends(NULL, "a", 1, list_end, NULL), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_scan_first_ends(matcher, NULL, 1, list_end, NULL), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_scan_first_ends(matcher, "a", 1, NULL, NULL), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_scan_first_ends(matcher, NULL, 0, list_end, NULL), TRAWL_OK);
    trawl_matcher_free(matcher);
}

/* The matcher is given the reference of other patterns, so that its right answer looks wrong. */
Test(first_ends, are_checked_by_verify_mode) {
    const struct query others[] = {QUERY(0, REGEX("x+y"), REGEX("b..")),
                                   QUERY(0, REGEX("x+y"), REGEX("z.")),
                                   QUERY(0, REGEX("d+"), REGEX("b."))};
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        trawl_matcher *matcher = verified(QUERY(0, REGEX("x+y"), REGEX("b.")), NULL, false);
        trawl_matcher *lender = verified(others[i], NULL, false);
        matcher->reference = lender->reference;
        cr_expect_eq(trawl_scan_first_ends(matcher, "abcd", 4, list_end, &(struct listing){0}),
                     TRAWL_ERROR_VERIFY);
        trawl_matcher_free(matcher);
        trawl_matcher_free(lender);
    }
}
