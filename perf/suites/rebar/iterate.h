/* Successive matches, for the peers that find one at a time. The loop is inlined with a constant
 * task and finder, so that it costs a peer no more than one written for it alone. */
#ifndef TRAWL_PERF_SUITES_REBAR_ITERATE_H
#define TRAWL_PERF_SUITES_REBAR_ITERATE_H

#include "base/utf8.h"
#include "suites/rebar/engine.h"

/* Stores the first match from `from` on. Returns 0 if there is none; else the number of groups
 * that took part if the task is TASK_CAPTURES, and 1 if it is not. */
typedef size_t match_finder(void *state, enum task task, struct slice text, size_t from,
                            trawl_span *match);

/* Whether the patterns' answers are independent, so that such a peer can take several. */
static inline bool asks_of_each_pattern(enum task task) {
    return task == TASK_IS_MATCH || task == TASK_WHICH || task == TASK_PARSE;
}

static inline size_t next_character(struct slice text, size_t at, bool is_unicode) {
    uint32_t code;
    const size_t width =
        is_unicode && at < text.length ? utf8_decode(text.bytes + at, text.length - at, &code) : 0;
    return at + (width > 0 ? width : 1);
}

/* As in Trawl, an empty match does not count where the last match ended, or within a character. */
static inline size_t sum_matches(match_finder *find, void *state, enum task task, struct slice text,
                                 bool is_unicode) {
    size_t sum = 0;
    uint64_t last_end = TRAWL_UNSET;
    for (size_t at = 0; at <= text.length;) {
        trawl_span match;
        const size_t groups = find(state, task, text, at, &match);
        if (groups == 0) {
            break;
        }
        const bool is_empty = match.start == match.end;
        if (task == TASK_CAPTURES && is_empty) {
            return sum + groups;
        }
        if (match.end != last_end) {
            sum += task == TASK_SPANS ? (size_t)(match.end - match.start) : groups;
        }
        last_end = match.end;
        at = is_empty ? next_character(text, (size_t)match.end, is_unicode) : (size_t)match.end;
    }
    return sum;
}

#endif
