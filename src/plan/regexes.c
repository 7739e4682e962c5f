/* Picks the strategy for the patterns that need a tree. It tries the fastest first, and notes why
 * each that it passes over does not apply. */
#include "plan/parts.h"
#include "plan/regex_parts.h"
#include "plan/thresholds.h"
#include "regex/strategy/strategies.h"

static unsigned features_ruled_out(const struct plan_request *request) {
    return request->forced->family == FAMILY_NFA ? ALL_FEATURES
           : request->forced->family == FAMILY_DFA
               ? ALL_FEATURES ^ (FEATURE_DFA | FEATURE_SEGMENTS | FEATURE_THRESHOLDS)
               : request->without;
}

static void use_for_leftmost(struct regex *regex, strategy *search) {
    regex->strategies[GOAL_FIRST] = regex->strategies[GOAL_LONGEST] = search;
}

/* Returns whether an anchor settles where to look. */
static bool plan_anchors(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    if ((regex->facts.traits & STARTS_AT_TEXT_START) && may_use(planner, FEATURE_ANCHORED)) {
        use_for_leftmost(regex, search_anchored);
        regex->is_anchored = true;
        for (size_t id = 0; id < regex->automata.count; id++) {
            const struct node *root = regex->automata.trees[id].root;
            regex->first_bytes = root != NULL
                                     ? byte_set_or(regex->first_bytes, first_bytes_of(root))
                                     : regex->first_bytes;
        }
        explain(planner->plan,
                "strategy: anchored; a DFA runs once, from the text's start\nby lines, ");
        return true;
    }
    if ((regex->facts.traits & ENDS_NEAR_TEXT_END) && regex->automata.count == 1 &&
        may_use(planner, FEATURE_REVERSE_ANCHORED)) {
        use_for_leftmost(regex, search_reverse_anchored);
        regex->strategies[GOAL_ALL] = search_reverse_anchored;
        explain(
            planner->plan,
            "strategy: reverse anchored; a DFA runs once, back from the text's end\nby lines, ");
        return true;
    }
    return false;
}

static void explain_no_anchor(const struct regex_planner *planner) {
    const struct regex *regex = planner->regex;
    explain(planner->plan, "\n  no anchor: %s",
            !(regex->facts.traits & (STARTS_AT_TEXT_START | ENDS_NEAR_TEXT_END))
                ? "not every match is tied to one end of the text"
            : regex->automata.count > 1 && !(regex->facts.traits & STARTS_AT_TEXT_START)
                ? "there are several patterns"
                : SWITCHED_OFF);
}

static void plan_search(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    const bool is_anchored = plan_anchors(planner);
    const char *not_runs = may_use(planner, FEATURE_RUNS) ? plan_runs(planner) : SWITCHED_OFF;
    if (not_runs == NULL) {
        use_for_leftmost(regex, search_runs);
        if (!byte_set_has(&regex->runs->first_bytes, '\n')) {
            regex->strategies[GOAL_LINES] = search_runs;
        }
        plan_prefilter(planner, false);
        explain(planner->plan, "strategy: runs; a vector kernel masks the members of its class");
        return;
    }
    const char *not_words =
        may_use(planner, FEATURE_WORD_LIST) ? plan_word_list(planner) : SWITCHED_OFF;
    plan_prefilter(planner, not_words != NULL);
    if (not_words == NULL) {
        use_for_leftmost(regex, search_literal_set);
        regex->strategies[GOAL_LINES] = search_literal_set;
        regex->engine.takes_stretches = planner->request->goal != GOAL_ALL;
    } else if (!regex->prefilter.needles_are_exact) {
        explain(planner->plan, "\n  no word list: %s\n  no runs of one class: %s", not_words,
                not_runs);
    }
    if (!is_anchored) {
        explain_no_anchor(planner);
    }
    /* An anchored search reads less than a screen would, unless its needles may lie anywhere. */
    if (is_anchored && regex->prefilter.most_lead < UNBOUNDED) {
        regex->engine.screened_below = 0;
    }
}

/* Only the filters and the DFA can propose starts, so the other strategies are not considered. */
static void plan_opener(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    if (planner->request->patterns->count != 1 || regex->is_anchored ||
        !may_use(planner, FEATURE_NEEDLES)) {
        return;
    }
    const struct opener opener = opener_of(regex->exact_trees[0].root);
    if (opener.length >= (may_use(planner, FEATURE_THRESHOLDS) ? SHORTEST_OPENER : 1)) {
        regex->opener = opener;
        explain(planner->plan, "\nopener: but for all matches, attempts begin only at the literal "
                               "that the regex opens with");
    }
}

static void plan_irregular(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    use_for_leftmost(regex, search_irregular);
    regex->strategies[GOAL_ALL] = search_irregular;
    regex->strategies[GOAL_LINES] = search_irregular_lines;
    planner->without |= FEATURE_EXACT_NEEDLES; /* they would be only the relaxed matches */
    regex->is_anchored =
        (regex->facts.traits & STARTS_AT_TEXT_START) && may_use(planner, FEATURE_ANCHORED);
    explain(planner->plan, "look-around, atomic groups or \\K: %s decide%s\n%s",
            may_use(planner, FEATURE_BACKTRACKING) && planner->request->goal != GOAL_ALL
                ? "backtracking on a budget, and then linear passes,"
                : "linear passes",
            regex->is_anchored ? " at the text's start"
            : regex->uses_dfa  ? " where a looser regex matches"
                               : "",
            regex->uses_dfa ? "" : "strategy: NFA");
    if (regex->uses_dfa) {
        plan_prefilter(planner, true);
    }
    plan_opener(planner);
    if (regex->is_anchored && regex->prefilter.most_lead < UNBOUNDED) {
        regex->engine.screened_below = 0;
    }
}

