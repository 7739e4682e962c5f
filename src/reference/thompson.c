#include "reference/thompson.h"

struct runner {
    uint32_t pc;
    size_t start;
    size_t arrives; /* at this position; until then it is within a character */
};

struct thompson {
    const struct program *program;
    struct runner *current, *next; /* the most preferred first */
    size_t current_count, next_count;
    uint32_t *stack;
    uint64_t *visited, round;
    const uint8_t *text;
    size_t length;
};

struct thompson *thompson_new(struct arena *arena, const struct program *program) {
    const size_t size = program_length(program) + 1;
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
    uint32_t *stack = thompson->stack;
    size_t depth = 0;
    bool has_matched = false;
    for (stack[depth++] = runner.pc; depth > 0 && !(has_matched && stops_at_match);) {
        const uint32_t pc = stack[--depth];
        const struct instruction instruction = program_code(thompson->program)[pc];
        if (thompson->visited[pc] == thompson->round) {
            continue;
        }
        thompson->visited[pc] = thompson->round;
        size_t taken;
        switch (instruction.op) {
        case OP_BYTE:
        case OP_SET:
            taken = bytes_taken(thompson->program, instruction, symbol);
            thompson->next[thompson->next_count] =
                (struct runner){pc + 1, runner.start, at + taken};
            thompson->next_count += taken > 0;
            break;
        case OP_PREFER_NEXT:
            stack[depth++] = target_of(pc, instruction);
            stack[depth++] = pc + 1;
            break;
        case OP_PREFER_TARGET:
            stack[depth++] = pc + 1;
            stack[depth++] = target_of(pc, instruction);
            break;
        case OP_JUMP:
            stack[depth++] = target_of(pc, instruction);
            break;
        case OP_MATCH:
            has_matched = true;
            break;
        default:
            stack[depth] = pc + 1;
            depth += instruction.op == OP_SAVE ||
                     look_holds_at(instruction.byte, thompson->text, thompson->length, at, false);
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
            thompson->current[thompson->current_count++] =
                (struct runner){rule_at(thompson->program, pattern)->entry, at, at};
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
