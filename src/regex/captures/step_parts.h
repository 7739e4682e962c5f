/* Makes single steps, for steps.c to chain. It goes from the end of the regex to its start, so each
 * step is made knowing what follows it, and each function here returns the step to start at. */
#ifndef TRAWL_REGEX_CAPTURES_STEP_PARTS_H
#define TRAWL_REGEX_CAPTURES_STEP_PARTS_H

#include "regex/captures/steps.h"

enum { MOST_STEPS = 1 << 14, MOST_SHARED_CLASSES = 64 };

struct step_compiler {
    struct arena *arena;
    struct steps *steps;
    struct step *open; /* the last field, if nothing else leads to it, so that it may still grow */
    struct step spare; /* stands in for a step that could not be made */
    struct shared_class {
        const struct run_class *class;
        uint8_t mask_index;
    } classes[MOST_SHARED_CLASSES];
    size_t class_count;
    size_t conditions; /* the alternations and repeats around the node in hand */
    size_t scopes;     /* the look-around and atomic groups around it */
    bool is_too_deep;
    bool has_failed; /* out of memory */
};

static inline bool has_given_up(const struct step_compiler *compiler) {
    return compiler->has_failed || compiler->is_too_deep || compiler->steps->count >= MOST_STEPS;
}

static inline struct byte_set single_bytes(const struct node *class) {
    return class->kind == NODE_BYTE ? byte_set_of(class->byte) : class->set->bytes;
}

/* It starts as `next` does, or with anything if that is NULL. */
struct step *new_step(struct step_compiler *compiler, enum step_kind kind, const struct step *next);

const struct step *add_byte(struct step_compiler *compiler, uint8_t byte, const struct step *next);
const struct step *add_save(struct step_compiler *compiler, uint32_t slot, const struct step *next);
const struct step *add_look(struct step_compiler *compiler, const struct node *look,
                            const struct step *next);

/* A greedy run. */
const struct step *add_run(struct step_compiler *compiler, const struct node *class,
                           struct repeat repeat, const struct step *next);

/* Before the split of a lazy loop, passes the members at which `exit` cannot start. */
const struct step *add_seeking_run(struct step_compiler *compiler, const struct node *class,
                                   const struct step *split, const struct step *exit);

void set_ways(struct step_compiler *compiler, struct step *split, const struct step *preferred,
              const struct step *other);
const struct step *add_split(struct step_compiler *compiler, const struct step *preferred,
                             const struct step *other);

/* The two ends of look-around or of an atomic group. `next` follows the scope. */
const struct step *add_leave(struct step_compiler *compiler, const struct node *scope,
                             const struct step *next);
const struct step *add_enter(struct step_compiler *compiler, const struct node *scope,
                             const struct step *body, const struct step *next);

#endif
