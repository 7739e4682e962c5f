#include "reference/thompson.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds how deep scopes nest

#define UNSET_SPAN ((trawl_span){TRAWL_UNSET, TRAWL_UNSET})

struct runner {
    uint32_t pc;
    size_t start;
    size_t arrives;   /* at this position; until then it is within a character or an atomic group */
    trawl_span group; /* the one that is being followed */
};

/* What a scope's body does at one position. */
struct outcome {
    bool is_known, has_matched;
    struct runner runner; /* as it leaves the scope */
};

/* Of the pattern, or of the scopes at one depth. */
struct simulation {
    struct buffer current, next; /* runners, the most preferred first */
    struct runner *stack;
    uint64_t *visited, round;
    struct simulation *inner; /* NULL until it is needed */
};

struct thompson {
    const struct program *program;
    struct arena *arena;
    struct simulation *outermost;
    struct buffer remembered; /* the arrays in `outcomes` */
    struct outcome *
        *outcomes; /* by a scope's first instruction, and by position; each may be NULL */
    size_t group;
    const uint8_t *text;
    size_t length;
    bool has_failed;
};

static struct simulation *simulation_new(struct thompson *thompson) {
    const size_t size = thompson->program->length + 1;
    struct simulation *simulation = arena_allocate(thompson->arena, 1, sizeof *simulation);
    if (simulation == NULL) {
        return NULL;
    }
    simulation->stack = arena_allocate(thompson->arena, 2 * size, sizeof *simulation->stack);
    simulation->visited = arena_allocate(thompson->arena, size, sizeof *simulation->visited);
    return simulation->stack != NULL && simulation->visited != NULL ? simulation : NULL;
}

struct thompson *thompson_new(struct arena *arena, const struct program *program) {
    struct thompson *thompson = arena_allocate(arena, 1, sizeof *thompson);
    if (thompson == NULL) {
        return NULL;
    }
    *thompson = (struct thompson){.program = program, .arena = arena};
    thompson->outermost = simulation_new(thompson);
    thompson->outcomes = arena_allocate(arena, program->length, sizeof(struct outcome *));
    return thompson->outermost != NULL && thompson->outcomes != NULL ? thompson : NULL;
}

static void forget_outcomes(struct thompson *thompson) {
    const uint32_t *scopes = thompson->remembered.data;
    for (size_t i = 0; i < thompson->remembered.length / sizeof *scopes; i++) {
        arena_release(thompson->arena, thompson->outcomes[scopes[i]]);
        thompson->outcomes[scopes[i]] = NULL;
    }
    thompson->remembered.length = 0;
}

void thompson_begin(struct thompson *thompson, const uint8_t *text, size_t length) {
    thompson->text = text;
    thompson->length = length;
    forget_outcomes(thompson);
}

bool thompson_has_failed(const struct thompson *thompson) {
    return thompson->has_failed;
}

static void follow_group(struct thompson *thompson, size_t group) {
    if (group != thompson->group) {
        thompson->group = group;
        forget_outcomes(thompson);
    }
}

static void add_runner(struct thompson *thompson, struct buffer *runners, struct runner runner) {
    thompson->has_failed |= !buffer_append(runners, thompson->arena, &runner, sizeof runner);
}

static void start_runner(struct thompson *thompson, struct simulation *simulation, uint32_t pc,
                         size_t at) {
    add_runner(thompson, &simulation->current,
               (struct runner){.pc = pc, .start = at, .arrives = at, .group = UNSET_SPAN});
}

static struct outcome step(struct thompson *thompson, struct simulation *simulation,
                           trawl_mode mode, size_t at);

/* The body's most preferred match from `at`. */
static struct outcome match_ahead(struct thompson *thompson, struct simulation *simulation,
                                  uint32_t body, size_t at) {
    struct outcome best = {.is_known = true};
    simulation->current.length = 0;
    for (start_runner(thompson, simulation, body, at); simulation->current.length > 0; at++) {
        const struct outcome outcome = step(thompson, simulation, TRAWL_LEFTMOST_FIRST, at);
        best = outcome.has_matched ? outcome : best;
    }
    return best;
}

