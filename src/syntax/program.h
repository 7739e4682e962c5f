/* Patterns compiled to one Thompson NFA. `ab+` is: take a, take b, prefer to go back one, match.
 *
 * An instruction goes on to the next one unless it says otherwise. Targets are relative, so that
 * code can be copied. A backward target closes a loop. */
#ifndef TRAWL_SYNTAX_PROGRAM_H
#define TRAWL_SYNTAX_PROGRAM_H

#include "base/buffer.h"
#include "syntax/character_set.h"
#include "syntax/symbol.h"

enum op {
    OP_BYTE,          /* takes `byte` */
    OP_SET,           /* takes a member of set number `argument` */
    OP_PREFER_NEXT,   /* goes on, and failing that to its target */
    OP_PREFER_TARGET, /* the other way round */
    OP_JUMP,
    OP_LOOK, /* goes on if look number `byte` holds; a LOOK_SET's is set number `argument` */
    OP_SAVE, /* notes the position in slot `argument`; group n has slots 2n and 2n + 1 */
    /* These two enclose a scope, whose kind is in `byte`. No DFA runs them. */
    OP_ENTER, /* its target follows the scope */
    OP_LEAVE, /* `argument` is the most bytes that the scope's body takes */
    OP_MATCH  /* of pattern number `argument` */
};

enum scope { SCOPE_AHEAD, SCOPE_NOT_AHEAD, SCOPE_BEHIND, SCOPE_NOT_BEHIND, SCOPE_ATOMIC };

static inline bool is_look_behind(unsigned scope) {
    return scope == SCOPE_BEHIND || scope == SCOPE_NOT_BEHIND;
}

static inline bool is_negative(unsigned scope) {
    return scope == SCOPE_NOT_AHEAD || scope == SCOPE_NOT_BEHIND;
}

struct instruction {
    uint8_t op;
    uint8_t byte;
    bool is_exact;     /* an approximate match has no edit here */
    bool looks_behind; /* before any input is taken, a look may ask about the last symbol read */
    int32_t argument;
};

/* One pattern's part of a program. */
struct rule {
    uint32_t entry, end;
};

struct program {
    const struct instruction *code;
    const struct rule *rules;
    const struct character_set *const *sets;
    const struct character_set *const *look_sets; /* those of them that looks ask about */
    size_t length, rule_count, set_count, look_set_count;
    bool has_looks, has_perl_end;
    bool starts_by_looking_behind; /* some rule's entry does */
};

static inline const struct character_set *set_of(const struct program *program,
                                                 struct instruction instruction) {
    return program->sets[instruction.argument];
}

static inline uint32_t target_of(uint32_t pc, struct instruction instruction) {
    return pc + (uint32_t)instruction.argument;
}

static inline bool takes_input(struct instruction instruction) {
    return instruction.op <= OP_SET;
}

static inline bool has_target(struct instruction instruction) {
    return instruction.op >= OP_PREFER_NEXT && instruction.op <= OP_JUMP;
}

static inline bool look_passes(const struct program *program, struct instruction look,
                               neighbour before, neighbour after) {
    return look.byte & LOOK_SET
               ? set_look_holds(look.byte, set_of(program, look), before, after)
               : look_holds(look.byte, neighbour_side(before), neighbour_side(after));
}

/* How many bytes an OP_BYTE or OP_SET takes from this symbol on, or 0. */
static inline size_t bytes_taken(const struct program *program, struct instruction instruction,
                                 struct symbol symbol) {
    if (symbol.is_edge || instruction.op == OP_BYTE) {
        return !symbol.is_edge && instruction.byte == symbol.byte;
    }
    const struct character_set *set = set_of(program, instruction);
    if (symbol.byte <= LAST_ASCII || !is_wide_set(set)) {
        return set->has_byte[symbol.byte];
    }
    return symbol.index == 0 && set_has_wide(set, symbol.code) ? symbol.length : 0;
}

#endif
