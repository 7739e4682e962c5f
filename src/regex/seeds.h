/* Which patterns may start at a position. Trying only those keeps automata small for large sets.
 *
 * A seed is a pattern's number, or stands for a whole group of patterns. */
#ifndef TRAWL_REGEX_SEEDS_H
#define TRAWL_REGEX_SEEDS_H

#include "base/buffer.h"

#include <stdint.h>

enum group {
    GROUP_EVERY,
    GROUP_UNGUARDED, /* nothing that they must hold is rare enough to look for */
    GROUP_CLASSES,   /* guarded by sequences of classes */
    GROUP_CROSSING,  /* their guard may lie in a later line than their start */
    GROUP_FAR,       /* their guard may lie anywhere later in the line */
    GROUP_COUNT
};

#define FIRST_GROUP_SEED UINT32_C(0x80000000)

struct groups {
    struct buffer members[GROUP_COUNT]; /* pattern numbers, ascending */
};

struct seeds {
    const uint32_t *items;
    size_t count;
};

static inline struct seeds group_members(const struct groups *groups, enum group group) {
    return (struct seeds){groups->members[group].data,
                          groups->members[group].length / sizeof(uint32_t)};
}

/* The group must not be empty. */
static inline uint32_t group_seed(const struct groups *groups, enum group group) {
    struct seeds members = group_members(groups, group);
    return members.count == 1 ? members.items[0] : FIRST_GROUP_SEED + group;
}

/* Sorts the items and drops repeats. Returns how many are left. */
size_t seeds_tidy(uint32_t *items, size_t count);

/* The patterns that the seeds stand for, ascending. `room` must hold twice all patterns. */
struct seeds seeds_expand(const struct groups *groups, struct seeds seeds, uint32_t *room);

#endif
