/* The reference shares its programs with the engines. So here it is checked against Perl's own
 * definition, which compiles nothing: try each way through the tree in turn. */
#include "core/matcher.h"
#include "support/dense_regexes.h"
#include "support/expect.h"
#include "support/trees.h"

#include <inttypes.h>

// NOLINTBEGIN(misc-no-recursion)

enum { MOST_GROUPS = 64, MOST_CALLS = 100000, NOWHERE = -1 };

struct found {
    trawl_span groups[MOST_GROUPS];
    size_t end;
};

struct matcher {
    const uint8_t *text;
    size_t length, calls;
    struct found found;
};

/* What is left to do: the rest of a node, and then `next`. Without a node, the match ends at
 * `mark`, or anywhere. */
struct rest {
    const struct node *node;
    size_t done, mark;
    const struct rest *next;
};

static bool go_on(struct matcher *matcher, struct rest rest, size_t at);

static bool match(struct matcher *matcher, const struct node *node, size_t at,
                  const struct rest *next) {
    const struct found before = matcher->found;
    const bool has_matched =
        go_on(matcher, (struct rest){.node = node, .mark = (size_t)NOWHERE, .next = next}, at);
    matcher->found = has_matched ? matcher->found : before;
    return has_matched;
}

static bool match_until(struct matcher *matcher, const struct node *node, size_t at, size_t end) {
    return match(matcher, node, at, &(struct rest){.mark = end});
}

static bool match_behind(struct matcher *matcher, const struct node *body, size_t at) {
    for (size_t start = 0; start <= at; start++) {
        if (match_until(matcher, body, start, at)) {
            return true;
        }
    }
    return false;
}

static bool go_on_in_repeat(struct matcher *matcher, struct rest rest, size_t at) {
    const struct repeat repeat = rest.node->repeat;
    const struct rest again = {
        .node = rest.node, .done = rest.done + 1, .mark = at, .next = rest.next};
    const bool may_stop = rest.done >= repeat.least;
    const bool must_stop =
        rest.done == repeat.most || (may_stop && repeat.most == UNBOUNDED && rest.mark == at);
    const struct found before = matcher->found;
    if (may_stop && !repeat.is_greedy && go_on(matcher, *rest.next, at)) {
        return true;
    }
    matcher->found = before;
    return (!must_stop && match(matcher, rest.node->children[0], at, &again)) ||
           (may_stop && repeat.is_greedy && go_on(matcher, *rest.next, at));
}

static bool go_on(struct matcher *matcher, struct rest rest, size_t at) {
    const struct node *node = rest.node;
    if (node == NULL || ++matcher->calls > MOST_CALLS) {
        matcher->found.end = at;
        return node == NULL && (rest.mark == (size_t)NOWHERE || rest.mark == at);
    }
    const struct rest later = {.node = node, .done = rest.done + 1, .mark = at, .next = rest.next};
    bool holds = false;
    switch (node->kind) {
    case NODE_SEQUENCE:
        return rest.done < node->child_count ? match(matcher, node->children[rest.done], at, &later)
                                             : go_on(matcher, *rest.next, at);
    case NODE_ALTERNATION:
        for (size_t i = 0; i < node->child_count && !holds; i++) {
            holds = match(matcher, node->children[i], at, rest.next);
        }
        return holds;
    case NODE_REPEAT:
        return go_on_in_repeat(matcher, rest, at);
    case NODE_GROUP:
        if (rest.done == 0) {
            return match(matcher, node->children[0], at, &later);
        }
        matcher->found.groups[node->group] = (trawl_span){rest.mark, at};
        return go_on(matcher, *rest.next, at);
    case NODE_KEEP:
        matcher->found.groups[0].start = at;
        return go_on(matcher, *rest.next, at);
    case NODE_ATOMIC:
        return match_until(matcher, node->children[0], at, (size_t)NOWHERE) &&
               go_on(matcher, *rest.next, matcher->found.end);
    case NODE_AROUND:
        holds = node->around.is_behind
                    ? match_behind(matcher, node->children[0], at)
                    : match_until(matcher, node->children[0], at, (size_t)NOWHERE);
        return holds != node->around.is_negated && go_on(matcher, *rest.next, at);
    case NODE_LOOK:
        return look_holds_at(node->look, matcher->text, matcher->length, at, false) &&
               go_on(matcher, *rest.next, at);
    default: {
        const struct byte_set bytes = class_first_bytes(node);
        return at < matcher->length && byte_set_has(&bytes, matcher->text[at]) &&
               go_on(matcher, *rest.next, at + 1);
    }
    }
}

