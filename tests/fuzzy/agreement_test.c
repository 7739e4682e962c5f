#include "support/edits.h"

#include <criterion/criterion.h>

Test(approximate_agreement, on_one_short_pattern) {
    cr_assert(edit_trials_agree(0, 800, (struct edit_style){1, 14, 4, 300, false}));
}

Test(approximate_agreement, on_sets_mixed_with_exact_patterns) {
    cr_assert(edit_trials_agree(10000, 250, (struct edit_style){6, 20, 3, 600, false}));
}

Test(approximate_agreement, in_characters_and_invalid_utf8) {
    cr_assert(edit_trials_agree(20000, 300, (struct edit_style){3, 20, 3, 800, true}));
}

Test(approximate_agreement, on_patterns_of_many_words) {
    cr_assert(edit_trials_agree(30000, 25, (struct edit_style){1, 300, 80, 2500, false}));
    cr_assert(edit_trials_agree(31000, 30, (struct edit_style){1, 200, 12, 2500, true}));
}

Test(approximate_agreement, across_windows) {
    cr_assert(edit_trials_agree(40000, 12, (struct edit_style){3, 24, 3, 40000, false}));
    cr_assert(edit_trials_agree(41000, 6, (struct edit_style){2, 24, 3, 40000, true}));
}

Test(approximate_agreement, on_regexes) {
    cr_assert(approximate_regex_trials_agree(
        50000, 400,
        (struct regex_style){.most_patterns = 1, .most_items = 8, .most_text_length = 300}));
    cr_assert(approximate_regex_trials_agree(
        51000, 250,
        (struct regex_style){
            .most_patterns = 4, .most_items = 8, .most_text_length = 300, .is_wide = true}));
    cr_assert(approximate_regex_trials_agree(
        52000, 5,
        (struct regex_style){.most_patterns = 3, .most_items = 10, .most_text_length = 40000}));
}

Test(approximate_agreement, with_perl_s_anchors_and_loops) {
    cr_assert(approximate_regex_trials_agree(
        90000, 300,
        (struct regex_style){
            .most_patterns = 2, .most_items = 8, .most_text_length = 200, .is_perl = true}));
}
