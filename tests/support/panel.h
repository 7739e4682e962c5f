/* One query on every tier and every engine, beside the reference. */
#ifndef TRAWL_TESTS_PANEL_H
#define TRAWL_TESTS_PANEL_H

#include "reference/reference.h"
#include "support/matches.h"
#include "support/random.h"

enum { MOST_IN_PANEL = 256 };

struct panel {
    trawl_matcher *matchers[MOST_IN_PANEL];
    size_t count;
    struct arena arena;
    const struct reference *reference;
    struct matches expected, found;
};

void panel_open(struct panel *panel, struct query query);

/* Those that take the query. They are slow, and so left out of a panel at first. */
void panel_add_classics(struct panel *panel, struct query query);

/* For regexes, each strategy forced and each feature switched off alone: on every tier, and with
 * caches that thrash. A panel has only a sample of these at first. */
void panel_add_all_variants(struct panel *panel, struct query query);

void panel_close(struct panel *panel);

/* Sets `expected` to what the reference finds. */
void panel_expect(struct panel *panel, const uint8_t *text, size_t length, bool by_lines);

/* Each of these prints the first difference from the reference, and returns false on one. */
bool blocks_agree(struct panel *panel, const uint8_t *text, size_t length);
bool lines_agree(struct panel *panel, const uint8_t *text, size_t length);
bool each_line_agrees(struct panel *panel, const uint8_t *text, size_t length);

/* trawl_find_from, with groups. */
bool finds_agree(struct panel *panel, const uint8_t *text, size_t length, size_t from);

/* trawl_captures, for the first few matches of a scan. */
bool captures_agree(struct panel *panel, const uint8_t *text, size_t length);

/* `cuts` ascend. Each chunk is written from a copy of its own that is freed at once. Irregular
 * patterns must be refused. */
bool streams_agree(struct panel *panel, const uint8_t *text, size_t length, const size_t *cuts,
                   size_t cut_count);

/* Blocks, lines, first matches, and a stream cut at random. */
bool all_agree(struct panel *panel, const uint8_t *text, size_t length, struct random *random);

#endif
