/* For a regex that is a run of one class, such as `\b\w+\b` or `[A-Z]{3,8}`. No automaton is
 * needed.
 *
 * A block's members are a mask, in which shifts find where runs start and which are long enough. A
 * run that reaches the block's end is left to the next block, which starts with it. */
#include "regex/strategy/strategies.h"

/* A long run is cut up so many bytes at a time, so that a search for one match need not measure it
 * all. */
enum { LONG_RUN_PIECE = 256 };

struct run {
    size_t start, end;
    size_t count; /* of its members */
};

/* The position after the run's first `count` members. */
static inline size_t after_members(const uint8_t *text, struct run run, size_t count) {
    if (run.count == run.end - run.start || count == run.count) {
        return count == run.count ? run.end : run.start + count;
    }
    size_t at = run.start;
    for (; count > 0; count--) {
        at = character_boundary(text, run.end, at + 1);
    }
    return at;
}

static inline bool holds(const struct node *look, const struct search *search, size_t at) {
    return look == NULL || look_holds_in_block(look->look, search->text, search->length, at);
}

/* By lines, the callback moves `resume` past the run's line. */
static ALWAYS_INLINE trawl_status report_run(const struct runs *runs, struct search *search,
                                             struct run run) {
    if (run.count < runs->least || run.start < search->resume ||
        (!runs->looks_always_hold &&
         !(holds(runs->before, search, run.start) && holds(runs->after, search, run.end)))) {
        return TRAWL_OK;
    }
    if (run.count <= runs->most) {
        return search_report(search, run.start, run.end, 0);
    }
    if (runs->after != NULL) {
        return runs->before != NULL
                   ? TRAWL_OK
                   : search_report(search, after_members(search->text, run, run.count - runs->most),
                                   run.end, 0);
    }
    trawl_status status = TRAWL_OK;
    do {
        const size_t count = min_size(run.count, runs->most);
        const size_t end = after_members(search->text, run, count);
        status = search_report(search, run.start, end, 0);
        run = (struct run){.start = end, .end = run.end, .count = run.count - count};
    } while (status == TRAWL_OK && runs->before == NULL && run.count >= runs->least &&
             run.start >= search->resume);
    return status;
}

/* The bits of `members` from which at least `count` in a row are set. */
static inline uint64_t erode(uint64_t members, size_t count) {
    for (size_t known = 1, more = 0; known < count; known += more) {
        more = min_size(known, count - known);
        members &= members >> more;
    }
    return members;
}

