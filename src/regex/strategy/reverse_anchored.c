/* For a regex that is tied to the text's end, such as `\w+\.log$`. It has one match at most, so the
 * reverse DFA reads from the end to its start, and the rest of the text is never touched.
 *
 * Perl's `$` allows a second end, before a last newline. The reverse DFA then only tells where to
 * begin. */
#include "regex/scratch.h"
#include "regex/strategy/strategies.h"

trawl_status search_reverse_anchored(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const struct text text = {search->text, search->length};
    const size_t other_end = usual_length(&scratch->dfa, text);
    size_t start = find_start(&scratch->dfa, regex->tier, text, 0, text.length, search->position);
    if (other_end < text.length) {
        start = min_size(
            start, find_start(&scratch->dfa, regex->tier, text, 0, other_end, search->position));
    }
    const trawl_status status = scratch_return(scratch, TRAWL_OK);
    if (other_end < text.length && start != SIZE_MAX && status == TRAWL_OK) {
        search->position = start;
        return (search->goal == GOAL_ALL ? search_by_nfa : search_by_dfa)(regex, search, to);
    }
    search->position = to;
    return status == TRAWL_OK && start != SIZE_MAX ? search_report(search, start, text.length, 0)
                                                   : status;
}
