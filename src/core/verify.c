#include "core/verify.h"

#include <inttypes.h>
#include <stdio.h>

static void describe(char *out, const trawl_match *match) {
    if (match == NULL) {
        (void)snprintf(out, DESCRIPTION_BYTES, "no more matches");
        return;
    }
    (void)snprintf(out, DESCRIPTION_BYTES, "pattern %" PRIu32 " at [%" PRIu64 ",%" PRIu64 ")",
                   match->pattern, match->start, match->end);
    if (match->distance > 0) {
        (void)snprintf(out + strlen(out), DESCRIPTION_BYTES - strlen(out),
                       " with distance %" PRIu32, match->distance);
    }
}

trawl_status note_difference(const trawl_matcher *matcher, const char *engine,
                             const char *reference) {
    if (!atomic_exchange(&matcher->error->is_claimed, true)) {
        (void)snprintf(matcher->error->text, sizeof matcher->error->text,
                       "engine %s on tier %s gave %s where the reference gave %s",
                       matcher->engine_name, matcher->tier->name, engine, reference);
        atomic_store(&matcher->error->is_written, true);
    }
    return TRAWL_ERROR_VERIFY;
}

trawl_status note_different_matches(const trawl_matcher *matcher, const trawl_match *engine,
                                    const trawl_match *reference) {
    char descriptions[2][DESCRIPTION_BYTES];
    describe(descriptions[0], engine);
    describe(descriptions[1], reference);
    return note_difference(matcher, descriptions[0], descriptions[1]);
}

/* `waiting` is from the side that is ahead, and `arrived` from the other. */
static void record_difference(struct verifier *verifier, const trawl_match *waiting,
                              const trawl_match *arrived) {
    verifier->failure =
        note_different_matches(verifier->matcher, verifier->engine_is_ahead ? waiting : arrived,
                               verifier->engine_is_ahead ? arrived : waiting);
}

static const trawl_match *first_waiting(const struct verifier *verifier) {
    bool is_empty = verifier->compared * sizeof(trawl_match) == verifier->queue.length;
    return is_empty ? NULL : (const trawl_match *)verifier->queue.data + verifier->compared;
}

static bool agree(const struct verifier *verifier, const trawl_match *engine,
                  const trawl_match *reference) {
    trawl_match own = *engine;
    if (own.start == TRAWL_UNSET && verifier->matcher->scan_need == NEED_ENDS) {
        own.start = reference->start;
    }
    return are_same_match(&own, reference);
}

/* Returns false on a difference, or when out of memory. */
static bool take(struct verifier *verifier, const trawl_match *match, bool from_engine) {
    const trawl_match *waiting = first_waiting(verifier);
    if (waiting == NULL && verifier->reference_is_done) {
        verifier->engine_is_ahead = true;
        record_difference(verifier, match, NULL);
    } else if (waiting == NULL || verifier->engine_is_ahead == from_engine) {
        if (2 * verifier->compared * sizeof *match >= verifier->queue.length) {
            buffer_drop_front(&verifier->queue, verifier->compared * sizeof *match);
            verifier->compared = 0;
        }
        verifier->engine_is_ahead = from_engine;
        if (!buffer_append(&verifier->queue, &verifier->arena, match, sizeof *match)) {
            verifier->failure = TRAWL_ERROR_MEMORY;
        }
    } else if (from_engine ? agree(verifier, match, waiting) : agree(verifier, waiting, match)) {
        verifier->compared++;
    } else {
        record_difference(verifier, waiting, match);
    }
    return verifier->failure == TRAWL_OK;
}

static int on_reference_match(const trawl_match *match, void *verifier) {
    return !take(verifier, match, false);
}

int verifier_on_match(const trawl_match *match, void *user) {
    struct verifier *verifier = user;
    return !take(verifier, match, true) || verifier->on_match(match, verifier->user) != 0;
}

trawl_status verifier_open(struct verifier *verifier, const trawl_matcher *matcher, enum goal goal,
                           trawl_on_match on_match, void *user) {
    *verifier = (struct verifier){
        .matcher = matcher, .on_match = on_match, .user = user, .arena.heap = matcher->for_callers};
    verifier->reference = reference_open(matcher->reference, (trawl_mode)goal, &verifier->arena,
                                         on_reference_match, verifier);
    return verifier->reference != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
}

trawl_status verifier_status(const struct verifier *verifier, trawl_status status) {
    return verifier->failure != TRAWL_OK ? verifier->failure : status;
}

void verifier_transfer(struct verifier *verifier, struct transfer *transfer) {
    transfer_matches(transfer, &verifier->queue, &verifier->arena);
    transfer_size(transfer, &verifier->compared, verifier->queue.length / sizeof(trawl_match));
    transfer_flag(transfer, &verifier->engine_is_ahead);
    reference_transfer(verifier->reference, transfer);
}

trawl_status verifier_close(struct verifier *verifier, trawl_status status) {
    if (verifier_status(verifier, status) == TRAWL_OK && first_waiting(verifier) != NULL) {
        record_difference(verifier, first_waiting(verifier), NULL);
    }
    arena_free(&verifier->arena);
    return verifier_status(verifier, status);
}
