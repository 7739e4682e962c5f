#include "regex/rules/which.h"

#include "base/sort.h"
#include "regex/rules/confirm.h"
#include "regex/rules/follow.h"

/* Spans grow, so that a search which is soon done does not pay for the text beyond. */
enum { FIRST_WHICH_SPAN = 2048, WHICH_SPAN_GROWTH = 4, MOST_WHICH_SPAN = 64 << 10 };

static trawl_status after_match(const struct rule_scan *scan, uint32_t rule) {
    struct question *question = scan->task;
    question->first_idle = question->wants_lowest ? rule : question->first_idle;
    return scan->matched_count >= question->enough || question->first_idle == 0 ? TRAWL_STOPPED
                                                                                : TRAWL_OK;
}

static inline trawl_status confirm_starts(struct rule_scan *scan, uint32_t rule,
                                          struct starts starts) {
    const struct question *question = scan->task;
    struct progress *progress = &scan->progress[rule];
    const bool only_lists = question->only_lists && !scan->set->rules[rule].is_loose;
    if (only_lists) {
        scan->matched[scan->matched_count] = rule;
        scan->matched_count += progress->first_start == SIZE_MAX;
    }
    progress->first_start = min_size(progress->first_start, starts.from);
    progress->covered_to = max_size(progress->covered_to, starts.to);
    if (only_lists) {
        return TRAWL_OK;
    }
    const size_t before = scan->matched_count;
    const trawl_status status = confirm_any(scan, rule, starts);
    return status == TRAWL_OK && scan->matched_count > before ? after_match(scan, rule) : status;
}

trawl_status confirm_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct question *question = scan->task;
    const uint32_t id = hit->trigger.rule;
    if (id >= question->first_idle) {
        return TRAWL_OK;
    }
    const struct set_rule *rule = &scan->set->rules[id];
    struct progress *progress = progress_of(scan, id);
    if (progress->is_decided) {
        return TRAWL_OK;
    }
    const bool is_fixed = rule->least_lead == rule->most_lead;
    if (!is_fixed && (!rule->is_anchored || rule->is_loose) && !hit_may_match(scan, hit, false)) {
        return TRAWL_OK;
    }
    const struct starts starts =
        is_fixed ? (struct starts){excess(hit->start, rule->least_lead),
                                   excess(hit->last_start + 1, rule->least_lead)}
                 : core_starts(scan, hit, progress->covered_to);
    if (starts.from >= starts.to) {
        return TRAWL_OK;
    }
    const size_t known = scan->matched_count;
    const trawl_status status = confirm_starts(scan, id, starts);
    if (is_fixed && scan->matched_count > known) {
        /* A longer literal, whose hit is yet to come, may start before this one. */
        size_t *start = &scan->found[known].start;
        *start = min_size(*start, excess(hit->end, rule->most_reach));
    }
    return status;
}

/* Gives a rule of a group the starts from one on, to be tried once the DFA is free. Returns whether
 * it is new. */
static bool note_starts(struct rule_scan *scan, uint32_t id, size_t from) {
    const struct question *question = scan->task;
    if (id >= question->first_idle || scan->progress[id].round == scan->round) {
        return false;
    }
    struct progress *progress = progress_of(scan, id);
    progress->first_start = from;
    progress->covered_to = scan->set->rules[id].is_anchored ? 1 : scan->view.length + 1;
    if (question->only_lists) {
        note_matched(scan, id, (struct extent){0});
    }
    return true;
}

static void note_candidate(struct rule_scan *scan, uint32_t id) {
    note_starts(scan, id, 0);
}

/* A group's DFA is exact for a regular rule. */
static trawl_status note_end(struct rule_scan *scan, uint32_t id, size_t earliest, size_t end) {
    const struct question *question = scan->task;
    const struct set_rule *rule = &scan->set->rules[id];
    const size_t reach = rule->most_reach;
    if (!note_starts(scan, id, max_size(earliest, reach < UNBOUNDED ? excess(end, reach) : 0)) ||
        rule->is_irregular || question->only_lists) {
        return TRAWL_OK;
    }
    note_matched(scan, id, (struct extent){end, end});
    return after_match(scan, id);
}

static trawl_status read_groups(struct rule_scan *scan, struct group_reading *reading) {
    const struct question *question = scan->task;
    const size_t known = scan->touched_count;
    trawl_status status = follow_groups(scan, reading);
    swap_carries(scan);
    for (size_t i = known; i < scan->touched_count && status == TRAWL_OK; i++) {
        const uint32_t rule = scan->touched[i];
        const struct progress *progress = &scan->progress[rule];
        if (!progress->is_decided && rule < question->first_idle) {
            status = confirm_starts(scan, rule,
                                    (struct starts){progress->first_start, progress->covered_to});
        }
    }
    return status;
}

trawl_status answer_which(struct rule_scan *scan) {
    const struct rule_set *set = scan->set;
    const struct question *question = scan->task;
    const size_t grouped = set->grouped_count;
    struct group_reading reading = {.take = note_end, .take_candidate = note_candidate};
    size_t undecided = grouped;
    trawl_status status = TRAWL_OK;
    for (size_t from = 0, bytes = FIRST_WHICH_SPAN; from <= scan->view.length && status == TRAWL_OK;
         from = reading.span.to, bytes = min_size(WHICH_SPAN_GROWTH * bytes, MOST_WHICH_SPAN)) {
        reading.span = span_from(scan, from, bytes);
        if (undecided > 0) {
            const size_t known = scan->touched_count;
            status = read_groups(scan, &reading);
            undecided -= scan->touched_count - known;
            undecided = has_floating_rules(set) || scan->carry.length > 0 ? undecided : 0;
        }
        if (grouped < set->count && status == TRAWL_OK) {
            status = find_hits(scan, text_of(scan), reading.span, confirm_hit);
        } else if (undecided == 0) {
            break;
        }
        if (question->after_span != NULL && reading.span.to <= scan->view.length &&
            status == TRAWL_OK) {
            status = question->after_span(scan, reading.span.to);
        }
    }
    return status < 0 ? status : TRAWL_OK;
}

trawl_status rules_which(const struct rule_set *set, const uint8_t *text, size_t length,
                         rules_taker *take, void *user) {
    struct question question = {.enough = set->count, .first_idle = UINT32_MAX};
    struct rule_scan *scan = rule_scan_borrow(set->for_which, &question);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, text, length);
    const trawl_status status = answer_which(scan);
    if (status == TRAWL_OK) {
        sort_ascending(scan->matched, scan->matched_count);
        take(scan->matched, scan->matched_count, user);
    }
    return rule_scan_return(scan, status);
}

trawl_status rules_find_any(const struct rule_set *set, struct search *search, size_t to) {
    struct question question = {.enough = 1, .first_idle = UINT32_MAX};
    struct rule_scan *scan = rule_scan_borrow(set->for_which, &question);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, search->text, search->length);
    const trawl_status status = answer_which(scan);
    search->position = to;
    return rule_scan_return(scan,
                            status == TRAWL_OK && scan->matched_count > 0 ? TRAWL_STOPPED : status);
}
