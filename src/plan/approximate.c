/* Plans for approximate patterns. */
#include "fuzzy/fuzzy.h"
#include "plan/parts.h"
#include "plan/thresholds.h"

static const struct method *choose_method(const struct approximate *pattern) {
    if (shift_add_method.takes(pattern) && pattern->is_plain && pattern->rows <= 64) {
        return &shift_add_method;
    }
    if (myers_method.takes(pattern) && (myers_method.is_exact(pattern) || pattern->rows > 64)) {
        return &myers_method;
    }
    if (wu_manber_method.takes(pattern) &&
        pattern->tolerance.most_errors <= MOST_WU_MANBER_ERRORS) {
        return &wu_manber_method;
    }
    return myers_method.takes(pattern) ? &myers_method : &ukkonen_method;
}

/* 0 if no kernel can rule out much. */
static size_t kernel_rows(const struct approximate *pattern) {
    if (!counts_edits(pattern)) {
        return 0;
    }
    size_t rows = ROWS_PER_MISMATCH * (pattern->most_edits + SPARE_ROWS);
    if (has_gaps(pattern)) {
        rows = ROWS_PER_EDIT * pattern->most_edits + SPARE_ROWS;
        rows += -rows % NEAR_WORD_ROWS;
    }
    rows = min_size(min_size(rows, pattern->rows), MAX_NEAR_WORDS * NEAR_WORD_ROWS);
    return rows > pattern->most_edits + pattern->most_edits / 2 ? rows : 0;
}

static bool plan_pattern(struct fuzzy *fuzzy, struct arena *arena,
                         const struct plan_request *request, uint32_t index) {
    struct approximate *pattern = &fuzzy->patterns[index];
    const struct method *forced = request->forced->method;
    *pattern = approximate_describe(request->patterns, &request->patterns->tolerances[index]);
    pattern->method = forced != NULL ? forced : choose_method(pattern);
    const bool has_kernel = forced == NULL || forced == &shift_add_method ||
                            (forced == &myers_method && has_gaps(pattern));
    const size_t rows =
        has_kernel && request->tier->lookup != LOOKUP_EXACT ? kernel_rows(pattern) : 0;
    if ((rows > 0 && !fuzzy_use_kernel(pattern, arena, rows)) ||
        (forced == NULL && !pieces_add(&fuzzy->pieces, arena, pattern, index,
                                       rows > 0 ? MOST_PIECE_RATE_WITH_KERNEL : MOST_PIECE_RATE))) {
        return false;
    }
    if (pattern->has_pieces) {
        fuzzy->budget.rate += rows > 0 ? WORK_RATE_KERNEL : WORK_RATE_METHOD;
        fuzzy->budget.most_excess_work +=
            MOST_EXCESS_WORK_PIECES + 4 * pattern->span * WORK_RATE_METHOD;
    }
    return true;
}

static void explain_patterns(struct plan *plan, const struct fuzzy *fuzzy) {
    size_t by_pieces = 0;
    size_t by_kernel = 0;
    for (size_t i = 0; i < fuzzy->count; i++) {
        by_pieces += fuzzy->patterns[i].has_pieces;
        by_kernel += !fuzzy->patterns[i].has_pieces && fuzzy->patterns[i].near.rows > 0;
    }
    plan->name = fuzzy->patterns[0].method->name;
    explain(plan,
            "approximate patterns filtered by exact pieces: %zu, by a vector kernel: %zu, by "
            "nothing: %zu",
            by_pieces, by_kernel, fuzzy->count - by_pieces - by_kernel);
}

bool plan_approximate(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    struct fuzzy *fuzzy = fuzzy_new(arena, request->tier, request->patterns->tolerance_count);
    if (fuzzy == NULL) {
        return false;
    }
    plan->engine = &fuzzy->engine;
    for (uint32_t i = 0; i < fuzzy->count; i++) {
        if (!plan_pattern(fuzzy, arena, request, i)) {
            return false;
        }
    }
    explain_patterns(plan, fuzzy);
    struct plan inner = {0};
    struct plan_request rest = *request;
    rest.forced = &automatic_engine;
    bool is_built = plan_regexes(&inner, arena, &rest);
    plan->regex = fuzzy->regex = inner.regex;
    fuzzy->has_exact = fuzzy->count < request->patterns->count;
    if (is_built && fuzzy->pieces.items.length > 0) {
        inner = (struct plan){0};
        rest.patterns = &fuzzy->pieces.literals.patterns;
        rest.goal = GOAL_ALL;
        is_built = plan_literals(&inner, arena, &rest);
        fuzzy->piece_engine = inner.engine;
        explain(plan, "; the pieces go to %s: %s", is_built ? inner.name : "", inner.reason);
    }
    return is_built && fuzzy_finish(fuzzy, arena);
}