/* Whether few starts are likely to fail on the way to a match: where one character is a match, as
 * for a lexer; where a literal comes first; and where one failure rules out a whole run. */
static bool has_few_false_starts(const struct node *root) {
    const struct node *first = items_of(&root).nodes[0];
    return root->facts.shortest == 1 || first->kind == NODE_BYTE ||
           (first->kind == NODE_REPEAT && first->repeat.least > 0 &&
            first->repeat.most == UNBOUNDED && is_class(first->children[0]));
}

static void plan_groups(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    const struct patterns *patterns = planner->request->patterns;
    regex->captures.uses_one_pass = may_use(planner, FEATURE_ONE_PASS);
    regex->captures.backtracks = may_use(planner, FEATURE_BACKTRACKING);
    regex->captures.most_tries = STARTS_TRIED_WITH_GROUPS;
    regex->captures.reach = BYTES_TRIED_WITH_GROUPS;
    if (patterns->count != 1 || patterns->trees[0].group_count == 0 ||
        patterns->tolerance_count > 0 || planner->request->goal != GOAL_FIRST) {
        return;
    }
    const struct node *root = regex->automata.trees[0].root;
    const bool may_try = (regex->strategies[GOAL_FIRST] == search_by_dfa || regex->is_irregular) &&
                         regex->facts.shortest > 0 && may_use(planner, FEATURE_GROUPS_AHEAD);
    const bool tries_ahead =
        may_try && (has_few_false_starts(root) || !may_use(planner, FEATURE_THRESHOLDS));
    const bool is_format =
        root->kind == NODE_SEQUENCE && patterns->trees[0].group_count >= LEAST_GROUPS_OF_A_FORMAT;
    regex->captures.tries_only_first_byte = !tries_ahead;
    regex->finds_by_groups = regex->is_anchored || tries_ahead || (may_try && is_format);
}

static void explain_groups(struct regex_planner *planner) {
    const struct captures *captures = &planner->regex->captures;
    if (planner->plan->is_silent || captures->count != 1 || captures->trees[0].group_count == 0) {
        return;
    }
    const struct steps *steps = captures_steps(captures, 0);
    planner->forest.has_failed |= steps == NULL;
    if (steps == NULL) {
        return;
    }
    const bool has_empty_loop =
        has_trait(planner->regex->exact_trees[0].root != NULL ? planner->regex->exact_trees[0].root
                                                              : captures->trees[0].root,
                  HAS_EMPTY_LOOP);
    if (steps->is_one_pass && captures->uses_one_pass) {
        explain(planner->plan, "\ngroups: one pass");
    } else if (steps->entry != NULL && captures->backtracks) {
        explain(planner->plan, "\ngroups: backtracking over runs\n  no single pass: %s",
                steps->is_one_pass    ? SWITCHED_OFF
                : steps->is_irregular ? "it has look-around, an atomic group or \\K"
                                      : "the next byte does not always tell which way to go");
    } else {
        explain(planner->plan, "\ngroups: %s\n  no backtracking: %s",
                steps->is_irregular ? "linear passes" : "NFA",
                steps->entry != NULL ? SWITCHED_OFF
                : has_empty_loop     ? "a loop may match nothing"
                                     : "it is too large");
    }
}

static size_t greatest_depth(const struct patterns *patterns) {
    size_t depth = 0;
    for (size_t id = 0; id < patterns->count; id++) {
        depth = max_size(depth, patterns->trees[id].root->facts.depth);
    }
    return depth;
}

bool plan_regexes(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    struct regex_planner planner = {.plan = plan,
                                    .request = request,
                                    .forest.arena = arena,
                                    .without = features_ruled_out(request)};
    struct regex *regex = planner.regex =
        regex_new(&planner.forest, request->tier, request->patterns, request->cache_bytes);
    if (regex == NULL) {
        return false;
    }
    plan->engine = &regex->engine;
    plan->regex = regex;
    plan->name = needs_tree(request->forced) ? request->forced->name : "regex";
    regex->engine.write = regex_write_alone;
    regex->engine.transfer = regex_transfer;
    regex->uses_dfa = may_use(&planner, FEATURE_DFA);
    regex->prefilter.least_filtered =
        may_use(&planner, FEATURE_THRESHOLDS) ? LEAST_FILTERED_BYTES : 0;
    regex->prefilter.least_marked = may_use(&planner, FEATURE_THRESHOLDS) ? LEAST_MARKED_BYTES : 0;
    regex->prefilter.savings =
        min_size(1 + regex->facts.forks / FORKS_PER_DFA_STEP, MOST_DFA_STEPS);
    for (size_t goal = 0; goal <= GOAL_LINES; goal++) {
        regex->strategies[goal] =
            regex->uses_dfa && goal != GOAL_ALL ? search_by_dfa : search_by_nfa;
    }
    if (regex->is_irregular) {
        plan_irregular(&planner);
    } else if (regex->uses_dfa) {
        plan_search(&planner);
    } else {
        explain(plan, "strategy: NFA");
    }
    plan_groups(&planner);
    explain_groups(&planner);
    buffer_release(&planner.forest.stack, arena);
    /* Building recurses over the trees, and a scan has little stack. */
    return !planner.forest.has_failed &&
           (greatest_depth(request->patterns) <= MOST_DEPTH_BUILT_LAZILY || regex_prepare(regex));
}
