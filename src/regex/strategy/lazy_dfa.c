/* For any regexes: the lazy DFA, behind whatever filters the planner chose. The NFA finishes a
 * block that the DFA leaves to it. */
#include "regex/strategy/scan.h"

trawl_status search_by_dfa(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct scan scan = scan_of_block(regex, scratch, search);
    const bool is_filtered = to - search->position >= regex->prefilter.least_filtered;
    filtering_begin(&scratch->filtering, search, false);
    trawl_status status = is_filtered ? dfa_scan(&scan, to) : dfa_scan_unfiltered(&scan, to);
    if (status == TRAWL_OK && search->position < to) {
        status = nfa_finish_block(&scan, to);
    }
    return scratch_return(scratch, status);
}
