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

/* A run of so few members at most is read a byte at a time, and leaves the masks to longer ones. */
enum { MOST_UNMASKED_MEMBERS = 4 };

/* Group 0's slots are spare. Steps with nothing to save write the first, and \K the second. */
enum { KEPT_SLOT = 1 };

/* What may come next, if the way on is to lead to a match. */
struct lookahead {
    struct byte_set bytes;
    bool has_edge;
};

enum step_kind {
    STEP_FIELD,
    STEP_SPLIT,    /* goes to `next`, and failing that to `other` */
    STEP_SWITCH,   /* goes to the first of some splits that the next byte leaves a chance */
    STEP_PRECHECK, /* goes to `other` if a few bytes rule an alternative out, and else to `next` */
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

/* A precheck reads no more bytes than a step's work counts for. */
enum { MOST_PRECHECKED_BYTES = 12 };

enum precheck_answer { PRECHECK_FAILS, PRECHECK_PASSES, PRECHECK_READS_ON };

/* What most steps need comes first, so that it shares a cache line. */
struct step {
    uint8_t kind, run;
    uint8_t mask_index; /* of the run's class; MOST_MASKED_CLASSES if it has none */
    bool is_wide;       /* the run's class */
    uint8_t text_length;
    bool has_ranges;
    uint8_t look;
    uint8_t depth;                    /* of its scope, among others */
    uint32_t slot_before, slot_after; /* of the run; 0 for none */
    const struct step *next, *other;
    /* Up to eight bytes, as a word is loaded. The mask leaves out the bit that tells a letter's
     * cases apart, and where a range such as [0-5] stands, all but the top bit. */
    uint64_t text, text_mask;
    size_t least, most;
    struct lookahead first;
    /* Added to a byte of the text, the one sets its top bit from the start of its range on, and the
     * other past the end. */
    uint64_t range_starts, range_ends;
    union {
        const struct run_class *class; /* a run's, or for \b that of words */
        const struct character_set *look_set;
        const uint8_t *answers;  /* a precheck's, by byte */
        const uint16_t *choices; /* a switch's, by byte and then for the edge: one of its targets */
    };
    const struct step *const *targets; /* the first is NULL */
    struct byte_set sought;
    uint32_t number;
    /* To find where a run may end, it is faster to look for a rare byte this far into what follows.
     */
    uint8_t sought_offset;
    bool cannot_fail;
    bool is_exclusive; /* a split's ways start with different bytes */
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
