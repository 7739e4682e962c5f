/* What is built from a database: the library's matchers, and the tables that turn their matches
 * into Hyperscan's events. It is immutable, and threads share it.
 *
 * The expressions of one id share a *slot*. A scan *marks* a slot once it has matched, which
 * silences a single match and makes a combination's operand true. */
#ifndef TRAWL_HS_PROGRAM_H
#define TRAWL_HS_PROGRAM_H

#include "hs/formula.h"

/* Starts and edits slow a whole matcher, so the expressions that need them have their own. */
enum { PART_PLAIN, PART_WITH_STARTS, PART_APPROXIMATE, MOST_PARTS };

/* How one expression's matches are reported. */
struct report {
    uint32_t id, slot;
    bool is_single, is_quiet, gives_start;
    bool is_shared;  /* others have its slot, and an end is reported once for them all */
    bool is_operand; /* of some combination */
    bool is_bounded; /* by those below */
    uint64_t min_offset, max_offset, min_length;
};

struct part {
    trawl_matcher *matcher;
    struct array reports;  /* by the matcher's numbers */
    uint32_t *ids;         /* the same, compactly */
    bool wants_first_ends; /* in a block, no later match of an expression can be an event */
};

struct combination {
    struct report report;
    size_t first_step, step_count;
};

struct program {
    struct part parts[MOST_PARTS];
    size_t part_count;
    /* The parts from here on have their matches gathered and sorted. One before it gives its own as
     * they come. */
    size_t first_gathered;
    size_t slot_count;
    struct array combinations, steps;
    /* The combinations that slot n is an operand of are those from users[first_users[n]] on. */
    uint32_t *first_users, *users;
    uint64_t max_offset; /* no expression matches past it */
    bool has_marks;      /* some slot needs one */
    bool has_shared_slots;
    bool is_direct;           /* each match of its one part is an event as it stands */
    bool is_direct_in_blocks; /* the same, where first ends stand for single matches */
    bool gives_starts;        /* if it is direct, for all of them */
    bool is_all_single;       /* so that a scan may stop once every slot is marked */
};

static inline size_t mark_words(const struct program *program) {
    return program->has_marks ? (program->slot_count + 63) / 64 : 0;
}

/* NULL after a refusal. */
struct program *program_new(const struct expression *expressions, size_t count, unsigned mode,
                            struct refusal *refusal);

/* NULL is ignored. */
void program_free(struct program *program);

#endif
