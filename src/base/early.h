/* The matches that a stream reports ahead of its engine, in TRAWL_ALL_MATCHES.
 *
 * An engine decides an end once it has seen what follows, since `\b` or `$` may ask. So a write
 * leaves its last end unsettled, and a few more before a newline or a part of a character. But
 * `foo` at the end of a write is a match whatever follows. After each write the engine lists such
 * sure matches. They are reported at once, and dropped when the engine comes to them. */
#ifndef TRAWL_BASE_EARLY_H
#define TRAWL_BASE_EARLY_H

#include "base/transfer.h"

struct early {
    trawl_on_match on_match; /* the caller's */
    void *user;
    struct arena *arena;
    struct buffer matches; /* those that have been reported, in order, and then those just found */
    size_t reported;
    size_t unconfirmed; /* reported, and not yet met again */
    bool keeps_order;   /* so a sure match waits for an earlier one that is in doubt */
    bool has_doubt;
    trawl_match first_doubt;
};

/* The engine's callback, with the struct as `user`. It passes on what has not been reported. */
int early_on_match(const trawl_match *match, void *user);

static inline size_t early_count(const struct early *early) {
    return early->matches.length / sizeof(trawl_match);
}

/* Lists a sure match, in any order and perhaps again. Returns false when out of memory. */
static inline bool early_add(struct early *early, trawl_match match) {
    match.start = early->keeps_order ? match.start : TRAWL_UNSET;
    return buffer_append(&early->matches, early->arena, &match, sizeof match);
}

/* Notes that whether the pattern has that end, or from which start, depends on what follows. */
void early_doubt(struct early *early, uint64_t end, uint32_t pattern);

/* Forgets what has been listed since the last report. Returns whether there was any. */
bool early_discard(struct early *early);

/* Reports what has been listed. The engine has decided the ends below `settled`. */
trawl_status early_report(struct early *early, uint64_t settled);

void early_transfer(struct early *early, struct transfer *transfer);

#endif
