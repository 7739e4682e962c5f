/* Verify mode: the engine's matches must be the reference's, all of them and in the same order.
 *
 * Either side may get ahead in a stream, so its matches wait in a queue for the other's. */
#ifndef TRAWL_CORE_VERIFY_H
#define TRAWL_CORE_VERIFY_H

#include "base/buffer.h"
#include "core/matcher.h"

enum { DESCRIPTION_BYTES = 96 };

static inline bool are_same_match(const trawl_match *a, const trawl_match *b) {
    return a->start == b->start && a->end == b->end && a->pattern == b->pattern &&
           a->distance == b->distance;
}

/* These two keep the matcher's first difference, and return TRAWL_ERROR_VERIFY. NULL is no match.
 */
trawl_status note_difference(const trawl_matcher *matcher, const char *engine,
                             const char *reference);
trawl_status note_different_matches(const trawl_matcher *matcher, const trawl_match *engine,
                                    const trawl_match *reference);

struct verifier {
    const trawl_matcher *matcher;
    trawl_on_match on_match;
    void *user;
    struct arena arena;
    struct reference_run *reference;
    struct buffer queue;
    size_t compared; /* matches at the queue's front that are done with */
    bool engine_is_ahead;
    bool reference_is_done; /* so a match that it lacks is wrong, and not merely early */
    trawl_status failure;
};

/* The verifier must not move, and must be closed even if this fails. */
trawl_status verifier_open(struct verifier *verifier, const trawl_matcher *matcher, enum goal goal,
                           trawl_on_match on_match, void *user);

/* The engine's callback, with the verifier as `user`. It passes on the matches. */
int verifier_on_match(const trawl_match *match, void *user);

/* What a status from either side means: a stop may be the verifier's own. */
trawl_status verifier_status(const struct verifier *verifier, trawl_status status);

/* Saves or restores one that is open and has not failed. */
void verifier_transfer(struct verifier *verifier, struct transfer *transfer);

/* Frees the verifier. If both sides reached the end, `status` is TRAWL_OK, and any match still
 * waiting is a difference. */
trawl_status verifier_close(struct verifier *verifier, trawl_status status);

#endif
