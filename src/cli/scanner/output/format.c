#include "cli/scanner/output/format.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"

static void put_code(const struct options *options, struct color color) {
    add_string(&output, "\033[");
    bytes_add(&output, color.code, color.length);
    add_string(&output, options->colors.leaves_line_uncleared ? "m" : "m\033[K");
}

void start_color(const struct options *options, struct color color) {
    if (color.length > 0) {
        put_code(options, color);
    }
}

void end_color(const struct options *options, struct color color) {
    if (color.length > 0) {
        put_code(options, (struct color){0});
    }
}

/* A long text goes in pieces, cut between characters, so that it is never held twice. */
void put_text(const struct options *options, const char *text, size_t length) {
    if (!options->escapes) {
        output_add(text, length);
        return;
    }
    for (size_t piece; length > 0; text += piece, length -= piece) {
        piece = least_of(length, WORTH_A_WRITE);
        for (size_t i = 0; i < 3 && piece < length && (text[piece] & 0xC0) == 0x80; i++) {
            piece++;
        }
        add_harmless(&output, text, piece);
        output_pace();
    }
}

static void put_colored(const struct options *options, struct color color, const char *text,
                        size_t length) {
    start_color(options, color);
    put_text(options, text, length);
    end_color(options, color);
}

void put_separator(const struct options *options, char separator) {
    start_color(options, options->colors.separator);
    add_byte(&output, separator);
    end_color(options, options->colors.separator);
}

static void put_number(const struct options *options, const struct prefix *prefix,
                       struct color color, uint64_t number) {
    char digits[NUMBER_BYTES];
    const size_t length = (size_t)(spell_number(digits, number) - digits);
    start_color(options, color);
    for (size_t width = length; width < prefix->number_width; width++) {
        add_byte(&output, ' ');
    }
    bytes_add(&output, digits, length);
    end_color(options, color);
    put_separator(options, prefix->separator);
}

static void put_name(const struct options *options, const char *name, char separator) {
    if (name == NULL) {
        return;
    }
    put_colored(options, options->colors.name, name, strlen(name));
    if (options->ends_names_with_nul || separator == '\n') {
        add_byte(&output, options->ends_names_with_nul ? '\0' : '\n');
    } else {
        put_separator(options, separator);
    }
}

static void put_pattern(const struct query *query, size_t pattern, char separator) {
    put_colored(query->options, query->options->colors.pattern,
                pattern_text(query->patterns, pattern),
                pattern_at(query->patterns, pattern)->length);
    put_separator(query->options, separator);
}

void put_rule(const struct query *query, size_t rule) {
    const char *name = rule_at(&query->patterns->rules, rule)->name;
    put_colored(query->options, query->options->colors.pattern, name, strlen(name));
}

static void end_line(void) {
    add_byte(&output, '\n');
    output_pace();
}

void put_prefix(const struct query *query, const struct prefix *prefix) {
    const struct options *options = query->options;
    put_name(options, prefix->name, prefix->separator);
    if (options->shows_line_number) {
        put_number(options, prefix, options->colors.line_number, prefix->line);
    }
    if (options->shows_column && prefix->column > 0) {
        put_number(options, prefix, options->colors.line_number, prefix->column);
    }
    if (options->shows_byte_offset) {
        put_number(options, prefix, options->colors.offset, prefix->offset);
    }
    if (options->shows_pattern && prefix->match != NULL) {
        put_pattern(query, prefix->match->pattern, prefix->separator);
    } else if (options->shows_pattern) {
        put_separator(options, prefix->separator);
    }
    if (options->aligns_tabs && prefix->is_before_text &&
        (prefix->name != NULL || options->shows_line_number || options->shows_byte_offset ||
         options->shows_pattern)) {
        add_byte(&output, '\t');
    }
}

void print_group_separator(const struct options *options) {
    put_colored(options, options->colors.separator, options->group_separator,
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
