/* Drops a literal's hit if the regex cannot go on from there.
 *
 * A needle's tail is the regex from where the needle starts: for `\w+key=\d{8}` and the needle
 * `key=`, it is `key=\d{8}`. With many needles, most hits are false, and a few steps of one tail
 * show that sooner than a DFA for all of them does. */
#ifndef TRAWL_REGEX_PREFILTER_TAILS_H
#define TRAWL_REGEX_PREFILTER_TAILS_H

#include "base/engine.h"
#include "base/lazy.h"
#include "regex/captures/attempt.h"
#include "regex/prefilter/needles.h"

struct tails {
    struct tail *items; /* by literal; NULL if they are not checked */
    size_t count;
    const struct tier *tier;
    struct heap *heap;
};

/* Returns false when out of memory. */
bool tails_init(struct tails *tails, struct arena *arena, const struct tier *tier,
                const struct needles *needles);

/* False only if no match has that literal at `start`. It adds the bytes that it read to `*work`. */
bool tail_may_match(const struct tails *tails, size_t literal, const struct search *search,
                    bool is_partial, size_t start, size_t *work);

void tails_release(const struct tails *tails);

#endif
