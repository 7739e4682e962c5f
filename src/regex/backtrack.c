#include "regex/backtrack.h"

#include "literal/confirm.h"
#include "regex/lead.h"

/* A loop over one instruction is firm if what follows cannot start with a member, so that it never
 * gives back, and last if only the match follows. Any other OP_BYTE's hint is the length of the run
 * that it starts, which is 0 for a newline. An OP_SAVE has 1, and all else 0. */
enum { LONGEST_RUN = 252, LOOP, FIRM_LOOP, LAST_LOOP };

enum { MOST_CHOICES = 192, CHOICES_PER_FIELD = 4, UNDO = 1 << 30 };

/* Goes on at `pc` from `at`, and then from each earlier place down to `least`. With UNDO in `pc`,
 * it puts `at` back in a slot. */
struct choice {
    uint32_t pc;
    bool by_characters;
    uint64_t at;
    size_t least;
};

static bool are_disjoint(const struct program *program, struct instruction a,
                         struct instruction b) {
    struct byte_set first = narrow_bytes(program, a);
    const struct byte_set second = narrow_bytes(program, b);
    const bool a_is_high = is_wide_set(program, a) || (first.words[2] | first.words[3]) != 0;
    const bool b_is_high = is_wide_set(program, b) || (second.words[2] | second.words[3]) != 0;
    return !(a_is_high && b_is_high) &&
           ((first.words[0] & second.words[0]) | (first.words[1] & second.words[1])) == 0;
}

/* `next_hint` is that of the next instruction. */
static uint8_t hint_for(const struct program *program, const struct instruction *own,
                        uint8_t next_hint) {
    const bool is_loop = own[1].op == OP_PREFER_TARGET && own[1].argument == -1;
    if (own->op == OP_BYTE ? own->byte == '\n' : !is_loop) {
        return 0;
    }
    if (!is_loop) {
        return (uint8_t)(own[1].op == OP_BYTE && next_hint < LONGEST_RUN ? next_hint + 1 : 1);
    }
    const struct instruction *next = own + 2;
    while (next->op == OP_SAVE) {
        next++;
    }
    return next->op == OP_MATCH                                       ? LAST_LOOP
           : takes_input(*next) && are_disjoint(program, *own, *next) ? FIRM_LOOP
                                                                      : LOOP;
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
        hints[pc] = takes_input(code[pc]) ? hint_for(program, code + pc, hints[pc + 1])
                                          : code[pc].op == OP_SAVE;
    }
    for (size_t i = 0; i < set_count; i++) {
        for (unsigned byte = 0; byte <= LAST_ASCII; byte++) {
            if (!sets[i].has_byte[byte] || byte == '\n') {
                byte_map_flag(&outsiders[i], (uint8_t)byte);
            }
        }
    }
    *backtracker = (struct backtracker){program, tier->find_outsider, bytes, hints, outsiders};
    return true;
}

static NEVER_INLINE size_t taken_by_symbol(const struct program *program,
                                           struct instruction instruction, const uint8_t *text,
                                           size_t length, size_t at, bool by_lines) {
    return bytes_taken(program, instruction, symbol_at(text, length, at, by_lines));
}

static inline bool is_plain(const struct attempt *attempt, size_t at) {
    return at < attempt->length && attempt->text[at] <= LAST_ASCII && attempt->text[at] != '\n';
}

static ALWAYS_INLINE size_t taken_at(const struct backtracker *backtracker,
                                     const struct attempt *attempt, struct instruction set,
                                     size_t at) {
    return is_plain(attempt, at) ? set_of(backtracker->program, set)->has_byte[attempt->text[at]]
                                 : taken_by_symbol(backtracker->program, set, attempt->text,
                                                   attempt->length, at, attempt->by_lines);
}

/* What the kernel last found. Fields are short and often of one class, so it serves several. */
struct lookout {
    const struct byte_map *map;
    struct outsiders found;
};

static ALWAYS_INLINE size_t next_outsider(const struct backtracker *backtracker,
                                          const struct attempt *attempt, struct lookout *lookout,
                                          const struct byte_map *map, size_t at) {
    const size_t passed = at - lookout->found.first;
    const uint64_t rest = lookout->found.next >> passed % 64;
    if ((lookout->map == map) & (passed < 64) & (rest != 0)) {
        return min_size(at + lowest_bit(rest), attempt->length);
    }
    *lookout =
        (struct lookout){map, backtracker->find_outsider(map, attempt->text, attempt->length, at)};
    return lookout->found.first;
}

/* The kernel stops at newlines and past ASCII too, which leaves those to the general test. */
static ALWAYS_INLINE size_t end_of_run(const struct backtracker *backtracker,
                                       struct attempt *attempt, struct lookout *lookout,
                                       struct instruction instruction, size_t at) {
    if (instruction.op == OP_BYTE) {
        while (at < attempt->length && attempt->text[at] == instruction.byte) {
            at++;
        }
        return at;
    }
    const struct byte_map *outsiders = &backtracker->outsiders[instruction.argument];
    for (;;) {
        at = next_outsider(backtracker, attempt, lookout, outsiders, at);
        if (at == attempt->length || is_plain(attempt, at)) {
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
    struct lookout lookout;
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
                    : some_difference(run, attempt->text, attempt->length, path->at) < count)) {
        return false;
    }
    path->pc += (uint32_t)count;
    path->at += count;
    return true;
}

static ALWAYS_INLINE bool take_member(const struct backtracker *backtracker,
                                      const struct attempt *attempt, struct instruction instruction,
                                      struct path *path) {
    const size_t taken = taken_at(backtracker, attempt, instruction, path->at);
    path->at += taken;
    path->pc++;
    return taken > 0;
}

