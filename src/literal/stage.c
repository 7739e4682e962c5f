#include "literal/stage.h"

#include "literal/buckets.h"
#include "literal/confirm.h"
#include "literal/grams.h"
#include "literal/pairs.h"

/* In units of the budget. */
enum { LOOKUP_COST = 3, ENTRY_COST = 2, COMPARISON_COST = 8 };

enum { OPENINGS_AT_ONCE = 48 };

/* What stays the same over one batch of candidates. */
struct batch {
    const struct stage *stage;
    struct stage_scan *scan;
    struct search *search;
    size_t from, to; /* the anchors wanted */
    size_t most_excess_work;
};

/* Matches turn up nearly in order, so each moves only a few places. */
static enum stage_outcome keep(const struct batch *batch, struct pending_match match) {
    struct stage_scan *scan = batch->scan;
    if (scan->count == MAX_PENDING) {
        return STAGE_OVERFLOWED;
    }
    size_t at = scan->count++;
    for (; at > scan->first && pending_precedes(match, scan->pending[at - 1]); at--) {
        scan->pending[at] = scan->pending[at - 1];
        batch->search->excess_work++;
    }
    scan->pending[at] = match;
    return STAGE_ADVANCED;
}

static enum stage_outcome try_pattern(const struct batch *batch, uint32_t id, size_t start) {
    struct search *search = batch->search;
    const struct pattern pattern = pattern_at(batch->stage->patterns, id);
    size_t anchor = anchors_at_start(search->goal) ? start : start + pattern.length;
    if (pattern.length > search->length - start || anchor < batch->from || anchor >= batch->to ||
        (search->goal == GOAL_LINES && (pattern.flags & HOLDS_NEWLINE))) {
        return STAGE_ADVANCED;
    }
    size_t agreeing = some_difference(pattern, search->text, search->length, start);
    search->excess_work += agreeing / 8;
    if (agreeing < pattern.length ||
        !has_boundaries(pattern, search->text, search->length, start)) {
        search->excess_work += COMPARISON_COST;
        return STAGE_ADVANCED;
    }
    uint64_t shortness = search->goal == GOAL_LONGEST ? (uint32_t)~pattern.length : 0;
    return keep(batch, (struct pending_match){anchor, shortness << 32 | id});
}

static enum stage_outcome try_slot(const struct batch *batch, size_t position, size_t shape,
                                   uint64_t hash) {
    const struct dictionary *dictionary = &batch->stage->dictionary;
    const uint32_t *slot = &dictionary->slots[hash >> dictionary->slot_shift];
    for (size_t i = slot[0]; i < slot[1]; i++) {
        struct dictionary_entry entry = dictionary->entries[i];
        batch->search->excess_work += ENTRY_COST;
        if (batch->search->excess_work > batch->most_excess_work) {
            return STAGE_OVERSPENT;
        }
        if (entry.tag == key_tag(hash) && entry.shape == shape && entry.lead <= position &&
            try_pattern(batch, entry.id, position - entry.lead) == STAGE_OVERFLOWED) {
            return STAGE_OVERFLOWED;
        }
    }
    return STAGE_ADVANCED;
}

struct key {
    uint64_t hash;
    uint32_t offset, shape;
};

/* A position at which keys of some shapes may start. */
struct opening {
    uint32_t offset, shapes;
};

/* Lists the opening's keys that pass the Bloom filter. It writes each, since a branch on which do
 * would be unpredictable. */
static ALWAYS_INLINE struct key *sift(const struct dictionary *dictionary, const uint8_t *text,
                                      size_t length, size_t from, struct opening opening,
                                      struct key *keys) {
    const size_t position = from + opening.offset;
    const uint64_t low = load64_clamped(text, length, position) | dictionary->ignored_bits;
    const uint64_t high = load64_clamped(text, length, position + 8) | dictionary->ignored_bits;
    for (uint32_t shapes = opening.shapes; shapes != 0; shapes &= shapes - 1) {
        const uint32_t shape = lowest_bit(shapes);
        const uint64_t hash = key_hash(dictionary, shape, low, high);
        *keys = (struct key){hash, opening.offset, shape};
        keys += dictionary_may_hold(dictionary, hash);
    }
    return keys;
}

/* These two take some candidates from *next on, and return the end of their keys. The first is for
 * a stride of one. */
static struct key *sift_every_shape(const struct stage *stage, const struct search *search,
                                    const struct candidates *candidates, size_t from, size_t *next,
                                    struct key *keys) {
    const uint32_t shapes = (1U << stage->dictionary.shape_count) - 1;
    struct key *end = keys;
    size_t i = *next;
    for (; i < candidates->count && end < keys + OPENINGS_AT_ONCE; i++) {
        end = sift(&stage->dictionary, search->text, search->length, from,
                   (struct opening){candidates->offsets[i], shapes}, end);
    }
    *next = i;
    return end;
}

