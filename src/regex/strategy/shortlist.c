#include "regex/strategy/shortlist.h"

#include "base/lines.h"

/* In bytes read, for all the attempts of one rule in one window. */
enum { FREE_WORK = 4096, WORK_PER_LINE_BYTE = 16 };

static const void *build_steps(struct arena *arena, const void *tree) {
    return compile_steps(arena, ((const struct tree *)tree)->root);
}

/* Leaves the attempt at the first start below `to` that matches. */
static enum verdict try_starts(const struct steps *steps, struct attempt *attempt, size_t to) {
    for (; seek_start(steps, attempt, to); pass_failed_start(steps, attempt, to)) {
        const enum verdict verdict =
            attempt->work > attempt->most_work ? ATTEMPT_GAVE_UP : backtrack(steps, attempt);
        if (verdict != ATTEMPT_FAILED) {
            return verdict;
        }
    }
    return ATTEMPT_FAILED;
}

enum verdict try_shortlist(const struct regex *regex, const struct search *search,
                           struct window window, trawl_match *match, size_t *work) {
    const bool by_lines = search->goal == GOAL_LINES;
    /* By lines, the line is the text. Only a look can tell where that starts. */
    const size_t base = by_lines && (regex->facts.traits & HAS_LOOKS)
                            ? line_start(search->text, search->resume, window.from)
                            : 0;
    enum verdict outcome = ATTEMPT_FAILED;
    for (size_t i = 0; i < window.shortlist->count; i++) {
        const uint32_t pattern = window.shortlist->patterns[i];
        const struct steps *steps = lazy_get(&regex->rule_steps[pattern], regex->automata.heap,
                                             build_steps, &regex->automata.trees[pattern]);
        if (steps == NULL || steps->entry == NULL) {
            return ATTEMPT_GAVE_UP;
        }
        uint64_t slots[2];
        struct attempt attempt = {.tier = regex->tier,
                                  .text = search->text + base,
                                  .length = (by_lines ? window.line_end : search->length) - base,
                                  .start = window.from - base,
                                  .end = ANY_END,
                                  .slots = slots,
                                  .most_work = FREE_WORK + WORK_PER_LINE_BYTE *
                                                               (window.line_end - window.from)};
        const enum verdict verdict =
            try_starts(steps, &attempt, min_size(window.to, window.line_end) - base);
        *work += attempt.work;
        if (verdict == ATTEMPT_GAVE_UP ||
            (verdict == ATTEMPT_MATCHED && outcome == ATTEMPT_MATCHED && by_lines)) {
            return ATTEMPT_GAVE_UP;
        }
        if (verdict == ATTEMPT_MATCHED) {
            *match = (trawl_match){
                .start = base + attempt.start, .end = base + attempt.end, .pattern = pattern};
            window.to =
                by_lines ? window.to : (size_t)match->start; /* a later rule must start earlier */
            outcome = ATTEMPT_MATCHED;
        }
    }
    return outcome;
}
