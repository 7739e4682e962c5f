#include "support/panel.h"
#include "kernels/lines.h"

#include "core/builder.h"
#include "support/texts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void add_if_taken(struct panel *panel, struct query query, const char *isa,
                         const char *engine) {
    panel->matchers[panel->count] = matcher_if_taken(query, isa, engine);
    panel->count += panel->matchers[panel->count] != NULL;
}

static void add_approximate_engines(struct panel *panel, struct query query) {
    static const char *const vector[] = {"auto", "myers", "shift-add"};
    static const char *const scalar[] = {"sellers", "ukkonen", "wu-manber", "baeza-yates-navarro"};
    for (size_t tier = 0; trawl_isa_name(tier) != NULL; tier++) {
        for (size_t i = 0; i < COUNT_OF(vector); i++) {
            add_if_taken(panel, query, trawl_isa_name(tier), vector[i]);
        }
    }
    for (size_t i = 0; i < COUNT_OF(scalar); i++) {
        add_if_taken(panel, query, NULL, scalar[i]);
    }
}

/* Each strategy is forced by ruling out the others, and by using it however little it saves. */
#define ONLY(features) (ALL_FEATURES ^ (FEATURE_DFA | (features)))

static const unsigned forcing_variants[] = {
    ONLY(0),
    ONLY(FEATURE_ANCHORED | FEATURE_ONE_PASS),
    ONLY(FEATURE_REVERSE_ANCHORED | FEATURE_BACKTRACKING),
    ONLY(FEATURE_RUNS),
    ONLY(FEATURE_WORD_LIST),
    ONLY(FEATURE_NEEDLES | FEATURE_EXACT_NEEDLES),
    ONLY(FEATURE_NEEDLES),
    ONLY(FEATURE_LITERALS),
    ONLY(FEATURE_LITERALS | FEATURE_BACKTRACKING),
    ONLY(FEATURE_RULE_SETS | FEATURE_LITERALS | FEATURE_BIT_NFA),
    ONLY(FEATURE_BIT_STREAMS),
    ONLY(FEATURE_SEGMENTS),
    ONLY(FEATURE_GROUPS_AHEAD | FEATURE_BACKTRACKING),
};

/* Features that seldom serve one regex, so that one matcher can do without both. */
static const unsigned paired_variants[] = {
    FEATURE_ANCHORED | FEATURE_ONE_PASS,
    FEATURE_REVERSE_ANCHORED | FEATURE_BACKTRACKING,
    FEATURE_RUNS | FEATURE_EXACT_NEEDLES,
    FEATURE_WORD_LIST | FEATURE_BIT_STREAMS,
    FEATURE_NEEDLES | FEATURE_SEGMENTS,
    FEATURE_LITERALS | FEATURE_THRESHOLDS | FEATURE_GROUPS_AHEAD,
};

enum { USUAL_CACHE = 8 << 20, CACHE_OF_A_FEW_STATES = 2048, CACHE_OF_ONE_STATE = 0 };

static size_t tier_total(void) {
    size_t tiers = 0;
    while (trawl_isa_name(tiers) != NULL) {
        tiers++;
    }
    return tiers;
}

static void add_variant(struct panel *panel, struct query query, unsigned without, size_t tier,
                        size_t cache_bytes) {
    if (panel->count == MOST_IN_PANEL) {
        abort();
    }
    trawl_builder *builder = builder_for(query, trawl_isa_name(tier), NULL);
    builder->options.without = without;
    trawl_builder_set_cache_bytes(builder, cache_bytes);
    panel->matchers[panel->count++] = finish_building(builder);
}

/* All the variants on all tiers and caches would be slow, so each query gets some pairing of them,
 * which its bytes choose. */
