#include "regex/seeds.h"

#include "base/sort.h"

#include <string.h>

size_t seeds_tidy(uint32_t *items, size_t count) {
    sort_ascending(items, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (kept == 0 || items[kept - 1] != items[i]) {
            items[kept++] = items[i];
        }
    }
    return kept;
}

struct seeds seeds_expand(const struct groups *groups, struct seeds seeds, uint32_t *room) {
    if (seeds.count == 0 || seeds.items[seeds.count - 1] < FIRST_GROUP_SEED) {
        return seeds;
    }
    size_t count = 0;
    for (size_t i = 0; i < seeds.count; i++) {
        if (seeds.items[i] < FIRST_GROUP_SEED) {
            room[count++] = seeds.items[i];
            continue;
        }
        struct seeds members = group_members(groups, seeds.items[i] - FIRST_GROUP_SEED);
        if (seeds.count == 1) {
            return members;
        }
        memcpy(room + count, members.items, members.count * sizeof *room);
        count = seeds_tidy(room, count + members.count);
    }
    return (struct seeds){room, count};
}
