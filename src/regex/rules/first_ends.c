/* The first end of each rule that matches.
 *
 * The search is that for which rules match. A group's DFA meets a rule's first end, but steps find
 * the match that Perl prefers: for `id=\d+` in `id=123`, all of it. So that match is then
 * searched for an earlier end. Ends are reported after each span, so a caller that
 * stops at the first does not pay for the whole text. */
#include "base/sort.h"
#include "regex/rules/confirm.h"
#include "regex/rules/which.h"

/* The scan's `ends` are those that wait for their span. A key has the end above the rule. */
struct first_end_scan {
    struct question question;
    const struct first_end_request *request;
    size_t listed; /* how many of the scan's matched rules have had a key */
    unsigned rule_bits;
    bool is_stopped;
};

static trawl_status list_new_ends(struct rule_scan *scan) {
    struct first_end_scan *own = scan->task;
    const size_t bytes = (scan->matched_count - own->listed) * sizeof(uint64_t);
    if (!buffer_reserve(&scan->ends, scan->arena, bytes) ||
        !buffer_reserve(&scan->spare, scan->arena, scan->ends.length + bytes)) {
        return TRAWL_ERROR_MEMORY;
    }
    uint64_t *key = (uint64_t *)scan->ends.data + scan->ends.length / sizeof *key;
    trawl_status status = TRAWL_OK;
    for (; own->listed < scan->matched_count && status == TRAWL_OK; own->listed++) {
        const uint32_t rule = scan->matched[own->listed];
        size_t end = 0;
        status = scan->set->rules[rule].is_irregular
                     ? own->request->find_irregular(own->request->finder, rule, text_of(scan), &end)
                     : find_earlier_end(scan, rule, scan->found[own->listed], &end);
        *key++ = (uint64_t)end << own->rule_bits | rule;
    }
    scan->ends.length += bytes;
    return status;
}

/* A rule that is found later has no end below `to`. */
static trawl_status report_below(struct rule_scan *scan, size_t to) {
    struct first_end_scan *own = scan->task;
    if (own->listed == scan->matched_count && scan->ends.length == 0) {
        return TRAWL_OK;
    }
    const trawl_status status = list_new_ends(scan);
    if (status != TRAWL_OK) {
        return status;
    }
    const size_t count = scan->ends.length / sizeof(uint64_t);
    const uint64_t *keys = merge_runs_of_keys(scan->ends.data, scan->spare.data, count);
    size_t done = 0;
    for (; done < count && keys[done] >> own->rule_bits < to; done++) {
        const trawl_match match = {.start = TRAWL_UNSET,
                                   .end = keys[done] >> own->rule_bits,
                                   .pattern = (uint32_t)(keys[done] & first_bits(own->rule_bits))};
        if (own->request->on_match(&match, own->request->user) != 0) {
            own->is_stopped = true;
            return TRAWL_STOPPED;
        }
    }
    scan->ends.length = (count - done) * sizeof *keys;
    if (done < count) {
        memmove(scan->ends.data, keys + done, scan->ends.length);
    }
    return TRAWL_OK;
}

trawl_status rules_first_ends(const struct rule_set *set, const uint8_t *text, size_t length,
                              const struct first_end_request *request) {
    struct first_end_scan own = {
        .question = {.enough = set->count, .first_idle = UINT32_MAX, .after_span = report_below},
        .request = request,
        .rule_bits = bits_to_index(set->count)};
    struct rule_scan *scan = rule_scan_borrow(set->for_which, &own);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, text, length);
    scan->ends.length = 0;
    trawl_status status = answer_which(scan);
    if (status == TRAWL_OK) {
        status = own.is_stopped ? TRAWL_STOPPED : report_below(scan, SIZE_MAX);
    }
    return rule_scan_return(scan, status);
}
