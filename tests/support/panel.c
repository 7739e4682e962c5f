#include "support/panel.h"

#include "core/matcher.h"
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

static void add_exact_engines(struct panel *panel, struct query query) {
    static const char *const filters[] = {"vector-shift-or", "hash", "automaton"};
    for (size_t tier = 0; trawl_isa_name(tier) != NULL; tier++) {
        for (size_t i = 0; i < COUNT_OF(filters); i++) {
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
        for (size_t tier = 0; trawl_isa_name(tier) != NULL; tier++) {
            panel->matchers[panel->count++] = matcher_for(query, trawl_isa_name(tier), "dfa");
        }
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

bool blocks_agree(struct panel *panel, const uint8_t *text, size_t length) {
    return scans_agree(panel, text, length, false);
}

bool lines_agree(struct panel *panel, const uint8_t *text, size_t length) {
    return scans_agree(panel, text, length, true);
}

static void write_copy(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    uint8_t *copy = length > 0 ? malloc(length) : NULL;
    trawl_stream_write(stream, copy != NULL ? memcpy(copy, chunk, length) : NULL, length);
    free(copy);
}

bool streams_agree(struct panel *panel, const uint8_t *text, size_t length, const size_t *cuts,
                   size_t cut_count) {
    panel_expect(panel, text, length, false);
    for (size_t i = 0; i < panel->count; i++) {
        trawl_stream *stream;
        trawl_stream_open(panel->matchers[i], collect, &panel->found, &stream);
        for (size_t k = 0, start = 0; k <= cut_count; k++) {
            size_t end = k < cut_count ? cuts[k] : length;
            write_copy(stream, text + start, end - start);
            start = end;
        }
        if (!is_as_expected(panel, i, trawl_stream_close(stream), "in a stream")) {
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
    return blocks_agree(panel, text, length) && lines_agree(panel, text, length) &&
           streams_agree(panel, text, length, cuts, cut_count);
}
