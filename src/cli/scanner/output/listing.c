#include "cli/scanner/output/listing.h"

#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/input/newlines.h"
#include "cli/scanner/output/json.h"
#include "cli/scanner/output/lines.h"

#include <stdlib.h>

static trawl_span *room_for_groups(struct listing *listing) {
    if (listing->groups == NULL && listing->query->most_groups > 0) {
        listing->groups = allocate(listing->query->most_groups, sizeof *listing->groups);
    }
    return listing->groups;
}

static void check(struct listing *listing, const struct record *record, trawl_status status) {
    if (status < 0) {
        char *error = query_failure(listing->query, status, record->offset);
        complain("%s: %s", listing->entry->name, error);
        listing->totals->has_failed = listing->totals->is_over = true;
        free(error);
    }
}

/* As in grep, that of the greatest number that the file could need. */
static size_t number_width(const struct listing *listing) {
    const struct options *options = listing->query->options;
    size_t width = 0;
    if (options->aligns_tabs) {
        uint64_t most =
            listing->has_size ? listing->stored_size + options->shows_line_number : INT64_MAX;
        for (width = 1; most >= 10; most /= 10) {
            width++;
        }
    }
    return width;
}

static void print_line(struct listing *listing, const struct record *record, bool is_selected) {
    const struct options *options = listing->query->options;
    if (options->group_separator != NULL && listing->totals->has_printed &&
        (listing->last_printed == 0 || record->line > listing->last_printed + 1)) {
        print_group_separator(options);
    }
    listing->totals->has_printed = true;
    listing->last_printed =
        record->line +
        (options->is_multiline ? count_newlines(record_text(record), record->length) : 0);
    const struct prefix prefix = {.name = shown_name(listing->entry),
                                  .number_width = number_width(listing)};
    check(listing, record,
          print_record(listing->query, record, is_selected, prefix, room_for_groups(listing)));
}

/* The first of the waiting records that is close enough before a line to be its context. */
static size_t first_in_reach(const struct listing *listing, uint64_t line) {
    size_t at = 0;
    while (at < listing->waiting.length &&
           line - record_at(&listing->waiting, at)->line > listing->query->options->before) {
        at += record_size(record_at(&listing->waiting, at));
    }
    return at;
}

static void take_selected(struct listing *listing, const struct record *record) {
    const struct options *options = listing->query->options;
    listing->past_selected = record->offset + record->length + 1;
    if (!prints_lines(options)) {
        for (size_t i = 0; i < record->match_count; i++) {
            const trawl_match *count = record_match(record, i);
            *(options->output == OUTPUT_PATTERN_COUNTS ? &listing->totals->hits[count->pattern]
                                                       : &listing->matches) += count->end;
        }
    } else if (options->output == OUTPUT_JSON) {
        check(listing, record,
              print_json(listing->query, listing->entry->name, record, room_for_groups(listing)));
    } else {
        for (size_t at = first_in_reach(listing, record->line); at < listing->waiting.length;
             at += record_size(record_at(&listing->waiting, at))) {
            print_line(listing, record_at(&listing->waiting, at), false);
        }
        listing->waiting.length = 0;
        print_line(listing, record, true);
        listing->after_left = options->after;
    }
}

static void take_records(struct listing *listing, struct findings *findings) {
    const struct options *options = listing->query->options;
    uint64_t selected = listing->selected;
    for (size_t at = padded(findings->spelt_length);
         at < findings->records.length && !output_has_failed() && !listing->totals->is_over;) {
        struct record *record = (struct record *)(findings->records.data + at);
        at += record_size(record);
        record->line += listing->lines + 1;
        if (record->is_selected && selected < options->max_count) {
            selected++;
            take_selected(listing, record);
        } else if (listing->after_left > 0 || options->passes_through) {
            listing->after_left -= listing->after_left > 0;
            print_line(listing, record, false);
        } else if (options->before > 0 && selected < options->max_count) {
            bytes_add(&listing->waiting, record, record_size(record));
        }
    }
    bytes_drop_front(&listing->waiting,
                     first_in_reach(listing, listing->lines + findings->lines + 1));
}