static void add_some_variants(struct panel *panel, struct query query) {
    static const size_t caches[] = {USUAL_CACHE, USUAL_CACHE, CACHE_OF_A_FEW_STATES,
                                    CACHE_OF_ONE_STATE};
    const size_t forcing = COUNT_OF(forcing_variants);
    struct random random = {query.mode};
    for (size_t i = 0; query.count > 0 && i < query.patterns[0].length; i++) {
        random = (struct random){random_next(&random) + query.patterns[0].bytes[i]};
    }
    for (size_t i = 0; i < forcing + COUNT_OF(paired_variants); i++) {
        const size_t tier = random_below(&random, tier_total());
        add_variant(panel, query, i < forcing ? forcing_variants[i] : paired_variants[i - forcing],
                    tier, caches[random_below(&random, COUNT_OF(caches))]);
    }
}

/* A cache thrashes alike on every tier, and is slow, so the tiers take turns at it. */
static void add_on_every_tier(struct panel *panel, struct query query, unsigned without,
                              size_t turn) {
    for (size_t tier = 0; tier < tier_total(); tier++) {
        add_variant(panel, query, without, tier, USUAL_CACHE);
    }
    add_variant(panel, query, without, turn % tier_total(), CACHE_OF_A_FEW_STATES);
    add_variant(panel, query, without, (turn + 1) % tier_total(), CACHE_OF_ONE_STATE);
}

void panel_add_all_variants(struct panel *panel, struct query query) {
    size_t turn = query.mode;
    if (panel->matchers[0]->regex == NULL) {
        return;
    }
    add_on_every_tier(panel, query, 0, turn++);
    for (size_t i = 0; i < COUNT_OF(forcing_variants); i++) {
        add_on_every_tier(panel, query, forcing_variants[i], turn++);
    }
    for (unsigned feature = 1; feature < ALL_FEATURES; feature *= 2) {
        add_on_every_tier(panel, query, feature, turn++);
    }
}

static void add_exact_engines(struct panel *panel, struct query query) {
    static const char *const filters[] = {"vector-shift-or", "hash", "automaton"};
    for (size_t tier = 0; trawl_isa_name(tier) != NULL; tier++) {
        for (size_t i = 0; i < COUNT_OF(filters); i++) {
            /* For regexes these choose only the engine for their literals. */
            if (panel->matchers[0]->regex != NULL && i != tier % COUNT_OF(filters)) {
                continue;
            }
            panel->matchers[panel->count++] = matcher_for(query, trawl_isa_name(tier), filters[i]);
        }
        /* The planner's choice differs by tier. The first matcher has it for the best. */
        if (strcmp(trawl_isa_name(tier), trawl_matcher_isa(panel->matchers[0])) != 0) {
            panel->matchers[panel->count++] = matcher_for(query, trawl_isa_name(tier), NULL);
        }
    }
    /* On literals these two are slow, and the trials with regexes have literals too. */
    if (panel->matchers[0]->regex != NULL) {
        panel->matchers[panel->count++] = matcher_for(query, NULL, "nfa");
        panel->matchers[panel->count++] = matcher_for(query, NULL, "dfa");
        add_some_variants(panel, query);
    }
}

void panel_add_classics(struct panel *panel, struct query query) {
    for (size_t i = 0; engine_kind_at(i) != NULL; i++) {
        if (engine_kind_at(i)->family == FAMILY_CLASSIC) {
            add_if_taken(panel, query, NULL, engine_kind_at(i)->name);
        }
    }
}

void panel_open(struct panel *panel, struct query query) {
    *panel = (struct panel){0};
    panel->matchers[panel->count++] = matcher_for(query, NULL, NULL);
    (panel->matchers[0]->patterns.tolerance_count > 0 ? add_approximate_engines
                                                      : add_exact_engines)(panel, query);
    panel->reference = reference_build(&panel->arena, &panel->matchers[0]->patterns);
}

void panel_close(struct panel *panel) {
    for (size_t i = 0; i < panel->count; i++) {
        trawl_matcher_free(panel->matchers[i]);
    }
    arena_free(&panel->arena);
    matches_free(&panel->expected);
    matches_free(&panel->found);
}

void panel_expect(struct panel *panel, const uint8_t *text, size_t length, bool by_lines) {
    struct arena arena = {0};
    struct reference_run *run = reference_open(
        panel->reference, (trawl_mode)panel->matchers[0]->goal, &arena, collect, &panel->expected);
    panel->expected.count = 0;
    if (by_lines) {
        reference_scan_lines(run, text, length);
    } else {
        reference_write(run, text, length);
        reference_finish(run);
    }
    arena_free(&arena);
}

