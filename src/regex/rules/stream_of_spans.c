/* A stream whose matches have starts. It holds the text from the first start that is undecided, and
 * each write searches on from there as in a block. That is mostly a part of a line.
 *
 * Where it is much more, searching it again and again would be quadratic. The regex engine's NFA,
 * which carries its threads, then takes over until it has none. It also does so for a match that
 * ends with the write, since it alone can tell whether that start is sure. */
#include "regex/rules/ends.h"
#include "regex/strategy/strategies.h"

enum {
    MOST_REREADINGS = 16, /* held bytes for each new one */
    FREE_HELD_BYTES = 1024,
    NFA_TURN = 64,          /* bytes between looks at whether it can hand back */
    LEAST_BULK_WRITE = 256, /* after a shorter write, or a whole line, the caller may be waiting */
};

struct span_stream {
    struct carry regex;
    struct next_match next; /* for GOAL_ALL */
    uint64_t written;       /* before this write */
    bool is_by_nfa;
};

/* NULL when out of memory. */
static struct span_stream *carried_stream(struct carry *carry) {
    struct span_stream *stream = carry->state;
    if (stream == NULL && (stream = arena_allocate(carry->arena, 1, sizeof *stream)) != NULL) {
        stream->regex.arena = carry->arena;
        carry->state = stream;
    }
    return stream;
}

static trawl_status write_by_nfa(const struct rule_set *set, struct span_stream *stream,
                                 struct search *search, size_t to) {
    struct remainder rest = {
        .next = stream->next, .on_match = search->on_match, .user = search->user};
    search->on_match = report_remainder;
    search->user = &rest;
    const trawl_status status =
        regex_write(set->regex, search, to, &stream->regex, &(struct outside_matches){0});
    search->on_match = rest.on_match;
    search->user = rest.user;
    stream->is_by_nfa = stream->regex.undecided_from < search->base + search->position;
    return status;
}

/* Returns HANDS_OVER if the NFA should take the rest. */
static trawl_status write_by_rules(const struct rule_set *set, struct span_stream *stream,
                                   struct search *search, const struct carry *carry, size_t limit) {
    const size_t fresh = (size_t)(search->base + search->length - stream->written);
    const bool is_awaited = fresh < LEAST_BULK_WRITE || search->text[search->length - 1] == '\n';
    bool has_waiting_match = false;
    const trawl_status status =
        search->goal == GOAL_ALL
            ? rules_advance_all(set, search, limit, &stream->next, carry->early)
            : rules_advance_leftmost(set, search, limit, is_awaited ? &has_waiting_match : NULL);
    has_waiting_match |= carry->early != NULL && early_discard(carry->early);
    const size_t held = excess(search->length, search->position);
    const bool holds_too_much =
        held > FREE_HELD_BYTES + MOST_REREADINGS * fresh || held > carry->most_undecided;
    return status == TRAWL_OK && (has_waiting_match || holds_too_much) ? HANDS_OVER : status;
}

trawl_status rules_write_spans(const struct engine *engine, struct search *search,
                               struct carry *carry) {
    const struct rule_set *set = (const struct rule_set *)engine;
    struct span_stream *stream = carried_stream(carry);
    if (stream == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const size_t limit = carry->is_last
                             ? search->length + 1
                             : settled_length(set, (struct text){search->text, search->length});
    stream->regex.is_last = carry->is_last;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && stream->is_by_nfa && search->position < limit) {
        status = write_by_nfa(set, stream, search, search->position + NFA_TURN);
    }
    if (status == TRAWL_OK && search->position < limit) {
        status = write_by_rules(set, stream, search, carry, limit);
        status = status == HANDS_OVER ? write_by_nfa(set, stream, search, limit) : status;
    }
    if (status == TRAWL_OK && carry->early != NULL && search->position >= limit) {
        status = regex_report_early(set->regex, search, &stream->regex, carry->early);
    }
    stream->written = search->base + search->length;
    carry->needed_from = excess(search->position, LONGEST_CHARACTER);
    carry->undecided_from =
        stream->is_by_nfa ? stream->regex.undecided_from : search->base + search->position;
    carry->undecided_bytes = stream->regex.undecided_bytes;
    return status;
}

void rules_transfer_spans(const struct engine *engine, struct carry *carry,
                          struct transfer *transfer) {
    if (!transfer_presence(transfer, carry->state) ||
        !transfer_require(transfer, carried_stream(carry) != NULL, TRAWL_ERROR_MEMORY)) {
        return;
    }
    struct span_stream *stream = carry->state;
    transfer_number(transfer, &stream->next.end);
    transfer_word(transfer, &stream->next.pattern);
    transfer_number(transfer, &stream->written);
    transfer_flag(transfer, &stream->is_by_nfa);
    regex_transfer(engine, &stream->regex, transfer);
}

/* The rules know only how far back a lead might reach. The DFA of them all is too slow for every
 * write, but tells the caller who asks where a thread is really alive. */
uint64_t rules_spans_decided(const struct engine *engine, const struct search *search,
                             const struct carry *carry) {
    const struct rule_set *set = (const struct rule_set *)engine;
    const struct span_stream *stream = carry->state;
    const struct text text = {search->text, search->length};
    const size_t from = search->position;
    const size_t limit = settled_length(set, text);
    const bool is_readable = !stream->is_by_nfa && from < limit &&
                             character_boundary(text.bytes, text.length, from) == from;
    struct scratch *scratch = is_readable ? scratch_borrow(set->regex) : NULL;
    if (scratch == NULL) {
        return carry->undecided_from;
    }
    struct dfa *dfa = &scratch->dfa;
    struct walk walk = {.at = from,
                        .state = dfa_start(dfa, DFA_EARLIEST, STARTS_NEXT | STARTS_ALWAYS,
                                           side_behind(dfa, text, from, false), 0),
                        .fresh_at = from};
    if (!walk_is_over(&walk)) {
        walk_forward(dfa, set->regex->tier, text, &walk, limit);
    }
    const bool is_idle =
        !walk_is_over(&walk) && dfa_state(dfa, (uint32_t)walk.state)->place_count == 0;
    return scratch_return(scratch, TRAWL_OK) == TRAWL_OK
               ? search->base + (is_idle ? limit : walk.fresh_at)
               : carry->undecided_from;
}
