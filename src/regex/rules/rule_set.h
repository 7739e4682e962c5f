/* The engine for many regexes. One automaton for them all would have a state for each way in which
 * the rules can be part done together, so here each rule is searched alone, and only where it may
 * match.
 *
 * Most rules have a trigger: some literals, or a long run of one class, that each match holds. One
 * pass finds the triggers of all rules. A hit gives its rule a window of places where it may start,
 * and the rule's own steps or automaton decide. The rules without a trigger are read together, in
 * groups that each have a lazy DFA. The regex engine lends its programs and its cache, and takes
 * the scans that this one cannot. */
#ifndef TRAWL_REGEX_RULES_RULE_SET_H
#define TRAWL_REGEX_RULES_RULE_SET_H

#include "regex/automata/walk.h"
#include "regex/regex.h"
#include "regex/rules/core.h"

enum { MOST_RUN_TRIGGERS = 16 };

#define NO_TAIL UINT32_MAX

struct set_rule {
    /* In bytes from the start of its core: to the start of a trigger, and at most to the end. */
    uint32_t least_lead, most_lead, most_reach;
    bool is_anchored, is_irregular;
    bool is_loose;        /* its core follows a loose anchor, which takes `slack` */
    bool has_steps;       /* or else automata alone decide it */
    bool is_grouped;      /* it has no trigger */
    bool fits_bit_nfa;    /* or else a DFA finds its ends */
    bool is_slow_to_fail; /* its automaton may read far before it dies */
    struct lazy core_steps, whole_steps, stem_steps, bit_nfa;
    const struct node *core;
    struct lead lead;          /* up to a trigger's end */
    struct lead whole;         /* the same for all of a match, in a stream that gives starts */
    struct lead_stretch slack; /* what a match may have before its core */
};

/* One rule's interest in a literal or a run. */
struct trigger {
    uint32_t rule;
    uint32_t tail; /* its number among the set's, or NO_TAIL */
};

struct rule_list {
    const uint32_t *rules; /* ascending */
    size_t count;
};

struct rule_set {
    struct engine engine; /* for the scans; it passes those that it does not take to the regex's */
    struct regex *regex;
    /* Itself, or the same rules planned for the questions of which.h, with the same regex. */
    const struct rule_set *for_which;
    struct set_rule *rules;
    size_t count;
    bool takes[GOAL_LINES + 1], takes_any; /* by goal, and for NEED_ANY */
    bool omits_starts, has_perl_end;
    strategy *ends_strategy; /* the regex's, if that is faster for a block's ends alone; or NULL */

    struct engine *literals; /* NULL if there are none */
    size_t literal_count;
    struct run_trigger {
        struct byte_set members;
        size_t length;
    } runs[MOST_RUN_TRIGGERS];
    size_t run_count;
    const struct trigger *triggers;
    const uint32_t *first_triggers; /* for each literal, then each run, and then their end */
    struct tails tails;

    /* Those without a trigger. The short ones would have most of the others' states end a rule. */
    struct rule_list anchored, short_floating, floating;
    size_t grouped_count;
    size_t most_group_states; /* that a group may make in a short while, and stay whole */
    struct rule_list loose;
    /* Of the others, what may lie between a match's start and its trigger's end. The near ones have
     * a bound. The far-reaching ones stop at barriers that they share, or else cross lines. */
    struct lead_stretch near_leads;
    struct byte_set far_barriers;
    struct rule_list far_reaching, line_crossing;
    struct rule_list long_leads; /* those whose cores may start before the history */
    size_t history; /* the bytes before a span in which a search for ends opens windows */
    struct pool *scans;
};

static inline bool has_floating_rules(const struct rule_set *set) {
    return set->grouped_count > set->anchored.count;
}

/* What a regular rule's bit NFA runs. */
static inline const struct node *automaton_root(const struct rule_set *set, uint32_t rule) {
    return set->rules[rule].is_loose ? set->regex->exact_trees[rule].root : set->rules[rule].core;
}

/* Sets up the engine, once the planner has filled in the rest. It then owns the regex. */
void rule_set_finish(struct rule_set *set, enum goal goal);

/* Takes the rules that match a text, in ascending order. */
typedef void rules_taker(const uint32_t *rules, size_t count, void *user);

trawl_status rules_which(const struct rule_set *set, const uint8_t *text, size_t length,
                         rules_taker *take, void *user);

struct first_end_request {
    trawl_on_match on_match;
    void *user;
    /* Gives the first end of an irregular rule that matches, which no automaton here can tell. */
    trawl_status (*find_irregular)(const void *finder, uint32_t rule, struct text text,
                                   size_t *end);
    const void *finder;
};

/* As trawl_scan_first_ends. */
trawl_status rules_first_ends(const struct rule_set *set, const uint8_t *text, size_t length,
                              const struct first_end_request *request);

/* As trawl_classify with a leftmost goal, for a match and groups that are unset. Returns
 * TRAWL_STOPPED if it has found the match, but not its groups. */
trawl_status rules_classify(const struct rule_set *set, enum goal goal, const uint8_t *text,
                            size_t length, trawl_match *match, trawl_span *groups, size_t count);

#endif
