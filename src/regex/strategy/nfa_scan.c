/* The NFA, for whatever the DFA cannot decide. Whenever it has no threads left, the DFA goes on.
 *
 * A stream carries the NFA's threads from write to write, and no state of the DFA's cache. */
#include "kernels/lines.h"
#include "regex/automata/sure_ends.h"
#include "regex/strategy/scan.h"

/* The start of the first outside match from the position on, or `to`. */
static size_t next_outside(const struct search *search, struct outside_matches *outside,
                           size_t to) {
    while (outside->next != outside->end &&
           outside->next->start < search->base + search->position) {
        outside->next++;
    }
    return outside->next != outside->end
               ? min_size((size_t)(outside->next->start - search->base), to)
               : to;
}

static bool splits_character(const struct scan *scan, size_t at) {
    return scan->regex->automata.unit != UNIT_BYTE &&
           character_boundary(scan->search->text, scan->search->length, at) != at;
}

static trawl_status take_turns(struct scan *scan, struct nfa *nfa, size_t to,
                               struct outside_matches *outside) {
    struct search *search = scan->search;
    struct scratch *scratch = scan->scratch;
    while (splits_character(scan, scan->limit)) {
        scan->limit--;
    }
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && search->position < to) {
        const size_t position = search->position;
        const size_t next = next_outside(search, outside, to);
        if (!nfa_is_idle(nfa) || next == position || !scan->regex->uses_dfa ||
            position < scan->nfa_until || position >= scan->limit) {
            status = nfa_step(nfa, scratch->dfa.forward, &scratch->stepper, search,
                              next == position ? outside->next : NULL);
        } else if (nfa->last_end != NO_OFFSET && nfa->last_end > search->base + position) {
            search->position = min_size((size_t)(nfa->last_end - search->base), to);
        } else {
            scan->last_end = nfa->last_end;
            scan->began = position;
            scan->reread = 0;
            status = dfa_scan(scan, min_size(next, scan->limit));
            nfa->last_end = scan->last_end;
        }
    }
    return status;
}

trawl_status nfa_finish_block(struct scan *scan, size_t to) {
    struct nfa *nfa = &scan->scratch->nfa;
    nfa_reset(nfa);
    nfa->last_end = scan->last_end;
    const trawl_status status = take_turns(scan, nfa, to, &(struct outside_matches){0});
    nfa_release_pending(nfa);
    return status;
}

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

/* The NFA knows no lines, so it is given each as a text. */
static trawl_status search_each_line(const struct regex *regex, struct scratch *scratch,
                                     struct search *search, size_t to) {
    trawl_status status = TRAWL_OK;
    for (size_t end = 0; status == TRAWL_OK && search->position < to; search->position = end + 1) {
        const size_t start = search->position;
        end = line_end(search->text, start, search->length);
        trawl_match first = {0};
        struct search line;
        search_begin(&line, GOAL_ALL, search->text + start, end - start, keep_first, &first);
        struct scan scan = scan_of_block(regex, scratch, &line);
        filtering_begin(&scratch->filtering, &line, false);
        status = nfa_finish_block(&scan, line.length + 1);
        if (status == TRAWL_STOPPED) {
            const size_t place = start + (size_t)first.end;
            status = search_report(search, place, place, first.pattern);
        }
    }
    return status;
}

trawl_status search_by_nfa(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct scan scan = scan_of_block(regex, scratch, search);
    filtering_begin(&scratch->filtering, search, false);
    return scratch_return(scratch, search->goal == GOAL_LINES
                                       ? search_each_line(regex, scratch, search, to)
                                       : nfa_finish_block(&scan, to));
}

/* NULL when out of memory. */
static struct nfa *carried_nfa(struct carry *carry) {
    struct nfa *nfa = carry->state;
    if (nfa == NULL && (nfa = arena_allocate(carry->arena, 1, sizeof *nfa)) != NULL) {
        nfa->arena = carry->arena;
        nfa_reset(nfa);
        carry->state = nfa;
    }
    return nfa;
}

trawl_status regex_write(const struct regex *regex, struct search *search, size_t to,
                         struct carry *carry, struct outside_matches *outside) {
    struct nfa *nfa = carried_nfa(carry);
    struct scratch *scratch = nfa != NULL ? scratch_borrow(regex) : NULL;
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const size_t usual = usual_length(&scratch->dfa, (struct text){search->text, search->length});
    /* A newline may turn out to be the last, as a few bytes may turn out to be a character. */
    const size_t settled = carry->is_last           ? search->length + 1
                           : usual < search->length ? usual
                           : regex->automata.unit != UNIT_BYTE
                               ? utf8_settled_length(search->text, search->length)
                               : search->length;
    struct scan scan = scan_of_block(regex, scratch, search);
    scan.limit = to = min_size(to, settled);
    filtering_begin(&scratch->filtering, search, true);
    const trawl_status status = scratch_return(scratch, take_turns(&scan, nfa, to, outside));
    carry->needed_from = excess(search->position, LONGEST_CHARACTER);
    carry->undecided_from = nfa_is_idle(nfa) ? search->base + search->position
                                             : ((const struct thread *)nfa->threads.data)->start;
    carry->undecided_bytes = nfa->pending.nibbles.capacity;
    return status;
}

bool regex_list_early(const struct regex *regex, const struct search *search,
                      const struct carry *carry, struct early *early) {
    const struct nfa *nfa = carry->state;
    const size_t count = nfa != NULL ? nfa->threads.length / sizeof(struct thread) : 0;
    if (count == 0 && regex->facts.shortest > search->length - search->position) {
        return true;
    }
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return false;
    }
    const struct unsettled unsettled = {.text = {search->text, search->length},
                                        .from = search->position,
                                        .base = search->base,
                                        .program = scratch->dfa.forward->program,
                                        .starters = scratch->dfa.forward,
                                        .threads = count > 0 ? nfa->threads.data : NULL,
                                        .thread_count = count,
                                        .stepper = &scratch->stepper,
                                        .room = &scratch->nfa.threads,
                                        .arena = scratch->nfa.arena};
    const size_t first = early_count(early);
    const bool has_room = list_sure_ends(&unsettled, early) &&
                          (!early->keeps_order || early_count(early) == early->reported ||
                           note_first_doubt(&unsettled, early, first));
    return scratch_return(scratch, TRAWL_OK) == TRAWL_OK && has_room;
}

trawl_status regex_report_early(const struct regex *regex, const struct search *search,
                                const struct carry *carry, struct early *early) {
    return regex_list_early(regex, search, carry, early)
               ? early_report(early, search->base + search->position)
               : TRAWL_ERROR_MEMORY;
}

trawl_status regex_write_alone(const struct engine *engine, struct search *search,
                               struct carry *carry) {
    const struct regex *regex = (const struct regex *)engine;
    const trawl_status status =
        regex_write(regex, search, SIZE_MAX, carry, &(struct outside_matches){0});
    return status == TRAWL_OK && carry->early != NULL
               ? regex_report_early(regex, search, carry, carry->early)
               : status;
}

void regex_transfer(const struct engine *engine, struct carry *carry, struct transfer *transfer) {
    (void)engine;
    if (transfer_presence(transfer, carry->state) &&
        transfer_require(transfer, carried_nfa(carry) != NULL, TRAWL_ERROR_MEMORY)) {
        transfer_number(transfer, &carry->undecided_from);
        transfer_size(transfer, &carry->undecided_bytes, SIZE_MAX);
        nfa_transfer(carry->state, transfer);
    }
}

void regex_restart(struct carry *carry) {
    if (carry->state != NULL) {
        nfa_reset(carry->state);
    }
}
