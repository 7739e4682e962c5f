/* Scanning by lines, a window of whole lines at a time. */
#include "fuzzy/run.h"
#include "kernels/lines.h"

struct exact_lines {
    struct search search;
    struct finds *finds;
};

/* The engine tells a line and a pattern, but not where that ends. The line's start stands in. */
static int keep_exact_line(const trawl_match *match, void *user) {
    struct exact_lines *lines = user;
    struct search *search = &lines->search;
    const size_t start = line_start(search->text, search->resume, match->start);
    search->resume = line_end(search->text, match->end, search->length) + 1;
    return !finds_keep(lines->finds, (trawl_match){start, start, match->pattern, 0});
}

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

/* Both an exact and an approximate pattern match the line. */
static trawl_status settle_line(const struct engine *exact, const uint8_t *line, size_t length,
                                trawl_match *winner, trawl_match approximate) {
    struct search search;
    search_begin(&search, GOAL_ALL, line, length, keep_first, winner);
    search.base = winner->start;
    const trawl_status status = engine_scan(exact, &search, length + 1);
    if (approximate.end != winner->end ? approximate.end < winner->end
                                       : approximate.pattern < winner->pattern) {
        *winner = approximate;
    }
    return status < 0 ? status : TRAWL_OK;
}

static trawl_status scan_window(struct run *run, struct search *search, size_t from,
                                size_t length) {
    const uint8_t *text = search->text + from;
    const struct engine *exact = &run->fuzzy->regex->engine;
    struct finds *finds = &run->finds;
    finds->matches.length = 0;
    trawl_status status = TRAWL_OK;
    if (run->fuzzy->has_exact) {
        struct exact_lines lines = {.finds = finds};
        search_begin(&lines.search, GOAL_LINES, text, length, keep_exact_line, &lines);
        status = engine_scan(exact, &lines.search, length + (text[length - 1] != '\n'));
    }
    ends_gather(run, &(struct stretch){text, length, 0, 0, 0, length + 1, true}, GOAL_LINES);
    run_sort(run, &finds->matches, GOAL_ALL);
    status = finds->has_failed ? TRAWL_ERROR_MEMORY : status;
    for (size_t i = 0; i < finds_count(finds) && status == TRAWL_OK; i++) {
        trawl_match match = *finds_at(finds, i);
        if (from + match.end < search->resume) {
            continue;
        }
        if (match.start == match.end && i + 1 < finds_count(finds)) {
            const size_t end = line_end(text, match.end, length);
            if (finds_at(finds, i + 1)->end <= end) {
                status = settle_line(exact, text + match.end, end - match.end, &match,
                                     *finds_at(finds, i + 1));
            }
        }
        match.start = match.end += from;
        if (status == TRAWL_OK && search->on_match(&match, search->user) != 0) {
            status = TRAWL_STOPPED;
        }
    }
    return status;
}

trawl_status fuzzy_scan_lines(struct run *run, struct search *search, size_t to) {
    trawl_status status = TRAWL_OK;
    for (size_t from = 0; from < search->length && status == TRAWL_OK;) {
        const size_t last = line_end(search->text, from + run_next_window(run), search->length);
        const size_t next = min_size(last + 1, search->length);
        status = scan_window(run, search, from, next - from);
        from = next;
    }
    search->position = to;
    return status;
}
