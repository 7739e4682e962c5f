/* The matches of each line alone.
 *
 * The sure way finds the lines that match, and scans each again. But most patterns cannot tell a
 * line's edge from the text's, and one scan of all the lines gives their matches. That goes for
 * `\[[^]]*\]` too, until a match runs over a newline: then the sure way takes over for a stretch.
 */
#include "core/matcher.h"
#include "kernels/lines.h"

/* A stretch is scanned at most once in each way, which keeps the time linear. */
enum { STRETCH_BYTES = 16 << 10 };

struct each_line {
    const trawl_matcher *matcher;
    const uint8_t *text;
    trawl_on_match on_match;
    void *user;
    size_t stretch_start;
    size_t base;        /* where the text of the scan that reports matches starts */
    size_t reported_to; /* the matches that start before it are reported already */
    size_t newline;     /* none lies between the last match's start and this */
    size_t stretch_end;
    bool is_crossed;
    trawl_status status;
};

static int relay(const trawl_match *found, void *user) {
    const struct each_line *scan = user;
    trawl_match match = *found;
    match.start += match.start != TRAWL_UNSET ? scan->base : 0;
    match.end += scan->base;
    return match.start >= scan->reported_to && scan->on_match(&match, scan->user);
}

static int scan_line(const trawl_match *line, void *user) {
    struct each_line *scan = user;
    scan->base = scan->stretch_start + (size_t)line->start;
    scan->status = trawl_scan(scan->matcher, scan->text + scan->base,
                              (size_t)(line->end - line->start), relay, scan);
    return scan->status != TRAWL_OK;
}

static trawl_status scan_apart(struct each_line *scan) {
    const trawl_status status =
        trawl_scan_lines(scan->matcher, scan->text + scan->stretch_start,
                         scan->stretch_end - scan->stretch_start, scan_line, scan);
    return status == TRAWL_STOPPED ? scan->status : status;
}

static int relay_unless_crossed(const trawl_match *match, void *user) {
    struct each_line *scan = user;
    const size_t start = scan->base + (size_t)match->start;
    if (scan->newline <= start) {
        scan->newline = line_end(scan->text, start, scan->stretch_end);
    }
    if (scan->newline < scan->base + match->end) {
        scan->is_crossed = true;
        scan->reported_to = start;
        return 1;
    }
    return relay(match, scan);
}

static trawl_status scan_joined(struct each_line *scan) {
    scan->base = scan->stretch_start;
    scan->is_crossed = false;
    const trawl_status status =
        trawl_scan(scan->matcher, scan->text + scan->base, scan->stretch_end - scan->base,
                   relay_unless_crossed, scan);
    if (!scan->is_crossed || status != TRAWL_STOPPED) {
        return status;
    }
    scan->stretch_start = line_start(scan->text, scan->stretch_start, scan->reported_to);
    return scan_apart(scan);
}

trawl_status trawl_scan_each_line(const trawl_matcher *matcher, const void *text, size_t length,
                                  trawl_on_match on_match, void *user) {
    if (matcher == NULL || on_match == NULL || (text == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (matcher->joined_lines == JOINED_LINES_AGREE) {
        return trawl_scan(matcher, text, length, on_match, user);
    }
    struct each_line scan = {
        .matcher = matcher, .text = text_or_empty(text), .on_match = on_match, .user = user};
    if (matcher->joined_lines == JOINED_LINES_MAY_DIFFER) {
        scan.stretch_end = length;
        return scan_apart(&scan);
    }
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && scan.stretch_end < length) {
        scan.stretch_start = scan.stretch_end;
        scan.stretch_end =
            min_size(line_end(scan.text, scan.stretch_start + STRETCH_BYTES, length) + 1, length);
        status = scan_joined(&scan);
    }
    return status;
}
