#include "cli/scanner/search/line_scan.h"

#include "cli/input/newlines.h"

enum way { AS_IT_IS, IN_A_COPY, LINE_BY_LINE };

static enum way way_for(const struct line_scan *scan) {
    const struct query *query = scan->query;
    const struct block block = scan->block;
    const bool ends_at_nul = query->options->line_end == '\0';
    if (!ends_at_nul && !(query->sees_returns && scan->has_return)) {
        return AS_IT_IS;
    }
    const bool is_copy_wrong =
        ends_at_nul ? memchr(block.text, '\n', block.length) != NULL : query->finder.seeks_returns;
    return is_copy_wrong || block.length > LONG_BLOCK_BYTES ? LINE_BY_LINE : IN_A_COPY;
}

static const char *text_for(struct line_scan *scan, enum way way) {
    const struct block block = scan->block;
    if (way == AS_IT_IS) {
        return block.text;
    }
    char *copy = bytes_room(scan->copy, block.length);
    scan->has_added_lines = scan->query->options->line_end == '\n';
    (scan->has_added_lines ? copy_with_returns_as_newlines
                           : copy_with_nuls_as_newlines)(copy, block.text, block.length);
    return copy;
}

/* Whether the line at `start` is only the copy's, between a return and its newline. */
static inline bool is_added_line(const struct line_scan *scan, size_t start) {
    return scan->has_added_lines && start > 0 && scan->block.text[start - 1] == '\r' &&
           (start == scan->block.length || scan->block.text[start] == '\n');
}

/* Returns whether to stop. */
static bool take_if_confirmed(struct line_scan *scan, trawl_match line) {
    bool is_found;
    scan->status = finder_is_match(&scan->query->finder,
                                   line_of(scan->query->options, scan->block.text + line.start,
                                           (size_t)(line.end - line.start)),
                                   &is_found);
    if (scan->status != TRAWL_OK) {
        scan->failed_at = (size_t)line.start;
        return true;
    }
    return is_found && scan->on_match(&line, scan->user);
}

static int take_candidate(const trawl_match *candidate, void *user) {
    struct line_scan *scan = user;
    trawl_match line = *candidate;
    if (is_added_line(scan, (size_t)line.start)) {
        return 0;
    }
    line.end += scan->has_added_lines && line.end < scan->block.length &&
                scan->block.text[line.end] == '\r';
    return scan->query->finder.backtrackers != NULL ? take_if_confirmed(scan, line)
                                                    : scan->on_match(&line, scan->user);
}

static trawl_status scan_line_by_line(struct line_scan *scan) {
    const struct block block = scan->block;
    for (size_t start = 0; start < block.length;) {
        const char *newline =
            memchr(block.text + start, scan->query->options->line_end, block.length - start);
        const size_t end = newline != NULL ? (size_t)(newline - block.text) : block.length;
        if (take_if_confirmed(scan, (trawl_match){.start = start, .end = end})) {
            break;
        }
        start = end + 1;
    }
    return scan->status;
}

trawl_status scan_for_lines(struct line_scan *scan) {
    const struct finder *finder = &scan->query->finder;
    const enum way way = way_for(scan);
    if (way == LINE_BY_LINE) {
        return scan_line_by_line(scan);
    }
    const char *text = text_for(scan, way);
    const bool is_direct = !scan->has_added_lines && finder->backtrackers == NULL;
    const trawl_status status = trawl_scan_lines(finder->matcher, text, scan->block.length,
                                                 is_direct ? scan->on_match : take_candidate,
                                                 is_direct ? scan->user : scan);
    return scan->status != TRAWL_OK ? scan->status : status;
}

bool can_scan_for_matches(const struct line_scan *scan) {
    return scan->query->finder.backtrackers == NULL && !scan->query->options->is_multiline &&
           way_for(scan) != LINE_BY_LINE;
}

static int take_unless_added(const trawl_match *match, void *user) {
    const struct line_scan *scan = user;
    return !(match->start == match->end && is_added_line(scan, (size_t)match->start)) &&
           scan->on_match(match, scan->user);
}

trawl_status scan_for_matches(struct line_scan *scan) {
    const char *text = text_for(scan, way_for(scan));
    return trawl_scan_each_line(scan->query->finder.matcher, text, scan->block.length,
                                scan->has_added_lines ? take_unless_added : scan->on_match,
                                scan->has_added_lines ? scan : scan->user);
}
