#include "base/early.h"

#include "base/match_order.h"

static bool precedes(const trawl_match *a, const trawl_match *b) {
    return a->end != b->end ? a->end < b->end : a->pattern < b->pattern;
}

/* The one with that end and pattern, or NULL. */
static const trawl_match *find_reported(const struct early *early, const trawl_match *match) {
    const trawl_match *first = early->matches.data;
    if (early->reported == 0 || first[early->reported - 1].end < match->end) {
        return NULL;
    }
    for (size_t count = early->reported; count > 1; count -= count / 2) {
        first += precedes(match, first + count / 2) ? 0 : count / 2;
    }
    return first->end == match->end && first->pattern == match->pattern ? first : NULL;
}

int early_on_match(const trawl_match *match, void *user) {
    struct early *early = user;
    const trawl_match *reported = find_reported(early, match);
    if (reported == NULL) {
        return early->on_match(match, early->user);
    }
    early->unconfirmed -= (reported->start == match->start || !early->keeps_order) &&
                          reported->distance == match->distance;
    return 0;
}

void early_doubt(struct early *early, uint64_t end, uint32_t pattern) {
    const trawl_match match = {.end = end, .pattern = pattern};
    if (early->keeps_order && (!early->has_doubt || precedes(&match, &early->first_doubt))) {
        early->first_doubt = match;
        early->has_doubt = true;
    }
}

bool early_discard(struct early *early) {
    const bool has_any = early_count(early) > early->reported;
    early->matches.length = early->reported * sizeof(trawl_match);
    early->has_doubt = false;
    return has_any;
}

static bool sort_from(struct early *early, size_t first) {
    struct buffer part = {.data = (trawl_match *)early->matches.data + first,
                          .length = early->matches.length - first * sizeof(trawl_match)};
    struct buffer spare = {0};
    const bool is_sorted = sort_matches(&part, &spare, early->arena, GOAL_ALL);
    buffer_release(&spare, early->arena);
    return is_sorted;
}

static void forget_below(struct early *early, uint64_t settled) {
    const trawl_match *matches = early->matches.data;
    size_t spent = 0;
    while (spent < early->reported && matches[spent].end < settled) {
        spent++;
    }
    buffer_drop_front(&early->matches, spent * sizeof *matches);
    early->reported -= spent;
}

trawl_status early_report(struct early *early, uint64_t settled) {
    const bool has_doubt = early->has_doubt;
    early->has_doubt = false;
    if (early->matches.length == 0) {
        return TRAWL_OK;
    }
    forget_below(early, settled);
    if (!sort_from(early, early->reported)) {
        return TRAWL_ERROR_MEMORY;
    }
    trawl_match *matches = early->matches.data;
    size_t kept = early->reported;
    for (size_t i = kept; i < early_count(early); i++) {
        const trawl_match match = matches[i];
        const bool is_repeat = kept > early->reported && !precedes(&matches[kept - 1], &match);
        const bool waits = has_doubt && !precedes(&match, &early->first_doubt);
        if (!is_repeat && !waits && find_reported(early, &match) == NULL) {
            matches[kept++] = match;
            early->unconfirmed++;
            if (early->on_match(&match, early->user) != 0) {
                return TRAWL_STOPPED;
            }
        }
    }
    const bool is_in_order = early->reported == 0;
    early->matches.length = kept * sizeof *matches;
    early->reported = kept;
    return is_in_order || sort_from(early, 0) ? TRAWL_OK : TRAWL_ERROR_MEMORY;
}

void early_transfer(struct early *early, struct transfer *transfer) {
    transfer_matches(transfer, &early->matches, early->arena);
    transfer_size(transfer, &early->unconfirmed, SIZE_MAX);
    if (transfer->is_restoring) {
        early->reported = early_count(early);
    }
}
