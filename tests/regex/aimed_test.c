/* Regexes that are aimed at each rewrite and strategy, against the reference. against_re2.c runs
 * many more of them. */
#include "support/aims.h"
#include "support/plans.h"
#include "support/texts.h"
#include "support/trees.h"

#include <criterion/criterion.h>

enum { TRIALS_ON_A_PANEL = 30, TRIALS_COUNTED = 100 };

// NOLINTNEXTLINE(misc-no-recursion)
static size_t count_leaves(const struct node *node) {
    size_t leaves = is_class(node);
    for (size_t i = 0; i < node->child_count; i++) {
        leaves += count_leaves(node->children[i]);
    }
    return leaves;
}

static bool is_planned_as_aimed(const struct aim *aim, struct query query) {
    trawl_matcher *matcher = matcher_for(query, NULL, NULL);
    const bool has_words = is_explained_by(matcher, aim->words);
    trawl_matcher_free(matcher);
    return has_words == (aim->sign == HAS_WORDS);
}

static bool is_rewritten_as_aimed(const struct aim *aim, struct query query) {
    struct arena arena = {0};
    const struct node *before = parsed(&arena, query.patterns[0]);
    const struct node *after = simplified(&arena, before, KEEP_GROUPS);
    const bool is_hit = aim->sign == LESS_DEPTH ? after->facts.depth < before->facts.depth
                                                : (count_leaves(after) < count_leaves(before)) ==
                                                      (aim->sign == FEWER_LEAVES);
    arena_free(&arena);
    return is_hit;
}

Test(aimed_regexes, mostly_hit_what_they_are_aimed_at) {
    for (size_t i = 0; aim_at(i) != NULL; i++) {
        const struct aim *aim = aim_at(i);
        size_t hits = 0;
        for (uint64_t seed = 0; seed < TRIALS_COUNTED; seed++) {
            struct trial trial = aimed_trial_new(&(struct random){seed}, aim);
            trial.query.mode = TRAWL_LEFTMOST_FIRST;
            hits += (aim->words ? is_planned_as_aimed : is_rewritten_as_aimed)(aim, trial.query);
            trial_free(trial);
        }
        cr_expect_geq(hits, TRIALS_COUNTED * 2 / 3, "%s: %zu hits", aim->name, hits);
    }
}

/* Returns how many of its texts have a match. */
static size_t check_trial(const struct aim *aim, uint64_t seed, struct guarded guarded) {
    struct random random = {seed};
    struct trial trial = aimed_trial_new(&random, aim);
    struct panel panel;
    size_t matching = 0;
    panel_open(&panel, trial.query);
    for (size_t number = 0; number < TEXTS_PER_AIMED_TRIAL; number++) {
        aimed_trial_write_text(&random, &trial, number, seed % 2 == 0);
        const uint8_t *text = guarded_place(guarded, trial.text, trial.length, seed / 2 % 2 == 0);
        cr_assert(all_agree(&panel, text, trial.length, &random), "%s, seed %d, text %zu: %.*s",
                  aim->name, (int)seed, number, (int)trial.patterns[0].length,
                  trial.patterns[0].bytes);
        matching += panel.expected.count > 0;
    }
    panel_close(&panel);
    trial_free(trial);
    return matching;
}

static void check_aims(bool at_strategies) {
    const struct guarded guarded = guarded_new(MOST_AIMED_TEXT);
    const size_t trials = affordable(TRIALS_ON_A_PANEL);
    for (size_t i = 0; aim_at(i) != NULL; i++) {
        if ((aim_at(i)->words != NULL) != at_strategies) {
            continue;
        }
        size_t matching = 0;
        for (uint64_t seed = i * trials; seed < (i + 1) * trials; seed++) {
            matching += check_trial(aim_at(i), seed, guarded);
        }
        cr_expect_geq(matching, trials * TEXTS_PER_AIMED_TRIAL / 3, "%s: only %zu texts match",
                      aim_at(i)->name, matching);
    }
    guarded_free(guarded);
}

Test(aimed_regexes, agree_with_the_reference_after_each_rewrite) {
    check_aims(false);
}

Test(aimed_regexes, agree_with_the_reference_within_and_just_outside_each_strategy) {
    check_aims(true);
}
