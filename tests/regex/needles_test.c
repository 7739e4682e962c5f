/* Literal extraction alone. Each case has one plain answer, whatever the bytes' rates may be. */
#include "regex/prefilter/needles.h"
#include "support/trees.h"

#include <criterion/criterion.h>

static struct arena arena;
static char description[160];

static void free_arena(void) {
    arena_free(&arena);
}

TestSuite(needles, .fini = free_arena);

static struct needles needles_of(const char *regex) {
    struct forest forest = {.arena = &arena};
    const struct tree tree = {
        .root = simplified(&arena, parsed(&arena, regex_from(regex, 0)), DROP_GROUPS)};
    const struct needles needles = find_needles(
        &forest, &arena, &tree, 1, (struct needle_options){.most_per_pattern = 16, .most_rate = 1});
    cr_assert_not(forest.has_failed);
    describe_needles(&needles, description, sizeof description);
    return needles;
}

Test(needles, of_a_few_words_are_exact_and_in_the_order_of_preference) {
    cr_assert(needles_of("Quiz|Jinx|Quizzed").are_exact);
    const char *shorter = strstr(description, "\"Quiz\"");
    cr_assert(shorter != NULL && strstr(description, "\"Jinx\"") != NULL, "%s", description);
    const char *longer = strstr(description, "\"Quizzed\"");
    cr_assert(longer == NULL || shorter < longer, "%s", description);
}

Test(needles, hold_both_cases_of_a_letter_as_one_class) {
    cr_assert(needles_of("(?i)qz7").are_exact);
    cr_assert_str_eq(description, "\"[Qq][Zz]7\"");
}

Test(needles, are_not_exact_beside_an_assertion_or_a_loop) {
    cr_assert_not(needles_of("\\bQuiz").are_exact);
    cr_assert_str_eq(description, "\"Quiz\"");
    cr_assert_not(needles_of("Quiz.*").are_exact);
    cr_assert_str_eq(description, "\"Quiz\"");
}

Test(needles, are_the_rarest_part_that_every_match_has) {
    needles_of("e.*QZXJ.*t(?:@#@#@#)?");
    cr_assert_str_eq(description, "\"QZXJ\"");
}

Test(needles, know_how_far_before_them_a_match_may_start) {
    struct needles needles = needles_of("QZXJ.*");
    cr_assert(needles.least_lead == 0 && needles.most_lead == 0);
    needles = needles_of(".{0,40}QZXJ");
    cr_assert(needles.least_lead == 0 && needles.most_lead == 40);
    needles = needles_of("e.*QZXJ");
    cr_assert(needles.least_lead == 1 && needles.most_lead == UNBOUNDED);
}

Test(needles, are_none_where_a_match_need_hold_nothing) {
    cr_assert_geq(needles_of("(?:Quiz)?").rate, 1);
    cr_assert_geq(needles_of("Quiz|x*").rate, 1);
}

Test(needles, are_described_without_control_characters) {
    needles_of("Q\\x1B\\x07\"Z");
    cr_assert_str_eq(description, "\"Q\\x1B\\x07\\\"Z\"");
}
