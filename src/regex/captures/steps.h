/* A regex as steps for finding groups, each of which takes as much as it can at once.
 *
 * `(\w+)=(\d+);` is two steps. Each opens a group, takes a run of a class, closes the group, and
 * takes the text that follows. Every step knows which bytes it can start with, so most choices are
 * settled by looking at one byte. A regex in which all are is one-pass. */
#ifndef TRAWL_REGEX_CAPTURES_STEPS_H
#define TRAWL_REGEX_CAPTURES_STEPS_H

#include "regex/run_class.h"
#include "syntax/program.h"
#include "syntax/tree.h"

enum { MOST_MASKED_CLASSES = 8, MOST_SCOPE_DEPTH = 16 };

/* Group 0's slots are spare. Steps with nothing to save write the first, and \K the second. */
enum { KEPT_SLOT = 1 };

/* What may come next, if the way on is to lead to a match. */
struct lookahead {
    struct byte_set bytes;
    bool has_edge;
};

enum step_kind {
    STEP_FIELD,
    STEP_SPLIT,  /* goes to `next`, and failing that to `other` */
    STEP_SWITCH, /* goes to the first of some splits that the next byte leaves a chance */
    STEP_LOOK,
    STEP_SAVE, /* of `slot_before`, where a match may take another way, and so it may be undone */
    /* The two ends of look-around or of an atomic group, with its enum scope in `look`. The first
     * goes to the body, and `other` follows the scope. */
    STEP_ENTER,
    STEP_LEAVE,
    STEP_START_BEHIND, /* tries each start of a look-behind's body, which holds no `sought` byte */
    STEP_MATCH,
};

enum run_kind {
    RUN_NONE,
    RUN_ONE,
    RUN_POSSESSIVE, /* what follows cannot start with a member, so it never gives any back */
    RUN_FINAL,      /* what follows cannot fail, unless the match must have a certain end */
    RUN_GREEDY,
    RUN_SEEKING, /* to where a lazy loop could first end: a `sought` byte, less `sought_offset` */
};

struct step {
    uint8_t kind, run;
    uint8_t mask_index; /* of the run's class; MOST_MASKED_CLASSES if it has none */
    uint8_t look;
    uint8_t depth; /* of its scope, among others */
    bool is_wide;  /* the run's class */
    uint8_t text_length;
    /* To find where a run may end, it is faster to look for a rare byte this far into what follows.
     */
    uint8_t sought_offset;
    uint32_t slot_before, slot_after; /* of the run; 0 for none */
    uint64_t text, text_mask;         /* up to eight bytes, as a word is loaded */
    size_t least, most;
    const struct run_class *class;
    const struct character_set *look_set;
    const struct step *next, *other;
    const struct step *const *targets; /* by byte, and then for the edge; each may be NULL */
    struct lookahead first;
    struct byte_set sought;
    uint32_t number;
    bool cannot_fail;
};

struct steps {
    const struct step *entry; /* NULL if the regex is too large, or HAS_EMPTY_LOOP */
    size_t count;
    struct byte_set masked[MOST_MASKED_CLASSES]; /* the members of the classes that runs use */
    size_t masked_count;
    size_t sure_slots; /* that every match sets */
    bool is_one_pass, is_irregular, has_keep;
};

static inline bool step_may_start(const struct step *step, const uint8_t *text, size_t length,
                                  size_t at) {
    return at < length ? byte_set_has(&step->first.bytes, text[at]) : step->first.has_edge;
}

/* The tree is simplified, with its groups. NULL when out of memory. */
const struct steps *compile_steps(struct arena *arena, const struct node *root);

#endif
