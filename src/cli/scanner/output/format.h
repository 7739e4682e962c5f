/* How each thing looks on standard output, but for JSON. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_FORMAT_H
#define TRAWL_CLI_SCANNER_OUTPUT_FORMAT_H

#include "cli/scanner/search/findings.h"
#include "cli/scanner/search/query.h"

/* A line, or its rule and fields, or with -o its matches. `name` is NULL if it is not shown. */
void print_record(const struct query *query, const char *name, const struct record *record,
                  bool is_selected);

void print_group_separator(const struct options *options);
void print_name(const struct options *options, const char *name);
void print_count(const struct options *options, const char *name, uint64_t count);
void print_pattern_count(const struct query *query, size_t pattern, uint64_t count);

#endif