/* Of the body's matches that end at `to`, the one that starts first from `from` on. Unless `all` is
 * NULL, it gets that for each position on the way. */
static struct outcome match_behind(struct thompson *thompson, struct simulation *simulation,
                                   uint32_t body, size_t from, size_t to, struct outcome *all) {
    struct outcome outcome = {0};
    simulation->current.length = 0;
    for (size_t at = from; at <= to; at++) {
        start_runner(thompson, simulation, body, at);
        outcome = step(thompson, simulation, TRAWL_ALL_MATCHES, at);
        if (all != NULL) {
            all[at] = outcome;
        }
    }
    return outcome;
}

/* NULL when out of memory. */
static struct outcome *outcomes_of(struct thompson *thompson, uint32_t pc) {
    if (thompson->outcomes[pc] == NULL &&
        buffer_append(&thompson->remembered, thompson->arena, &pc, sizeof pc)) {
        thompson->outcomes[pc] =
            arena_allocate(thompson->arena, thompson->length + 1, sizeof(struct outcome));
    }
    return thompson->outcomes[pc];
}

static struct outcome try_scope(struct thompson *thompson, struct simulation *outer, uint32_t pc,
                                size_t at) {
    const struct instruction enter = thompson->program->code[pc];
    const size_t longest = (size_t)thompson->program->code[target_of(pc, enter) - 1].argument;
    const bool reads_all = is_look_behind(enter.byte) && longest == INT32_MAX;
    const bool remembers = reads_all || outer != thompson->outermost;
    struct outcome *known = remembers ? outcomes_of(thompson, pc) : NULL;
    outer->inner = outer->inner != NULL ? outer->inner : simulation_new(thompson);
    thompson->has_failed |= outer->inner == NULL || (remembers && known == NULL);
    if (outer->inner == NULL || thompson->has_failed) {
        return (struct outcome){0};
    }
    if (reads_all && known != NULL && !known[at].is_known) {
        match_behind(thompson, outer->inner, pc + 1, 0, thompson->length, known);
    }
    if (known != NULL && known[at].is_known) {
        return known[at];
    }
    const struct outcome outcome = is_look_behind(enter.byte)
                                       ? match_behind(thompson, outer->inner, pc + 1,
                                                      at > longest ? at - longest : 0, at, NULL)
                                       : match_ahead(thompson, outer->inner, pc + 1, at);
    if (known != NULL) {
        known[at] = outcome;
    }
    return outcome;
}

/* Moves a runner past the scope that starts at `pc`. Returns false if it cannot pass. */
static bool pass_scope(struct thompson *thompson, struct simulation *simulation, uint32_t pc,
                       struct runner *runner) {
    const struct instruction enter = thompson->program->code[pc];
    const struct outcome outcome = try_scope(thompson, simulation, pc, runner->arrives);
    runner->pc = target_of(pc, enter);
    if (!outcome.has_matched || is_negative(enter.byte)) {
        return outcome.has_matched != is_negative(enter.byte);
    }
    const trawl_span group = outcome.runner.group;
    runner->group.start = group.start != TRAWL_UNSET ? group.start : runner->group.start;
    runner->group.end = group.end != TRAWL_UNSET ? group.end : runner->group.end;
    if (enter.byte == SCOPE_ATOMIC) {
        runner->pc = outcome.runner.pc;
        runner->arrives = outcome.runner.arrives;
    }
    return true;
}