static bool is_as_expected(struct panel *panel, size_t index, trawl_status status,
                           const char *how) {
    bool is_right = status == TRAWL_OK && matches_equal(&panel->found, &panel->expected);
    if (!is_right) {
        (void)fprintf(stderr, "%s, with status %d, in mode %d\n%s\n", how, status,
                      panel->matchers[index]->goal, trawl_matcher_explain(panel->matchers[index]));
    }
    panel->found.count = 0;
    return is_right;
}

static bool scans_agree(struct panel *panel, const uint8_t *text, size_t length, bool by_lines) {
    panel_expect(panel, text, length, by_lines);
    for (size_t i = 0; i < panel->count; i++) {
        trawl_status status = (by_lines ? trawl_scan_lines : trawl_scan)(
            panel->matchers[i], text, length, collect, &panel->found);
        if (!is_as_expected(panel, i, status, by_lines ? "by lines" : "in a block")) {
            return false;
        }
    }
    return true;
}

static void expect_of_each_line(struct panel *panel, const uint8_t *text, size_t length) {
    struct matches all = {0};
    for (size_t start = 0, end = 0; start < length; start = end + 1) {
        end = line_end(text, start, length);
        panel_expect(panel, text + start, end - start, false);
        for (size_t i = 0; i < panel->expected.count; i++) {
            panel->expected.items[i].start += start;
            panel->expected.items[i].end += start;
            collect(&panel->expected.items[i], &all);
        }
    }
    matches_free(&panel->expected);
    panel->expected = all;
}

/* The call only puts scans together, so one matcher is enough. */
bool each_line_agrees(struct panel *panel, const uint8_t *text, size_t length) {
    expect_of_each_line(panel, text, length);
    return is_as_expected(
        panel, 0, trawl_scan_each_line(panel->matchers[0], text, length, collect, &panel->found),
        "in each line");
}

static bool is_right(const struct panel *panel, size_t index, bool condition, const char *call) {
    if (!condition) {
        (void)fprintf(stderr, "%s is wrong in mode %d\n%s\n", call, panel->matchers[index]->goal,
                      trawl_matcher_explain(panel->matchers[index]));
    }
    return condition;
}

bool blocks_agree(struct panel *panel, const uint8_t *text, size_t length) {
    bool agree = scans_agree(panel, text, length, false);
    for (size_t i = 0; i < panel->count && agree; i++) {
        int found = -1;
        uint64_t count = UINT64_MAX;
        agree = is_right(panel, i,
                         trawl_is_match(panel->matchers[i], text, length, &found) == TRAWL_OK &&
                             found == (panel->expected.count > 0),
                         "trawl_is_match") &&
                is_right(panel, i,
                         trawl_count(panel->matchers[i], text, length, &count) == TRAWL_OK &&
                             count == panel->expected.count,
                         "trawl_count");
    }
    return agree;
}

bool finds_agree(struct panel *panel, const uint8_t *text, size_t length, size_t from) {
    enum { GROUPS = 6 };
    struct arena arena = {0};
    trawl_match expected;
    trawl_span expected_groups[GROUPS];
    memset(expected_groups, 0xFF, sizeof expected_groups);
    reference_find(panel->reference, (trawl_mode)panel->matchers[0]->goal, &arena, text, length,
                   from, &expected);
    if (expected.start != TRAWL_UNSET) {
        reference_groups_from(panel->reference, &arena, text, length, from, &expected,
                              expected_groups, GROUPS);
    }
    arena_free(&arena);
    bool agree = true;
    for (size_t i = 0; i < panel->count && agree; i++) {
        trawl_match match;
        trawl_span groups[GROUPS];
        agree = is_right(panel, i,
                         trawl_find_from(panel->matchers[i], text, length, from, &match, groups,
                                         GROUPS) == TRAWL_OK &&
                             matches_equal(&(struct matches){.items = &match, .count = 1},
                                           &(struct matches){.items = &expected, .count = 1}),
                         "trawl_find_from") &&
                is_right(panel, i, memcmp(groups, expected_groups, sizeof groups) == 0, "a group");
    }
    return agree;
}

