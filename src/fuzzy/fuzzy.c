#include "fuzzy/run.h"
#include "kernels/near_rows.h"

static int keep_exact(const trawl_match *match, void *finds) {
    return !finds_keep(finds, *match);
}

/* The exact patterns go first, and may shorten the window. */
static trawl_status report_all(struct run *run, struct search *search, struct stretch *window) {
    struct finds *finds = &run->finds;
    trawl_status status = TRAWL_OK;
    if (run->fuzzy->has_exact) {
        struct search exact = *search;
        exact.on_match = keep_exact;
        exact.user = finds;
        status = regex_write(run->fuzzy->regex, &exact, window->to, &run->exact,
                             &(struct outside_matches){0});
        window->to = exact.position;
    }
    search->position = window->to;
    if (window->from < window->to) {
        ends_gather(run, window, GOAL_ALL);
    }
    run_sort(run, &finds->matches, GOAL_ALL);
    status = finds->has_failed ? TRAWL_ERROR_MEMORY : status;
    for (size_t i = 0; i < finds_count(finds) && status == TRAWL_OK; i++) {
        const trawl_match *match = finds_at(finds, i);
        const bool is_repeat =
            i > 0 && match[-1].end == match->end && match[-1].pattern == match->pattern;
        status =
            !is_repeat && search->on_match(match, search->user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
    }
    return status;
}

/* Lets the queued occurrences that start before `to` compete, among themselves and with the rest.
 */
static trawl_status report_queued(struct run *run, struct search *search, size_t to) {
    const trawl_match *queue = run->queue.data;
    const size_t count = run->queue.length / sizeof *queue;
    trawl_status status = TRAWL_OK;
    if (run->fuzzy->has_exact) {
        status = regex_write(run->fuzzy->regex, search, to, &run->exact,
                             &(struct outside_matches){queue, count > 0 ? queue + count : queue});
    } else {
        search->position = to;
    }
    size_t done = 0;
    for (;
         done < count && queue[done].start < search->base + search->position && status == TRAWL_OK;
         done++) {
        if (!run->fuzzy->has_exact && queue[done].start >= run->last_end) {
            run->last_end = queue[done].end;
            status = search->on_match(&queue[done], search->user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
        }
    }
    buffer_drop_front(&run->queue, done * sizeof *queue);
    return status;
}

static trawl_status report_leftmost(struct run *run, struct search *search,
                                    struct stretch *window) {
    ends_gather(run, window, search->goal);
    run_sort(run, &run->finds.matches, GOAL_ALL);
    const uint64_t horizon = occurrences_gather(run, window);
    const bool has_moved = horizon > search->base + search->position;
    if (has_moved) {
        run_sort(run, &run->queue, search->goal);
    }
    if (run->finds.has_failed) {
        return TRAWL_ERROR_MEMORY;
    }
    return has_moved ? report_queued(run, search, (size_t)(horizon - search->base)) : TRAWL_OK;
}

static trawl_status advance(struct run *run, struct search *search, bool is_last) {
    const bool holds_newline = run->fuzzy->patterns[0].program->has_perl_end &&
                               ends_in_newline(search->text, search->length);
    const size_t limit = is_last         ? search->length + 1
                         : holds_newline ? search->length - 1
                                         : utf8_settled_length(search->text, search->length);
    struct stretch window = {
        search->text, search->length, search->base, 0, 0, (size_t)(run->next - search->base),
        false};
    trawl_status status = TRAWL_OK;
    run->exact.is_last = is_last;
    for (bool has_moved = true; status == TRAWL_OK && window.to < limit && has_moved;) {
        window.from = window.to;
        window.to = min_size(window.from + run_next_window(run), limit);
        run->finds.matches.length = 0;
        status = (search->goal == GOAL_ALL ? report_all : report_leftmost)(run, search, &window);
        has_moved = window.to > window.from;
    }
    run->next = search->base + window.to;
    return status;
}

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct fuzzy *fuzzy = (const struct fuzzy *)engine;
    struct pool_item *item = pool_borrow(fuzzy->runs);
    if (item == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    item->contents = item->contents != NULL ? item->contents : run_new(fuzzy, &item->arena);
    struct run *run = item->contents;
    trawl_status status = TRAWL_ERROR_MEMORY;
    if (run != NULL) {
        run_reset(run);
        run->begin = run->next = search->position;
        search->need = NEED_MATCHES; /* the exact patterns' matches must compete with the others */
        status = search->goal == GOAL_LINES ? fuzzy_scan_lines(run, search, to)
                                            : advance(run, search, true);
    }
    pool_return(item);
    return status;
}

/* NULL when out of memory. */
static struct run *carried_run(const struct fuzzy *fuzzy, struct carry *carry) {
    if (carry->state == NULL) {
        carry->state = run_new(fuzzy, carry->arena);
    }
    return carry->state;
}

static void transfer_carry(const struct engine *engine, struct carry *carry,
                           struct transfer *transfer) {
    const struct fuzzy *fuzzy = (const struct fuzzy *)engine;
    if (transfer_presence(transfer, carry->state) &&
        transfer_require(transfer, carried_run(fuzzy, carry) != NULL, TRAWL_ERROR_MEMORY)) {
        run_transfer(carry->state, transfer);
    }
}

static trawl_status write(const struct engine *engine, struct search *search, struct carry *carry) {
    const struct fuzzy *fuzzy = (const struct fuzzy *)engine;
    struct run *run = carried_run(fuzzy, carry);
    if (run == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const trawl_status status = advance(run, search, carry->is_last);
    carry->needed_from = excess(search->position, fuzzy->reach + 2 * LONGEST_CHARACTER);
    carry->undecided_bytes = run->exact.undecided_bytes;
    carry->undecided_from =
        run->exact.state != NULL ? run->exact.undecided_from : search->base + search->position;
    return status == TRAWL_OK && carry->early != NULL ? run_report_early(run, search, carry->early)
                                                      : status;
}

/* Where every end is wanted the position is an end, and its match may start well before it. */
static uint64_t decided(const struct engine *engine, const struct search *search,
                        const struct carry *carry) {
    const struct fuzzy *fuzzy = (const struct fuzzy *)engine;
    const struct run *run = carry->state;
    if (search->goal != GOAL_ALL) {
        return carry->undecided_from;
    }
    uint64_t least = run->next > fuzzy->reach ? run->next - fuzzy->reach : 0;
    for (size_t i = 0; i < fuzzy->count; i++) {
        if (!fuzzy->patterns[i].is_bounded) {
            const uint64_t oldest = column_oldest(&run->states[i].column, &fuzzy->patterns[i]);
            least = oldest < least ? oldest : least;
        }
    }
    return carry->undecided_from < least ? carry->undecided_from : least;
}

static void release(struct engine *engine) {
    struct fuzzy *fuzzy = (struct fuzzy *)engine;
    engine_release(fuzzy->piece_engine);
    engine_release(fuzzy->regex != NULL ? &fuzzy->regex->engine : NULL);
    pool_free(fuzzy->runs);
}

bool fuzzy_use_kernel(struct approximate *pattern, struct arena *arena, size_t rows) {
    const size_t word_count = (rows + NEAR_WORD_ROWS - 1) / NEAR_WORD_ROWS;
    struct near_word *words = arena_allocate(arena, word_count, sizeof *words);
    uint32_t *pcs = approximate_rows(pattern, arena);
    if (words == NULL || pcs == NULL) {
        return false;
    }
    pattern->near = (struct near_tables){words, word_count, rows, pattern->most_edits};
    for (size_t nibble = 0; nibble < 16; nibble++) {
        words[0].low[nibble] = words[0].high[nibble] = ~near_rows_in(&pattern->near, 0);
    }
    for (size_t row = 0; row < rows; row++) {
        const struct instruction instruction =
            pattern->program->code[pcs[pattern->rows - rows + row]];
        const bool is_set = instruction.op == OP_SET;
        const size_t bit = near_bit(&pattern->near, row);
        for (size_t byte = is_set ? 0 : instruction.byte;
             byte <= (is_set ? 255U : instruction.byte); byte++) {
            const uint32_t is_taken =
                !is_set || set_of(pattern->program, instruction)->has_byte[byte];
            words[bit / NEAR_WORD_ROWS].low[byte & 15] |= is_taken << bit % NEAR_WORD_ROWS;
            words[bit / NEAR_WORD_ROWS].high[byte >> 4] |= is_taken << bit % NEAR_WORD_ROWS;
        }
    }
    arena_release(arena, pcs);
    return true;
}

struct fuzzy *fuzzy_new(struct arena *arena, const struct tier *tier, size_t count) {
    struct fuzzy *fuzzy = arena_allocate(arena, 1, sizeof *fuzzy);
    if (fuzzy == NULL) {
        return NULL;
    }
    *fuzzy = (struct fuzzy){.engine = {.scan = scan,
                                       .write = write,
                                       .decided = decided,
                                       .transfer = transfer_carry,
                                       .release = release},
                            .tier = tier,
                            .patterns = arena_allocate(arena, count, sizeof *fuzzy->patterns),
                            .count = count,
                            .runs = pool_new(arena)};
    return fuzzy->patterns != NULL && fuzzy->runs != NULL ? fuzzy : NULL;
}

bool fuzzy_finish(struct fuzzy *fuzzy, struct arena *arena) {
    for (uint32_t i = 0; i < fuzzy->count; i++) {
        struct approximate *pattern = &fuzzy->patterns[i];
        if ((pattern->method->prepare != NULL && !pattern->method->prepare(pattern, arena)) ||
            ((!pattern->has_pieces || !pattern->is_bounded) &&
             !buffer_append(&fuzzy->unfiltered, arena, &i, sizeof i))) {
            return false;
        }
        fuzzy->reach = max_size(fuzzy->reach, approximate_reach(pattern));
        fuzzy->room_words = max_size(fuzzy->room_words, pattern->room_words);
        fuzzy->most_instructions =
            max_size(fuzzy->most_instructions, pattern->rule->end - pattern->rule->entry);
    }
    return true;
}
