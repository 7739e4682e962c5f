/* What a scan of a rule set writes to. The set keeps a pool of these. */
#ifndef TRAWL_REGEX_RULES_SCAN_H
#define TRAWL_REGEX_RULES_SCAN_H

#include "regex/rules/rule_set.h"
#include "regex/scratch.h"

#define NO_WINDOW UINT32_MAX

/* A rule may start in [from, to). */
struct starts {
    size_t from, to;
};

/* What is known of a rule in one round, which is one text or one span of it. Beginning a round
 * touches no rule, so those that a text never names cost nothing. */
struct progress {
    uint64_t round;
    size_t first_start;  /* of its windows */
    size_t covered_to;   /* they have had every start below this that can match */
    size_t work;         /* as an attempt counts it */
    size_t anchor_reach; /* how much of the text a loose anchor is known to take */
    uint32_t first_window, last_window;
    uint32_t carried; /* where its record lies in the carry, plus one; or 0 */
    bool is_decided;
};

struct rule_scan {
    const struct rule_set *set;
    struct pool_item *item;
    struct arena *arena;
    struct scratch *scratch; /* the regex's, once a DFA is needed */
    struct search view;      /* of the text, for the literal engine and the tails */
    bool is_partial;         /* more text may follow */
    void *task;              /* the state of whatever hits and ends are being passed to */

    uint64_t round;
    struct progress *progress;
    uint32_t *touched; /* the rules that have progress in this round */
    uint32_t *matched;
    /* For each of those that is regular, an end, and the least start of a core that ends sooner. */
    struct extent *found;
    size_t touched_count, matched_count;

    /* What outlasts a scan, since the next text is likely to be alike. */
    struct buffer groups;       /* how the rules without triggers are split */
    uint32_t *excess_tail_work; /* by rule */

    struct buffer carry, next_carry; /* see carry.h */
    struct buffer places, windows, ends, spare, joined;
};

/* NULL when out of memory. */
struct rule_scan *rule_scan_new(const struct rule_set *set, struct pool_item *item);

static inline void begin_round(struct rule_scan *scan) {
    scan->round++;
    scan->touched_count = scan->matched_count = 0;
}

static inline void begin_text(struct rule_scan *scan, const uint8_t *text, size_t length) {
    scan->view.text = text;
    scan->view.length = length;
    scan->carry.length = scan->next_carry.length = 0;
    begin_round(scan);
}

/* NULL when out of memory. */
static inline struct rule_scan *rule_scan_borrow(const struct rule_set *set, void *task) {
    struct pool_item *item = pool_borrow(set->scans);
    struct rule_scan *scan = item == NULL             ? NULL
                             : item->contents != NULL ? item->contents
                                                      : rule_scan_new(set, item);
    if (scan != NULL) {
        scan->task = task;
        scan->is_partial = false;
    }
    return scan;
}

/* NULL when out of memory. */
static inline struct dfa *borrow_dfa(struct rule_scan *scan) {
    scan->scratch = scan->scratch != NULL ? scan->scratch : scratch_borrow(scan->set->regex);
    return scan->scratch != NULL ? &scan->scratch->dfa : NULL;
}

/* So that the regex engine finds its cache free. Passes on the status, as scratch_return does. */
static inline trawl_status return_dfa(struct rule_scan *scan, trawl_status status) {
    status = scan->scratch != NULL ? scratch_return(scan->scratch, status) : status;
    scan->scratch = NULL;
    return status;
}

static inline trawl_status rule_scan_return(struct rule_scan *scan, trawl_status status) {
    status = return_dfa(scan, status);
    pool_return(scan->item);
    return status;
}

static inline struct progress *progress_of(struct rule_scan *scan, uint32_t rule) {
    struct progress *progress = &scan->progress[rule];
    if (progress->round != scan->round) {
        *progress = (struct progress){.round = scan->round,
                                      .first_start = SIZE_MAX,
                                      .first_window = NO_WINDOW,
                                      .last_window = NO_WINDOW};
        scan->touched[scan->touched_count++] = rule;
    }
    return progress;
}

static inline struct text text_of(const struct rule_scan *scan) {
    return (struct text){scan->view.text, scan->view.length};
}

/* The first position from `at` on where a DFA may begin. */
static inline size_t first_start(const struct rule_scan *scan, size_t at) {
    return scan->set->regex->automata.unit == UNIT_CHARACTER
               ? character_boundary(scan->view.text, scan->view.length, at)
               : at;
}

/* The bytes of a stream so far whose meaning does not depend on what follows. */
static inline size_t settled_length(const struct rule_set *set, struct text text) {
    return set->has_perl_end && ends_in_newline(text.bytes, text.length) ? text.length - 1
           : set->regex->automata.unit != UNIT_BYTE ? utf8_settled_length(text.bytes, text.length)
                                                    : text.length;
}

/* A text is taken a span of positions at a time. The last span ends one past the text's length. */
struct span {
    size_t from, to;
};

static inline struct span span_from(const struct rule_scan *scan, size_t from, size_t bytes) {
    const size_t length = scan->view.length;
    return (struct span){from, bytes > length - from ? length + 1
                               : scan->set->regex->automata.unit == UNIT_BYTE
                                   ? from + bytes
                                   : character_boundary(scan->view.text, length, from + bytes)};
}

/* The engine's scans. Each is a strategy, as the regex's are. */
trawl_status rules_find_any(const struct rule_set *set, struct search *search, size_t to);
trawl_status rules_scan_lines(const struct rule_set *set, struct search *search, size_t to);
trawl_status rules_scan_leftmost(const struct rule_set *set, struct search *search, size_t to);
trawl_status rules_scan_ends(const struct rule_set *set, struct search *search, size_t to);

/* The engine's `write`, without starts and with them. */
trawl_status rules_write_ends(const struct engine *engine, struct search *search,
                              struct carry *carry);
trawl_status rules_write_spans(const struct engine *engine, struct search *search,
                               struct carry *carry);

/* Its `transfer`, for each of those. */
void rules_transfer_ends(const struct engine *engine, struct carry *carry,
                         struct transfer *transfer);
void rules_transfer_spans(const struct engine *engine, struct carry *carry,
                          struct transfer *transfer);

/* Its `decided`, for the second. */
uint64_t rules_spans_decided(const struct engine *engine, const struct search *search,
                             const struct carry *carry);

/* As a status: going on would cost more than linear time, so the regex engine must. */
#define HANDS_OVER TRAWL_ERROR_LIMIT

/* Decides what it can of the starts from the search's position on, by the text below `limit`, and
 * moves the position to the first that is left. Unless it is NULL, `has_waiting_match` is set if a
 * match is known but for the frontier. It may return HANDS_OVER. */
trawl_status rules_advance_leftmost(const struct rule_set *set, struct search *search, size_t limit,
                                    bool *has_waiting_match);

#endif
