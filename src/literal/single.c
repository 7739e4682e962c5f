/* Probes the text for the pattern's rarest bytes, and compares in full where they all agree.
 *
 * Rarity is only a guess. When candidates keep failing, the offset at which one failed becomes a
 * probe too: it is just the byte that tells the pattern from what this text is full of. */
#include "literal/single.h"

#include "literal/confirm.h"
#include "literal/frequency.h"

enum {
    FAILURE_COST = 8,         /* of a false candidate, in units of the budget */
    CHEAP_MATCH_BYTES = 32,   /* up to which comparing costs no more than reporting, and is free */
    FAILURES_TO_LEARN = 8,    /* beyond those that are tolerated */
    BYTES_PER_FAILURE = 2048, /* at which one more probe costs as much as the failures do */
    DENSE_SPACING = 8,        /* of candidates, at which the probes have nothing left to lose */
    LESSON_BYTES = 256 << 10, /* how long learned probes last: texts change, and each one costs */
};

struct single {
    struct engine engine;
    find_probes_kernel *find_probes;
    struct pattern pattern;
    struct probes probes;
    struct probe_screen screen;
    struct budget budget;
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

static void choose_probes(struct probes *probes, struct pattern pattern, size_t count) {
    while (probes->count < min_size(count, pattern.length)) {
        add_rarest_probe(probes, pattern);
    }
}

static bool has_learned(const struct search *search, size_t at) {
    return search->base + at < search->probes_expiry;
}

/* Once every slot is in use, the position picks the one to give up. */
static void learn(const struct single *single, struct search *search, size_t at, size_t offset) {
    struct probes *probes = &search->probes;
    if (!has_learned(search, at)) {
        *probes = single->probes;
        search->probes_expiry = search->base + at + LESSON_BYTES;
    }
    set_probe(probes, probes->count < MAX_PROBES ? probes->count++ : at % MAX_PROBES,
              single->pattern, offset);
}

/* One call of the kernel, over the starts [from, next). */
struct batch {
    size_t from, next;
    size_t shift;    /* from a match's start to its anchor */
    size_t failures; /* carried from batch to batch */
    struct candidates candidates;
};

/* Confirms and reports the candidates. Moves `next` back to stop early: to go on with better
 * probes, or because the budget has run out. */
static NEVER_INLINE trawl_status confirm(const struct single *single, struct search *search,
                                         struct batch *batch) {
    const struct pattern pattern = single->pattern;
    const uint8_t *text = search->text;
    const size_t length = search->length;
    const size_t count = batch->candidates.count;
    const size_t tolerated = (batch->next - batch->from) / BYTES_PER_FAILURE;
    /* Once every slot is in use, a new probe may be no better than the one it replaces. */
    const bool may_learn = !has_learned(search, batch->from) || search->probes.count < MAX_PROBES ||
                           count > (batch->next - batch->from) / DENSE_SPACING;
    for (size_t i = 0; i < count; i++) {
        size_t start = batch->from + batch->candidates.offsets[i];
        if (start + batch->shift < search->resume) {
            continue;
        }
        size_t agreeing = first_difference(pattern, text, length, start);
        if (agreeing == pattern.length && has_boundaries(pattern, text, length, start)) {
            if (search_report(search, start, start + pattern.length, 0) != TRAWL_OK) {
                return TRAWL_STOPPED;
            }
            if (pattern.length <= CHEAP_MATCH_BYTES) {
                continue;
            }
        } else {
            search->excess_work += FAILURE_COST;
        }
        search->excess_work += agreeing / 8;
        bool learns = may_learn && agreeing < pattern.length &&
                      ++batch->failures >= FAILURES_TO_LEARN + tolerated;
        if (learns) {
            learn(single, search, start, agreeing);
            search->excess_work += count - i; /* listed in vain */
            batch->failures = 0;
        }
        if ((learns && count - i > FAILURES_TO_LEARN) ||
            search->excess_work > single->budget.most_excess_work) {
            batch->next = start + 1;
            break;
        }
    }
    batch->failures = excess(batch->failures, tolerated);
    return TRAWL_OK;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct single *single = (const struct single *)engine;
    const size_t shift = anchors_at_start(search->goal) ? 0 : single->pattern.length;
    size_t end = min_size(excess(to, shift), excess(search->length + 1, single->pattern.length));
    if (search->goal == GOAL_LINES && (single->pattern.flags & HOLDS_NEWLINE)) {
        end = 0;
    }
    struct batch batch;
    batch.shift = shift;
    batch.failures = 0;
    batch.from = excess(max_size(search->position, search->resume), shift);
    while (batch.from < end) {
        const struct probes *probes =
            has_learned(search, batch.from) ? &search->probes : &single->probes;
        batch.next =
            single->find_probes(probes, search->text, search->length, batch.from,
                                min_size(end, batch.from + LESSON_BYTES), &batch.candidates);
        if (batch.candidates.count > 0 && confirm(single, search, &batch) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
        if (search->excess_work > single->budget.most_excess_work) {
            search->position = batch.next + shift;
            return TRAWL_OK;
        }
        search_earn(search, &single->budget, batch.next - batch.from);
        batch.from = max_size(batch.next, excess(search->resume, shift));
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
    choose_probes(&single->probes, pattern, probe_count);
    choose_probes(&single->screen.probes, pattern, SCREEN_PROBES);
    single->screen.pattern_length = pattern.length;
    if (probe_count <= SCREEN_PROBES) {
        single->engine.screen = tier->screen_probes;
        single->engine.screen_tables = &single->screen;
    }
    return &single->engine;
}
