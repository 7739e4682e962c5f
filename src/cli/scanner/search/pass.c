#include "cli/scanner/search/pass.h"

void fail(struct pass *pass, char *error) {
    note(&pass->findings->notes.error, error);
    pass->findings->is_fatal = true;
}

void check(struct pass *pass, size_t start, trawl_status status) {
    if (status < 0) {
        fail(pass, query_failure(pass->selector->query, status, pass->block.offset + start));
    }
}

static enum keeping keeping_for(const struct pass *pass, const struct line_scan *scan) {
    const struct options *options = pass->options;
    const struct selector *selector = pass->selector;
    if (!prints_lines(options)) {
        /* With a limit, -c must tell where standard input is to be left. */
        const bool needs_places =
            options->output == OUTPUT_COUNT && options->max_count != UINT64_MAX;
        return options->output < OUTPUT_COUNT || needs_places ? KEEPS_COUNTS : KEEPS_NOTHING;
    }
    if (pass->findings->is_binary) {
        return KEEPS_NOTHING;
    }
    const bool lacks_numbers =
        options->shows_line_number && selector->origin.lines_before == UNKNOWN_LINES;
    return selector->query->is_plain && !lacks_numbers && !pass->findings->has_records &&
                   pass->block.length <= LONG_BLOCK_BYTES &&
                   (options->output == OUTPUT_LINES || can_scan_for_matches(scan))
               ? KEEPS_PLAINLY
               : KEEPS_RECORDS;
}

static void begin_plain(struct pass *pass) {
    const struct options *options = pass->options;
    const struct origin origin = pass->selector->origin;
    pass->plain =
        (struct plain){.out = &pass->findings->records,
                       .name = origin.shown_name,
                       .name_length = origin.shown_name != NULL ? strlen(origin.shown_name) : 0,
                       .after_name = options->ends_names_with_nul ? '\0' : ':',
                       .shows_line_number = options->shows_line_number,
                       .shows_offset = options->shows_byte_offset,
                       .has_prefix = origin.shown_name != NULL || options->shows_line_number ||
                                     options->shows_byte_offset,
                       .line_end = options->line_end,
                       .text_end = pass->block.text + pass->block.length};
    pass->first_line += origin.lines_before + 1;
}

void choose_keeping(struct pass *pass, const struct line_scan *scan) {
    pass->keeping = keeping_for(pass, scan);
    if (pass->keeping == KEEPS_PLAINLY) {
        begin_plain(pass);
    }
}

static struct record record_for(const struct pass *pass, size_t start, size_t end) {
    return (struct record){.offset = pass->block.offset + start,
                           .line = number_of_line(pass, start),
                           .length = end - start};
}

void keep_record(struct pass *pass, size_t start, size_t end, bool is_selected) {
    const char *text = pass->block.text + start;
    struct record record = record_for(pass, start, end);
    record.is_selected = is_selected;
    const bool has_matches = pass->needs_matches && is_selected != pass->options->inverts;
    if (pass->options->is_multiline) {
        record.match_count = has_matches && is_selected ? pass->joined.match_count : 0;
        record.group_count = (uint32_t)pass->selector->query->most_groups;
        add_record_of_matches(record, pass->block, pass->joined.matches, pass->findings);
    } else {
        /* Context may have to wait for longer than its findings last. */
        if (is_selected && record.length > LONG_BLOCK_BYTES && pass->selector->may_lend) {
            record.lent_text = text;
            pass->findings->wants_block = true;
        }
        check(pass, start,
              add_record(&pass->selector->recorder, record, text, has_matches, pass->findings));
    }
    pass->kept_to = end + 1;
}

void keep_count(struct pass *pass, size_t start, size_t end) {
    const struct options *options = pass->options;
    const struct finder *finder = &pass->selector->query->finder;
    const struct line line = line_of(options, pass->block.text + start, end - start);
    trawl_match count = {.end = options->is_multiline ? pass->joined.match_count : 1};
    if (options->output == OUTPUT_PATTERN_COUNTS && !options->has_rules) {
        add_record_of_hits(record_for(pass, start, end), &pass->selector->hits, pass->findings);
        return;
    }
    if (options->output == OUTPUT_PATTERN_COUNTS) {
        check(pass, start, finder_classify(finder, line, &count, NULL, 0));
        count = count.start != TRAWL_UNSET ? (trawl_match){.end = 1, .pattern = count.pattern}
                                           : (trawl_match){0};
    } else if (options->output == OUTPUT_MATCH_COUNT && !options->is_multiline &&
               !options->has_rules) {
        check(pass, start, finder_count(finder, line, &count.end));
    }
    add_record_of_count(record_for(pass, start, end), count, pass->findings);
}

void keep_context(struct pass *pass, size_t to) {
    for (; pass->after_left > 0 && pass->kept_to < to; pass->after_left--) {
        keep_record(pass, pass->kept_to, end_of_line(pass, pass->kept_to), false);
    }
    size_t start = to;
    for (uint64_t left = pass->options->before; left > 0 && start > pass->kept_to; left--) {
        const char *newline = memrchr(pass->block.text + pass->kept_to, pass->options->line_end,
                                      start - 1 - pass->kept_to);
        start = newline != NULL ? (size_t)(newline - pass->block.text) + 1 : pass->kept_to;
    }
    for (; start < to; start = pass->kept_to) {
        keep_record(pass, start, end_of_line(pass, start), false);
    }
}
