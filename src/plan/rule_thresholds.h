/* The numbers by which a rule set is planned, as thresholds.h has the others. */
#ifndef TRAWL_PLAN_RULE_THRESHOLDS_H
#define TRAWL_PLAN_RULE_THRESHOLDS_H

#include "plan/thresholds.h"

enum {
    /* From so many rules on, trying each where its trigger is beats a DFA for all (rules-20). So it
     * does for any number, once they are too large for that DFA to stay in the cache. */
    LEAST_RULES_APART = 12,
    MOST_INSTRUCTIONS_IN_ONE_DFA = 2048,
    /* In bytes: the text that a stream keeps for leads, which holds most lines of a log. A lead is
     * short if it fits in that with its literal. */
    LONGEST_HISTORY = 512,
    LONGEST_SHORT_LEAD = LONGEST_HISTORY - 32,
    /* So many, spelt before any gap, send an anchored rule to the DFA (logcheck's rules). */
    LETTERS_THAT_TELL = 3,
    /* A rule whose matches may be this short tends to match everywhere (a web firewall's rules). */
    LONGEST_SHORT_RULE = 1,
    /* So many states of a group's DFA fit the second-level cache (a web firewall's rules). */
    MOST_GROUP_STATES = 3000,
    /* Past so many, hashing filters triggers better than pairs do (user agents, alternations). */
    MOST_TRIGGERS_IN_PAIRS = 2048,
    /* A bit NFA's step grows with its jumps, and a DFA's states with the counts. */
    MOST_FORKS_IN_PLAIN_NFA = 16,
    MOST_FORKS_WITH_COUNTER = 64,
};

/* The share of positions at which one rule's trigger may be expected, whatever the others' are; and
 * at which all commoner ones together may. A hit costs as much as a DFA's reading 30 bytes. */
#define MOST_RARE_TRIGGER_RATE 0.0005
#define MOST_TRIGGER_RATE 0.02

/* A run takes a pass of its own over the text, which costs as much as hits at this rate. */
#define RUN_PASS_RATE 0.002

/* A literal this rare is taken for its short lead, over a rarer one with a long one. */
#define RATE_WORTH_A_SHORT_LEAD 0.00002

/* Past this, a literal is spelt by so many rules that one DFA beats checking each. */
#define MOST_SHARING_RATE 0.005

#endif
