#include "reference/reference.h"

#include "base/buffer.h"
#include "reference/finder.h"
#include "reference/tree_search.h"
#include "syntax/compile.h"

#include <stdbool.h>
#include <stdlib.h>

enum { TEXT_EDGE = -1 };

/* The best match so far at one start. */
struct claim {
    trawl_match match;
    bool is_made;
};

struct reference_run {
    const struct reference *reference;
    trawl_mode mode;
    trawl_on_match on_match;
    void *user;
    struct tree_search *search; /* NULL if there is a finder */
    struct arena *arena;
    struct buffer text;
    uint64_t offset; /* bytes taken so far */
    uint64_t from;   /* the least start that is wanted */
    uint32_t state;
    uint32_t *candidates;
    uint64_t ring_mask; /* the two rings reach further back than the longest pattern */
    uint8_t *recent;
    struct claim *claims;
    uint64_t last_end;
    bool has_matched;
};

const struct reference *reference_build(struct arena *arena, const struct patterns *patterns) {
    struct reference *reference = arena_allocate(arena, 1, sizeof *reference);
    const bool are_literals = !(patterns->any_flags & NEEDS_TREE);
    const struct finder *finder =
        are_literals ? finder_build(arena, patterns, patterns->count == 1) : NULL;
    const struct program *program =
        are_literals ? NULL : compile_trees(arena, patterns->trees, patterns->count, FORWARD);
    if (reference == NULL || (finder == NULL && program == NULL)) {
        return NULL;
    }
    *reference = (struct reference){.patterns = patterns, .finder = finder, .program = program};
    return reference;
}

struct reference_run *reference_open(const struct reference *reference, trawl_mode mode,
                                     struct arena *arena, trawl_on_match on_match, void *user) {
    size_t ring = 2;
    while (ring < reference->patterns->longest + 2) {
        ring *= 2;
    }
    struct reference_run *run = arena_allocate(arena, 1, sizeof *run);
    if (run == NULL) {
        return NULL;
    }
    *run = (struct reference_run){
        .reference = reference,
        .mode = mode,
        .arena = arena,
        .on_match = on_match,
        .user = user,
        .candidates = arena_allocate(arena, reference->patterns->count, sizeof *run->candidates),
        .ring_mask = ring - 1,
        .recent = arena_allocate(arena, ring, sizeof *run->recent),
        .claims = arena_allocate(arena, ring, sizeof *run->claims),
    };
    if (reference->finder == NULL) {
        run->search = tree_search_new(arena, reference->patterns, reference->program);
        return run->search != NULL ? run : NULL;
    }
    return run->candidates != NULL && run->recent != NULL && run->claims != NULL ? run : NULL;
}

static bool may_touch(unsigned flags, int beside) {
    bool is_word = (beside >= 'a' && beside <= 'z') || (beside >= 'A' && beside <= 'Z') ||
                   (beside >= '0' && beside <= '9') || beside == '_';
    bool ends_line = beside == TEXT_EDGE || beside == '\n';
    return !((flags & TRAWL_WHOLE_WORD) && is_word) && !((flags & TRAWL_WHOLE_LINE) && !ends_line);
}

static bool ends_here(const struct reference_run *run, struct pattern pattern, int next) {
    if (pattern.length + run->from > run->offset) {
        return false;
    }
    uint64_t start = run->offset - pattern.length;
    for (size_t i = 0; i < pattern.length; i++) {
        int byte = run->recent[(start + i) & run->ring_mask];
        if ((pattern.flags & TRAWL_CASELESS) && byte >= 'A' && byte <= 'Z') {
            byte += 'a' - 'A';
        }
        if (byte != pattern.bytes[i]) {
            return false;
        }
    }
    int previous = start == 0 ? TEXT_EDGE : run->recent[(start - 1) & run->ring_mask];
    return may_touch(pattern.flags, previous) && may_touch(pattern.flags, next);
}

static void stake_claim(struct reference_run *run, trawl_match match) {
    struct claim *claim = &run->claims[match.start & run->ring_mask];
    bool by_length = run->mode == TRAWL_LEFTMOST_LONGEST && match.end != claim->match.end;
    if (!claim->is_made ||
        (by_length ? match.end > claim->match.end : match.pattern < claim->match.pattern)) {
        *claim = (struct claim){match, true};
    }
}

/* Reports the best match at a start where no more can begin. Returns nonzero to stop. */
static int settle_claim(struct reference_run *run, uint64_t start) {
    struct claim *claim = &run->claims[start & run->ring_mask];
    if (!claim->is_made) {
        return 0;
    }
    claim->is_made = false;
    if (run->has_matched && (start < run->last_end || claim->match.end == run->last_end)) {
        return 0;
    }
    run->has_matched = true;
    run->last_end = claim->match.end;
    return run->on_match(&claim->match, run->user);
}

static int compare_ids(const void *a, const void *b) {
    uint32_t first = *(const uint32_t *)a;
    uint32_t second = *(const uint32_t *)b;
    return (first > second) - (first < second);
}

/* Handles the matches that end at the current offset, before `next`. Returns nonzero to stop. */
static int decide_end(struct reference_run *run, int next) {
    const struct patterns *patterns = run->reference->patterns;
    size_t count = finder_candidates(run->reference->finder, run->state, run->candidates);
    if (count > 1) {
        qsort(run->candidates, count, sizeof *run->candidates, compare_ids);
    }
    for (size_t i = 0; i < count; i++) {
        struct pattern pattern = pattern_at(patterns, run->candidates[i]);
        if (!ends_here(run, pattern, next)) {
            continue;
        }
        trawl_match match = {run->offset - pattern.length, run->offset, run->candidates[i], 0};
        if (run->mode != TRAWL_ALL_MATCHES) {
            stake_claim(run, match);
        } else if (run->on_match(&match, run->user) != 0) {
            return 1;
        }
    }
    return run->offset >= patterns->longest ? settle_claim(run, run->offset - patterns->longest)
                                            : 0;
}

