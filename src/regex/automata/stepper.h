/* Moves a program's threads over one symbol. The NFA does this at every position, and the DFA once
 * for each of its transitions. */
#ifndef TRAWL_REGEX_AUTOMATA_STEPPER_H
#define TRAWL_REGEX_AUTOMATA_STEPPER_H

#include "syntax/program.h"

/* The top bits of a thread's place count the bytes of a character that it has yet to pass. */
enum { WAIT_SHIFT = 30 };

struct thread {
    uint64_t start; /* or any other label, which passes to the threads that come of it */
    uint32_t place;
};

/* What the threads see in one step. */
struct view {
    const struct program *program;
    neighbour before, after;
    struct symbol symbol;
    bool stops_at_match; /* drops the less preferred ways once one has matched */
    /* At the end of a stream's text, a bit for each side that may turn out to be there; else 0. A
     * look must then hold for all of those, or if the view is hopeful for one. */
    uint8_t sides_before, sides_after;
    bool is_hopeful;
};

/* At a position of a text. */
static inline struct view view_at(const struct program *program, const uint8_t *text, size_t length,
                                  size_t at) {
    struct view view = {.program = program, .symbol = symbol_at(text, length, at, false)};
    if (program->has_looks) {
        view.before = neighbour_before(text, length, at);
        view.after = seen_ahead(view.symbol);
    }
    return view;
}

struct stepper {
    struct view view;
    size_t capacity; /* in instructions */
    uint32_t *marks; /* equal to `generation` for the instructions met in this step */
    uint32_t generation;
    uint32_t *stack;
    struct thread *next;    /* those that took the symbol, the most preferred first */
    uint32_t *matched;      /* the patterns that end before the symbol */
    uint64_t *match_starts; /* by pattern */
    size_t next_count, matched_count;
};

/* The most threads that a step can leave: it may forget its marks once. */
static inline size_t most_threads(const struct program *program) {
    return 2 * program->length;
}

/* It then serves any program that is no larger. Returns false when out of memory. */
bool stepper_init(struct stepper *stepper, struct arena *arena, const struct program *program);

void stepper_begin(struct stepper *stepper, struct view view);

void stepper_forget_marks(struct stepper *stepper);

/* Takes every way from the thread that an earlier thread has not taken. */
void stepper_follow(struct stepper *stepper, struct thread thread);

/* Starts a thread of the pattern. */
static inline void stepper_start(struct stepper *stepper, size_t pattern, uint64_t start) {
    stepper_follow(stepper, (struct thread){start, stepper->view.program->rules[pattern].entry});
}

#endif
