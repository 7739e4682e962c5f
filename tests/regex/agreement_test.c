#include "support/regexes.h"
#include "support/texts.h"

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

/* Long enough for the filters to give way to one another. */
Test(regex_agreement, by_lines_where_most_have_a_candidate) {
    static const char *const regexes[] = {
        "^\\s*$",    "^",         "^[a-c]{2}-\\d", "^(?:ab|1)", "^.*c-1",      "^\\S+ \\S+ \\d",
        "\\d+-\\d+", "\\w+=\\w+", "[^ ]{70,}",     ".{90}",     "\\b\\w{64,}", ".",
        "a*",        "[a=]"};
    static uint8_t text[60000];
    struct random random = {1};
    fill_random(&random, text, sizeof text, "aaabbc11122--==   \n");
    fill_random(&random, text + 20000, 3000,
                "aaaaaaaaaabbbbbbbbbb111111111122222222ccccccccccccc\n");
    for (size_t at = 21000; at < 40000; at += random_between(&random, 2, 3000)) {
        memcpy(text + at, (const uint8_t[]){0xC3, 0xA9}, 2);
    }
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        const struct pattern pattern = {(const uint8_t *)regexes[i], strlen(regexes[i]),
                                        TRAWL_REGEX | TRAWL_UTF8};
        struct panel panel;
        panel_open(&panel, (struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST});
        cr_assert(lines_agree(&panel, text, sizeof text) && panel.expected.count > 0, "%s",
                  regexes[i]);
        cr_assert(blocks_agree(&panel, text + 19000, 5000), "%s", regexes[i]);
        panel_close(&panel);
    }
}

Test(regex_agreement, on_large_sets) {
    cr_assert(regex_trials_agree(
        40000, 10,
        (struct regex_style){
            .most_patterns = 150, .most_items = 12, .most_text_length = 2000, .is_wide = true}));
}
