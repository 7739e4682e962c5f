/* For a regex that is tied to the text's start, such as `^GET \S+`: one run of the DFA, which ends
 * with the match or with the first byte that rules it out. */
#include "regex/strategy/scan.h"

trawl_status search_anchored(const struct regex *regex, struct search *search, size_t to) {
    const struct facts *facts = &regex->facts;
    const bool is_too_long = (facts->traits & ENDS_AT_TEXT_END) && facts->longest < UNBOUNDED &&
                             search->length > facts->longest;
    const bool may_start =
        facts->shortest == 0 ||
        (search->length > 0 && byte_set_has(&regex->first_bytes, search->text[0]));
    trawl_status status = TRAWL_OK;
    if (search->position == 0 && may_start && !is_too_long) {
        struct scratch *scratch = scratch_borrow(regex);
        if (scratch == NULL) {
            return TRAWL_ERROR_MEMORY;
        }
        struct scan scan = scan_of_block(regex, scratch, search);
        status = scratch_return(scratch, dfa_scan_unfiltered(&scan, 1));
    }
    search->position = to;
    return status;
}
