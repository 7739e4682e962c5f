/* A tree in, and a tree out. What is expected is spelt as a regex, and compared as it is parsed. */
#include "support/texts.h"
#include "support/trees.h"

#include <criterion/criterion.h>
#include <stdlib.h>

static bool are_same_sets(const struct character_set *a, const struct character_set *b) {
    return byte_sets_equal(&a->bytes, &b->bytes) && a->range_count == b->range_count &&
           (a->range_count == 0 ||
            memcmp(a->ranges, b->ranges, a->range_count * sizeof *a->ranges) == 0);
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool are_same_trees(const struct node *a, const struct node *b) {
    bool are_same = a->kind == b->kind && a->child_count == b->child_count;
    for (size_t i = 0; i < a->child_count && are_same; i++) {
        are_same = are_same_trees(a->children[i], b->children[i]);
    }
    if (!are_same) {
        return false;
    }
    switch (a->kind) {
    case NODE_BYTE:
        return a->byte == b->byte;
    case NODE_SET:
        return are_same_sets(a->set, b->set);
    case NODE_LOOK:
        return a->look == b->look &&
               (!(a->look & LOOK_SET) || are_same_sets(a->look_set, b->look_set));
    case NODE_AROUND:
        return a->around.is_behind == b->around.is_behind &&
               a->around.is_negated == b->around.is_negated;
    case NODE_GROUP:
        return a->group == b->group;
    case NODE_REPEAT:
        return a->repeat.least == b->repeat.least && a->repeat.most == b->repeat.most &&
               a->repeat.is_greedy == b->repeat.is_greedy;
    default:
        return true;
    }
}

static void expect_with(enum group_handling groups, const char *regex, const char *expected) {
    struct arena arena = {0};
    const struct node *result = simplified(&arena, parsed(&arena, regex_from(regex, 0)), groups);
    cr_expect(are_same_trees(result, parsed(&arena, regex_from(expected, 0))),
              "%s does not become %s", regex, expected);
    arena_free(&arena);
}

static void becomes(const char *regex, const char *expected) {
    expect_with(KEEP_GROUPS, regex, expected);
}

static void stays(const char *regex) {
    becomes(regex, regex);
}

Test(simplify, flattens_sequences_and_alternations) {
    becomes("a(?:b(?:cd))e", "abcde");
    becomes("ab|(?:cd|(?:ef|gh))", "ab|cd|ef|gh");
    stays("a(?:bc|de)f");
}

/* The parser makes no look of a set, so here what is expected is simplified too. */
static void folds_as(const char *regex, const char *expected, bool is_regular) {
    struct arena arena = {0};
    const struct node *result =
        simplified(&arena, parsed(&arena, regex_from(regex, 0)), KEEP_GROUPS);
    cr_expect(are_same_trees(result, simplified(&arena, parsed(&arena, regex_from(expected, 0)),
                                                KEEP_GROUPS)) &&
                  has_trait(result, IS_IRREGULAR) != is_regular,
              "%s does not fold as %s", regex, expected);
    arena_free(&arena);
}

Test(simplify, folds_look_around_of_one_character) {
    folds_as("(?<!a|b)c", "(?<![ab])c", true);
    folds_as("a(?=b+)", "a(?=b)", true);
    folds_as("a(?=,|$)", "a(?:(?=,)|$)", true);
    folds_as("a(?!(b))", "a(?!b)", true);
    stays("a(?=(b))");
    stays("a(?!bc)");
}

Test(simplify, drops_look_around_that_always_holds) {
    becomes("a(?=b*)c", "ac");
    becomes("(?!<[0-9])x?[0-9]", "x?[0-9]");
    becomes("[ab](?<![0-9])(?=[a-z])c", "[ab]c");
    stays("(?!ab)x?");
}

Test(simplify, takes_out_of_an_atomic_group_what_has_no_choice) {
    becomes("(?>[0-9][0-9]|a)", "[0-9][0-9]|a");
    becomes("(?>a+bc)", "a+bc");
    becomes("(?>a{2,}?)", "a{2}");
    becomes("(?>x(?:ab)*)", "x(?>(?:ab)*)");
    folds_as("(?>-([0-9]+))", "-([0-9]+(?![0-9]))", true);
    folds_as("(?>a?)", "a|(?!a)", true);
}

Test(simplify, drops_what_does_nothing) {
    becomes("a(?:)b", "ab");
    becomes("a(?:bc){1}d", "abcd");
    becomes("ab{0}c", "ac");
    becomes("a(?:){3}b", "ab");
}

Test(simplify, drops_groups_only_if_asked) {
    expect_with(DROP_GROUPS, "(a(b))(c|d)", "ab[cd]");
    becomes("(a(b))(c|d)", "(a(b))([cd])");
    expect_with(DROP_GROUPS, "(ab)x|(ab)yz", "ab(?:x|yz)");
    stays("(ab)x|(ab)yz");
}

Test(simplify, factors_common_prefixes_in_the_order_of_preference) {
    becomes("abcx|abdy", "ab(?:cx|dy)");
    becomes("ab|abc", "ab(?:|c)");
    becomes("abc|ab", "ab(?:c|)");
    becomes("abcx|abcyy|add", "a(?:bc(?:x|yy)|dd)");
    becomes("\\b\\dab|\\b\\dcd", "\\b\\d(?:ab|cd)");
    stays("\\bab|\\Bab");
}

Test(simplify, lets_an_alternative_overtake_only_those_that_cannot_match_with_it) {
    becomes("foo|bar|fizz", "f(?:oo|izz)|bar");
    becomes("(?u)[а-г]xx|[д-ж]y|[а-г]z", "(?u)[а-г](?:xx|z)|[д-ж]y");
    stays("foo|[a-f]ar|fizz");
    stays("(?u)[а-г]xx|[г-ж]y|[а-г]z");
    stays("foo||fizz");
    stays("foo|b*ar|fizz");
}

Test(simplify, factors_no_repeat_since_each_way_may_stop_it_elsewhere) {
    stays("a+bx|a+cy");
}

Test(simplify, merges_neighbouring_classes) {
    becomes("a|[0-9]|b", "[0-9ab]");
    becomes("xa|xb", "x[ab]");
    becomes("(?u)a|[а-г]|[д-ж]", "(?u)[aа-ж]");
    becomes("a|b|cd|e|f", "[ab]|cd|[ef]");
}

Test(simplify, keeps_classes_of_bytes_and_of_characters_apart) {
    stays("[\\x80-\\x8F]|(?u:[а-я])");
}

Test(simplify, is_given_case_as_classes_and_factors_those) {
    becomes("(?i)ab1", "[Aa][Bb]1");
    becomes("(?iu)k", "(?u)[Kk\u212A]");
    becomes("(?i)abx1|ABy2", "[Aa][Bb](?:[Xx]1|[Yy]2)");
}

Test(simplify, joins_greedy_repeats_of_one_class) {
    becomes("\\d\\d*\\d?", "\\d+");
    becomes("a{2,3}a{4,5}", "a{6,8}");
    becomes("a{2}?a+", "a{3,}");
    becomes("xa?a", "xa{1,2}");
    stays("aa");
    stays("a+?a*");
    stays("a+a*?");
    stays("a+[ab]+");
    stays("(a+)a+");
}

Test(simplify, keeps_counted_and_stacked_repeats_as_counts) {
    stays("(?:ab){1000,2000}");
    stays("(?:a{2,3}){4,5}");
    becomes("(?:a|b){65535}", "[ab]{65535}");
}

Test(simplify, only_flattens_a_loop_that_can_take_nothing) {
    stays("(?:ab|ac|)*");
    stays("(?:a*a?)+");
    becomes("(?:a|(?:b|))*", "(?:a|b|)*");
    becomes("(?:a*a?){2}", "(?:a*){2}");
}

Test(simplify, keeps_a_tree_shallow_however_many_prefixes_nest) {
    enum { WORDS = 300 };
    char *regex = must_allocate(WORDS, WORDS + 2);
    char *end = regex;
    for (size_t i = 1; i <= WORDS; i++) {
        end = stpcpy((char *)memset(end, 'a', i) + i, i < WORDS ? "b|" : "b");
    }
    struct arena arena = {0};
    const struct node *before = parsed(&arena, regex_from(regex, 0));
    const struct node *after = simplified(&arena, before, DROP_GROUPS);
    cr_assert_lt(after->facts.instructions, before->facts.instructions);
    cr_assert_lt(after->facts.depth, 50);
    arena_free(&arena);
    free(regex);
}
