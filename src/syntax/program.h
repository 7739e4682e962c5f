/* Patterns compiled to one Thompson NFA: what they mean, to the engines and the reference alike.
 *
 * An instruction goes on to the next one unless it says otherwise. Targets are relative, so that
 * code can be moved and copied. A backward target closes a loop. */
#ifndef TRAWL_SYNTAX_PROGRAM_H
#define TRAWL_SYNTAX_PROGRAM_H

#include "base/buffer.h"
#include "syntax/symbol.h"
#include "syntax/unicode.h"

enum op {
    OP_BYTE,          /* takes `byte` */
    OP_SET,           /* takes a member of set number `argument` */
    OP_PREFER_NEXT,   /* goes on, and failing that to its target */
    OP_PREFER_TARGET, /* the other way round */
    OP_JUMP,
    OP_LOOK, /* goes on if look number `byte` holds */
    OP_SAVE, /* notes the position in slot `argument`; group n has slots 2n and 2n + 1 */
    OP_MATCH /* of pattern number `argument` */
};

struct instruction {
    uint8_t op;
    uint8_t byte;
    bool is_exact; /* an approximate match has no edit here */
    int32_t argument;
};

/* A set of bytes has no ranges. A set of characters has no byte past ASCII. */
struct character_set {
    bool has_byte[256];
    uint32_t first_range, range_count; /* its characters past ASCII */
    uint32_t next_alike;               /* one more than an earlier set with the same hash, or 0 */
};

/* One pattern's part of a program. */
struct rule {
    uint32_t entry, end;
    uint32_t group_count; /* without group 0 */
    uint32_t first_name;  /* an offset in `names` */
    bool has_empty_loop;  /* a loop that can go round without taking a byte */
};

enum { SET_HASH_SLOTS = 512 };

/* Zeroed is empty. An arena owns the buffers. */
struct program {
    struct buffer code, sets, ranges, rules;
    struct buffer names; /* each group's, with a NUL after it */
    uint32_t last_alike[SET_HASH_SLOTS];
    bool has_looks;
    bool knows_characters; /* so that a byte past ASCII does not speak for itself */
};

static inline const struct instruction *program_code(const struct program *program) {
    return program->code.data;
}

static inline size_t program_length(const struct program *program) {
    return program->code.length / sizeof(struct instruction);
}

static inline size_t program_bytes(const struct program *program) {
    return program->code.length + program->sets.length + program->ranges.length;
}

static inline size_t rule_count(const struct program *program) {
    return program->rules.length / sizeof(struct rule);
}

static inline const struct rule *rule_at(const struct program *program, size_t id) {
    return (const struct rule *)program->rules.data + id;
}

static inline const struct character_set *set_of(const struct program *program,
                                                 struct instruction instruction) {
    return (const struct character_set *)program->sets.data + instruction.argument;
}

/* The set must have some. */
static inline const struct code_range *ranges_of(const struct program *program,
                                                 const struct character_set *set) {
    return (const struct code_range *)program->ranges.data + set->first_range;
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

/* How many bytes an OP_BYTE or OP_SET takes from this symbol on, or 0. */
static inline size_t bytes_taken(const struct program *program, struct instruction instruction,
                                 struct symbol symbol) {
    if (symbol.is_edge || instruction.op == OP_BYTE) {
        return !symbol.is_edge && instruction.byte == symbol.byte;
    }
    const struct character_set *set = set_of(program, instruction);
    if (symbol.byte <= LAST_ASCII || set->range_count == 0) {
        return set->has_byte[symbol.byte];
    }
    return symbol.index == 0 && ranges_hold(ranges_of(program, set), set->range_count, symbol.code)
               ? symbol.length
               : 0;
}

#endif
