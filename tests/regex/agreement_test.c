#include "support/regexes.h"

#include <criterion/criterion.h>

Test(regex_agreement, on_one_pattern) {
    cr_assert(regex_trials_agree(
        0, 1500,
        (struct regex_style){.most_patterns = 1, .most_items = 5, .most_text_length = 200}));
}

Test(regex_agreement, on_small_sets) {
    cr_assert(regex_trials_agree(
        10000, 600,
        (struct regex_style){.most_patterns = 5, .most_items = 5, .most_text_length = 400}));
}

Test(regex_agreement, past_ascii_and_in_invalid_utf8) {
    cr_assert(regex_trials_agree(
        20000, 1000,
        (struct regex_style){
            .most_patterns = 3, .most_items = 5, .most_text_length = 300, .is_wide = true}));
}

Test(regex_agreement, across_windows) {
    cr_assert(regex_trials_agree(
        30000, 60,
        (struct regex_style){.most_patterns = 2, .most_items = 6, .most_text_length = 20000}));
    cr_assert(regex_trials_agree(
        31000, 40,
        (struct regex_style){
            .most_patterns = 2, .most_items = 6, .most_text_length = 20000, .is_wide = true}));
}

Test(regex_agreement, on_large_sets) {
    cr_assert(regex_trials_agree(
        40000, 10,
        (struct regex_style){
            .most_patterns = 150, .most_items = 12, .most_text_length = 2000, .is_wide = true}));
}
