/* For patterns with look-around, atomic groups or \K that do not fold into an automaton.
 *
 * The filters and the DFA run the relaxed patterns, so for `\w+(?=::)` they find a word before one
 * colon. The backtracker tries the starts that they propose. When it overspends its allowance, and
 * where every end is wanted, the floor in regex/irregular decides a stretch. */
#include "kernels/lines.h"
#include "regex/irregular/search.h"
#include "regex/strategy/scan.h"

enum { NEAR_STARTS = 4 };

/* Moves the position to the first start that a relaxed match may have, and `*until` past the first
 * end. */
static trawl_status propose(struct scan *scan, struct search *search, size_t to, size_t *until) {
    const struct regex *regex = scan->regex;
    if (regex->opener.length > 0 && search->goal != GOAL_ALL) {
        search->position = next_opening(&regex->opener, regex->tier, search->text, search->length,
                                        search->position, to);
        *until = min_size(search->position + 1, to);
        return TRAWL_OK;
    }
    if (!regex->uses_dfa || regex->is_anchored) {
        search->position = regex->is_anchored && search->position > 0 ? to : search->position;
        *until = regex->is_anchored ? 1 : to;
        return TRAWL_OK;
    }
    scan->search->position = search->position;
    scan->nfa_until = 0;
    const trawl_status status = to - search->position >= regex->prefilter.least_filtered
                                    ? dfa_scan(scan, to)
                                    : dfa_scan_unfiltered(scan, to);
    search->position = scan->search->position;
    *until = min_size(scan->nfa_until, to);
    return status;
}

static inline size_t most_work(const struct irregular_search *own) {
    return allowed_work(own->allowance) + STEP_WORK * (size_t)own->regex->facts.instructions;
}

/* Tries again for as long as the allowance is what ran out, and can grow. */
static NEVER_INLINE enum verdict try_again(struct irregular_search *own, const struct steps *steps,
                                           struct attempt *attempt) {
    const struct floor *floor = irregular_floor(own->regex);
    enum verdict verdict = ATTEMPT_GAVE_UP;
    while (verdict == ATTEMPT_GAVE_UP && attempt->work >= attempt->most_work && floor != NULL &&
           extend_allowance(&own->allowance, floor->graph, attempt)) {
        attempt->most_work = most_work(own);
        verdict = attempt->work < attempt->most_work ? backtrack(steps, attempt) : verdict;
    }
    return verdict;
}

static inline enum verdict try_pattern(struct irregular_search *own, const struct steps *steps,
                                       struct attempt *attempt, size_t start) {
    own->allowance.to = max_size(own->allowance.to, start);
    attempt->start = start;
    attempt->end = ANY_END;
    attempt->most_work = most_work(own);
    const enum verdict verdict =
        attempt->work < attempt->most_work ? backtrack(steps, attempt) : ATTEMPT_GAVE_UP;
    return verdict == ATTEMPT_GAVE_UP ? try_again(own, steps, attempt) : verdict;
}

/* The best match of any pattern from a start. */
static enum verdict try_each(struct irregular_search *own, struct attempt *attempt, size_t start,
                             trawl_match *best) {
    const struct forward *forward = own->scratch->dfa.forward;
    const struct symbol symbol = symbol_at(attempt->text, attempt->length, start, false);
    enum verdict outcome = ATTEMPT_FAILED;
    for (size_t id = 0; (id = next_starter(forward, symbol, id)) < forward->program->rule_count;
         id++) {
        const struct steps *steps = irregular_steps(own->regex, id);
        const enum verdict verdict = steps != NULL && steps->entry != NULL
                                         ? try_pattern(own, steps, attempt, start)
                                         : ATTEMPT_GAVE_UP;
        if (verdict == ATTEMPT_MATCHED && (outcome == ATTEMPT_FAILED || attempt->end > best->end)) {
            *best = (trawl_match){
                .start = attempt->start, .end = attempt->end, .pattern = (uint32_t)id};
            outcome = verdict;
        }
        if (verdict == ATTEMPT_GAVE_UP || (verdict == ATTEMPT_MATCHED && !attempt->wants_longest)) {
            return verdict;
        }
    }
    return outcome;
}

/* The first position from `at` on where the steps may start, or `to`. The next is mostly near. */
static inline size_t next_start(const struct steps *steps, const struct attempt *attempt, size_t at,
                                size_t to) {
    const struct byte_set *first = &steps->entry->first.bytes;
    for (const size_t near = min_size(at + NEAR_STARTS, to); at < near; at++) {
        if (byte_set_has(first, attempt->text[at])) {
            return at;
        }
    }
    return at < to ? attempt->tier->find_member(first, attempt->text, at, to) : at;
}

/* Decides the starts below `until`, or stops at the one where the backtracker gives up. With
 * `is_dense` it goes on past that while few starts fail, since the DFA would only propose them all.
 */
