/* How each thing looks on standard output, but for JSON. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_FORMAT_H
#define TRAWL_CLI_SCANNER_OUTPUT_FORMAT_H

#include "cli/scanner/search/query.h"

/* What comes before a line's text. */
struct prefix {
    const char *name;    /* NULL if it is not shown */
    size_t number_width; /* under -T */
    uint64_t line, offset;
    uint64_t column;          /* 0 if there is none */
    const trawl_match *match; /* that names the pattern; NULL if there is none */
    char separator;
    bool is_before_text; /* so that -T puts a tab after it */
};

void put_prefix(const struct query *query, const struct prefix *prefix);

/* Each does nothing for an empty colour. */
void start_color(const struct options *options, struct color color);
void end_color(const struct options *options, struct color color);

/* Escaped for a terminal. */
void put_text(const struct options *options, const char *text, size_t length);

void put_rule(const struct query *query, size_t rule);
void put_separator(const struct options *options, char separator);

void print_group_separator(const struct options *options);
void print_name(const struct options *options, const char *name);
void print_count(const struct options *options, const char *name, uint64_t count);
void print_pattern_count(const struct query *query, size_t pattern, uint64_t count);

#endif
