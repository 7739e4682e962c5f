/* The ways to search a block. Each is one file, and none decides when it is used: see
 * plan/regexes.c. */
#ifndef TRAWL_REGEX_STRATEGY_STRATEGIES_H
#define TRAWL_REGEX_STRATEGY_STRATEGIES_H

#include "regex/regex.h"

/* Every match starts at the text's start. For the leftmost goals. */
strategy search_anchored;

/* One pattern, whose every match ends at the text's end or before a last newline. Not by lines. */
strategy search_reverse_anchored;

/* The patterns are no more than the prefilter's literals. Not for GOAL_ALL. */
strategy search_literal_set;

/* One pattern, which is a run of one class. Not for GOAL_ALL, nor by lines if it has the newline.
 */
strategy search_runs;

/* Any patterns: the lazy DFA on the windows that the prefilter leaves. Not for GOAL_ALL. */
strategy search_by_dfa;

/* Regular patterns with no empty match, in GOAL_ALL, from the text's start. It gives no starts. */
strategy search_each_end;

/* Any patterns and goal: the NFA, and the DFA wherever that can decide, if the regex uses it. */
strategy search_by_nfa;

/* Some pattern is irregular. The others above then run the relaxed patterns. */
strategy search_irregular, search_irregular_lines;

/* What search_runs looks for. */
struct runs {
    struct run_class class;
    struct byte_set first_bytes;
    size_t least, most;
    const struct node *before, *after; /* looks that hold only at a run's ends; each may be NULL */
    bool looks_always_hold;            /* at those ends */
    bool is_one_member;                /* with no looks */
};

/* Matches that another engine has found, and that compete with the patterns' own in the leftmost
 * modes. They are ordered by start, and at one start the best is first. */
struct outside_matches {
    const trawl_match *next, *end;
};

/* As an engine's `write`, but it decides no start from `to` on. */
trawl_status regex_write(const struct regex *regex, struct search *search, size_t to,
                         struct carry *carry, struct outside_matches *outside);

/* After regex_write has come to the unsettled end of the text, these list its sure matches and its
 * first doubt. The first returns false when out of memory, and the second also reports them. */
bool regex_list_early(const struct regex *regex, const struct search *search,
                      const struct carry *carry, struct early *early);
trawl_status regex_report_early(const struct regex *regex, const struct search *search,
                                const struct carry *carry, struct early *early);

/* The engine's own `write`. */
trawl_status regex_write_alone(const struct engine *engine, struct search *search,
                               struct carry *carry);

/* The engine's `transfer`, for what regex_write carries. */
void regex_transfer(const struct engine *engine, struct carry *carry, struct transfer *transfer);

/* Readies what regex_write carries for another text. */
void regex_restart(struct carry *carry);

#endif