static trawl_status confirm(struct irregular_search *own, size_t until, bool is_dense) {
    struct search *search = own->search;
    const struct captures *captures = &own->regex->captures;
    const struct steps *only = captures->count == 1 ? irregular_steps(own->regex, 0) : NULL;
    only = only != NULL && only->entry != NULL ? only : NULL;
    uint64_t slots[2];
    struct attempt attempt = {.tier = own->regex->tier,
                              .text = search->text,
                              .length = search->length,
                              .slots = slots,
                              .work = own->work,
                              .wants_longest = search->goal == GOAL_LONGEST};
    trawl_status status = TRAWL_OK;
    size_t at = search->position;
    for (size_t failures = 0, to = until; status == TRAWL_OK && at < to;) {
        at = only != NULL ? next_start(only, &attempt, at, min_size(to, search->length)) : at;
        if (at >= to) {
            break;
        }
        trawl_match match = {0};
        const enum verdict verdict = only != NULL ? try_pattern(own, only, &attempt, at)
                                                  : try_each(own, &attempt, at, &match);
        if (verdict == ATTEMPT_GAVE_UP) {
            break;
        }
        if (verdict == ATTEMPT_MATCHED) {
            match =
                only != NULL ? (trawl_match){.start = attempt.start, .end = attempt.end} : match;
            status = match.end != own->last_end ? report_attempt(own, at, (size_t)match.start,
                                                                 (size_t)match.end, match.pattern)
                                                : TRAWL_OK;
            own->last_end = match.end;
            at = max_size((size_t)match.end, at + 1);
        } else if (only != NULL && at < search->length) {
            pass_failed_start(only, &attempt, search->length);
            at = attempt.start;
        } else {
            at++;
        }
        failures = verdict == ATTEMPT_MATCHED ? 0 : failures + 1;
        const bool goes_on = is_dense && only != NULL && failures < captures->most_tries;
        to = goes_on ? max_size(until, min_size(at + captures->reach, search->length)) : until;
    }
    search->position = at;
    own->work = attempt.work;
    return status;
}

trawl_status scan_irregular(const struct regex *regex, struct search *search, size_t to,
                            size_t *attempt_start) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct irregular_search own = {.regex = regex,
                                   .scratch = scratch,
                                   .search = search,
                                   .last_end = NO_OFFSET,
                                   .allowance = {search->position, search->position},
                                   .arena.heap = regex->automata.heap};
    own.attempt_start = attempt_start;
    /* Asked for every end, the DFA stops at the first, and leaves the stretch before it undecided.
     */
    struct search relaxed;
    search_begin(&relaxed, GOAL_ALL, search->text, search->length, NULL, NULL);
    relaxed.position = search->position;
    struct scan scan = scan_of_block(regex, scratch, &relaxed);
    filtering_begin(&scratch->filtering, &relaxed, false);
    const bool backtracks = regex->captures.backtracks && anchors_at_start(search->goal);
    trawl_status status = TRAWL_OK;
    for (size_t until = 0; status == TRAWL_OK && search->position < to;) {
        const size_t from = search->position;
        status = propose(&scan, search, to, &until);
        if (status == TRAWL_OK && search->position < until && backtracks) {
            status = confirm(&own, until,
                             !regex->is_anchored && regex->opener.length == 0 &&
                                 search->position - from < regex->captures.reach);
        }
        if (status == TRAWL_OK && search->position < until) {
            status = scan_by_floor(&own, until);
        }
    }
    arena_free(&own.arena);
    return scratch_return(scratch, status);
}

trawl_status search_irregular(const struct regex *regex, struct search *search, size_t to) {
    return scan_irregular(regex, search, to, &(size_t){0});
}

/* ---- By lines: each line with a relaxed match is searched as a text of its own ---- */

struct lines {
    const struct regex *regex;
    struct search *search;
    struct search relaxed;
    trawl_status status;
};

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

static trawl_status search_line(const struct regex *regex, enum goal goal, const uint8_t *text,
                                size_t length, trawl_match *first) {
    struct search line;
    search_begin(&line, goal, text, length, keep_first, first);
    return search_irregular(regex, &line, length + 1);
}

/* The line goes to the pattern that ends first, which only the floor can tell. */
static int check_line(const trawl_match *match, void *user) {
    struct lines *lines = user;
    struct search *relaxed = &lines->relaxed;
    const size_t start = line_start(relaxed->text, relaxed->resume, (size_t)match->start);
    const size_t end = line_end(relaxed->text, (size_t)match->end, relaxed->length);
    relaxed->resume = end + 1;
    trawl_match first = {0};
    trawl_status status =
        search_line(lines->regex, GOAL_FIRST, relaxed->text + start, end - start, &first);
    if (status == TRAWL_STOPPED && lines->regex->automata.count > 1) {
        status = search_line(lines->regex, GOAL_ALL, relaxed->text + start, end - start, &first);
    }
    const size_t place = start + (size_t)first.end;
    lines->status = status == TRAWL_STOPPED
                        ? search_report(lines->search, place, place, first.pattern)
                        : status;
    return lines->status != TRAWL_OK;
}

static trawl_status check_opened_lines(struct lines *lines, size_t to) {
    const struct regex *regex = lines->regex;
    struct search *relaxed = &lines->relaxed;
    /* No line begins at the end of a text that a newline has ended. */
    const size_t end =
        min_size(to, relaxed->length + !ends_in_newline(relaxed->text, relaxed->length));
    while (relaxed->resume < end) {
        const size_t at = next_opening(&regex->opener, regex->tier, relaxed->text, relaxed->length,
                                       relaxed->resume, end);
        if (at == end) {
            break;
        }
        if (check_line(&(trawl_match){.start = at, .end = at}, lines)) {
            return TRAWL_STOPPED;
        }
    }
    relaxed->position = max_size(to, relaxed->resume);
    return TRAWL_OK;
}

trawl_status search_irregular_lines(const struct regex *regex, struct search *search, size_t to) {
    struct lines lines = {.regex = regex, .search = search};
    search_begin(&lines.relaxed, GOAL_LINES, search->text, search->length, check_line, &lines);
    lines.relaxed.position = lines.relaxed.resume = search->position;
    const trawl_status status =
        regex->opener.length > 0
            ? check_opened_lines(&lines, to)
            : (regex->uses_dfa ? search_by_dfa : search_by_nfa)(regex, &lines.relaxed, to);
    search->position = lines.relaxed.position;
    return status == TRAWL_STOPPED ? lines.status : status;
}
