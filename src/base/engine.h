/* What every engine takes and gives.
 *
 * Each match has an anchor: its start in the leftmost modes, and otherwise its end. Matches are
 * reported in order of anchor, and an engine is asked for a range of anchors at a time. That lets a
 * stream stop where its text runs out, and one engine take over from another at any point. */
#ifndef TRAWL_BASE_ENGINE_H
#define TRAWL_BASE_ENGINE_H

#include "base/early.h"
#include "kernels/bytes.h"
#include "kernels/kernels.h"

#include <trawl/trawl.h>

enum goal {
    GOAL_FIRST = TRAWL_LEFTMOST_FIRST,
    GOAL_LONGEST = TRAWL_LEFTMOST_LONGEST,
    GOAL_ALL = TRAWL_ALL_MATCHES,
    GOAL_LINES /* as GOAL_ALL within lines, with a callback that moves `resume` to the next line */
};

/* How much the caller needs. An engine may take the short cut, or call back as for any match. */
enum need {
    NEED_MATCHES,
    NEED_ENDS,  /* it may leave a match's start unset */
    NEED_COUNT, /* it may add to `count` in place of calling back */
    NEED_ANY,   /* it may return TRAWL_STOPPED once it knows of a match, and report none */
};

struct search {
    const uint8_t *text;
    size_t length;
    uint64_t base; /* added to the offsets that are reported */
    trawl_on_match on_match;
    void *user;
    size_t position;    /* the first anchor that is not decided */
    size_t resume;      /* anchors below it are passed over */
    size_t excess_work; /* work that a filter has done and not yet earned; see struct budget */
    uint64_t count;
    /* The single-pattern engine's, as the text has taught it, until the offset `probes_expiry`. */
    uint64_t probes_expiry;
    struct probes probes;
    uint8_t goal, need; /* narrow, since a stream for literals must stay small */
    bool follows_match; /* a leftmost match ended at `resume`, so no empty one starts there */
};

/* A filter earns `rate` units of work, of about a cycle each, for each byte that it passes. */
struct budget {
    size_t rate;
    size_t most_excess_work;
};

/* What a stream keeps for an engine whose matches have no bounded length. */
struct carry {
    struct arena *arena;     /* owns the state */
    void *state;             /* the engine's; NULL before the first write */
    struct early *early;     /* NULL unless the goal is GOAL_ALL and more text may follow */
    bool is_last;            /* the text ends here */
    uint64_t most_undecided; /* the stream's limit */
    size_t needed_from;      /* the engine sets the rest: the first byte that it must see again, */
    uint64_t undecided_from; /* the offset in the stream where a match may yet start, */
    size_t undecided_bytes; /* and the memory that it has taken for matches that wait on that one */
};

/* The first member of each engine's own state, which the matcher's arena owns. */
struct engine {
    /* Decides the anchors from `position` up to `to`, which is at most length + 1. A filter that
     * overspends returns TRAWL_OK early. */
    trawl_status (*scan)(const struct engine *engine, struct search *search, size_t to);
    /* Decides what it can of a stream, and carries the rest. NULL if a stream can use `scan`. */
    trawl_status (*write)(const struct engine *engine, struct search *search, struct carry *carry);
    /* After a write, an offset before which no unreported match starts. NULL if the carry's
     * `undecided_from` is that, and as late as is cheaply known. */
    uint64_t (*decided)(const struct engine *engine, const struct search *search,
                        const struct carry *carry);
    /* Saves or restores the carry's state, between writes. NULL if `write` is. */
    void (*transfer)(const struct engine *engine, struct carry *carry, struct transfer *transfer);
    void (*release)(struct engine *engine); /* frees what the arena does not own; may be NULL */
    struct engine *fallback;                /* a linear engine; NULL if this is one */
    size_t least_handover;                  /* anchors that make it worth starting the fallback */
    bool takes_stretches;                   /* `scan` may be asked for less than the whole text */
    bool keeps_own_text;                    /* `write` is given each chunk alone, where it lies */
    size_t shortest;                        /* no match is shorter; may be left at 0 */
    screen_kernel *screen; /* rules out short texts before a scan is set up; may be NULL */
    const void *screen_tables;
    size_t screened_below; /* the length from which a text skips the screen; 0 if there is none */
};

/* Leaves `probes` alone, since setting it would be a fair part of a short scan. */
static inline void search_begin(struct search *search, enum goal goal, const void *text,
                                size_t length, trawl_on_match on_match, void *user) {
    search->text = text;
    search->length = length;
    search->base = 0;
    search->on_match = on_match;
    search->user = user;
    search->position = 0;
    search->resume = 0;
    search->excess_work = 0;
    search->count = 0;
    search->goal = (uint8_t)goal;
    search->need = NEED_MATCHES;
    search->follows_match = false;
    search->probes_expiry = 0;
}

static inline bool anchors_at_start(enum goal goal) {
    return goal <= GOAL_LONGEST;
}

/* The caller has checked that the match's anchor is not below `resume`. */
static inline trawl_status search_report(struct search *search, size_t start, size_t end,
                                         uint32_t pattern) {
    if (anchors_at_start(search->goal)) {
        search->resume = end;
        search->follows_match = true;
    }
    if (search->need == NEED_COUNT) {
        search->count++;
        return TRAWL_OK;
    }
    const trawl_match match = {search->base + start, search->base + end, pattern, 0};
    return search->on_match(&match, search->user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
}

static inline void search_earn(struct search *search, const struct budget *budget, size_t bytes) {
    search->excess_work = excess(search->excess_work, bytes * budget->rate);
}

static inline bool engine_rules_out(const struct engine *engine, const uint8_t *text,
                                    size_t length) {
    return length < engine->shortest || (length < engine->screened_below &&
                                         !engine->screen(engine->screen_tables, text, length));
}

/* Goes on after a filter has overspent, by turns with its fallback and with the filter. */
trawl_status engine_recover(const struct engine *engine, struct search *search, size_t to);

/* Decides every anchor below `to`. */
static inline trawl_status engine_scan(const struct engine *engine, struct search *search,
                                       size_t to) {
    trawl_status status = engine->scan(engine, search, to);
    if (status == TRAWL_OK && search->position < to) {
        return engine_recover(engine, search, to);
    }
    return status;
}

/* Releases the engine and its fallback. NULL is ignored. */
void engine_release(struct engine *engine);

#endif
