/* Look-around, atomic groups, \K and Perl's loops, on every engine beside the reference. */
#include "core/matcher.h"
#include "support/dense_regexes.h"
#include "support/panel.h"
#include "support/regexes.h"

#include <criterion/criterion.h>
#include <inttypes.h>
#include <stdio.h>

enum { GROUPS = 6 };

static bool first_matches_alone_agree(const struct panel *panel, struct trial trial, size_t from) {
    const struct regex *regex = panel->matchers[0]->regex;
    bool agree = true;
    for (uint32_t id = 0; id < trial.query.count && trial.query.mode != TRAWL_ALL_MATCHES; id++) {
        if (regex == NULL || !has_trait(regex->exact_trees[id].root, IS_IRREGULAR)) {
            continue;
        }
        trawl_matcher *alone = matcher_for(
            (struct query){.patterns = &trial.patterns[id], .count = 1, .mode = trial.query.mode},
            NULL, NULL);
        trawl_match matches[2];
        trawl_span groups[2][GROUPS];
        agree &=
            trawl_find_from(alone, trial.text, trial.length, from, &matches[0], groups[0],
                            GROUPS) == TRAWL_OK &&
            regex_find_irregular(regex, id, (enum goal)trial.query.mode, trial.text, trial.length,
                                 from, &matches[1], groups[1], GROUPS) == TRAWL_OK &&
            matches[0].start == matches[1].start && matches[0].end == matches[1].end &&
            memcmp(groups[0], groups[1], sizeof groups[0]) == 0;
        trawl_matcher_free(alone);
    }
    return agree;
}

static void expect_agreement(uint64_t first_seed, size_t count, struct dense_style style) {
    for (uint64_t seed = first_seed; seed < first_seed + affordable(count); seed++) {
        struct random random = {seed};
        const struct trial trial = dense_trial_new(&random, style);
        struct panel panel;
        panel_open(&panel, trial.query);
        const bool agrees =
            all_agree(&panel, trial.text, trial.length, &random) &&
            captures_agree(&panel, trial.text, trial.length) &&
            first_matches_alone_agree(&panel, trial, random_below(&random, trial.length + 1));
        for (size_t i = 0; i < trial.query.count && !agrees; i++) {
            (void)fprintf(stderr, "pattern %.*s with flags %x\n", (int)trial.patterns[i].length,
                          trial.patterns[i].bytes, trial.patterns[i].flags);
        }
        cr_assert(agrees, "seed %" PRIu64 ", on \"%.*s\"", seed, (int)trial.length, trial.text);
        panel_close(&panel);
        trial_free(trial);
    }
}

Test(irregular_agreement, on_one_pattern) {
    expect_agreement(0, 2500, (struct dense_style){.most_patterns = 1, .most_text_length = 16});
}

Test(irregular_agreement, on_small_sets) {
    expect_agreement(100000, 1000,
                     (struct dense_style){.most_patterns = 4, .most_text_length = 24});
}

Test(irregular_agreement, past_ascii_and_in_invalid_utf8) {
    expect_agreement(
        200000, 1500,
        (struct dense_style){.most_patterns = 2, .most_text_length = 24, .is_wide = true});
}

/* With a small cache, the oracle's blocks are short. */
Test(irregular_agreement, across_the_oracle_s_blocks) {
    expect_agreement(300000, 200,
                     (struct dense_style){.most_patterns = 2, .most_text_length = 300});
    expect_agreement(
        400000, 150,
        (struct dense_style){.most_patterns = 2, .most_text_length = 300, .is_wide = true});
}

Test(irregular_agreement, behind_the_filters) {
    cr_assert(regex_trials_agree(
        50000, 700,
        (struct regex_style){
            .most_patterns = 3, .most_items = 5, .most_text_length = 400, .looks_around = true}));
    cr_assert(regex_trials_agree(51000, 300,
                                 (struct regex_style){.most_patterns = 3,
                                                      .most_items = 5,
                                                      .most_text_length = 400,
                                                      .is_wide = true,
                                                      .looks_around = true}));
}

Test(irregular_agreement, across_windows_and_in_large_sets) {
    cr_assert(regex_trials_agree(
        52000, 30,
        (struct regex_style){
            .most_patterns = 2, .most_items = 5, .most_text_length = 12000, .looks_around = true}));
    cr_assert(regex_trials_agree(53000, 6,
                                 (struct regex_style){.most_patterns = 40,
                                                      .most_items = 10,
                                                      .most_text_length = 1000,
                                                      .looks_around = true}));
}
