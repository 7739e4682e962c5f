/* For a regex that is tied to the text's end, such as `\w+\.log$`. It has one match at most, so the
 * reverse DFA reads from the end to its start, and the rest of the text is never touched. */
#include "regex/scratch.h"
#include "regex/strategy/strategies.h"

trawl_status search_reverse_anchored(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const struct text text = {search->text, search->length};
    const size_t start =
        find_start(&scratch->dfa, regex->tier, text, 0, text.length, search->position);
    const trawl_status status = scratch_return(scratch, TRAWL_OK);
    search->position = to;
    return status == TRAWL_OK && start != SIZE_MAX ? search_report(search, start, text.length, 0)
                                                   : status;
}
