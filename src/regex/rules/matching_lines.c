/* The lines in which some rule matches. Each line is a text of its own. If all rules have literals,
 * those are found in the whole block, and the lines without a hit are never looked at. */
#include "kernels/lines.h"
#include "regex/rules/confirm.h"
#include "regex/rules/which.h"

struct line_scan {
    struct question question;
    struct search *search;
    size_t start, next; /* of the line in hand, and of the one after it */
};

static int keep_pattern(const trawl_match *match, void *pattern) {
    *(uint32_t *)pattern = match->pattern;
    return 1;
}

/* Irregular rules have no automaton here, so the regex engine finds which ends first. */
static trawl_status first_to_end_by_regex(struct rule_scan *scan, uint32_t *rule) {
    struct search search;
    search_begin(&search, GOAL_ALL, scan->view.text, scan->view.length, keep_pattern, rule);
    const trawl_status status = return_dfa(scan, TRAWL_OK);
    return status == TRAWL_OK ? engine_scan(&scan->set->regex->engine, &search, search.length + 1)
                              : status;
}

static trawl_status first_to_end(struct rule_scan *scan, uint32_t *first) {
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < scan->matched_count; i++) {
        const uint32_t rule = scan->matched[i];
        if (scan->set->rules[rule].is_irregular) {
            return first_to_end_by_regex(scan, first);
        }
        const struct starts starts = {
            scan->set->rules[rule].is_loose
                ? 0
                : excess(scan->progress[rule].first_start, LONGEST_NEEDLE),
            min_size(least, scan->view.length) + 1};
        size_t end = SIZE_MAX;
        const trawl_status status =
            starts.from < starts.to ? find_first_end(scan, rule, starts, &end) : TRAWL_OK;
        if (status != TRAWL_OK) {
            return status;
        }
        *first = end < least || (end == least && rule < *first) ? rule : *first;
        least = min_size(least, end);
    }
    return TRAWL_OK;
}

static trawl_status report_line(struct rule_scan *scan) {
    const struct line_scan *lines = scan->task;
    if (scan->matched_count == 0) {
        return TRAWL_OK;
    }
    uint32_t rule = scan->matched[0];
    const trawl_status status = scan->matched_count > 1 ? first_to_end(scan, &rule) : TRAWL_OK;
    scan->matched_count = 0;
    lines->search->resume = lines->start;
    return status < 0 ? status : search_report(lines->search, lines->start, lines->next - 1, rule);
}

static void begin_line(struct rule_scan *scan, size_t start, size_t within) {
    struct line_scan *lines = scan->task;
    const struct search *search = lines->search;
    const size_t end = line_end(search->text, within, search->length);
    lines->start = start;
    lines->next = end + 1;
    begin_text(scan, search->text + start, end - start);
}

/* Hits come in order of end, so the line in hand is done once one ends past it. */
static trawl_status take_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct line_scan *lines = scan->task;
    if (hit->end >= lines->next) {
        const trawl_status status = report_line(scan);
        if (status != TRAWL_OK) {
            return status;
        }
        begin_line(scan, line_start(lines->search->text, lines->next, hit->end), hit->end);
    }
    if (hit->start < lines->start) {
        return TRAWL_OK;
    }
    const struct hit own = {.trigger = hit->trigger,
                            .start = hit->start - lines->start,
                            .end = hit->end - lines->start,
                            .last_start = hit->start - lines->start};
    return confirm_hit(scan, &own);
}

trawl_status rules_scan_lines(const struct rule_set *set, struct search *search, size_t to) {
    struct line_scan lines = {.question = {.enough = SIZE_MAX, .first_idle = UINT32_MAX},
                              .search = search,
                              .next = search->position};
    struct rule_scan *scan = rule_scan_borrow(set, &lines);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    trawl_status status = TRAWL_OK;
    begin_round(scan);
    if (set->grouped_count + set->run_count == 0) {
        status = find_hits(scan, (struct text){search->text, search->length},
                           (struct span){search->position, to}, take_hit);
        status = status == TRAWL_OK ? report_line(scan) : status;
        lines.next = to;
    }
    while (lines.next < to && status == TRAWL_OK) {
        begin_line(scan, lines.next, lines.next);
        status = answer_which(scan);
        status = status == TRAWL_OK ? report_line(scan) : status;
    }
    search->position = to;
    return rule_scan_return(scan, status);
}
