/* One rule's NFA as a bit vector: shift-and, with a bit for each instruction that reads a byte,
 * looks or matches (Navarro and Raffinot's form of Glushkov's automaton).
 *
 * `a.{0,100}b` has a DFA state for each set of counts at which an `a` was seen, but here only 103
 * bits. Nothing is cached, so its speed does not depend on how many other rules there are. */
#ifndef TRAWL_REGEX_RULES_BIT_NFA_H
#define TRAWL_REGEX_RULES_BIT_NFA_H

#include "regex/rules/follow.h"

enum { MOST_NFA_BITS = 1024 };

/* For a regular tree with fewer instructions than that, which reads bytes or characters but not
 * both, and does not match the empty string. */
lazy_builder bit_nfa_build;

struct bit_nfa;

/* As follow_rule. The places that it carries are the numbers of bits. */
trawl_status bit_nfa_follow(const struct bit_nfa *nfa, struct rule_scan *scan,
                            const struct course *course);

#endif
