/* Matches that the NFA has found, but that a thread which started earlier may yet overturn.
 *
 * `a*b|a` on a run of a's has one for every byte, until the run ends. So they are packed: each is
 * its length and its gap from the one before, in as few nibbles as those need. */
#ifndef TRAWL_REGEX_AUTOMATA_PENDING_H
#define TRAWL_REGEX_AUTOMATA_PENDING_H

#include "base/transfer.h"

/* A queue in order of start, which can also be cut back. Zeroed is empty. */
struct pending {
    struct buffer nibbles;
    size_t front, back; /* in nibbles; the matches between `first` and `last` */
    size_t count;
    trawl_match first, last; /* unpacked, since nearly always there are no others */
    uint64_t packed_end;     /* of the match before `last` */
};

/* It starts no earlier than the last one ends. Returns false when out of memory. */
bool pending_push(struct pending *pending, struct arena *arena, trawl_match match);

void pending_drop_first(struct pending *pending);
void pending_drop_last(struct pending *pending);

void pending_transfer(struct pending *pending, struct arena *arena, struct transfer *transfer);

static inline void pending_clear(struct pending *pending) {
    pending->count = pending->front = pending->back = 0;
}

#endif
