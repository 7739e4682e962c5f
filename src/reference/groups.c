/* The reference for groups. It follows one at a time through the attempt that gave the match.
 *
 * Under \K the match does not say where that attempt began: `(\w+)=\K1` gives the same span in
 * `ab=1` from `a` and from `b`. So the search is made again. */
#include "reference/reference.h"
#include "reference/thompson.h"
#include "reference/tree_search.h"
#include "syntax/tree.h"

struct sought {
    const trawl_match *match;
    bool stops_at_first, is_found;
};

static int compare(const trawl_match *match, void *user) {
    struct sought *sought = user;
    sought->is_found = match->start == sought->match->start && match->end == sought->match->end &&
                       match->pattern == sought->match->pattern;
    return sought->is_found || sought->stops_at_first;
}

/* Moves the start of a match to that of its attempt: the one that a scan makes, if `from` is
 * AS_IN_A_SCAN and a scan has the match, and else the first that gives it. */
static trawl_status find_attempt(const struct reference *reference, struct arena *arena,
                                 const uint8_t *text, size_t length, size_t from,
                                 trawl_match *match) {
    struct tree_search *search = tree_search_new(arena, reference->patterns, reference->program);
    if (search == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct sought sought = {.match = match};
    trawl_status status = TRAWL_OK;
    if (from == AS_IN_A_SCAN) {
        from = 0;
        status =
            tree_search_run(search, TRAWL_LEFTMOST_FIRST, text, length, from, compare, &sought);
    }
    tree_search_restrict(search, match->pattern);
    sought.stops_at_first = true;
    while (status >= 0 && !sought.is_found && from <= match->start) {
        status =
            tree_search_run(search, TRAWL_LEFTMOST_FIRST, text, length, from, compare, &sought);
        from = status == TRAWL_STOPPED ? tree_search_attempt_start(search) + 1 : SIZE_MAX;
    }
    match->start = sought.is_found ? tree_search_attempt_start(search) : match->start;
    return status < 0 ? status : TRAWL_OK;
}

trawl_status reference_groups_from(const struct reference *reference, struct arena *arena,
                                   const uint8_t *text, size_t length, size_t from,
                                   const trawl_match *match, trawl_span *groups, size_t count) {
    const bool has_tree = reference->program != NULL && match->distance == 0;
    const struct tree *tree = has_tree ? &reference->patterns->trees[match->pattern] : NULL;
    for (size_t group = 0; group < count; group++) {
        groups[group] = group == 0 ? (trawl_span){match->start, match->end}
                                   : (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
    if (tree == NULL || tree->group_count == 0) {
        return TRAWL_OK;
    }
    trawl_match attempt = *match;
    struct thompson *thompson = thompson_new(arena, reference->program);
    if (thompson == NULL ||
        (has_trait(tree->root, HAS_KEEP) &&
         find_attempt(reference, arena, text, length, from, &attempt) != TRAWL_OK)) {
        return TRAWL_ERROR_MEMORY;
    }
    thompson_begin(thompson, text, length);
    for (size_t group = 1; group < count && group <= tree->group_count; group++) {
        groups[group] = thompson_group(thompson, &attempt, group);
    }
    return thompson_has_failed(thompson) ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}
