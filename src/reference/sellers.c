#include "reference/sellers.h"

/* The cheapest way to an instruction, and of those the one that starts first. */
struct way {
    size_t start;
    uint32_t cost;
};

struct sellers {
    const struct patterns *patterns;
    struct way *column, *next;
};

struct sellers *sellers_new(struct arena *arena, const struct patterns *patterns) {
    const size_t size = patterns->tolerance_count > 0 ? patterns->program->length : 0;
    struct sellers *sellers = arena_allocate(arena, 1, sizeof *sellers);
    if (sellers == NULL) {
        return NULL;
    }
    *sellers = (struct sellers){patterns, arena_allocate(arena, size, sizeof(struct way)),
                                arena_allocate(arena, size, sizeof(struct way))};
    return sellers->column != NULL && sellers->next != NULL ? sellers : NULL;
}

static bool improve(struct way *way, struct way from, uint32_t cost) {
    from.cost += cost;
    if (from.cost >= UNAFFORDABLE || from.cost > way->cost ||
        (from.cost == way->cost && from.start >= way->start)) {
        return false;
    }
    *way = from;
    return true;
}

/* Takes the steps that read no text, until none improves on anything. */
static void settle(struct sellers *sellers, const struct tolerance *tolerance, const uint8_t *text,
                   size_t length, size_t at) {
    const struct program *program = sellers->patterns->program;
    const struct rule *rule = &program->rules[tolerance->pattern];
    struct way *column = sellers->column;
    for (bool has_changed = true; has_changed;) {
        has_changed = false;
        for (uint32_t pc = rule->entry; pc + 1 < rule->end; pc++) {
            const struct instruction instruction = program->code[pc];
            if (has_target(instruction)) {
                has_changed |= improve(&column[target_of(pc, instruction)], column[pc], 0);
            }
            if (takes_input(instruction)) {
                improve(&column[pc + 1], column[pc],
                        deletion_cost(program, tolerance, instruction));
            } else if (instruction.op == OP_LOOK
                           ? look_holds_at(instruction.byte, text, length, at, false)
                           : instruction.op != OP_JUMP) {
                improve(&column[pc + 1], column[pc], 0);
            }
        }
    }
}

static void clear(struct way *column, const struct rule *rule) {
    for (size_t pc = rule->entry; pc < rule->end; pc++) {
        column[pc] = (struct way){0, UNAFFORDABLE};
    }
}

static void read_unit(struct sellers *sellers, const struct tolerance *tolerance,
                      struct symbol symbol, size_t unit_length) {
    const struct program *program = sellers->patterns->program;
    const struct rule *rule = &program->rules[tolerance->pattern];
    struct way *column = sellers->column;
    clear(sellers->next, rule);
    for (size_t pc = rule->entry; pc < rule->end; pc++) {
        const struct instruction instruction = program->code[pc];
        improve(&sellers->next[pc], column[pc],
                insertion_cost(tolerance, instruction, symbol.byte));
        if (takes_input(instruction)) {
            improve(&sellers->next[pc + 1], column[pc],
                    bytes_taken(program, instruction, symbol) == unit_length
                        ? 0
                        : substitution_cost(program, tolerance, instruction, symbol.byte));
        }
    }
    sellers->column = sellers->next;
    sellers->next = column;
}

int sellers_search(struct sellers *sellers, const struct tolerance *tolerance, const uint8_t *text,
                   size_t length, size_t from, trawl_on_match report, void *user) {
    const struct rule *rule = &sellers->patterns->program->rules[tolerance->pattern];
    clear(sellers->column, rule);
    for (size_t at = from; at <= length;) {
        improve(&sellers->column[rule->entry], (struct way){at, 0}, 0);
        settle(sellers, tolerance, text, length, at);
        const struct way last = sellers->column[rule->end - 1];
        if (last.cost <= tolerance->most_errors &&
            report(&(trawl_match){last.start, at, tolerance->pattern, last.cost}, user) != 0) {
            return 1;
        }
        const struct symbol symbol = symbol_at(text, length, at, false);
        const size_t unit_length =
            sellers->patterns->flags[tolerance->pattern] & TRAWL_UTF8 ? symbol.length : 1;
        read_unit(sellers, tolerance, symbol, unit_length);
        at += unit_length;
    }
    return 0;
}

struct occurrence {
    trawl_match match;
    uint64_t first_end; /* of those with its start and distance */
    size_t patience;    /* bytes */
};

static int weigh(const trawl_match *candidate, void *user) {
    struct occurrence *occurrence = user;
    trawl_match *match = &occurrence->match;
    if (match->start != TRAWL_UNSET && candidate->end > match->end + occurrence->patience) {
        return 1;
    }
    if (candidate->start >= occurrence->first_end) {
        match->end = candidate->start < match->end ? occurrence->first_end : match->end;
        return 1;
    }
    if (candidate->distance < match->distance) {
        *match = *candidate;
        occurrence->first_end = candidate->end;
    } else if (candidate->distance == match->distance && candidate->start == match->start) {
        match->end = candidate->end;
    }
    return 0;
}

trawl_match sellers_occurrence(struct sellers *sellers, const struct tolerance *tolerance,
                               const uint8_t *text, size_t length, size_t from) {
    const struct program *program = sellers->patterns->program;
    const size_t span = rule_span(program, &program->rules[tolerance->pattern], tolerance);
    struct occurrence occurrence = {{TRAWL_UNSET, TRAWL_UNSET, 0, UNAFFORDABLE},
                                    TRAWL_UNSET,
                                    sellers->patterns->flags[tolerance->pattern] & TRAWL_UTF8
                                        ? LONGEST_CHARACTER * span
                                        : span};
    sellers_search(sellers, tolerance, text, length, from, weigh, &occurrence);
    return occurrence.match;
}
