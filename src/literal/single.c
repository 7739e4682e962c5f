/* Probes the text for the pattern's rarest bytes, and compares in full where they all agree.
 *
 * Rarity is only a guess. When candidates keep failing, the offset at which one failed becomes a
 * probe too: it is just the byte that tells the pattern from what this text is full of. */
#include "literal/single.h"

#include "literal/confirm.h"
#include "literal/frequency.h"

enum {
    FAILURE_COST = 8,         /* of a false candidate, in units of the budget */
    FAILURES_TO_LEARN = 4,    /* beyond those that are tolerated */
    BYTES_PER_FAILURE = 4096, /* at which one more probe costs as much as the failures do */
    FIRST_SPAN = 4096,        /* short, so that poor probes are soon replaced */
};

struct single {
    struct engine engine;
    find_probes_kernel *find_probes;
    struct pattern pattern;
    struct probes probes;
    struct budget budget;
};

/* False candidates since the probes last changed. */
struct failures {
    size_t count;
    size_t offset; /* in the pattern, of the latest one's first difference */
    size_t lessons;
};

static void set_probe(struct probes *probes, size_t slot, struct pattern pattern, size_t offset) {
    bool either_case = (pattern.flags & TRAWL_CASELESS) && is_letter(pattern.bytes[offset]);
    probes->offsets[slot] = (uint32_t)offset;
    probes->bytes[slot] = pattern.bytes[offset];
    probes->ignored_bits[slot] = either_case ? CASE_BIT : 0;
    probes->caseless |= either_case;
}

/* Neighbours and repeats say less than their rarity suggests, since text is made of words. */
static size_t probe_penalty(const struct probes *probes, struct pattern pattern, size_t offset) {
    size_t penalty = frequency_of(pattern.bytes[offset], pattern.flags & TRAWL_CASELESS);
    for (size_t i = 0; i < probes->count; i++) {
        size_t taken = probes->offsets[i];
        if (taken == offset) {
            return SIZE_MAX;
        }
        penalty *= (taken + 1 == offset || offset + 1 == taken) ? 3 : 1;
        penalty *= probes->bytes[i] == pattern.bytes[offset] ? 2 : 1;
    }
    return penalty;
}

static void add_rarest_probe(struct probes *probes, struct pattern pattern) {
    size_t best = 0;
    size_t least = SIZE_MAX;
    for (size_t offset = 0; offset < pattern.length; offset++) {
        size_t penalty = probe_penalty(probes, pattern, offset);
        if (penalty < least) {
            best = offset;
            least = penalty;
        }
    }
    for (size_t slot = probes->count++; slot < MAX_PROBES; slot++) {
        set_probe(probes, slot, pattern, best);
    }
}

static NEVER_INLINE void learn(const struct single *single, struct search *search,
                               struct failures *failures) {
    if (!search->has_probes) {
        search->probes = single->probes;
        search->has_probes = true;
    }
    struct probes *probes = &search->probes;
    size_t slot = probes->count < MAX_PROBES ? probes->count++ : failures->lessons % MAX_PROBES;
    set_probe(probes, slot, single->pattern, failures->offset);
    failures->count = 0;
    failures->lessons++;
}

/* Confirms and reports the candidates. `shift` is from a match's start to its anchor. If the budget
 * runs out, `position` is left at the first candidate not tried. */
static NEVER_INLINE trawl_status confirm(const struct single *single, struct search *search,
                                         const struct candidates *candidates, size_t from,
                                         size_t shift, struct failures *failures) {
    const struct pattern pattern = single->pattern;
    const uint8_t *text = search->text;
    const size_t length = search->length;
    if (search->goal == GOAL_LINES && (pattern.flags & HOLDS_NEWLINE)) {
        return TRAWL_OK;
    }
    for (size_t i = 0; i < candidates->count; i++) {
        size_t start = from + candidates->offsets[i];
        if (start + shift < search->resume) {
            continue;
        }
        if (search->debt > single->budget.most_debt) {
            search->position = start + shift;
            break;
        }
        size_t agreeing = first_difference(pattern, text, length, start);
        search->debt += agreeing / 8;
        if (agreeing < pattern.length) {
            search->debt += FAILURE_COST;
            failures->count++;
            failures->offset = agreeing;
        } else if (has_boundaries(pattern, text, length, start) &&
                   search_report(search, start, start + pattern.length, 0) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct single *single = (const struct single *)engine;
    const size_t shift = anchors_at_start(search->goal) ? 0 : single->pattern.length;
    const size_t end =
        min_size(excess(to, shift), excess(search->length + 1, single->pattern.length));
    struct failures failures = {0};
    struct candidates candidates;
    size_t span = FIRST_SPAN;
    size_t from = excess(max_size(search->position, search->resume), shift);
    while (from < end) {
        const struct probes *probes = search->has_probes ? &search->probes : &single->probes;
        size_t next = single->find_probes(probes, search->text, search->length, from,
                                          min_size(end, from + span), &candidates);
        search_earn(search, &single->budget, next - from);
        span = MAX_FILTER_SPAN;
        if (candidates.count > 0) {
            search->position = next + shift;
            trawl_status status = confirm(single, search, &candidates, from, shift, &failures);
            failures.count = excess(failures.count, (next - from) / BYTES_PER_FAILURE);
            if (failures.count >= FAILURES_TO_LEARN) {
                learn(single, search, &failures);
                span = FIRST_SPAN;
            }
            if (status != TRAWL_OK || search->position < next + shift) {
                return status;
            }
        }
        from = max_size(next, excess(search->resume, shift));
    }
    search->position = to;
    return TRAWL_OK;
}

struct engine *single_build(struct arena *arena, const struct tier *tier, struct pattern pattern,
                            size_t probe_count, struct budget budget) {
    struct single *single = arena_allocate(arena, 1, sizeof *single);
    if (single == NULL) {
        return NULL;
    }
    single->engine.scan = scan;
    single->find_probes = tier->find_probes;
    single->pattern = pattern;
    single->budget = budget;
    while (single->probes.count < min_size(probe_count, pattern.length)) {
        add_rarest_probe(&single->probes, pattern);
    }
    return &single->engine;
}
