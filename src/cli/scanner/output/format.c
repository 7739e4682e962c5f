#include "cli/scanner/output/format.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"
#include "cli/scanner/search/record.h"

/* These are GNU grep's. */
#define COLOR_OF(code) "\033[" code "m\033[K"
#define MATCH_COLOR COLOR_OF("01;31")
#define NAME_COLOR COLOR_OF("35")
#define NUMBER_COLOR COLOR_OF("32")
#define SEPARATOR_COLOR COLOR_OF("36")
#define PATTERN_COLOR COLOR_OF("33")
#define NO_COLOR COLOR_OF("")

static inline void set_color(const struct options *options, const char *color) {
    if (options->has_color) {
        add_string(&output, color);
    }
}

static inline void put_text(const struct options *options, const char *text, size_t length) {
    if (options->escapes) {
        add_harmless(&output, text, length);
    } else {
        bytes_add(&output, text, length);
    }
}

static void put_colored(const struct options *options, const char *color, const char *text,
                        size_t length) {
    set_color(options, color);
    put_text(options, text, length);
    set_color(options, NO_COLOR);
}

static inline void put_separator(const struct options *options, char separator) {
    set_color(options, SEPARATOR_COLOR);
    add_byte(&output, separator);
    set_color(options, NO_COLOR);
}

static void put_number(const struct options *options, uint64_t number, char separator) {
    set_color(options, NUMBER_COLOR);
    add_number(&output, number);
    set_color(options, NO_COLOR);
    put_separator(options, separator);
}

static void put_name(const struct options *options, const char *name, char separator) {
    if (name == NULL) {
        return;
    }
    put_colored(options, NAME_COLOR, name, strlen(name));
    if (options->ends_names_with_nul || separator == '\n') {
        add_byte(&output, options->ends_names_with_nul ? '\0' : '\n');
    } else {
        put_separator(options, separator);
    }
}

static void put_pattern(const struct query *query, size_t pattern, char separator) {
    put_colored(query->options, PATTERN_COLOR, pattern_text(query->patterns, pattern),
                pattern_at(query->patterns, pattern)->length);
    put_separator(query->options, separator);
}

static void put_rule(const struct query *query, size_t rule) {
    const char *name = rule_at(&query->patterns->rules, rule)->name;
    put_colored(query->options, PATTERN_COLOR, name, strlen(name));
}

static void end_line(void) {
    add_byte(&output, '\n');
    output_pace();
}

/* `match` is NULL for a line that has none. */
static void put_prefix(const struct query *query, const char *name, const struct record *record,
                       const trawl_match *match, char separator) {
    const struct options *options = query->options;
    put_name(options, name, separator);
    if (options->shows_line_number) {
        put_number(options, record->line, separator);
    }
    if (options->shows_byte_offset) {
        put_number(options,
                   record->offset +
                       (match != NULL && options->output == OUTPUT_MATCHES ? match->start : 0),
                   separator);
    }
    if (options->shows_pattern && match != NULL) {
        put_pattern(query, match->pattern, separator);
    } else if (options->shows_pattern) {
        put_separator(options, separator);
    }
}

/* Overlapping matches come by end, so a later one may reach back into those before. */
static void put_line(const struct options *options, const struct record *record) {
    const char *text = record_text(record);
    const trawl_match *matches = record_matches(record);
    const size_t length = without_return(options, text, record->length);
    size_t at = 0;
    for (size_t i = 0; i < record->match_count && options->has_color; i++) {
        size_t start = (size_t)matches[i].start;
        while (options->overlaps && i + 1 < record->match_count &&
               matches[i + 1].start < matches[i].end) {
            start = least_of(start, (size_t)matches[++i].start);
        }
        start = start > at ? start : at;
        if (start < matches[i].end) {
            put_text(options, text + at, start - at);
            at = (size_t)matches[i].end;
            put_colored(options, MATCH_COLOR, text + start, at - start);
        }
    }
    put_text(options, text + at, length - at);
    bytes_add(&output, text + length, record->length - length);
}

void print_record(const struct query *query, const char *name, const struct record *record,
                  bool is_selected) {
    const char separator = is_selected ? ':' : '-';
    const trawl_match *matches = record_matches(record);
    if (query->options->output == OUTPUT_LINES) {
        put_prefix(query, name, record, record->match_count > 0 ? matches : NULL, separator);
        if (query->options->has_rules && is_selected && record->match_count > 0) {
            put_rule(query, matches->pattern);
            bytes_add(&output, record_fields(record), record->fields_length);
        } else {
            put_line(query->options, record);
        }
        end_line();
        return;
    }
    for (size_t i = 0; i < record->match_count && is_selected != query->options->inverts; i++) {
        if (matches[i].start < matches[i].end) {
            put_prefix(query, name, record, &matches[i], separator);
            if (query->options->has_rules) {
                put_rule(query, matches[i].pattern);
                put_separator(query->options, separator);
            }
            put_colored(query->options, MATCH_COLOR, record_text(record) + matches[i].start,
                        (size_t)(matches[i].end - matches[i].start));
            end_line();
        }
    }
}

void print_group_separator(const struct options *options) {
    put_colored(options, SEPARATOR_COLOR, options->group_separator,
                strlen(options->group_separator));
    end_line();
}

void print_name(const struct options *options, const char *name) {
    put_name(options, name, '\n');
    output_pace();
}

void print_count(const struct options *options, const char *name, uint64_t count) {
    put_name(options, name, ':');
    add_number(&output, count);
    end_line();
}

void print_pattern_count(const struct query *query, size_t pattern, uint64_t count) {
    if (query->options->has_rules) {
        put_rule(query, pattern);
        put_separator(query->options, ':');
    } else {
        put_pattern(query, pattern, ':');
    }
    add_number(&output, count);
    end_line();
}