/* No run reaches the block's end. */
static ALWAYS_INLINE trawl_status report_block(const struct runs *runs, struct search *search,
                                               size_t at, struct block_masks masks) {
    const uint64_t members = masks.members;
    uint64_t starts =
        members & ~(members << 1) & erode(members, min_size(runs->least, BLOCK_BYTES));
    if (search->need == NEED_COUNT && runs->looks_always_hold &&
        (runs->least == 1 || masks.continuations == 0)) {
        if (runs->most >= BLOCK_BYTES || (runs->most == 1 && !runs->before && !runs->after)) {
            search->count += count_bits(runs->most == 1 ? members & ~masks.continuations : starts);
            return TRAWL_OK;
        }
    }
    for (; starts != 0; starts &= starts - 1) {
        const size_t first = lowest_bit(starts);
        const size_t bytes = lowest_bit(~(members >> first));
        const uint64_t within = masks.continuations >> first & first_bits(bytes);
        const struct run run = {.start = at + first,
                                .end = at + first + bytes,
                                .count =
                                    masks.continuations != 0 ? bytes - count_bits(within) : bytes};
        if (report_run(runs, search, run) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

/* The most members of a long run that need be measured at once. */
static size_t piece_of_long_run(const struct runs *runs, const struct search *search) {
    if (runs->before != NULL || runs->after != NULL) {
        return SIZE_MAX;
    }
    return search->need == NEED_ANY || search->goal == GOAL_LINES
               ? runs->least
               : runs->most * (LONG_RUN_PIECE / runs->most + 1);
}

/* A run that began before the search is passed over, if a match must start where its run does. */
static size_t first_position(const struct regex *regex, const struct search *search) {
    const struct runs *runs = regex->runs;
    if (search->position == 0) {
        return 0;
    }
    const size_t at = runs->class.wide != NULL
                          ? character_boundary(search->text, search->length, search->position)
                          : search->position;
    return holds(runs->before, search, at)
               ? at
               : measure_run(&runs->class, regex->tier, search->text, search->length, at, SIZE_MAX)
                     .end;
}

/* A run that must be long holds every position up to its least length. So look back from there for
 * a byte that ends runs, and go on after it, as Boyer and Moore would. */
static size_t skip_short_runs(const struct regex *regex, const struct search *search, size_t at) {
    const struct runs *runs = regex->runs;
    const struct byte_set ends = runs->class.wide != NULL
                                     ? byte_set_minus(runs->class.outsiders, HIGH_BYTES)
                                     : runs->class.outsiders;
    while (runs->least <= search->length - at) {
        const size_t next =
            regex->tier->find_last_member(&ends, search->text, at, at + runs->least);
        if (next == at) {
            return at;
        }
        at = next;
    }
    return search->length;
}

static NEVER_INLINE trawl_status search_by_masks(const struct regex *regex, struct search *search,
                                                 size_t to) {
    const struct runs *runs = regex->runs;
    const uint8_t *text = search->text;
    const size_t length = search->length;
    size_t at = first_position(regex, search);
    size_t skips_from = 0;
    /* As for `.`, where a line's first byte nearly always settles it. */
    const bool takes_first_byte = search->goal == GOAL_LINES && runs->least == 1 &&
                                  runs->before == NULL && runs->after == NULL;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && (at = max_size(at, search->resume)) < length) {
        if (takes_first_byte && runs->class.has_byte[text[at]]) {
            status = search_report(search, at, at + 1, 0);
            continue;
        }
        if (runs->least >= BLOCK_BYTES && at >= skips_from) {
            at = skip_short_runs(regex, search, at);
            skips_from = at + runs->least; /* or those bytes might be read again and again */
            continue;
        }
        struct block_masks masks = mask_block(&runs->class, regex->tier, text, length, at);
        if (masks.members == 0) {
            at = at + BLOCK_BYTES < length
                     ? regex->tier->find_member(&runs->first_bytes, text, at + BLOCK_BYTES, length)
                     : length;
        } else if (masks.members == UINT64_MAX) {
            const struct class_run run = measure_run(&runs->class, regex->tier, text, length, at,
                                                     piece_of_long_run(runs, search));
            status = report_run(runs, search,
                                (struct run){.start = at, .end = run.end, .count = run.count});
            at = run.end;
        } else {
            const size_t whole = highest_bit(~masks.members) + 1;
            masks.members &= first_bits(whole);
            status = report_block(runs, search, at, masks);
            at += whole;
        }
    }
    search->position = to;
    return status;
}

/* Where each member is a match, a few bytes are tested sooner than masks are made and taken apart.
 */
static NEVER_INLINE trawl_status search_by_members(const struct runs *runs, struct search *search,
                                                   size_t to) {
    trawl_status status = TRAWL_OK;
    for (size_t at = search->position; status == TRAWL_OK && at < search->length;
         at = max_size(at + 1, search->resume)) {
        const size_t bytes = class_member_at(&runs->class, search->text, search->length, at);
        status = bytes > 0 ? search_report(search, at, at + bytes, 0) : TRAWL_OK;
    }
    search->position = to;
    return status;
}

trawl_status search_runs(const struct regex *regex, struct search *search, size_t to) {
    return search->length <= FEW_BYTES && regex->runs->is_one_member
               ? search_by_members(regex->runs, search, to)
               : search_by_masks(regex, search, to);
}
