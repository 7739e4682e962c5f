#include "fuzzy/approximate.h"

struct approximate approximate_describe(const struct patterns *patterns,
                                        const struct tolerance *tolerance) {
    const struct rule *rule = &patterns->program->rules[tolerance->pattern];
    const uint32_t cheapest = lesser_cost(tolerance->substitution,
                                          lesser_cost(tolerance->insertion, tolerance->deletion));
    struct approximate pattern = {
        .program = patterns->program,
        .rule = rule,
        .tolerance = *tolerance,
        .is_wide = (patterns->flags[tolerance->pattern] & TRAWL_UTF8) != 0,
        .is_bounded = true,
        .is_sequence = true,
        .is_plain = true,
        .span = rule_span(patterns->program, rule, tolerance),
        .most_edits = cheapest > 0 ? tolerance->most_errors / cheapest : SIZE_MAX,
    };
    for (size_t pc = rule->entry; pc < rule->end; pc++) {
        const struct instruction instruction = patterns->program->code[pc];
        pattern.rows += takes_input(instruction);
        pattern.is_bounded &= !has_target(instruction) || instruction.argument > 0;
        pattern.is_sequence &= !has_target(instruction) || instruction.argument == 1;
        pattern.looks_ahead |= instruction.op == OP_LOOK && look_asks_after(instruction.byte);
        pattern.is_plain &= !instruction.is_exact && instruction.op != OP_LOOK;
    }
    pattern.is_plain &= pattern.is_sequence;
    return pattern;
}

uint32_t *approximate_rows(const struct approximate *pattern, struct arena *arena) {
    uint32_t *rows = arena_allocate(arena, pattern->rows, sizeof *rows);
    for (uint32_t pc = pattern->rule->entry, row = 0; rows != NULL && row < pattern->rows; pc++) {
        rows[row] = pc;
        row += takes_input(pattern->program->code[pc]);
    }
    return rows;
}

bool counts_edits(const struct approximate *pattern) {
    return pattern->is_sequence && pattern->tolerance.matrix == NULL;
}

bool is_plain_levenshtein(const struct approximate *pattern) {
    const struct tolerance *costs = &pattern->tolerance;
    return pattern->is_plain && costs->insertion == 1 && costs->deletion == 1 &&
           costs->substitution == 1;
}

size_t approximate_lead(const struct approximate *pattern, const uint8_t *text, size_t length,
                        size_t end) {
    if (!pattern->is_wide) {
        return excess(end, pattern->span);
    }
    size_t at = end;
    for (size_t units = pattern->span; units > 0 && at > 0;) {
        if (at >= 8 && (load64(text + at - 8) & EVERY_BYTE * 0x80) == 0) {
            at -= min_size(units, 8);
            units = excess(units, 8);
        } else {
            at -= 1U + symbol_at(text, length, at - 1, false).index;
            units--;
        }
    }
    return at;
}

/* Replaces the finds from index `first` on with what the dynamic program says of them. */
static void confirm(const struct approximate *pattern, struct stretch stretch, struct finds *finds,
                    size_t first) {
    stretch.from = (size_t)(finds_at(finds, first)->end - stretch.base);
    if (!stretch.by_lines) {
        stretch.to = (size_t)(finds_at(finds, finds_count(finds) - 1)->end - stretch.base) + 1;
    }
    if (pattern->is_bounded) {
        stretch.begin = max_size(
            stretch.begin, approximate_lead(pattern, stretch.text, stretch.length, stretch.from));
    }
    finds->matches.length = first * sizeof(trawl_match);
    ukkonen_method.find_ends(pattern, &stretch, finds);
}

void approximate_find(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds, bool needs_starts) {
    const struct method *method = pattern->method;
    const size_t first = finds_count(finds);
    method->find_ends(pattern, stretch, finds);
    if (finds_count(finds) == first || finds_at(finds, first)->start != TRAWL_UNSET) {
        return;
    }
    if (!method->is_exact(pattern) || (needs_starts && method->find_start == NULL)) {
        confirm(pattern, *stretch, finds, first);
        return;
    }
    for (size_t i = first; needs_starts && i < finds_count(finds); i++) {
        finds_at(finds, i)->start =
            stretch->base + method->find_start(pattern, stretch, finds_at(finds, i), finds->room);
    }
}
