#include "regex/prefilter/tails.h"

#include "kernels/lines.h"

/* A tail is tried only as far as this, so that each hit takes a bounded time. */
enum { MOST_TRIED_BYTES = 2048, MOST_TRIED_WORK = 4096 };

struct tail {
    const struct node *node;
    struct tail *shared; /* the first literal's that has this node */
    struct lazy steps;
};

struct compiled_tail {
    const struct steps *steps;
    bool holds_newline;
};

bool tails_init(struct tails *tails, struct arena *arena, const struct tier *tier,
                const struct needles *needles) {
    struct tail *items = arena_allocate(arena, needles->count, sizeof *items);
    for (size_t i = 0; i < needles->count && items != NULL; i++) {
        items[i].node = needles->items[i].tail;
        items[i].shared =
            i > 0 && items[i].node == items[i - 1].node ? items[i - 1].shared : &items[i];
    }
    *tails = (struct tails){.items = items,
                            .count = items != NULL ? needles->count : 0,
                            .tier = tier,
                            .heap = arena->heap};
    return items != NULL;
}

static const void *compile_tail(struct arena *arena, const void *node) {
    struct compiled_tail *tail = arena_carve(arena, sizeof *tail);
    const struct steps *steps = compile_steps(arena, node);
    if (tail == NULL || steps == NULL) {
        return NULL;
    }
    *tail = (struct compiled_tail){steps, may_hold_newline(node)};
    return tail;
}

bool tail_may_match(const struct tails *tails, size_t literal, const struct search *search,
                    bool is_partial, size_t start, size_t *work) {
    struct tail *own = tails->items[literal].shared;
    const struct compiled_tail *tail = lazy_get(&own->steps, tails->heap, compile_tail, own->node);
    if (tail == NULL || tail->steps->entry == NULL) {
        return true;
    }
    const bool by_lines = search->goal == GOAL_LINES;
    const size_t horizon = min_size(start + MOST_TRIED_BYTES, search->length);
    const bool is_short = own->node->facts.longest + (size_t)LONGEST_CHARACTER < horizon - start;
    const size_t end = by_lines || (!is_short && !tail->holds_newline)
                           ? line_end(search->text, start, horizon)
                           : horizon;
    const bool sees_enough =
        is_short || end < horizon || (horizon == search->length && !is_partial);
    /* By lines a look must see the line's start as the text's. */
    const size_t base = by_lines && start > 0 && search->text[start - 1] == '\n' ? start : 0;
    uint64_t slots[2];
    struct attempt attempt = {
        .tier = tails->tier,
        .text = search->text + base,
        .length = (!sees_enough || (by_lines && end < horizon) ? end : search->length) - base,
        .start = start - base,
        .end = ANY_END,
        .slots = slots,
        .most_work = MOST_TRIED_WORK};
    const bool has_failed = backtrack(tail->steps, &attempt) == ATTEMPT_FAILED;
    *work += attempt.work;
    /* Work counts every byte taken, so a failure after little of it never came near the horizon. */
    return !has_failed || (!sees_enough && attempt.work + STEP_WORK >= end - start);
}

void tails_release(const struct tails *tails) {
    for (size_t i = 0; i < tails->count; i++) {
        lazy_free(&tails->items[i].steps);
    }
}
