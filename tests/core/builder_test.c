#include "support/matches.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <stdlib.h>
#include <string.h>

static trawl_builder *builder;

static void set_up(void) {
    builder = trawl_builder_new();
}

static void tear_down(void) {
    trawl_builder_free(builder);
}

TestSuite(builder, .init = set_up, .fini = tear_down);

static void expect_error(trawl_status status, trawl_status expected, const char *words) {
    cr_assert_eq(status, expected);
    cr_assert(strstr(trawl_builder_error(builder), words), "%s", trawl_builder_error(builder));
}

static void expect_matches(const char *text, const char *expected) {
    trawl_matcher *matcher;
    struct matches found = {0};
    cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_OK);
    cr_assert_eq(trawl_scan(matcher, text, strlen(text), collect, &found), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), expected);
    matches_free(&found);
    trawl_matcher_free(matcher);
}

Test(builder, refuses_unknown_values_and_offers_the_known) {
    expect_error(trawl_builder_add(builder, "a", 1, 1U << 30), TRAWL_ERROR_ARGUMENT,
                 "unknown flags 0x40000000");
    expect_error(trawl_builder_add(builder, NULL, 1, 0), TRAWL_ERROR_ARGUMENT, "NULL");
    expect_error(trawl_builder_set_mode(builder, (trawl_mode)3), TRAWL_ERROR_ARGUMENT, "mode 3");
    expect_error(trawl_builder_set_limit(builder, (trawl_limit)99, 1), TRAWL_ERROR_ARGUMENT,
                 "limit 99");
    expect_error(trawl_builder_set_isa(builder, "mmx"), TRAWL_ERROR_ARGUMENT,
                 "'mmx'; choose from auto, scalar");
    expect_error(trawl_builder_set_engine(builder, "magic"), TRAWL_ERROR_ARGUMENT,
                 "shift-or, hash, automaton");
    expect_error(trawl_builder_build(builder, NULL), TRAWL_ERROR_ARGUMENT, "NULL");
    cr_assert_eq(trawl_builder_add(NULL, "a", 1, 0), TRAWL_ERROR_ARGUMENT);
}

Test(builder, refuses_a_tier_of_another_cpu) {
    const char *second = trawl_isa_name(1);
    const char *foreign = second != NULL && strcmp(second, "neon") == 0 ? "avx2" : "neon";
    expect_error(trawl_builder_set_isa(builder, foreign), TRAWL_ERROR_UNSUPPORTED, "cannot run");
}

Test(builder, takes_the_tier_from_the_environment_unless_told) {
    trawl_matcher *matcher;
    setenv("TRAWL_ISA", "mmx", 1);
    expect_error(trawl_builder_build(builder, &matcher), TRAWL_ERROR_ARGUMENT,
                 "TRAWL_ISA: unknown tier");
    cr_assert_null(matcher);
    setenv("TRAWL_ISA", "scalar", 1);
    cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_OK);
    cr_assert_str_eq(trawl_matcher_isa(matcher), "scalar");
    trawl_matcher_free(matcher);
    for (size_t i = 0; trawl_isa_name(i) != NULL; i++) {
        cr_assert_eq(trawl_builder_set_isa(builder, trawl_isa_name(i)), TRAWL_OK);
        cr_assert_eq(trawl_builder_build(builder, &matcher), TRAWL_OK);
        cr_assert_str_eq(trawl_matcher_isa(matcher), trawl_isa_name(i));
        trawl_matcher_free(matcher);
    }
}

Test(builder, refuses_a_verify_setting_that_it_could_misread) {
    trawl_matcher *matcher;
    setenv("TRAWL_VERIFY", "yes", 1);
    expect_error(trawl_builder_build(builder, &matcher), TRAWL_ERROR_ARGUMENT, "TRAWL_VERIFY");
}

Test(builder, goes_on_after_an_error_and_after_building) {
    trawl_builder_add(builder, "up", 2, 0);
    cr_assert_lt(trawl_builder_add(builder, "no", 2, 1U << 30), 0);
    expect_matches("no up down", "0[3,5)");
    trawl_builder_add(builder, "down", 4, 0);
    expect_matches("no up down", "0[3,5) 1[6,10)");
}

Test(builder, names_the_limit_on_one_pattern_and_can_raise_it) {
    enum { MOST = 16 << 20 };
    char *bytes = must_allocate(MOST + 1, 1);
    cr_assert_eq(trawl_builder_add(builder, bytes, MOST, 0), TRAWL_OK);
    expect_error(trawl_builder_add(builder, bytes, MOST + 1, 0), TRAWL_ERROR_LIMIT,
                 "pattern 1: over the limit of 16777216 bytes in one pattern");
    trawl_builder_set_limit(builder, TRAWL_LIMIT_PATTERN_BYTES, UINT64_MAX);
    cr_assert_eq(trawl_builder_add(builder, bytes, MOST + 1, 0), TRAWL_OK);
    expect_error(trawl_builder_add(builder, bytes, SIZE_MAX, 0), TRAWL_ERROR_LIMIT,
                 "TRAWL_LIMIT_PATTERN_BYTES");
    free(bytes);
}

Test(builder, names_the_limit_on_the_number_of_patterns) {
    size_t added = 0;
    while (trawl_builder_add(builder, "", 0, 0) == TRAWL_OK) {
        added++;
    }
    cr_assert_eq(added, 10000000);
    expect_error(trawl_builder_add(builder, "", 0, 0), TRAWL_ERROR_LIMIT, "TRAWL_LIMIT_PATTERNS");
}

Test(builder, names_the_limit_on_all_bytes) {
    trawl_builder_set_limit(builder, TRAWL_LIMIT_TOTAL_BYTES, 5);
    cr_assert_eq(trawl_builder_add(builder, "abc", 3, 0), TRAWL_OK);
    expect_error(trawl_builder_add(builder, "def", 3, 0), TRAWL_ERROR_LIMIT,
                 "TRAWL_LIMIT_TOTAL_BYTES");
    cr_assert_eq(trawl_builder_add(builder, "de", 2, 0), TRAWL_OK);
}
