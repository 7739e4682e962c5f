/* Myers' bit-vector algorithm: O(nm/64), and O(nk/64) on random text, since it stops past the last
 * block that is within the errors. */
#include "fuzzy/approximate.h"
#include "kernels/myers_block.h"

struct tables {
    struct masks forward, backward;
};

/* A block, and the distance in its last row. */
struct block {
    struct myers_block bits;
    int64_t score;
};

static bool prepare(struct approximate *pattern, struct arena *arena) {
    struct tables *tables = arena_allocate(arena, 1, sizeof *tables);
    uint32_t *rows = approximate_rows(pattern, arena);
    if (tables == NULL || rows == NULL ||
        !masks_build(&tables->forward, arena, pattern->program, rows, pattern->rows,
                     pattern->is_wide)) {
        return false;
    }
    for (size_t i = 0, j = pattern->rows - 1; i < j; i++, j--) {
        const uint32_t first = rows[i];
        rows[i] = rows[j];
        rows[j] = first;
    }
    const bool is_built = masks_build(&tables->backward, arena, pattern->program, rows,
                                      pattern->rows, pattern->is_wide);
    arena_release(arena, rows);
    pattern->tables = tables;
    pattern->room_words = tables->forward.words * (1 + sizeof(struct block) / sizeof(uint64_t));
    return is_built;
}

static inline unsigned last_row(const struct approximate *pattern, size_t block) {
    return (unsigned)min_size(pattern->rows - 64 * block, 64) - 1;
}

/* Each row of a new block is taken to be one more than the row above, which is never too little. */
static inline struct block block_below(const struct approximate *pattern, size_t index,
                                       int64_t above) {
    return (struct block){{UINT64_MAX, 0}, above + last_row(pattern, index) + 1};
}

static inline int step(const struct approximate *pattern, struct block *blocks, size_t index,
                       const uint64_t *matches, int change) {
    change = myers_step(&blocks[index].bits, matches[index], change, last_row(pattern, index));
    blocks[index].score += change;
    return change;
}

static void find_in_blocks(const struct approximate *pattern, const struct stretch *stretch,
                           struct finds *finds) {
    const struct masks *masks = &((const struct tables *)pattern->tables)->forward;
    const int64_t most = (int64_t)pattern->most_edits;
    struct block *blocks = (struct block *)(finds->room + masks->words);
    size_t last = min_size(pattern->most_edits / 64, masks->words - 1);
    for (size_t i = 0; i <= last; i++) {
        blocks[i] = block_below(pattern, i, (int64_t)(64 * i));
    }
    for (size_t at = stretch->begin; at + 1 < stretch->to;) {
        const uint64_t *matches =
            masks_forward(masks, masks->words, stretch->text, stretch->length, &at, finds->room);
        if (last + 1 < masks->words && blocks[last].score <= most) {
            blocks[last + 1] = block_below(pattern, last + 1, blocks[last].score);
            last++;
        }
        int change = 0;
        for (size_t i = 0; i <= last; i++) {
            change = step(pattern, blocks, i, matches, change);
        }
        while (last > 0 && blocks[last].score > most + last_row(pattern, last) + 1) {
            last--;
        }
        if (last + 1 == masks->words && blocks[last].score <= most &&
            !finds_add(finds, pattern, stretch, at, (size_t)blocks[last].score)) {
            return;
        }
    }
}

static void find_ends(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds) {
    const struct masks *masks = &((const struct tables *)pattern->tables)->forward;
    if (masks->words > 1) {
        find_in_blocks(pattern, stretch, finds);
        return;
    }
    const struct stretch own = *stretch;
    const unsigned last = last_row(pattern, 0);
    const int64_t most = (int64_t)pattern->most_edits;
    struct block block = block_below(pattern, 0, 0);
    for (size_t at = own.begin; at + 1 < own.to;) {
        block.score += myers_step(
            &block.bits, *masks_forward(masks, 1, own.text, own.length, &at, finds->room), 0, last);
        if (block.score <= most && !finds_add(finds, pattern, stretch, at, (size_t)block.score)) {
            return;
        }
    }
}

/* Aligns the reversed pattern with the text back from the end, in the band that the distance
 * allows. */
static ALWAYS_INLINE size_t align_back(const struct approximate *pattern,
                                       const struct stretch *stretch, const trawl_match *match,
                                       uint64_t *room, struct block *blocks, size_t words) {
    const struct masks *masks = &((const struct tables *)pattern->tables)->backward;
    size_t at = (size_t)(match->end - stretch->base);
    size_t start = at;
    size_t last = 0;
    blocks[0] = block_below(pattern, 0, 0);
    for (size_t units = 0; units < pattern->rows + match->distance && at > stretch->begin;
         units++) {
        const uint64_t *matches =
            masks_backward(masks, words, stretch->text, stretch->length, &at, room);
        for (; last < min_size((units + match->distance) / 64, words - 1); last++) {
            blocks[last + 1] = block_below(pattern, last + 1, blocks[last].score);
        }
        int change = 1;
        for (size_t i = words > 1 ? excess(units, match->distance) / 64 : 0; i <= last; i++) {
            change = step(pattern, blocks, i, matches, change);
        }
        start = last + 1 == words && blocks[last].score == match->distance ? at : start;
    }
    return start;
}

static size_t find_start(const struct approximate *pattern, const struct stretch *stretch,
                         const trawl_match *match, uint64_t *room) {
    const size_t words = ((const struct tables *)pattern->tables)->backward.words;
    if (match->distance == 0 && !pattern->is_wide) {
        return (size_t)(match->end - stretch->base) - pattern->rows;
    }
    struct block only;
    return words == 1
               ? align_back(pattern, stretch, match, room, &only, 1)
               : align_back(pattern, stretch, match, room, (struct block *)(room + words), words);
}

/* All but k rows must take a byte within k places of their own. No step waits for the one before.
 */
bool myers_may_end_near(const struct approximate *pattern, const uint8_t *text, size_t length,
                        size_t end) {
    const struct masks *masks = &((const struct tables *)pattern->tables)->forward;
    const size_t edits = pattern->most_edits;
    const size_t width = pattern->rows + 2 * edits;
    if (width > 64 || end + edits > length || end + edits < width) {
        return true;
    }
    uint64_t taken = 0;
    unsigned bytes = 0;
    uint64_t band = (UINT64_C(2) << 2 * edits) - 1;
    for (const uint8_t *at = text + end + edits - width; at < text + end + edits;
         at++, band <<= 1) {
        taken |= masks->by_class[masks->class_of[*at]] & band >> 2 * edits;
        bytes |= *at;
    }
    uint64_t missing = ~taken & UINT64_MAX >> (64 - pattern->rows);
    for (size_t i = 0; i < edits; i++) {
        missing &= missing - 1;
    }
    return missing == 0 || bytes > masks->last_narrow;
}

const struct method myers_method = {"myers", counts_edits, is_plain_levenshtein,
                                    prepare, find_ends,    find_start};
