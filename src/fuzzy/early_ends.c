/* The sure matches at the unsettled end of a stream's text. See base/early.h. The ends there are
 * found as if the text were whole, and kept unless their pattern could see what follows. */
#include "fuzzy/run.h"

static const struct approximate *pattern_numbered(const struct fuzzy *fuzzy, uint32_t id) {
    const struct approximate *first = fuzzy->patterns;
    for (size_t count = fuzzy->count; count > 1; count -= count / 2) {
        first += first[count / 2].tolerance.pattern <= id ? count / 2 : 0;
    }
    return first;
}

/* `open` is where a character begins that may yet be completed, or else the text's length. */
static size_t first_end_in_doubt(const struct approximate *pattern, const struct stretch *window,
                                 size_t open) {
    return pattern->looks_ahead ? window->from : pattern->is_wide ? open + 1 : window->to;
}

trawl_status run_report_early(struct run *run, const struct search *search, struct early *early) {
    const struct fuzzy *fuzzy = run->fuzzy;
    const size_t open = utf8_open_start(search->text, search->length);
    const struct stretch window = {.text = search->text,
                                   .length = search->length,
                                   .base = search->base,
                                   .from = search->position,
                                   .to = search->length + 1};
    run->finds.matches.length = 0;
    ends_gather_unsettled(run, &window);
    bool has_room = !run->finds.has_failed;
    for (size_t i = 0; i < finds_count(&run->finds) && has_room; i++) {
        const trawl_match match = *finds_at(&run->finds, i);
        if (match.end - window.base <
            first_end_in_doubt(pattern_numbered(fuzzy, match.pattern), &window, open)) {
            has_room = early_add(early, match);
        }
    }
    if (!has_room ||
        (fuzzy->has_exact && !regex_list_early(fuzzy->regex, search, &run->exact, early))) {
        return TRAWL_ERROR_MEMORY;
    }
    for (size_t i = 0; i < fuzzy->count && early_count(early) > early->reported; i++) {
        const struct approximate *pattern = &fuzzy->patterns[i];
        early_doubt(early, window.base + first_end_in_doubt(pattern, &window, open),
                    pattern->tolerance.pattern);
    }
    return early_report(early, window.base + window.from);
}