/* Returns false if the definition takes too long. */
static bool compare(struct trial trial, const struct patterns *patterns, uint64_t seed) {
    struct matcher matcher = {.text = trial.text, .length = trial.length};
    bool is_found = false;
    for (size_t start = 0; start <= trial.length && !is_found; start++) {
        memset(&matcher.found, 0xFF, sizeof matcher.found);
        matcher.found.groups[0].start = start;
        is_found = match_until(&matcher, patterns->trees[0].root, start, (size_t)NOWHERE);
        matcher.found.groups[0].end = matcher.found.end;
    }
    if (matcher.calls > MOST_CALLS) {
        return false;
    }
    struct arena arena = {0};
    const struct reference *reference = reference_build(&arena, patterns);
    trawl_match first;
    trawl_span groups[MOST_GROUPS];
    reference_find(reference, TRAWL_LEFTMOST_FIRST, &arena, trial.text, trial.length, 0, &first);
    const bool agrees = is_found == (first.start != TRAWL_UNSET) &&
                        (!is_found || (reference_groups(reference, &arena, trial.text, trial.length,
                                                        &first, groups, MOST_GROUPS) == TRAWL_OK &&
                                       memcmp(groups, matcher.found.groups, sizeof groups) == 0));
    cr_assert(agrees, "seed %" PRIu64 ": %.*s on \"%.*s\"", seed, (int)trial.patterns[0].length,
              trial.patterns[0].bytes, (int)trial.length, trial.text);
    arena_free(&arena);
    return true;
}

Test(reference, gives_the_match_and_groups_of_a_plain_backtracker) {
    const size_t count = affordable(20000);
    size_t compared = 0;
    for (uint64_t seed = 0; seed < count; seed++) {
        struct random random = {seed};
        struct trial trial = dense_trial_new(
            &random, (struct dense_style){.most_patterns = 1, .most_text_length = 8});
        trial.query.mode = TRAWL_LEFTMOST_FIRST;
        trawl_matcher *matcher = matcher_for(trial.query, NULL, "nfa");
        const struct tree *tree = &matcher->patterns.trees[0];
        const bool is_perl_s = !has_trait(tree->root, HAS_EMPTY_LOOP);
        compared += is_perl_s && tree->group_count < MOST_GROUPS &&
                    compare(trial, &matcher->patterns, seed);
        trawl_matcher_free(matcher);
        trial_free(trial);
    }
    cr_assert_gt(compared, count * 9 / 10);
}

static void expect_class(struct query query, const char *text, const char *expected) {
    struct arena arena = {0};
    trawl_matcher *matcher = matcher_for(query, NULL, NULL);
    trawl_match match;
    cr_assert_eq(reference_classify(reference_build(&arena, &matcher->patterns), query.mode, &arena,
                                    (const uint8_t *)text, strlen(text), &match),
                 TRAWL_OK);
    cr_expect_str_eq(
        matches_text(&(struct matches){.items = &match, .count = match.start != TRAWL_UNSET}),
        expected);
    trawl_matcher_free(matcher);
    arena_free(&arena);
}

Test(reference, classifies_by_the_lowest_pattern_with_its_own_first_match) {
    expect_class(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("z", 0), PATTERN("bc", 0), PATTERN("ab", 0)),
                 "abcbc", "1[1,3)");
    expect_class(QUERY(TRAWL_LEFTMOST_LONGEST, regex_from("b|bc", 0), PATTERN("ab", 0)), "abc",
                 "0[1,3)");
    expect_class(QUERY(TRAWL_ALL_MATCHES, regex_from("abc|b(?=cd)", 0), PATTERN("a", 0)), "abcd",
                 "0[1,2)");
    expect_class(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("disk", EDITS(1, HAMMING)), PATTERN("a", 0)),
                 "a dusk", "0[2,6)~1");
    expect_class(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("a+z", 0), PATTERN("y", 0)), "aa", "");
}

// NOLINTEND(misc-no-recursion)