static ALWAYS_INLINE bool take_loop(const struct backtracker *backtracker, struct attempt *attempt,
                                    struct instruction instruction, struct path *path) {
    const uint8_t hint = backtracker->hints[path->pc];
    const size_t from = path->at;
    if (hint == LAST_LOOP && attempt->by_lines && instruction.op == OP_SET) {
        path->pc++;
        return take_member(backtracker, attempt, instruction, path);
    }
    path->at = end_of_run(backtracker, attempt, &path->lookout, instruction, from);
    path->pc += 2;
    path->work += (path->at - from) / BYTES_PER_STEP;
    if (hint != FIRM_LOOP && path->at > from + 1) {
        attempt->had_choice = true;
        path->choices[path->depth] = (struct choice){
            path->pc, is_wide_set(backtracker->program, instruction), path->at - 1, from + 1};
        path->depth += hint != LAST_LOOP || attempt->end != ANY_END;
    }
    return path->at > from;
}

/* Moves to the last choice that is left. Returns false if there is none. */
static ALWAYS_INLINE bool go_back(const struct backtracker *backtracker, struct attempt *attempt,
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

/* Takes a field: a group round a loop, and the bytes after it, or whichever parts of that are next.
 * Giving each part a branch of its own makes them easy to predict. */
static ALWAYS_INLINE bool take_field(const struct backtracker *backtracker, struct attempt *attempt,
                                     struct path *path) {
    const struct instruction *code = program_code(backtracker->program);
    if (code[path->pc].op == OP_SAVE) {
        save(attempt, path, (uint32_t)code[path->pc].argument);
    }
    if (backtracker->hints[path->pc] >= LOOP &&
        !take_loop(backtracker, attempt, code[path->pc], path)) {
        return false;
    }
    if (code[path->pc].op == OP_SAVE) {
        save(attempt, path, (uint32_t)code[path->pc].argument);
    }
    if (code[path->pc].op != OP_BYTE) {
        return true;
    }
    return backtracker->hints[path->pc] >= LOOP
               ? take_loop(backtracker, attempt, code[path->pc], path)
               : take_bytes(backtracker, attempt, path);
}

static ALWAYS_INLINE enum verdict explore(const struct backtracker *backtracker,
                                          struct attempt *attempt, struct path *path) {
    for (; path->work < attempt->budget && path->depth + CHOICES_PER_FIELD <= MOST_CHOICES;
         path->work++) {
        const struct instruction instruction = program_code(backtracker->program)[path->pc];
        bool goes_on = true;
        if (backtracker->hints[path->pc] != 0) {
            goes_on = take_field(backtracker, attempt, path);
        } else if (takes_input(instruction)) {
            goes_on = instruction.op == OP_SET
                          ? take_member(backtracker, attempt, instruction, path)
                          : take_bytes(backtracker, attempt, path);
        } else if (instruction.op == OP_MATCH) {
            if (attempt->end == ANY_END || attempt->end == path->at) {
                attempt->end = path->at;
                return ATTEMPT_MATCHED;
            }
            goes_on = false;
        } else if (instruction.op == OP_LOOK) {
            goes_on = (instruction.byte == LOOK_TEXT_START && path->at == 0) ||
                      look_holds_at(instruction.byte, attempt->text, attempt->length, path->at,
                                    attempt->by_lines);
            path->pc++;
        } else {
            const uint32_t ways[] = {path->pc + 1, target_of(path->pc, instruction)};
            const bool jumps = instruction.op != OP_PREFER_NEXT;
            path->choices[path->depth] = (struct choice){ways[!jumps], false, path->at, path->at};
            path->depth += instruction.op != OP_JUMP;
            path->pc = ways[jumps];
            attempt->had_choice = true;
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
    struct path path = {.pc = rule->entry, .at = start, .choices = choices};
    /* Copies cannot alias the groups, and so stay in registers. */
    const struct backtracker tables = *backtracker;
    struct attempt own = *attempt;
    enum verdict verdict = explore(&tables, &own, &path);
    attempt->end = own.end;
    attempt->had_choice = own.had_choice;
    attempt->budget = excess(attempt->budget, path.work + 1);
    for (size_t i = 0; i < attempt->group_count && verdict != ATTEMPT_MATCHED; i++) {
        attempt->groups[i] = (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
    return verdict;
}

enum verdict backtrack_among(const struct backtracker *backtracker, struct attempt *attempt,
                             size_t pattern, size_t *start, size_t to) {
    uint32_t pc = rule_at(backtracker->program, pattern)->entry;
    while (program_code(backtracker->program)[pc].op == OP_SAVE) {
        pc++;
    }
    const struct instruction first = program_code(backtracker->program)[pc];
    if (first.op == OP_LOOK && first.byte == LOOK_TEXT_START && !attempt->by_lines) {
        to = 1;
    }
    for (; *start < to; ++*start) {
        if (first.op == OP_BYTE && to - *start > 1) {
            const uint8_t *found =
                memchr(attempt->text + *start, first.byte, min_size(to, attempt->length) - *start);
            if (found == NULL) {
                break;
            }
            *start = (size_t)(found - attempt->text);
        }
        const enum verdict verdict = backtrack(backtracker, attempt, pattern, *start);
        if (verdict != ATTEMPT_FAILED) {
            return verdict;
        }
        if (backtracker->hints[pc] >= LOOP && to - *start > 1) {
            /* Later starts in the run reach no more. */
            *start = end_of_run(backtracker, attempt, &(struct lookout){0}, first, *start);
        }
    }
    return ATTEMPT_FAILED;
}
