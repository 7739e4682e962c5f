#include "regex/backtrack.h"

#include "literal/confirm.h"

/* An OP_BYTE's hint is the length of the run that it starts, or 0 for a newline. An OP_SET's is one
 * of these. A loop is firm if what follows it cannot start with a member, so it never gives back.
 */
enum { SET_ONCE, SET_LOOP, SET_FIRM_LOOP };

enum { MOST_CHOICES = 192, BYTES_PER_STEP = 16, UNDO = 1 << 30 };

/* Goes on at `pc` from `at`, and then from each earlier place down to `least`. With UNDO in `pc`,
 * it puts `at` back in a slot. */
struct choice {
    uint32_t pc;
    bool by_characters;
    uint64_t at;
    size_t least;
};

static uint8_t hint_for_set(const struct program *program, const struct instruction *own) {
    if (own[1].op != OP_PREFER_TARGET || own[1].argument != -1) {
        return SET_ONCE;
    }
    const struct instruction *next = own + 2;
    while (next->op == OP_SAVE) {
        next++;
    }
    bool is_firm = next->op == OP_BYTE && next->byte <= LAST_ASCII &&
                   !set_of(program, *own)->has_byte[next->byte];
    return is_firm ? SET_FIRM_LOOP : SET_LOOP;
}

bool backtracker_build(struct backtracker *backtracker, struct arena *arena,
                       const struct program *program, const struct tier *tier) {
    const struct instruction *code = program_code(program);
    const struct character_set *sets = program->sets.data;
    const size_t set_count = program->sets.length / sizeof *sets;
    uint8_t *bytes = arena_allocate(arena, program_length(program) + PATTERN_PADDING, 1);
    uint8_t *hints = arena_allocate(arena, program_length(program), 1);
    struct byte_map *outsiders = arena_allocate(arena, set_count, sizeof *outsiders);
    if (bytes == NULL || hints == NULL || outsiders == NULL) {
        return false;
    }
    for (size_t pc = program_length(program); pc-- > 0;) {
        bytes[pc] = code[pc].byte;
        if (code[pc].op == OP_SET) {
            hints[pc] = hint_for_set(program, code + pc);
        } else if (code[pc].op == OP_BYTE && code[pc].byte != '\n') {
            hints[pc] =
                (uint8_t)min_size(1 + (code[pc + 1].op == OP_BYTE ? hints[pc + 1] : 0U), UINT8_MAX);
        }
    }
    for (size_t i = 0; i < set_count; i++) {
        for (uint8_t byte = 0; byte <= LAST_ASCII; byte++) {
            if (!sets[i].has_byte[byte] || byte == '\n') {
                byte_map_flag(&outsiders[i], byte);
            }
        }
    }
    *backtracker = (struct backtracker){program, tier->find_outsider, bytes, hints, outsiders};
    return true;
}

static inline size_t taken_at(const struct backtracker *backtracker, const struct attempt *attempt,
                              struct instruction instruction, size_t at) {
    return bytes_taken(backtracker->program, instruction,
                       symbol_at(attempt->text, attempt->length, at, attempt->by_lines));
}

/* The kernel stops at newlines and past ASCII too, which leaves those to the general test. */
static inline size_t end_of_run(const struct backtracker *backtracker, struct attempt *attempt,
                                struct instruction instruction, size_t at) {
    const struct byte_map *outsiders = &backtracker->outsiders[instruction.argument];
    for (;;) {
        at = backtracker->find_outsider(outsiders, attempt->text, attempt->length, at);
        if (at == attempt->length ||
            (attempt->text[at] <= LAST_ASCII && attempt->text[at] != '\n')) {
            return at;
        }
        size_t taken = taken_at(backtracker, attempt, instruction, at);
        if (taken == 0) {
            return at;
        }
        at += taken;
    }
}

struct path {
    uint32_t pc;
    size_t at;
    size_t depth;
    size_t work;
    struct choice *choices;
};

static ALWAYS_INLINE bool take_bytes(const struct backtracker *backtracker,
                                     const struct attempt *attempt, struct path *path) {
    size_t count = backtracker->hints[path->pc];
    if (count == 0 && !attempt->by_lines) {
        count = 1;
    }
    struct pattern run = {backtracker->bytes + path->pc, count, 0};
    if (count == 0 || count > attempt->length - path->at ||
        (count == 1 ? attempt->text[path->at] != run.bytes[0]
                    : first_difference(run, attempt->text, attempt->length, path->at) < count)) {
        return false;
    }
    path->pc += (uint32_t)count;
    path->at += count;
    return true;
}