/* Takes every way from a runner, or those up to the first that matches. */
static struct outcome run(struct thompson *thompson, struct simulation *simulation,
                          struct runner runner, bool stops_at_match) {
    const size_t at = runner.arrives;
    const struct symbol symbol = symbol_at(thompson->text, thompson->length, at, false);
    struct runner *stack = simulation->stack;
    size_t depth = 0;
    struct outcome outcome = {.is_known = true};
    for (stack[depth++] = runner; depth > 0 && !(outcome.has_matched && stops_at_match);) {
        struct runner next = stack[--depth];
        if (next.arrives > at) {
            add_runner(thompson, &simulation->next, next);
            continue;
        }
        const uint32_t pc = next.pc++;
        const struct instruction instruction = thompson->program->code[pc];
        if (simulation->visited[pc] == simulation->round) {
            continue;
        }
        simulation->visited[pc] = simulation->round;
        struct runner jumped = next;
        jumped.pc = target_of(pc, instruction);
        bool goes_on = true;
        switch (instruction.op) {
        case OP_BYTE:
        case OP_SET:
            next.arrives = at + bytes_taken(thompson->program, instruction, symbol);
            goes_on = next.arrives > at;
            break;
        case OP_PREFER_NEXT:
            stack[depth++] = jumped;
            break;
        case OP_PREFER_TARGET:
            stack[depth++] = next;
            next = jumped;
            break;
        case OP_JUMP:
            next = jumped;
            break;
        case OP_MATCH:
        case OP_LEAVE:
            outcome = (struct outcome){.is_known = true, .has_matched = true, .runner = next};
            goes_on = false;
            break;
        case OP_SAVE:
            if ((size_t)instruction.argument / 2 == thompson->group) {
                *(instruction.argument % 2 == 0 ? &next.group.start : &next.group.end) = at;
            }
            break;
        case OP_ENTER:
            goes_on = pass_scope(thompson, simulation, pc, &next);
            break;
        default:
            goes_on = look_holds_at(instruction.byte, thompson->text, thompson->length, at, false);
        }
        stack[depth] = next;
        depth += goes_on;
    }
    return outcome;
}

/* Moves the runners over the symbol at `at`, and gives the best match that ends before it. */
static struct outcome step(struct thompson *thompson, struct simulation *simulation,
                           trawl_mode mode, size_t at) {
    const struct runner *runners = simulation->current.data;
    struct outcome best = {.is_known = true};
    simulation->round++;
    simulation->next.length = 0;
    for (size_t i = 0; i < simulation->current.length / sizeof *runners; i++) {
        if (best.has_matched &&
            (mode == TRAWL_LEFTMOST_FIRST ||
             (mode == TRAWL_LEFTMOST_LONGEST && runners[i].start > best.runner.start))) {
            break;
        }
        if (runners[i].arrives > at) {
            add_runner(thompson, &simulation->next, runners[i]);
            continue;
        }
        const struct outcome outcome =
            run(thompson, simulation, runners[i], mode == TRAWL_LEFTMOST_FIRST);
        best = outcome.has_matched ? outcome : best;
    }
    const struct buffer spent = simulation->current;
    simulation->current = simulation->next;
    simulation->next = spent;
    return best;
}

int thompson_search(struct thompson *thompson, uint32_t pattern, trawl_mode mode, size_t from,
                    trawl_on_match report, void *user) {
    struct simulation *simulation = thompson->outermost;
    follow_group(thompson, 0);
    simulation->current.length = 0;
    trawl_match best = {TRAWL_UNSET, 0, pattern, 0};
    for (size_t at = from; at <= thompson->length; at++) {
        if (mode == TRAWL_ALL_MATCHES || best.start == TRAWL_UNSET) {
            start_runner(thompson, simulation, thompson->program->rules[pattern].entry, at);
        } else if (simulation->current.length == 0) {
            break;
        }
        const struct outcome outcome = step(thompson, simulation, mode, at);
        if (outcome.has_matched) {
            best = (trawl_match){outcome.runner.start, at, pattern, 0};
            if (mode == TRAWL_ALL_MATCHES && report(&best, user) != 0) {
                return 1;
            }
        }
    }
    return mode != TRAWL_ALL_MATCHES && best.start != TRAWL_UNSET ? report(&best, user) : 0;
}

trawl_span thompson_group(struct thompson *thompson, const trawl_match *match, size_t group) {
    struct simulation *simulation = thompson->outermost;
    follow_group(thompson, group);
    simulation->current.length = 0;
    start_runner(thompson, simulation, thompson->program->rules[match->pattern].entry,
                 (size_t)match->start);
    struct outcome outcome = {0};
    for (size_t at = (size_t)match->start; at <= match->end; at++) {
        outcome = step(thompson, simulation, TRAWL_ALL_MATCHES, at);
    }
    return outcome.has_matched ? outcome.runner.group : UNSET_SPAN;
}

// NOLINTEND(misc-no-recursion)
