/* Baeza-Yates and Navarro's algorithm: the automaton for k errors, by diagonals. O(nkm/64).
 *
 * Diagonal d has the states of d + q letters matched with q errors. Deletions run along it, so its
 * first active state says all. That is kept in unary, as a field with a set bit for each state
 * before it, and a spare bit above to stop a carry. Diagonal 0 is always active, and is left out.
 */
#include "fuzzy/approximate.h"

enum { MOST_EDITS = 30 }; /* so that a word has two fields at least */

struct tables {
    struct masks masks;
    size_t width, fields; /* of a field, and in a word */
    uint64_t ones;        /* the lowest bit of each field */
};

static bool takes(const struct approximate *pattern) {
    return counts_edits(pattern) && pattern->most_edits <= MOST_EDITS;
}

static bool prepare(struct approximate *pattern, struct arena *arena) {
    const size_t width = pattern->most_edits + 2;
    const size_t fields = 64 / width;
    const size_t words = (pattern->rows + fields - 1) / fields;
    struct tables *tables = arena_allocate(arena, 1, sizeof *tables);
    uint32_t *rows = approximate_rows(pattern, arena);
    uint32_t *pcs = arena_allocate(arena, 64 * words, sizeof *pcs);
    if (tables == NULL || rows == NULL || pcs == NULL) {
        return false;
    }
    *tables = (struct tables){.width = width, .fields = fields};
    memset(pcs, 0xFF, 64 * words * sizeof *pcs);
    for (size_t field = 0; field < fields; field++) {
        tables->ones |= UINT64_C(1) << field * width;
    }
    for (size_t d = 0; d < pattern->rows; d++) {
        for (size_t q = 0; q <= pattern->most_edits && d + q < pattern->rows; q++) {
            pcs[d / fields * 64 + d % fields * width + q] = rows[d + q];
        }
    }
    const bool is_built =
        masks_build(&tables->masks, arena, pattern->program, pcs, 64 * words, pattern->is_wide);
    arena_release(arena, rows);
    arena_release(arena, pcs);
    pattern->tables = tables;
    pattern->room_words = 2 * words + 1;
    return is_built;
}

/* The fewest errors with which all the letters are matched. */
static size_t distance_in(const struct approximate *pattern, const uint64_t *diagonals) {
    const struct tables *tables = pattern->tables;
    size_t q = 0;
    for (; q <= pattern->most_edits && q < pattern->rows; q++) {
        const size_t d = pattern->rows - 1 - q;
        if (!has_bit(diagonals, d / tables->fields * 64 + d % tables->fields * tables->width + q)) {
            break;
        }
    }
    return q;
}

static void find_ends(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds) {
    const struct tables *tables = pattern->tables;
    const size_t words = tables->masks.words;
    const size_t top = (tables->fields - 1) * tables->width;
    const uint64_t inactive = (tables->ones << (tables->width - 1)) - tables->ones;
    uint64_t *diagonals = finds->room + words;
    for (size_t i = 0; i <= words; i++) {
        diagonals[i] = inactive;
    }
    for (size_t at = stretch->begin; at + 1 < stretch->to;) {
        const uint64_t *matches =
            masks_forward(&tables->masks, words, stretch->text, stretch->length, &at, finds->room);
        uint64_t below = 0;
        for (size_t i = 0; i < words; i++) {
            const uint64_t own = diagonals[i];
            const uint64_t following = own >> tables->width | diagonals[i + 1] << top;
            const uint64_t blocked = (own << tables->width | below >> top | ~matches[i]) & inactive;
            const uint64_t by_match = ((blocked + tables->ones) ^ blocked) >> 1;
            diagonals[i] = ((own & following) << 1 | tables->ones) & by_match & inactive;
            below = own;
        }
        const size_t distance = distance_in(pattern, diagonals);
        if (distance <= pattern->most_edits && !finds_add(finds, pattern, stretch, at, distance)) {
            return;
        }
    }
}

const struct method diagonals_method = {
    "baeza-yates-navarro", takes, is_plain_levenshtein, prepare, find_ends, NULL};
