/* One step of a program over one symbol, which both the DFA and the NFA are made of. */
#ifndef TRAWL_REGEX_STEPPER_H
#define TRAWL_REGEX_STEPPER_H

#include "syntax/program.h"

/* The top bits of a thread's place count the bytes of a character that it has yet to pass. */
enum { WAIT_SHIFT = 30 };

struct thread {
    uint64_t start;
    uint32_t place;
};

struct stepper {
    const struct program *program;
    uint32_t *marks; /* equal to `generation` for the instructions met in this step */
    uint32_t generation;
    uint32_t *stack;
    enum side before, after;
    struct symbol symbol;
    bool stops_at_match;    /* drops the less preferred ways once one has matched */
    struct thread *next;    /* those that took the symbol, the most preferred first */
    uint32_t *matched;      /* the patterns that end before the symbol */
    uint64_t *match_starts; /* by pattern */
    size_t next_count, matched_count;
};

/* The most threads that a step can leave: it may forget its marks once. */
static inline size_t most_threads(const struct program *program) {
    return 2 * program_length(program);
}

bool stepper_init(struct stepper *stepper, struct arena *arena, const struct program *program);

void stepper_begin(struct stepper *stepper, enum side before, struct symbol symbol,
                   bool stops_at_match);

void stepper_forget_marks(struct stepper *stepper);

/* Takes every way from the thread that an earlier thread has not taken. */
void stepper_follow(struct stepper *stepper, struct thread thread);

static inline void stepper_seed(struct stepper *stepper, uint32_t pattern, uint64_t start) {
    stepper_follow(stepper, (struct thread){start, rule_at(stepper->program, pattern)->entry});
}

#endif
