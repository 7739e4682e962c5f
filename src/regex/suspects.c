#include "regex/suspects.h"

#include "base/lines.h"

enum {
    LEAST_WINDOW = 256,
    FIRST_WINDOW = 4096,
    MOST_WINDOW = 256 << 10,
    EMPTY_WINDOW_GROWTH = 8, /* the mispredictions at its end are most of what one costs */
    FLOOD_BYTES = 256 << 10, /* after which the guards get another chance */
    /* In units of about a cycle. An automaton's step takes longer the more patterns it has. */
    SUSPECT_COST = 40,
    HIT_COST = 8,
    WORK_PER_BYTE = 3,
    PATTERNS_PER_WORK = 4,
    STEPS_PER_WORK = 256, /* of bit streams, less what the guards would have taken */
    STEPS_PER_CLASS = 6,
    FREE_WORK = 512,
};

bool suspects_init(struct suspects *suspects, struct arena *arena) {
    suspects->items = arena_allocate(arena, MOST_SUSPECTS, sizeof *suspects->items);
    suspects->spare = arena_allocate(arena, MOST_SUSPECTS, sizeof *suspects->spare);
    suspects->seeds = arena_allocate(arena, MOST_SUSPECTS + GROUP_COUNT, sizeof *suspects->seeds);
    return suspects->items != NULL && suspects->spare != NULL && suspects->seeds != NULL;
}

bool suspects_add(struct suspects *suspects, struct suspect suspect) {
    struct suspect *items = suspects->items;
    size_t at = suspects->count;
    if (at == MOST_SUSPECTS) {
        return false;
    }
    for (; at > suspects->first_of_source && items[at - 1].from > suspect.from; at--) {
        items[at] = items[at - 1];
    }
    items[at] = suspect;
    suspects->work += SUSPECT_COST + suspects->count++ - at;
    return suspects->work <= suspects->most_work;
}

void suspects_merge(struct suspects *suspects) {
    struct suspect *items = suspects->items;
    const size_t middle = suspects->first_of_source;
    suspects->first_of_source = suspects->count;
    if (middle == 0 || middle == suspects->count) {
        return;
    }
    for (size_t i = 0, left = 0, right = middle; i < suspects->count; i++) {
        bool takes_left =
            right == suspects->count || (left < middle && items[left].from <= items[right].from);
        suspects->spare[i] = items[takes_left ? left++ : right++];
    }
    suspects->items = suspects->spare;
    suspects->spare = items;
}

/* The guard starts at `at`, or up to `slack` bytes before it. */
static inline bool add_hit(struct suspects *suspects, uint32_t seed, const struct lead *lead,
                           size_t at, size_t slack) {
    if (at < suspects->from + lead->least) {
        return true;
    }
    const size_t to = min_size(at - lead->least + 1, suspects->to);
    if (lead->least == lead->most && slack == 0) {
        return at - lead->least >= to ||
               suspects_add(suspects, (struct suspect){to - 1, to, seed, false});
    }
    struct suspect *last =
        suspects->count > suspects->first_of_source ? &suspects->items[suspects->count - 1] : NULL;
    const uint8_t *text = suspects->search->text;
    size_t least = max_size(excess(at, lead->most + slack), suspects->from);
    /* Starts below the last suspect's end are known, if its own walk went as far back. */
    const bool may_join = last != NULL && last->seed == seed && last->from <= at &&
                          (lead->most == FAR_LEAD || last->from <= least) && slack == 0;
    least = may_join ? max_size(least, last->to - 1) : least;
    const bool skips_walk = takes_all_printable(lead);
    size_t from = skips_walk ? line_start(text, min_size(least, at), at) : at;
    while (
        !skips_walk && from > least &&
        (at - from < slack ? text[from - 1] != '\n' : byte_set_has(&lead->bytes, text[from - 1]))) {
        from--;
    }
    suspects->work += HIT_COST + at - from;
    if (may_join && from < last->to) {
        last->to = max_size(last->to, to);
    } else if (from < to) {
        return suspects_add(suspects, (struct suspect){from, to, seed, false});
    }
    return suspects->work <= suspects->most_work;
}

static int on_atom(const trawl_match *atom, void *user) {
    struct suspects *suspects = user;
    const struct guard *guard = &suspects->regex->guard;
    const uint32_t pattern = guard->owners[atom->pattern];
    return !add_hit(suspects, pattern, &guard->leads[pattern], (size_t)atom->start, 0);
}