static struct key *sift_by_prefix(const struct stage *stage, const struct search *search,
                                  const struct candidates *candidates, size_t from, size_t *next,
                                  struct key *keys) {
    const struct dictionary *dictionary = &stage->dictionary;
    struct opening openings[OPENINGS_AT_ONCE + MAX_STRIDE];
    size_t count = 0;
    size_t i = *next;
    for (; i < candidates->count && count < OPENINGS_AT_ONCE; i++) {
        for (uint32_t step = 0; step < stage->stride; step++) {
            const uint32_t offset = candidates->offsets[i] + step;
            const uint64_t bytes = load64_clamped(search->text, search->length, from + offset);
            const uint32_t shapes = dictionary->shapes_by_prefix[prefix_index(dictionary, bytes)];
            openings[count] = (struct opening){offset, shapes};
            count += shapes != 0;
        }
    }
    *next = i;
    for (const struct opening *opening = openings; opening < openings + count; opening++) {
        keys = sift(dictionary, search->text, search->length, from, *opening, keys);
    }
    return keys;
}

enum stage_outcome stage_confirm(const struct stage *stage, struct stage_scan *scan,
                                 struct search *search, const struct candidates *candidates,
                                 size_t from, size_t to, size_t most_excess_work) {
    const struct batch batch = {
        stage, scan, search, max_size(search->position, search->resume), to, most_excess_work};
    search->excess_work +=
        candidates->count * stage->stride * stage->dictionary.shape_count * LOOKUP_COST;
    if (search->excess_work > most_excess_work) {
        return STAGE_OVERSPENT;
    }
    struct key keys[(OPENINGS_AT_ONCE + MAX_STRIDE) * MAX_KEY_LENGTHS];
    for (size_t next = 0; next < candidates->count;) {
        const struct key *end = stage->stride == 1
                                    ? sift_every_shape(stage, search, candidates, from, &next, keys)
                                    : sift_by_prefix(stage, search, candidates, from, &next, keys);
        for (const struct key *key = keys; key < end; key++) {
            enum stage_outcome outcome =
                try_slot(&batch, from + key->offset, key->shape, key->hash);
            if (outcome != STAGE_ADVANCED) {
                return outcome;
            }
        }
    }
    return STAGE_ADVANCED;
}

static bool gather_members(struct members *members, struct arena *arena,
                           const struct patterns *patterns, struct stage_plan plan) {
    *members = (struct members){.patterns = patterns};
    members->ids = arena_allocate(arena, patterns->count, sizeof *members->ids);
    members->leads = arena_allocate(arena, patterns->count, sizeof *members->leads);
    if (members->ids == NULL || members->leads == NULL) {
        return false;
    }
    for (size_t id = 0; id < patterns->count; id++) {
        size_t length = pattern_length(patterns, id);
        if (length >= plan.shortest && length <= plan.longest) {
            members->ids[members->count++] = (uint32_t)id;
            members->any_caseless |= (patterns->flags[id] & TRAWL_CASELESS) != 0;
        }
    }
    return true;
}

static void widen(struct reach *reach, ptrdiff_t distance) {
    reach->least = distance < reach->least ? distance : reach->least;
    reach->most = distance > reach->most ? distance : reach->most;
}

static void measure_reach(struct stage *stage, const struct members *members) {
    stage->from_start = stage->from_end = (struct reach){PTRDIFF_MAX, PTRDIFF_MIN};
    for (size_t i = 0; i < members->count; i++) {
        widen(&stage->from_start, members->leads[i]);
        widen(&stage->from_end, members->leads[i] - (ptrdiff_t)member_at(members, i).length);
    }
}

static bool build_filter(struct stage *stage, struct arena *arena, struct members *members,
                         struct stage_plan plan) {
    stage->stride = plan.stride;
    if (plan.filter == BY_PAIRS) {
        stage->window = min_size(plan.shortest, PAIR_WINDOW);
        stage->pairs = pairs_build(arena, members);
        return stage->pairs != NULL;
    }
    if (plan.filter == BY_GRAMS) {
        stage->window = plan.gram_length + plan.stride - 1;
        return grams_build(&stage->grams, arena, members, plan.gram_length, plan.stride, plan.seed);
    }
    struct bucket_tables *buckets = arena_allocate(arena, 1, sizeof *buckets);
    stage->buckets = buckets;
    stage->window = min_size(plan.shortest, MAX_BUCKET_WIDTH);
    return buckets != NULL &&
           buckets_build(buckets, arena, members, stage->tier->lookup, plan.bank_count);
}

bool stage_build(struct stage *stage, struct arena *arena, const struct tier *tier,
                 const struct patterns *patterns, struct stage_plan plan) {
    struct members members;
    stage->patterns = patterns;
    stage->tier = tier;
    /* At a stride of one the filter has seen a key's prefix, and asking again does not pay. */
    if (!gather_members(&members, arena, patterns, plan) ||
        !build_filter(stage, arena, &members, plan) ||
        !dictionary_build(&stage->dictionary, arena, &members, stage->stride > 1, plan.seed)) {
        return false;
    }
    measure_reach(stage, &members);
    arena_release(arena, members.ids);
    arena_release(arena, members.leads);
    return true;
}

const struct bucket_tables *stage_build_screen(struct arena *arena, const struct tier *tier,
                                               const struct patterns *patterns, size_t bank_count) {
    const struct stage_plan plan = {.shortest = patterns->shortest,
                                    .longest = patterns->longest,
                                    .filter = BY_BUCKETS,
                                    .stride = 1,
                                    .bank_count = bank_count};
    struct stage stage = {.tier = tier};
    struct members members;
    if (!gather_members(&members, arena, patterns, plan) ||
        !build_filter(&stage, arena, &members, plan)) {
        return NULL;
    }
    arena_release(arena, members.ids);
    arena_release(arena, members.leads);
    return stage.buckets;
}
