/* How far back from its trigger a match may start.
 *
 * A lead is a few stretches, each of bounded length or of limited bytes, or both. For
 * `\w+\s*=.{0,9}key`, going back from `key` passes 13 bytes at most, then white space, and then a
 * word. No automaton is needed for that, and it is nearly always close. */
#ifndef TRAWL_REGEX_RULES_LEAD_H
#define TRAWL_REGEX_RULES_LEAD_H

#include "dispatch/tier.h"
#include "syntax/tree.h"

struct lead_stretch {
    struct byte_set barriers; /* the bytes that it cannot hold */
    uint32_t longest;
};

struct lead {
    const struct lead_stretch *stretches; /* the last first */
    size_t count;
};

static inline struct lead_stretch stretch_of(const struct node *node) {
    return (struct lead_stretch){byte_set_minus(ALL_BYTES, bytes_of(node)), node->facts.longest};
}

/* For a regex that is cut off after its trigger. The forest notes if memory runs out. */
struct lead lead_of(struct forest *forest, const struct node *root);

/* The least position from `floor` on where the stretch may start, if it ends at `end` or later. */
static inline size_t stretch_start(const struct lead_stretch *stretch, const struct tier *tier,
                                   const uint8_t *text, size_t floor, size_t end) {
    enum { WORTH_NARROWING = 12 };
    floor = max_size(floor, stretch->longest < UNBOUNDED ? excess(end, stretch->longest) : 0);
    return floor + WORTH_NARROWING < end
               ? tier->find_last_member(&stretch->barriers, text, floor, end)
               : floor;
}

/* The same for a whole lead, or any first part of it. */
static inline size_t lead_start(struct lead lead, const struct tier *tier, const uint8_t *text,
                                size_t floor, size_t end) {
    for (size_t i = 0; i < lead.count; i++) {
        end = stretch_start(&lead.stretches[i], tier, text, floor, end);
    }
    return end;
}

#endif
