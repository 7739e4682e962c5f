#include "support/regexes.h"

#include <criterion/criterion.h>

Test(regex_agreement, on_one_pattern) {
    cr_assert(regex_trials_agree(0, 1500, (struct regex_style){1, 5, 200, false, false}));
}

Test(regex_agreement, on_small_sets) {
    cr_assert(regex_trials_agree(10000, 600, (struct regex_style){5, 5, 400, false, false}));
}

Test(regex_agreement, past_ascii_and_in_invalid_utf8) {
    cr_assert(regex_trials_agree(20000, 1000, (struct regex_style){3, 5, 300, true, false}));
}

Test(regex_agreement, across_windows) {
    cr_assert(regex_trials_agree(30000, 60, (struct regex_style){2, 6, 20000, false, false}));
    cr_assert(regex_trials_agree(31000, 40, (struct regex_style){2, 6, 20000, true, false}));
}

Test(regex_agreement, on_large_sets) {
    cr_assert(regex_trials_agree(40000, 10, (struct regex_style){150, 12, 2000, true, false}));
}
