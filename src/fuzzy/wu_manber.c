/* Wu and Manber's algorithm, for any regex and whole costs: O(nkm/64), and a step for each branch.
 *
 * Level q has a bit for each instruction that can be reached at a cost of q or less. */
#include "fuzzy/approximate.h"

enum { MOST_LEVELS = 1024 };

struct tables {
    struct masks masks;
    uint64_t *editable,
        *open;        /* instructions that may be edited, and that may follow an insertion */
    uint32_t *silent; /* those that take no input */
    size_t silent_count;
};

static bool takes(const struct approximate *pattern) {
    return pattern->tolerance.matrix == NULL && pattern->tolerance.most_errors < MOST_LEVELS;
}

static bool prepare(struct approximate *pattern, struct arena *arena) {
    const uint32_t size = pattern->rule->end - pattern->rule->entry;
    const size_t words = (size + 63) / 64;
    struct tables *tables = arena_allocate(arena, 1, sizeof *tables);
    uint64_t *sets = arena_allocate(arena, 2 * words, sizeof *sets);
    uint32_t *silent = arena_allocate(arena, size - pattern->rows, sizeof *silent);
    uint32_t *pcs = arena_allocate(arena, size, sizeof *pcs);
    if (tables == NULL || sets == NULL || silent == NULL || pcs == NULL) {
        return false;
    }
    *tables = (struct tables){.editable = sets, .open = sets + words, .silent = silent};
    for (uint32_t i = 0; i < size; i++) {
        const struct instruction instruction = pattern->program->code[pattern->rule->entry + i];
        pcs[i] = takes_input(instruction) ? pattern->rule->entry + i : NO_INSTRUCTION;
        tables->open[i / 64] |= (uint64_t)!instruction.is_exact << i % 64;
        tables->editable[i / 64] |= (uint64_t)(!instruction.is_exact && takes_input(instruction))
                                    << i % 64;
        if (!takes_input(instruction) && instruction.op != OP_MATCH) {
            silent[tables->silent_count++] = i;
        }
    }
    const bool is_built =
        masks_build(&tables->masks, arena, pattern->program, pcs, size, pattern->is_wide);
    arena_release(arena, pcs);
    pattern->tables = tables;
    pattern->room_words = words * (2 * (size_t)pattern->tolerance.most_errors + 3);
    return is_built;
}

/* Adds the instructions that follow those in both `from` and `allowed`. */
static inline void add_following(uint64_t *level, const uint64_t *from, const uint64_t *allowed,
                                 size_t words) {
    uint64_t carry = 0;
    for (size_t i = 0; i < words; i++) {
        const uint64_t moved = from[i] & allowed[i];
        level[i] |= moved << 1 | carry;
        carry = moved >> 63;
    }
}

/* Takes the free steps. A way closes at most one loop, so two passes do. */
static void close_level(const struct approximate *pattern, const struct stretch *stretch, size_t at,
                        uint64_t *level) {
    const struct tables *tables = pattern->tables;
    const struct instruction *code = pattern->program->code + pattern->rule->entry;
    for (size_t pass = pattern->is_bounded; pass < 2; pass++) {
        for (size_t i = 0; i < tables->silent_count; i++) {
            const uint32_t pc = tables->silent[i];
            if (!has_bit(level, pc)) {
                continue;
            }
            if (has_target(code[pc])) {
                set_bit(level, target_of(pc, code[pc]));
            }
            if (code[pc].op != OP_JUMP &&
                (code[pc].op != OP_LOOK || look_holds_at(code[pc].byte, stretch->text,
                                                         stretch->length, at, stretch->by_lines))) {
                set_bit(level, pc + 1);
            }
        }
    }
}

/* Fills the levels for the position `at`, after a unit with that mask. Returns the least that holds
 * a match. */
static ALWAYS_INLINE size_t fill_levels(const struct approximate *pattern,
                                        const struct stretch *stretch, size_t at,
                                        const uint64_t *matches, const uint64_t *before,
                                        uint64_t *levels, size_t words) {
    const struct tables *tables = pattern->tables;
    const struct tolerance *costs = &pattern->tolerance;
    size_t distance = SIZE_MAX;
    for (size_t q = 0; q <= costs->most_errors; q++) {
        uint64_t *level = levels + q * words;
        for (size_t i = 0; i < words; i++) {
            level[i] =
                (i == 0) | (q >= costs->insertion
                                ? before[(q - costs->insertion) * words + i] & tables->open[i]
                                : 0);
        }
        add_following(level, before + q * words, matches, words);
        if (q >= costs->substitution) {
            add_following(level, before + (q - costs->substitution) * words, tables->editable,
                          words);
        }
        if (q >= costs->deletion) {
            add_following(level, level - costs->deletion * words, tables->editable, words);
        }
        if (tables->silent_count > 0) {
            close_level(pattern, stretch, at, level);
        }
        distance = has_bit(level, pattern->rule->end - pattern->rule->entry - 1)
                       ? min_size(distance, q)
                       : distance;
    }
    return distance;
}

static ALWAYS_INLINE void find_with(const struct approximate *pattern,
                                    const struct stretch *stretch, struct finds *finds,
                                    size_t words) {
    const struct tables *tables = pattern->tables;
    const size_t size = words * (pattern->tolerance.most_errors + 1);
    uint64_t *spare = memset(finds->room + words, 0, size * sizeof *spare);
    uint64_t *levels = spare + size;
    fill_levels(pattern, stretch, stretch->begin, spare, spare, levels, words);
    for (size_t at = stretch->begin; at + 1 < stretch->to;) {
        const uint64_t *matches =
            masks_forward(&tables->masks, words, stretch->text, stretch->length, &at, finds->room);
        uint64_t *before = levels;
        levels = spare;
        spare = before;
        const size_t distance = fill_levels(pattern, stretch, at, matches, before, levels, words);
        if (distance != SIZE_MAX && !finds_add(finds, pattern, stretch, at, distance)) {
            return;
        }
    }
}

static void find_ends(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds) {
    const size_t words = ((const struct tables *)pattern->tables)->masks.words;
    if (words == 1) {
        find_with(pattern, stretch, finds, 1);
    } else {
        find_with(pattern, stretch, finds, words);
    }
}

const struct method wu_manber_method = {"wu-manber", takes, takes, prepare, find_ends, NULL};
