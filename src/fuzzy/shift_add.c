/* Baeza-Yates and Gonnet's shift-add, for substitutions alone: O(nm log(k) / 64).
 *
 * Each row has a field that counts the mismatches of the prefix that ends there. A field's top bit
 * catches an overflow, which is then kept in a second word. */
#include "fuzzy/approximate.h"

struct tables {
    struct masks masks;
    size_t width, fields; /* of a field, and in a word */
    uint64_t ones;        /* the lowest bit of each field */
};

static bool takes(const struct approximate *pattern) {
    return counts_edits(pattern) && !has_gaps(pattern);
}

static bool is_exact(const struct approximate *pattern) {
    return pattern->is_plain;
}

static bool prepare(struct approximate *pattern, struct arena *arena) {
    const size_t width = bits_to_index(pattern->most_edits + 1) + 1;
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
    for (size_t row = 0; row < pattern->rows; row++) {
        pcs[row / fields * 64 + row % fields * width] = rows[row];
        tables->ones |= UINT64_C(1) << row % fields * width;
    }
    const bool is_built =
        masks_build(&tables->masks, arena, pattern->program, pcs, 64 * words, pattern->is_wide);
    arena_release(arena, rows);
    arena_release(arena, pcs);
    pattern->tables = tables;
    pattern->room_words = 3 * words;
    return is_built;
}

/* Moves each field up one place. `below` is the word under this one. */
static uint64_t shifted(const struct tables *tables, uint64_t word, uint64_t below) {
    const uint64_t field = (UINT64_C(1) << tables->width) - 1;
    return word << tables->width | (below >> (tables->fields - 1) * tables->width & field);
}

static void find_ends(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds) {
    const struct tables *tables = pattern->tables;
    const size_t words = tables->masks.words;
    const uint64_t tops = tables->ones << (tables->width - 1);
    const size_t last = (pattern->rows - 1) % tables->fields * tables->width;
    uint64_t *counts = memset(finds->room + words, 0, words * sizeof *counts);
    uint64_t *overflows = counts + words;
    for (size_t i = 0; i < words; i++) {
        overflows[i] = tops;
    }
    for (size_t at = stretch->begin; at + 1 < stretch->to;) {
        const uint64_t *matches =
            masks_forward(&tables->masks, words, stretch->text, stretch->length, &at, finds->room);
        for (size_t i = words; i-- > 0;) {
            const uint64_t sums = shifted(tables, counts[i], i > 0 ? counts[i - 1] : 0) +
                                  (tables->ones & ~matches[i]);
            overflows[i] =
                (shifted(tables, overflows[i], i > 0 ? overflows[i - 1] : 0) | sums) & tops;
            counts[i] = sums & ~tops;
        }
        const size_t mismatches = (counts[words - 1] | overflows[words - 1]) >> last &
                                  ((UINT64_C(1) << tables->width) - 1);
        if (mismatches <= pattern->most_edits &&
            !finds_add(finds, pattern, stretch, at, mismatches * pattern->tolerance.substitution)) {
            return;
        }
    }
}

static size_t find_start(const struct approximate *pattern, const struct stretch *stretch,
                         const trawl_match *match, uint64_t *room) {
    (void)room;
    return approximate_lead(pattern, stretch->text, stretch->length,
                            (size_t)(match->end - stretch->base));
}

const struct method shift_add_method = {"shift-add", takes,     is_exact,
                                        prepare,     find_ends, find_start};
