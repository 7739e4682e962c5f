/* The words by which tests tell plans apart, so that a change of wording touches one file. */
#ifndef TRAWL_TESTS_PLANS_H
#define TRAWL_TESTS_PLANS_H

#include "core/matcher.h"

#include <string.h>

#define BY_ANCHOR "strategy: anchored"
#define BY_END_ANCHOR "strategy: reverse anchored"
#define BY_RUNS "strategy: runs"
#define BY_WORD_LIST "strategy: word list"
#define BY_EXACT_NEEDLES "strategy: literals alone"
#define BY_REQUIRED_LITERAL "strategy: required literal"
#define BY_BIT_STREAMS "strategy: bit streams"
#define BY_SEGMENTS "strategy: lazy DFA, on"
#define BY_DFA "strategy: lazy DFA\n"
#define BY_NFA "strategy: NFA"
#define BY_BUDGET "backtracking on a budget"
#define BY_PASSES ": linear passes decide"
#define BY_LITERAL_ENGINES "the literals go to"
#define GROUPS_IN_ONE_PASS "groups: one pass"
#define GROUPS_BY_BACKTRACKING "groups: backtracking"
#define GROUPS_BY_NFA "groups: NFA"
#define GROUPS_BY_PASSES "groups: linear passes"

/* A regex with no literal, and more classes than bit streams can have. */
#define MANY_CLASSES                                                                               \
    "[a-h][b-i]+[a-j]|[c-j][d-k]+[e-l]|[f-m][g-n]+[h-o]|[i-p][j-q]+[k-r]|[l-s][m-t]+[n-u]|"        \
    "[o-v][p-w]+[q-x]|[r-y][s-z]+[t-z]|[b-z][c-z]+[d-z][e-z]"

/* More words than needles can be. */
#define MANY_WORDS                                                                                 \
    "alfa|bravo|charlie|delta|echo|foxtrot|golf|hotel|india|juliett|kilo|lima|mike|november|"      \
    "oscar|papa|quebec|romeo|sierra|tango|uniform|victor|whiskey|xray|yankee|zulu"

/* Where a tier has no bit streams, segments take their place. */
static inline bool is_explained_by(const trawl_matcher *matcher, const char *words) {
    const bool is_replaced =
        strcmp(words, BY_BIT_STREAMS) == 0 && matcher->tier->lookup == LOOKUP_EXACT;
    return strstr(trawl_matcher_explain(matcher), is_replaced ? BY_SEGMENTS : words) != NULL;
}

#endif
