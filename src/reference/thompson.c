#include "reference/thompson.h"

struct runner {
    uint32_t pc;
    size_t start;
    size_t arrives;   /* at this position; until then it is within a character */
    trawl_span group; /* the one that is being followed */
};

struct thompson {
    const struct program *program;
    struct runner *current, *next; /* the most preferred first */
    size_t current_count, next_count;
    struct runner *stack;
    size_t group;
    trawl_span matched_group; /* in the first way that matched at this position */
    uint64_t *visited, round;
    const uint8_t *text;
    size_t length;
};

struct thompson *thompson_new(struct arena *arena, const struct program *program) {
    const size_t size = program->length + 1;
    struct thompson *thompson = arena_allocate(arena, 1, sizeof *thompson);
    if (thompson == NULL) {
        return NULL;
    }
    thompson->program = program;
    thompson->current = arena_allocate(arena, size, sizeof *thompson->current);
    thompson->next = arena_allocate(arena, size, sizeof *thompson->next);
    thompson->stack = arena_allocate(arena, 2 * size, sizeof *thompson->stack);
    thompson->visited = arena_allocate(arena, size, sizeof *thompson->visited);
    return thompson->current && thompson->next && thompson->stack && thompson->visited ? thompson
                                                                                       : NULL;
}

/* Takes every way from a runner, or those up to the first that matches. Returns whether one did. */
static bool run(struct thompson *thompson, struct runner runner, size_t at, bool stops_at_match) {
    const struct symbol symbol = symbol_at(thompson->text, thompson->length, at, false);
    struct runner *stack = thompson->stack;
    size_t depth = 0;
    bool has_matched = false;
    for (stack[depth++] = runner; depth > 0 && !(has_matched && stops_at_match);) {
        struct runner next = stack[--depth];
        const uint32_t pc = next.pc++;
        const struct instruction instruction = thompson->program->code[pc];
        if (thompson->visited[pc] == thompson->round) {
            continue;
        }
        thompson->visited[pc] = thompson->round;
        struct runner jumped = next;
        jumped.pc = target_of(pc, instruction);
        switch (instruction.op) {
        case OP_BYTE:
        case OP_SET:
            next.arrives = at + bytes_taken(thompson->program, instruction, symbol);
            thompson->next[thompson->next_count] = next;
            thompson->next_count += next.arrives > at;
            break;
        case OP_PREFER_NEXT:
            stack[depth++] = jumped;
            stack[depth++] = next;
            break;
        case OP_PREFER_TARGET:
            stack[depth++] = next;
            stack[depth++] = jumped;
            break;
        case OP_JUMP:
            stack[depth++] = jumped;
            break;
        case OP_MATCH:
            has_matched = true;
            thompson->matched_group = next.group;
            break;
        case OP_SAVE:
            if ((size_t)instruction.argument / 2 == thompson->group) {
                *(instruction.argument % 2 == 0 ? &next.group.start : &next.group.end) = at;
            }
            stack[depth++] = next;
            break;
        default:
            stack[depth] = next;
            depth += look_holds_at(instruction.byte, thompson->text, thompson->length, at, false);
        }
    }
    return has_matched;
}

/* Returns the start of the match that ends at `at`, or SIZE_MAX. */
static size_t step(struct thompson *thompson, trawl_mode mode, size_t at) {
    size_t start = SIZE_MAX;
    thompson->round++;
    thompson->next_count = 0;
    for (size_t i = 0; i < thompson->current_count; i++) {
        const struct runner runner = thompson->current[i];
        if (start != SIZE_MAX && (mode == TRAWL_LEFTMOST_FIRST ||
                                  (mode == TRAWL_LEFTMOST_LONGEST && runner.start > start))) {
            break;
        }
        if (runner.arrives > at) {
            thompson->next[thompson->next_count++] = runner;
        } else if (run(thompson, runner, at, mode == TRAWL_LEFTMOST_FIRST)) {
            start = runner.start;
        }
    }
    struct runner *spent = thompson->current;
    thompson->current = thompson->next;
    thompson->current_count = thompson->next_count;
    thompson->next = spent;
    return start;
}

int thompson_search(struct thompson *thompson, uint32_t pattern, trawl_mode mode,
                    const uint8_t *text, size_t length, size_t from, trawl_on_match report,
                    void *user) {
    thompson->text = text;
    thompson->length = length;
    thompson->current_count = 0;
    trawl_match best = {TRAWL_UNSET, 0, pattern, 0};
    for (size_t at = from; at <= length; at++) {
        if (mode == TRAWL_ALL_MATCHES || best.start == TRAWL_UNSET) {
            thompson->current[thompson->current_count++] = (struct runner){
                .pc = thompson->program->rules[pattern].entry, .start = at, .arrives = at};
        } else if (thompson->current_count == 0) {
            break;
        }
        const size_t start = step(thompson, mode, at);
        if (start != SIZE_MAX) {
            best = (trawl_match){start, at, pattern, 0};
            if (mode == TRAWL_ALL_MATCHES && report(&best, user) != 0) {
                return 1;
            }
        }
    }
    return mode != TRAWL_ALL_MATCHES && best.start != TRAWL_UNSET ? report(&best, user) : 0;
}

trawl_span thompson_group(struct thompson *thompson, const uint8_t *text, size_t length,
                          const trawl_match *match, size_t group) {
    const trawl_span unset = {TRAWL_UNSET, TRAWL_UNSET};
    thompson->text = text;
    thompson->length = length;
    thompson->group = group;
    thompson->current_count = 1;
    thompson->current[0] = (struct runner){.pc = thompson->program->rules[match->pattern].entry,
                                           .start = (size_t)match->start,
                                           .arrives = (size_t)match->start,
                                           .group = unset};
    size_t start = SIZE_MAX;
    for (size_t at = (size_t)match->start; at <= match->end; at++) {
        start = step(thompson, TRAWL_ALL_MATCHES, at);
    }
    return start != SIZE_MAX ? thompson->matched_group : unset;
}
