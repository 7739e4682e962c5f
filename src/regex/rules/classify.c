/* The first rule that matches, with its groups. In a short text the rules that may match are
 * listed, and then tried in order, so that those after the first cost only their triggers. */
#include "base/sort.h"
#include "regex/captures/together.h"
#include "regex/rules/confirm.h"
#include "regex/rules/which.h"

/* In a longer text, too much lies between a rule's first window and its last. */
enum { LONGEST_LISTED_TEXT = 2048, MOST_WORK_WITH_GROUPS = 16 << 10 };

struct answer {
    enum goal goal;
    trawl_match *match;
    trawl_span *groups;
    size_t count;
};

/* Most rules that get this far match at the first start that has a chance. */
static enum verdict try_with_groups(const struct rule_scan *scan, uint32_t rule,
                                    struct starts *starts, struct answer answer) {
    const struct captures *captures = &scan->set->regex->captures;
    const size_t own = captures->trees[rule].group_count + (size_t)1;
    const struct steps *steps =
        answer.count >= own && answer.goal == GOAL_FIRST && scan->set->rules[rule].has_steps
            ? captures_steps(captures, rule)
            : NULL;
    struct attempt attempt = {.tier = captures->tier,
                              .text = scan->view.text,
                              .length = scan->view.length,
                              .start = starts->from,
                              .end = ANY_END,
                              .slots = slots_of(answer.groups),
                              .slot_count = 2 * own,
                              .most_work = MOST_WORK_WITH_GROUPS};
    const size_t to = min_size(starts->to, attempt.length);
    if (steps == NULL || steps->entry == NULL || !seek_start(steps, &attempt, to)) {
        return ATTEMPT_GAVE_UP;
    }
    const enum verdict verdict = attempt_with_groups(captures, steps, &attempt);
    if (verdict == ATTEMPT_MATCHED) {
        *answer.match = (trawl_match){.start = attempt.start, .end = attempt.end, .pattern = rule};
        answer.groups[0] = (trawl_span){attempt.start, attempt.end};
    } else {
        unset_groups(answer.groups, own);
        starts->from = attempt.start + (verdict == ATTEMPT_FAILED);
    }
    return verdict;
}

/* Returns as rules_classify does. */
static trawl_status try_rule(struct rule_scan *scan, uint32_t id, struct starts starts,
                             struct answer answer) {
    const struct regex *regex = scan->set->regex;
    const struct set_rule *rule = &scan->set->rules[id];
    starts = whole_starts(scan, rule, starts, 0);
    if (starts.from >= starts.to || try_with_groups(scan, id, &starts, answer) == ATTEMPT_MATCHED ||
        starts.from >= starts.to) {
        return TRAWL_OK;
    }
    struct rule_match found;
    const trawl_status status = confirm_leftmost(scan, id, answer.goal, starts, &found);
    if (status != TRAWL_OK || (found.start == SIZE_MAX && !found.is_undecided)) {
        return status;
    }
    /* Under \K the span does not tell where the attempt began, which the groups depend on. */
    if (found.is_undecided || (has_trait(rule->core, HAS_KEEP) && answer.count > 1)) {
        return regex_find_irregular(regex, id, answer.goal, scan->view.text, scan->view.length,
                                    starts.from, answer.match, answer.groups, answer.count);
    }
    *answer.match = (trawl_match){.start = found.start, .end = found.end, .pattern = id};
    return TRAWL_STOPPED;
}

trawl_status rules_classify(const struct rule_set *set, enum goal goal, const uint8_t *text,
                            size_t length, trawl_match *match, trawl_span *groups, size_t count) {
    struct question question = {.enough = SIZE_MAX,
                                .wants_lowest = true,
                                .only_lists = length <= LONGEST_LISTED_TEXT,
                                .first_idle = UINT32_MAX};
    struct rule_scan *scan = rule_scan_borrow(set, &question);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, text, length);
    trawl_status status = answer_which(scan);
    sort_ascending(scan->matched, scan->matched_count);
    for (size_t i = 0; i < scan->matched_count && status == TRAWL_OK && match->start == TRAWL_UNSET;
         i++) {
        const uint32_t rule = scan->matched[i];
        const struct progress *progress = &scan->progress[rule];
        const struct starts starts =
            question.only_lists
                ? (struct starts){progress->first_start, progress->covered_to}
                : (struct starts){excess(progress->first_start, LONGEST_NEEDLE), length + 1};
        status = try_rule(
            scan, rule, starts,
            (struct answer){.goal = goal, .match = match, .groups = groups, .count = count});
    }
    return rule_scan_return(scan, status);
}
