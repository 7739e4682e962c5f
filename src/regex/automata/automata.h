/* The programs that the automata run, each compiled by the first scan that needs it. */
#ifndef TRAWL_REGEX_AUTOMATA_AUTOMATA_H
#define TRAWL_REGEX_AUTOMATA_AUTOMATA_H

#include "base/lazy.h"
#include "regex/automata/alphabet.h"
#include "syntax/compile.h"

enum program_kind {
    PROGRAM_FORWARD,
    PROGRAM_REVERSE,
    PROGRAM_REVERSE_LEAD, /* only as far as the prefilter's needles */
    PROGRAM_KINDS
};

struct automata {
    const struct tree *trees; /* simplified and relaxed; no root if a pattern is left out */
    const struct tree *through_needles; /* each cut off after its needles; NULL if it has none */
    size_t count;
    enum unit unit;
    struct heap *heap;
    struct lazy *programs; /* by kind */
};

/* The forward program, with what is worked out from it. */
struct forward {
    const struct program *program;
    struct alphabet alphabet;
    /* For each byte and then the edge, a bit for each pattern that may start there. */
    const uint64_t *starters;
    size_t starter_words;
    const bool *may_end; /* by instruction: a thread there may match with no more input */
};

/* These return NULL when out of memory. */
const struct forward *automata_forward(const struct automata *automata);
const struct program *automata_program(const struct automata *automata, enum program_kind kind);

void automata_release(const struct automata *automata);

/* The first pattern from `id` on that may start at this symbol, or the number of patterns. */
static inline size_t next_starter(const struct forward *forward, struct symbol symbol, size_t id) {
    const uint64_t *row =
        forward->starters + (symbol.is_edge ? NO_BYTE : symbol.byte) * forward->starter_words;
    for (; id < forward->program->rule_count; id = (id | 63) + 1) {
        if (row[id / 64] >> id % 64 != 0) {
            return id + lowest_bit(row[id / 64] >> id % 64);
        }
    }
    return forward->program->rule_count;
}

#endif