static bool scans_from_agree(struct panel *panel, const uint8_t *text, size_t length, size_t from) {
    struct arena arena = {0};
    panel->expected.count = 0;
    reference_scan_from(reference_open(panel->reference, (trawl_mode)panel->matchers[0]->goal,
                                       &arena, collect, &panel->expected),
                        text, length, from);
    arena_free(&arena);
    bool agree = true;
    for (size_t i = 0; i < panel->count && agree; i++) {
        agree = is_as_expected(
            panel, i,
            trawl_scan_from(panel->matchers[i], text, length, from, collect, &panel->found),
            "from a place in a block");
    }
    return agree;
}

bool captures_agree(struct panel *panel, const uint8_t *text, size_t length) {
    enum { GROUPS = 6, MOST_MATCHES = 8 };
    bool agree = true;
    panel_expect(panel, text, length, false);
    for (size_t k = 0; k < min_size(panel->expected.count, MOST_MATCHES) && agree; k++) {
        const trawl_match *match = &panel->expected.items[k];
        struct arena arena = {0};
        trawl_span expected[GROUPS];
        reference_groups_from(panel->reference, &arena, text, length, AS_IN_A_SCAN, match, expected,
                              GROUPS);
        arena_free(&arena);
        for (size_t i = 0; i < panel->count && agree; i++) {
            trawl_span groups[GROUPS];
            agree = is_right(panel, i,
                             trawl_captures(panel->matchers[i], text, length, match, groups,
                                            GROUPS) == TRAWL_OK &&
                                 memcmp(groups, expected, sizeof groups) == 0,
                             "trawl_captures");
        }
    }
    return agree;
}

bool lines_agree(struct panel *panel, const uint8_t *text, size_t length) {
    return scans_agree(panel, text, length, true);
}

bool streams_agree(struct panel *panel, const uint8_t *text, size_t length, const size_t *cuts,
                   size_t cut_count) {
    if (panel->matchers[0]->regex != NULL && panel->matchers[0]->regex->is_irregular) {
        trawl_stream *stream;
        return is_right(panel, 0,
                        trawl_stream_open(panel->matchers[0], collect, &panel->found, &stream) ==
                            TRAWL_ERROR_UNSUPPORTED,
                        "trawl_stream_open");
    }
    panel_expect(panel, text, length, false);
    for (size_t i = 0; i < panel->count; i++) {
        trawl_stream *stream;
        trawl_stream_open(panel->matchers[i], collect, &panel->found, &stream);
        bool is_kept = true;
        for (size_t k = 0, start = 0; k <= cut_count; k++) {
            size_t end = k < cut_count ? cuts[k] : length;
            is_kept &= write_keeps_promise(stream, text + start, end - start, &panel->found) &&
                       trawl_stream_decided(stream) <= end;
            start = end;
        }
        if (!is_as_expected(panel, i, close_keeping_promise(stream, &panel->found),
                            "in a stream") ||
            !is_right(panel, i, is_kept, "trawl_stream_decided")) {
            return false;
        }
    }
    return true;
}

bool all_agree(struct panel *panel, const uint8_t *text, size_t length, struct random *random) {
    size_t cuts[100];
    size_t cut_count = random_below(random, COUNT_OF(cuts));
    size_t at = 0;
    for (size_t i = 0; i < cut_count; i++) {
        size_t most = random_below(random, 2) == 0 ? 8 : 4 * length / cut_count + 1;
        cuts[i] = at = min_size(at + random_below(random, most), length);
    }
    const size_t from = random_below(random, length + 1);
    return blocks_agree(panel, text, length) && lines_agree(panel, text, length) &&
           each_line_agrees(panel, text, length) && finds_agree(panel, text, length, 0) &&
           finds_agree(panel, text, length, from) && scans_from_agree(panel, text, length, from) &&
           streams_agree(panel, text, length, cuts, cut_count);
}
