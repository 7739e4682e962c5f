#include "regex/rules/triggers.h"

struct relay {
    struct rule_scan *scan;
    hit_taker *take;
    trawl_status status;
};

static inline trawl_status pass_on(const struct relay *relay, size_t source, struct hit hit) {
    const struct rule_set *set = relay->scan->set;
    trawl_status status = TRAWL_OK;
    for (size_t i = set->first_triggers[source];
         i < set->first_triggers[source + 1] && status == TRAWL_OK; i++) {
        hit.trigger = set->triggers[i];
        status = relay->take(relay->scan, &hit);
    }
    return status;
}

static int relay_literal(const trawl_match *match, void *user) {
    struct relay *relay = user;
    const size_t start = (size_t)match->start;
    relay->status =
        pass_on(relay, match->pattern,
                (struct hit){.start = start, .end = (size_t)match->end, .last_start = start});
    return relay->status != TRAWL_OK;
}

static trawl_status find_runs(const struct relay *relay, size_t index, struct text text,
                              struct span span) {
    const struct rule_set *set = relay->scan->set;
    const struct tier *tier = set->regex->tier;
    const struct run_trigger *run = &set->runs[index];
    const size_t last_end = span.to - 1;
    trawl_status status = TRAWL_OK;
    for (size_t at = excess(span.from, run->length);
         status == TRAWL_OK &&
         (at = tier->find_run(&run->members, run->length, text.bytes, at, last_end)) < last_end;) {
        const struct byte_set outsiders = byte_set_minus(ALL_BYTES, run->members);
        const size_t end = tier->find_member(&outsiders, text.bytes, at + run->length, last_end);
        status = pass_on(
            relay, set->literal_count + index,
            (struct hit){.start = at, .end = at + run->length, .last_start = end - run->length});
        at = end;
    }
    return status;
}

trawl_status find_hits(struct rule_scan *scan, struct text text, struct span span,
                       hit_taker *take) {
    const struct rule_set *set = scan->set;
    struct relay relay = {.scan = scan, .take = take};
    if (set->literals != NULL && !engine_rules_out(set->literals, text.bytes, text.length)) {
        struct search search;
        search_begin(&search, GOAL_ALL, text.bytes, text.length, relay_literal, &relay);
        search.position = search.resume = span.from;
        const trawl_status status = engine_scan(set->literals, &search, span.to);
        if (status != TRAWL_OK) {
            return status == TRAWL_STOPPED ? relay.status : status;
        }
    }
    for (size_t i = 0; i < set->run_count && relay.status == TRAWL_OK; i++) {
        relay.status = find_runs(&relay, i, text, span);
    }
    return relay.status;
}

/* A rule's tail is passed over while it has cost more than it saved: because it backtracks much, or
 * because nearly every hit passes. */
bool check_tail(struct rule_scan *scan, const struct hit *hit) {
    enum { WORK_SAVED = 512, MOST_EXCESS_TAIL_WORK = 4096, FORGIVEN_PER_HIT = 8 };
    uint32_t *excess_work = &scan->excess_tail_work[hit->trigger.rule];
    if (*excess_work > MOST_EXCESS_TAIL_WORK) {
        *excess_work -= FORGIVEN_PER_HIT;
        return true;
    }
    size_t work = 0;
    const bool may_match = tail_may_match(&scan->set->tails, hit->trigger.tail, &scan->view,
                                          scan->is_partial, hit->start, &work);
    *excess_work = (uint32_t)excess(*excess_work + work + STEP_WORK, may_match ? 0 : WORK_SAVED);
    return may_match;
}