trawl_status reference_write(struct reference_run *run, const uint8_t *text, size_t length) {
    if (run->search != NULL) {
        return buffer_append(&run->text, run->arena, text, length) ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    }
    for (size_t i = 0; i < length; i++) {
        if (decide_end(run, text[i]) != 0) {
            return TRAWL_STOPPED;
        }
        run->recent[run->offset++ & run->ring_mask] = text[i];
        run->state = finder_step(run->reference->finder, run->state, text[i]);
    }
    return TRAWL_OK;
}

trawl_status reference_finish(struct reference_run *run) {
    if (run->search != NULL) {
        return tree_search_run(run->search, run->mode, run->text.data, run->text.length, 0,
                               run->on_match, run->user);
    }
    const size_t longest = run->reference->patterns->longest;
    int stop = decide_end(run, TEXT_EDGE);
    for (uint64_t start = run->offset >= longest ? run->offset - longest + 1 : 0;
         start <= run->offset && !stop; start++) {
        stop = settle_claim(run, start);
    }
    return stop ? TRAWL_STOPPED : TRAWL_OK;
}

trawl_status reference_scan_from(struct reference_run *run, const uint8_t *text, size_t length,
                                 size_t from) {
    if (run->search != NULL) {
        return tree_search_run(run->search, run->mode, text, length, from, run->on_match,
                               run->user);
    }
    /* The byte before is read too, since it may be a word's. */
    const size_t skipped = from > 0 ? from - 1 : 0;
    run->from = from;
    run->offset = skipped;
    const trawl_status status = reference_write(run, text + skipped, length - skipped);
    return status == TRAWL_OK ? reference_finish(run) : status;
}

void reference_transfer(struct reference_run *run, struct transfer *transfer) {
    if (run->search != NULL) {
        transfer_buffer(transfer, &run->text, run->arena);
        return;
    }
    transfer_number(transfer, &run->offset);
    transfer_word(transfer, &run->state);
    transfer_number(transfer, &run->last_end);
    transfer_flag(transfer, &run->has_matched);
    transfer_bytes(transfer, run->recent, (size_t)run->ring_mask + 1);
    for (size_t i = 0; i <= run->ring_mask; i++) {
        transfer_flag(transfer, &run->claims[i].is_made);
        if (run->claims[i].is_made) {
            transfer_match(transfer, &run->claims[i].match);
        }
    }
}

static int note_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

/* Returns TRAWL_STOPPED if the line has a match. */
static trawl_status find_first(const struct reference_run *run, const uint8_t *text, size_t length,
                               trawl_match *first) {
    if (run->search != NULL) {
        return tree_search_run(run->search, TRAWL_ALL_MATCHES, text, length, 0, note_first, first);
    }
    struct reference_run line = *run;
    line.mode = TRAWL_ALL_MATCHES;
    line.on_match = note_first;
    line.user = first;
    return reference_write(&line, text, length) == TRAWL_STOPPED ? TRAWL_STOPPED
                                                                 : reference_finish(&line);
}

trawl_status reference_scan_lines(struct reference_run *run, const uint8_t *text, size_t length) {
    for (size_t start = 0, end = 0; start < length; start = ++end) {
        while (end < length && text[end] != '\n') {
            end++;
        }
        trawl_match first = {0};
        trawl_status status = find_first(run, text + start, end - start, &first);
        if (status < 0) {
            return status;
        }
        if (status == TRAWL_STOPPED) {
            trawl_match match = {start, end, first.pattern, first.distance};
            if (run->on_match(&match, run->user) != 0) {
                return TRAWL_STOPPED;
            }
        }
    }
    return TRAWL_OK;
}

trawl_status reference_find(const struct reference *reference, trawl_mode mode, struct arena *arena,
                            const uint8_t *text, size_t length, size_t from, trawl_match *match) {
    *match = (trawl_match){.start = TRAWL_UNSET, .end = TRAWL_UNSET};
    struct reference_run *run = reference_open(reference, mode, arena, note_first, match);
    if (run == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const trawl_status status = reference_scan_from(run, text, length, from);
    return status < 0 ? status : TRAWL_OK;
}

/* A literal's first match is the same in every mode. */
static int note_lowest(const trawl_match *match, void *user) {
    trawl_match *lowest = user;
    if (lowest->start == TRAWL_UNSET || match->pattern < lowest->pattern) {
        *lowest = *match;
    }
    return 0;
}

trawl_status reference_classify(const struct reference *reference, trawl_mode mode,
                                struct arena *arena, const uint8_t *text, size_t length,
                                trawl_match *match) {
    *match = (trawl_match){.start = TRAWL_UNSET, .end = TRAWL_UNSET};
    struct reference_run *run =
        reference_open(reference, TRAWL_ALL_MATCHES, arena, note_lowest, match);
    if (run == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    trawl_status status = TRAWL_OK;
    if (run->search == NULL) {
        status = reference_write(run, text, length);
        return status == TRAWL_OK ? reference_finish(run) : status;
    }
    for (uint32_t id = 0; id < reference->patterns->count && status == TRAWL_OK; id++) {
        tree_search_restrict(run->search, id);
        status = tree_search_run(run->search, mode, text, length, 0, note_first, match);
    }
    return status < 0 ? status : TRAWL_OK;
}
