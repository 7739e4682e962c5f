/* A filter that a text defeats must give way to the automaton, and come back afterwards. */
#include "core/matcher.h"
#include "support/panel.h"
#include "support/texts.h"

#include <criterion/criterion.h>
#include <stdlib.h>

enum { HOSTILE = 300 << 10, CALM = 2 << 20, LONG_PATTERN = 2000 };

/* Stands in front of the fallback, and notes what it is given. */
struct spy {
    struct engine engine;
    struct engine *fallback;
    size_t *anchors, *last_anchor;
};

static trawl_status spy_scan(const struct engine *engine, struct search *search, size_t to) {
    const struct spy *spy = (const struct spy *)engine;
    *spy->anchors += to - search->position;
    *spy->last_anchor = to;
    return spy->fallback->scan(spy->fallback, search, to);
}

static void check_handover(struct query query, const char *engine, const uint8_t *text) {
    trawl_matcher *matcher = matcher_for(query, NULL, engine);
    size_t anchors = 0;
    size_t last_anchor = 0;
    struct spy spy = {{.scan = spy_scan}, matcher->engine->fallback, &anchors, &last_anchor};
    matcher->engine->fallback = &spy.engine;
    size_t count = 0;
    cr_assert_eq(trawl_scan(matcher, text, HOSTILE + CALM, count_match, &count), TRAWL_OK);
    cr_assert_gt(anchors, HOSTILE / 2, "%s kept going", engine);
    cr_assert_lt(last_anchor, 3 * HOSTILE, "%s did not come back", engine);
    matcher->engine->fallback = spy.fallback;
    trawl_matcher_free(matcher);
}

static uint8_t *hostile_then_calm(void) {
    uint8_t *text = must_allocate(HOSTILE + CALM, 1);
    for (size_t i = 0; i < HOSTILE; i++) {
        text[i] = (uint8_t) "ab"[i % 2];
    }
    return text;
}

Test(handover, comes_when_a_long_pattern_matches_everywhere) {
    uint8_t *text = hostile_then_calm();
    const struct pattern pattern = {text, LONG_PATTERN, 0};
    check_handover((struct query){&pattern, 1, TRAWL_ALL_MATCHES}, "vector-shift-or", text);
    check_handover((struct query){&pattern, 1, TRAWL_ALL_MATCHES}, "hash", text);
    free(text);
}

Test(handover, comes_when_only_the_boundary_fails_everywhere) {
    uint8_t *text = hostile_then_calm();
    const struct pattern pattern = {text, LONG_PATTERN, TRAWL_WHOLE_WORD};
    check_handover((struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST}, "vector-shift-or", text);
    check_handover((struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST}, "hash", text);
    free(text);
}

Test(handover, comes_when_a_set_nearly_matches_everywhere) {
    uint8_t *text = hostile_then_calm();
    static uint8_t bytes[8][LONG_PATTERN];
    struct pattern patterns[8];
    for (size_t i = 0; i < 8; i++) {
        memcpy(bytes[i], text, LONG_PATTERN);
        bytes[i][LONG_PATTERN - 1] = (uint8_t)('c' + i);
        patterns[i] = (struct pattern){bytes[i], LONG_PATTERN, 0};
    }
    check_handover((struct query){patterns, 8, TRAWL_LEFTMOST_LONGEST}, "vector-shift-or", text);
    check_handover((struct query){patterns, 8, TRAWL_LEFTMOST_LONGEST}, "hash", text);
    free(text);
}

Test(handover, loses_and_repeats_no_match) {
    enum { LENGTH = 200 << 10 };
    struct random random = {11};
    uint8_t *text = must_allocate(LENGTH, 1);
    memset(text, 'a', LENGTH);
    for (size_t i = 0; i < 300; i++) {
        fill_random(&random, text + random_below(&random, LENGTH), 1, "bbb\n");
    }
    static uint8_t bytes[401];
    memset(bytes, 'a', sizeof bytes);
    bytes[300] = 'b';
    const struct pattern patterns[] = {{bytes, 100, 0}, {bytes, 301, 0}, {bytes + 290, 111, 0}};
    for (size_t variant = 0; variant < 6; variant++) {
        struct panel panel;
        panel_open(&panel,
                   (struct query){patterns, variant < 3 ? 1 : 3, (trawl_mode)(variant % 3)});
        cr_assert(all_agree(&panel, text, LENGTH, &random));
        panel_close(&panel);
    }
    free(text);
}
