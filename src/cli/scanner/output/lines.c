/* Matches come one at a time, and the text goes out as they do. A line's prefix waits for the first
 * thing that follows it, since it may tell of the first match. Colours are placed as GNU grep
 * places them, and columns and replacements as ripgrep does. */
#include "cli/scanner/output/lines.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"

struct printer {
    const struct query *query;
    const struct options *options;
    const struct record *record;
    const char *text;
    const trawl_span *groups; /* of the match at hand */
    struct prefix prefix;
    struct color line_color, match_color;
    bool prints_matches_alone, is_line_begun;
    trawl_match first;
    size_t done;     /* the text before it is dealt with */
    uint64_t spelt;  /* how long that text is once matches are replaced */
    uint64_t passed; /* the bytes of this line that are printed */
    trawl_span open; /* coloured once no later match can overlap it */
};

static void begin_line(struct printer *printer) {
    if (!printer->is_line_begun) {
        put_prefix(printer->query, &printer->prefix);
        printer->is_line_begun = true;
    }
}

static void end_line(struct printer *printer) {
    begin_line(printer);
    add_byte(&output, printer->options->line_end);
    output_pace();
    printer->is_line_begun = false;
}

static void put_within_line(struct printer *printer, const char *text, size_t length,
                            struct color color) {
    if (length > 0) {
        begin_line(printer);
        start_color(printer->options, color);
        put_text(printer->options, text, length);
        end_color(printer->options, color);
        printer->passed += length;
    }
}

/* With -o, the pieces of a match keep its offset, and an empty one gets no line. */
static void put_line_end(struct printer *printer, struct line line) {
    if (!printer->prints_matches_alone) {
        begin_line(printer);
        bytes_add(&output, "\r", line.has_return);
        printer->prefix.offset += printer->passed + line.has_return + 1;
    }
    if (printer->is_line_begun) {
        end_line(printer);
    }
    printer->prefix.line++;
    printer->passed = 0;
}

/* Under --multiline, each line gets a prefix. */
static void put(struct printer *printer, const char *text, size_t length, struct color color) {
    const char *end = text + length;
    for (const char *newline; printer->options->is_multiline &&
                              (newline = memchr(text, '\n', (size_t)(end - text))) != NULL;
         text = newline + 1) {
        const struct line line = line_of(printer->options, text, (size_t)(newline - text));
        put_within_line(printer, line.text, line.length, color);
        put_line_end(printer, line);
    }
    put_within_line(printer, text, (size_t)(end - text), color);
}

static void put_piece(const char *piece, size_t length, void *user) {
    struct printer *printer = user;
    printer->spelt += length;
    put(printer, piece, length, printer->match_color);
}

static void put_match(struct printer *printer, const trawl_match *match) {
    if (printer->options->replacement != NULL) {
        replacement_spell(&printer->query->replacement,
                          (struct replaced_match){.text = printer->text,
                                                  .pattern = match->pattern,
                                                  .groups = printer->groups},
                          put_piece, printer);
    } else {
        put_piece(printer->text + match->start, (size_t)(match->end - match->start), printer);
    }
    printer->done = (size_t)match->end;
}

static void put_text_and_match(struct printer *printer, const trawl_match *match) {
    if (printer->line_color.length > 0) {
        begin_line(printer);
        start_color(printer->options, printer->line_color);
    }
    put(printer, printer->text + printer->done, (size_t)match->start - printer->done,
        (struct color){0});
    put_match(printer, match);
}

static void close_span(struct printer *printer) {
    const uint64_t start =
        printer->open.start > printer->done ? printer->open.start : printer->done;
    if (start < printer->open.end) {
        put_text_and_match(printer, &(trawl_match){.start = start, .end = printer->open.end});
    }
}

