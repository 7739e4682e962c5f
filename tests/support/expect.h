/* Assertions that every tier and engine gives the matches that a test spells out. */
#ifndef TRAWL_TESTS_EXPECT_H
#define TRAWL_TESTS_EXPECT_H

#include "support/panel.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <string.h>

static inline void expect_in(struct query query, const char *text, size_t length,
                             const char *expected) {
    struct panel panel;
    struct random random = {length};
    panel_open(&panel, query);
    panel_add_classics(&panel, query);
    panel_expect(&panel, (const uint8_t *)text, length, false);
    cr_assert_str_eq(matches_text(&panel.expected), expected);
    cr_assert(all_agree(&panel, (const uint8_t *)text, length, &random));
    size_t cuts[128];
    cr_assert_lt(length, COUNT_OF(cuts));
    for (size_t i = 0; i <= length; i++) {
        cuts[i] = i;
        cr_assert(streams_agree(&panel, (const uint8_t *)text, length, &cuts[i], 1));
    }
    cr_assert(streams_agree(&panel, (const uint8_t *)text, length, cuts, length));
    panel_close(&panel);
}

static inline void expect(struct query query, const char *text, const char *expected) {
    expect_in(query, text, strlen(text), expected);
}

static inline void expect_lines(struct query query, const char *text, const char *expected) {
    struct panel panel;
    panel_open(&panel, query);
    cr_assert(lines_agree(&panel, (const uint8_t *)text, strlen(text)));
    cr_assert_str_eq(matches_text(&panel.expected), expected);
    panel_close(&panel);
}

#define QUERY(match_mode, ...)                                                                     \
    ((struct query){.patterns = (const struct pattern[]){__VA_ARGS__},                             \
                    .count = COUNT_OF(((const struct pattern[]){__VA_ARGS__})),                    \
                    .mode = (match_mode)})

#endif