void suspects_begin(struct suspects *suspects, const struct regex *regex,
                    const struct search *search) {
    suspects->regex = regex;
    suspects->search = search;
    suspects->from = suspects->to = suspects->count = suspects->flooded_until = 0;
    suspects->window_bytes = FIRST_WINDOW;
    search_begin(&suspects->atom_search, GOAL_ALL, search->text, search->length, on_atom, suspects);
}

/* These return TRAWL_STOPPED if there are too many. Guards start below `end`. */
static trawl_status find_atoms(struct suspects *suspects, size_t end) {
    const struct engine *engine = suspects->regex->guard.atom_engine;
    suspects->atom_search.position = suspects->from;
    return engine != NULL ? engine_scan(engine, &suspects->atom_search, end + 1) : TRAWL_OK;
}

static trawl_status find_sequences(struct suspects *suspects, size_t end) {
    const struct guard *guard = &suspects->regex->guard;
    const struct search *search = suspects->search;
    struct candidates candidates;
    for (size_t at = suspects->from; at < end && guard->classes != NULL;) {
        const uint32_t seed = group_seed(&guard->groups, GROUP_CLASSES);
        const size_t from = at;
        at =
            suspects->regex->tier->find_buckets(guard->classes, search->text, search->length, from,
                                                min_size(end, from + MAX_FILTER_SPAN), &candidates);
        for (size_t i = 0; i < candidates.count; i++) {
            size_t hit = from + candidates.offsets[i];
            bool is_high = guard->classes->passes_high_bytes && search->text[hit] > LAST_ASCII;
            if (!add_hit(suspects, seed, &guard->class_lead, hit,
                         is_high ? MAX_BUCKET_WIDTH - 1 : 0)) {
                return TRAWL_STOPPED;
            }
        }
    }
    return TRAWL_OK;
}

static void place_window(struct suspects *suspects, size_t from, size_t to) {
    const struct search *search = suspects->search;
    size_t end = min_size(from + suspects->window_bytes, to);
    suspects->splits_line = false;
    if (end <= search->length) {
        size_t cut = line_start(search->text, from, end);
        suspects->splits_line = cut == from && search->goal != GOAL_LINES;
        end = cut > from ? cut
              : suspects->splits_line
                  ? end
                  : min_size(line_end(search->text, end, search->length) + 1, to);
    }
    suspects->from = from;
    suspects->to = end;
    suspects->count = suspects->first_of_source = suspects->work = 0;
    const struct parallel *parallel =
        search->goal == GOAL_LINES ? suspects->regex->parallel[GROUP_EVERY] : NULL;
    suspects->most_work =
        FREE_WORK + (parallel != NULL
                         ? (end - from) *
                               (parallel->program.step_count +
                                STEPS_PER_CLASS * parallel->program.class_count) /
                               STEPS_PER_WORK
                         : (end - from) * (WORK_PER_BYTE + rule_count(suspects->regex->program) /
                                                               PATTERNS_PER_WORK));
}

bool suspects_narrow(struct suspects *suspects) {
    const size_t tried = min_size(suspects->window_bytes, suspects->to - suspects->from);
    suspects->window_bytes = max_size(tried / 8, LEAST_WINDOW / 2);
    return tried > LEAST_WINDOW;
}

void suspects_flood(struct suspects *suspects, size_t until) {
    suspects->is_flooded = true;
    suspects->count = suspects->first_of_source = 0;
    suspects->flooded_until = until + FLOOD_BYTES;
}

trawl_status suspects_gather(struct suspects *suspects, size_t from, size_t to) {
    for (;;) {
        place_window(suspects, from, to);
        suspects->is_flooded = from < suspects->flooded_until;
        const size_t reach = suspects->splits_line ? suspects->regex->guard.reach : 0;
        const size_t end = min_size(suspects->to + reach, suspects->search->length);
        trawl_status status = suspects->is_flooded ? TRAWL_OK : find_atoms(suspects, end);
        suspects_merge(suspects);
        if (status == TRAWL_OK && !suspects->is_flooded) {
            status = find_sequences(suspects, end);
            suspects_merge(suspects);
        }
        if (status != TRAWL_STOPPED) {
            const size_t growth = suspects->count == 0                  ? EMPTY_WINDOW_GROWTH
                                  : suspects->count < MOST_SUSPECTS / 4 ? 2
                                                                        : 1;
            suspects->window_bytes = min_size(suspects->window_bytes * growth, MOST_WINDOW);
            return status;
        }
        if (suspects->work > suspects->most_work || !suspects_narrow(suspects)) {
            /* With many patterns a flood is dear, and so not worth keeping up. */
            suspects_flood(suspects, suspects->to);
            suspects->flooded_until =
                suspects->to + FLOOD_BYTES / rule_count(suspects->regex->program);
            return TRAWL_OK;
        }
    }
}