static void tell_notes(struct listing *listing, const struct findings *findings) {
    const struct options *options = listing->query->options;
    const char *warning = findings->notes.warning;
    if (warning == NULL && findings->is_not_utf8 && !listing->is_binary) {
        warning =
            "it is not UTF-8, so patterns beyond ASCII may miss; --encoding names its encoding";
    }
    const bool is_skipped = listing->is_binary && options->binary_files == BINARY_SKIPPED;
    if (warning != NULL && !listing->has_warned && !options->is_probing && !is_skipped) {
        hint("%s: warning: %s", listing->entry->name, warning);
        listing->has_warned = true;
    }
    if (findings->has_only_returns && listing->bytes == findings->bytes && !options->is_probing) {
        hint("%s: hint: it has CRs and no LF, and so is one line; --cr-lines ends a line at a CR",
             listing->entry->name);
    }
    /* What lies past the last line that was wanted might never have been read. */
    if (findings->notes.error != NULL && (!listing->is_over || findings->is_fatal)) {
        if ((!options->is_silent || findings->is_fatal) && !options->is_probing) {
            complain("%s: %s", listing->entry->name, findings->notes.error);
        }
        listing->totals->has_failed = listing->is_over = true;
        listing->totals->is_over |= findings->is_fatal;
    }
}

void listing_take(struct listing *listing, struct findings *findings) {
    const struct options *options = listing->query->options;
    const uint64_t as_text = listing->is_binary    ? 0
                             : findings->is_binary ? findings->selected_as_text
                                                   : findings->selected;
    const uint64_t wanted = options->max_count - listing->selected;
    if (!listing->is_binary || !prints_lines(options)) {
        output_add(findings->records.data, findings->spelt_length);
        take_records(listing, findings);
    }
    listing->lines += findings->lines;
    listing->bytes += findings->bytes;
    listing->selected += findings->selected < wanted ? findings->selected : wanted;
    listing->is_binary |= findings->is_binary;
    listing->totals->has_hit |= findings->has_hit;
    listing->hides_a_line =
        prints_lines(options) && findings->selected > as_text && wanted > as_text;
    listing->hides_a_line |=
        options->passes_through && listing->is_binary && options->binary_files == BINARY_REPORTED;
    listing->is_over = listing->hides_a_line ||
                       (listing->selected == options->max_count && listing->after_left == 0) ||
                       (listing->selected > 0 && options->output >= OUTPUT_NAMES) ||
                       (listing->is_binary && options->binary_files == BINARY_SKIPPED);
    tell_notes(listing, findings);
    if (options->flushes_lines || listing->entry->may_block) {
        output_flush();
    }
    listing->totals->is_over |= output_has_failed();
    findings_clear(findings);
}

void listing_free(struct listing *listing) {
    bytes_free(&listing->waiting);
    free(listing->groups);
}

void listing_end(struct listing *listing) {
    const struct options *options = listing->query->options;
    struct totals *totals = listing->totals;
    listing_free(listing);
    if (listing->is_unopened || totals->is_over) {
        return;
    }
    totals->files++;
    totals->bytes += listing->bytes;
    totals->selected += listing->selected;
    totals->is_over = listing->selected > 0 && options->output == OUTPUT_NOTHING;
    if (listing->hides_a_line && options->passes_through) {
        totals->has_failed = !complain("%s: it is binary, so the rest is not printed; -a prints it",
                                       listing->entry->name);
    } else if (listing->hides_a_line) {
        complain("%s: binary file matches", listing->entry->name);
    } else if (options->output == OUTPUT_COUNT || options->output == OUTPUT_MATCH_COUNT) {
        const uint64_t count =
            options->output == OUTPUT_COUNT ? listing->selected : listing->matches;
        if (count > 0 || !options->omits_zero_counts) {
            print_count(options, shown_name(listing->entry), count);
        }
    } else if (options->output == OUTPUT_NAMES &&
               (listing->selected == 0) == options->lists_unmatched) {
        print_name(options, listing->entry->name);
    }
    if (options->flushes_lines) {
        output_flush();
    }
}