static ALWAYS_INLINE bool take_members(const struct backtracker *backtracker,
                                       struct attempt *attempt, struct instruction instruction,
                                       struct path *path) {
    const uint8_t hint = backtracker->hints[path->pc];
    const size_t from = path->at;
    if (hint == SET_ONCE) {
        path->at += taken_at(backtracker, attempt, instruction, from);
        path->pc++;
        return path->at > from;
    }
    path->at = end_of_run(backtracker, attempt, instruction, from);
    path->pc += 2;
    path->work += (path->at - from) / BYTES_PER_STEP;
    if (hint == SET_LOOP && path->at > from + 1) {
        bool by_characters = set_of(backtracker->program, instruction)->range_count > 0;
        path->choices[path->depth++] =
            (struct choice){path->pc, by_characters, path->at - 1, from + 1};
    }
    return path->at > from;
}

/* Moves to the last choice that is left. Returns false if there is none. */
static inline bool go_back(const struct backtracker *backtracker, struct attempt *attempt,
                           struct path *path) {
    for (; path->depth > 0; path->depth--) {
        struct choice *choice = &path->choices[path->depth - 1];
        if (choice->pc & UNDO) {
            *slot_at(attempt->groups, choice->pc - UNDO) = choice->at;
            continue;
        }
        const struct instruction next = program_code(backtracker->program)[choice->pc];
        for (size_t at = (size_t)choice->at + 1; at-- > choice->least; path->work++) {
            bool is_hopeless = at < attempt->length &&
                               ((next.op == OP_BYTE && attempt->text[at] != next.byte) ||
                                (choice->by_characters && is_continuation(attempt->text[at])));
            if (!is_hopeless) {
                path->pc = choice->pc;
                path->at = at;
                path->depth -= at == choice->least;
                choice->at = at - 1;
                return true;
            }
        }
    }
    return false;
}

static ALWAYS_INLINE void save(struct attempt *attempt, struct path *path, uint32_t slot) {
    if (slot / 2 < attempt->group_count) {
        uint64_t *value = slot_at(attempt->groups, slot);
        if (path->depth > 0) {
            path->choices[path->depth++] = (struct choice){slot + UNDO, false, *value, 0};
        }
        *value = path->at;
    }
    path->pc++;
}

static ALWAYS_INLINE enum verdict explore(const struct backtracker *backtracker,
                                          struct attempt *attempt, struct path *path) {
    const struct instruction *code = program_code(backtracker->program);
    for (; path->work < attempt->budget && path->depth < MOST_CHOICES; path->work++) {
        const struct instruction instruction = code[path->pc];
        bool goes_on = true;
        if (instruction.op == OP_BYTE) {
            goes_on = take_bytes(backtracker, attempt, path);
        } else if (instruction.op == OP_SET) {
            goes_on = take_members(backtracker, attempt, instruction, path);
        } else if (instruction.op == OP_SAVE) {
            save(attempt, path, (uint32_t)instruction.argument);
        } else if (instruction.op == OP_MATCH) {
            if (attempt->end == ANY_END || attempt->end == path->at) {
                attempt->end = path->at;
                return ATTEMPT_MATCHED;
            }
            goes_on = false;
        } else if (instruction.op == OP_LOOK) {
            goes_on = look_holds_at(instruction.byte, attempt->text, attempt->length, path->at,
                                    attempt->by_lines);
            path->pc++;
        } else {
            const uint32_t ways[] = {path->pc + 1, target_of(path->pc, instruction)};
            const bool jumps = instruction.op != OP_PREFER_NEXT;
            path->choices[path->depth] = (struct choice){ways[!jumps], false, path->at, path->at};
            path->depth += instruction.op != OP_JUMP;
            path->pc = ways[jumps];
        }
        if (!goes_on && !go_back(backtracker, attempt, path)) {
            return ATTEMPT_FAILED;
        }
    }
    return ATTEMPT_GAVE_UP;
}

enum verdict backtrack(const struct backtracker *backtracker, struct attempt *attempt,
                       size_t pattern, size_t start) {
    const struct rule *rule = rule_at(backtracker->program, pattern);
    if (rule->has_empty_loop) {
        return ATTEMPT_GAVE_UP; /* it would go round for ever */
    }
    struct choice choices[MOST_CHOICES];
    struct path path = {rule->entry, start, 0, 0, choices};
    enum verdict verdict = explore(backtracker, attempt, &path);
    attempt->budget = excess(attempt->budget, path.work + 1);
    for (size_t i = 0; i < attempt->group_count && verdict != ATTEMPT_MATCHED; i++) {
        attempt->groups[i] = (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
    return verdict;
}