/* Overlapping matches come by end, so a later one may reach back into those before. */
static int take_match_in_line(const trawl_match *match, void *user) {
    struct printer *printer = user;
    if (printer->prefix.match == NULL) {
        printer->first = *match;
        printer->prefix.match = &printer->first;
        printer->prefix.column = match->start + 1;
    }
    if (printer->options->replacement != NULL) {
        put_text_and_match(printer, match);
        return output_has_failed();
    }
    if (printer->match_color.length == 0) {
        return 1;
    }
    if (match->start >= printer->open.end) {
        close_span(printer);
        printer->open.start = match->start;
    }
    printer->open.start = match->start < printer->open.start ? match->start : printer->open.start;
    printer->open.end = match->end;
    return output_has_failed();
}

static void put_rest(struct printer *printer) {
    close_span(printer);
    const size_t length = printer->record->length;
    if (printer->done > length) { /* a match took the last newline */
        if (printer->is_line_begun) {
            end_line(printer);
        }
        return;
    }
    const char *rest = printer->text + printer->done;
    const bool has_return = printer->done < length && printer->text[length - 1] == '\r' &&
                            (hides_returns(printer->options) || printer->options->has_color);
    put(printer, rest, length - printer->done - has_return, printer->line_color);
    begin_line(printer);
    bytes_add(&output, "\r", has_return);
    end_line(printer);
}

static int take_match_alone(const trawl_match *match, void *user) {
    struct printer *printer = user;
    const struct options *options = printer->options;
    if (match->start == match->end && options->replacement == NULL) {
        return 0;
    }
    for (size_t at = printer->done; options->is_multiline && at < match->start; at++) {
        printer->prefix.line += printer->text[at] == '\n';
    }
    /* As in ripgrep, a match's place counts the replacements before it, and not what they replaced.
     */
    printer->spelt = printer->spelt + match->start - printer->done;
    printer->prefix.match = match;
    printer->prefix.column = printer->spelt + 1;
    printer->prefix.offset = printer->record->offset + printer->spelt;
    printer->prefix.is_before_text = true;
    if (options->has_rules) {
        begin_line(printer);
        put_rule(printer->query, match->pattern);
        put_separator(options, printer->prefix.separator);
    }
    put_match(printer, match);
    if (printer->is_line_begun ||
        !(options->is_multiline && printer->query->traits.may_span_lines)) {
        end_line(printer);
    }
    return output_has_failed();
}

trawl_status print_record(const struct query *query, const struct record *record, bool is_selected,
                          struct prefix prefix, trawl_span *groups) {
    const struct options *options = query->options;
    const struct colors *colors = &options->colors;
    const bool is_swapped = options->inverts && colors->swaps_lines_under_invert;
    const bool shows_matches = is_selected != options->inverts;
    prefix.line = record->line;
    prefix.offset = record->offset;
    prefix.separator = is_selected ? ':' : '-';
    prefix.is_before_text = record->length > 0;
    struct printer printer = {
        .query = query,
        .options = options,
        .record = record,
        .text = record_text(record),
        .groups = groups,
        .prefix = prefix,
        .line_color = is_selected != is_swapped ? colors->selected_line : colors->context_line,
        .match_color = is_selected ? colors->selected_match : colors->context_match};
    struct match_sink sink = {.on_match = take_match_in_line,
                              .user = &printer,
                              .groups = groups,
                              .group_count = query->replacement.group_count};
    if (options->output == OUTPUT_MATCHES && (shows_matches || !options->passes_through)) {
        printer.prints_matches_alone = true;
        sink.on_match = take_match_alone;
        return shows_matches ? record_each_match(query, record, sink) : TRAWL_OK;
    }
    if (options->has_rules && is_selected && record->match_count > 0) {
        printer.prefix.match = record_match(record, 0);
        printer.prefix.column = printer.prefix.match->start + 1;
        begin_line(&printer);
        put_rule(query, printer.prefix.match->pattern);
        bytes_add(&output, record_fields(record), record->fields_length);
        end_line(&printer);
        return TRAWL_OK;
    }
    const trawl_status status = shows_matches ? record_each_match(query, record, sink) : TRAWL_OK;
    if (status >= TRAWL_OK) {
        put_rest(&printer);
    } else if (printer.is_line_begun) {
        end_line(&printer); /* without the rest, which may hold what was to be replaced */
    }
    return status;
}
