/* The command line. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_OPTIONS_H
#define TRAWL_CLI_SCANNER_REQUEST_OPTIONS_H

#include "cli/rules/dialect.h"
#include "cli/scanner/request/colors.h"
#include "cli/scanner/request/globs.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>

enum role { ROLE_ANY, ROLE_REQUIRED, ROLE_FORBIDDEN };

enum source_kind { SOURCE_ARGUMENT, SOURCE_PATTERN_FILE, SOURCE_RULE_FILE };

struct pattern_source {
    const char *text; /* the patterns, or the name of their file */
    enum source_kind kind;
    enum role role;
};

/* Where several are asked for, the last in this list wins. */
enum output {
    OUTPUT_LINES,
    OUTPUT_MATCHES,
    OUTPUT_JSON,
    OUTPUT_PATTERN_COUNTS,
    OUTPUT_MATCH_COUNT,
    OUTPUT_COUNT,
    OUTPUT_NAMES,
    OUTPUT_NOTHING
};

enum pattern_kind { PATTERNS_REGEX, PATTERNS_EXTENDED, PATTERNS_FIXED };
enum binary_files { BINARY_REPORTED, BINARY_AS_TEXT, BINARY_SKIPPED };
enum folders { FOLDERS_READ, FOLDERS_RECURSED, FOLDERS_SKIPPED };
enum devices { DEVICES_READ, DEVICES_SKIPPED, DEVICES_READ_IF_NAMED };
enum when { WHEN_AUTO, WHEN_ALWAYS, WHEN_NEVER };
enum names { NAMES_IF_SEVERAL, NAMES_ALWAYS, NAMES_NEVER };

#define NOT_GIVEN UINT64_MAX

struct options {
    /* What matches. */
    struct pattern_source *sources;
    size_t source_count;
    enum pattern_kind kind;
    struct dialect dialect;
    bool has_rules; /* so that a line goes to the first that matches */
    bool ignores_case, whole_words, whole_lines, overlaps, inverts, finds_best;
    bool has_smart_case; /* until the patterns have settled `ignores_case` */
    bool is_multiline;
    uint64_t max_errors, match_limit;
    unsigned costs[3]; /* of an insertion, a deletion and a substitution */
    const char *where;
    /* What is read. */
    char *const *files;
    size_t file_count;
    struct globs globs;
    enum folders folders;
    enum devices devices;
    bool follows_links, follows, raw_bytes, splits_at_returns;
    char line_end; /* a newline, or NUL */
    enum binary_files binary_files;
    enum when maps_files;
    const char *encoding, *label;
    uint64_t range_from, range_to, max_line_bytes, max_count;
    /* What is printed. */
    enum output output;
    enum names names;
    bool lists_unmatched, shows_line_number, shows_byte_offset, shows_pattern, ends_names_with_nul;
    bool has_color, escapes, flushes_lines, is_silent, shows_stats, shows_progress;
    bool shows_column, aligns_tabs, passes_through, omits_zero_counts;
    struct colors colors;
    const char *replacement; /* or NULL */
    bool is_probing;         /* a later search will tell whatever goes wrong */
    uint64_t before, after;
    const char *group_separator; /* NULL without context */
    struct stat output_file;     /* zeroed if standard output is closed */
    /* How. */
    const char *isa, *engine;
    bool verifies, explains;
    uint64_t threads;
};

static inline bool skips_holes(const struct options *options) {
    return !options->raw_bytes && options->binary_files != BINARY_AS_TEXT;
}

/* Whether a CR at a line's end is part of the end, and not of the line. */
static inline bool hides_returns(const struct options *options) {
    return !options->raw_bytes && options->line_end == '\n';
}

static inline bool prints_lines(const struct options *options) {
    return options->output <= OUTPUT_JSON;
}

static inline bool allows_errors(const struct options *options) {
    return options->max_errors != NOT_GIVEN && options->max_errors > 0;
}

enum request {
    REQUEST_SEARCH,
    REQUEST_HELP,
    REQUEST_VERSION,
    REQUEST_ENGINES,
    REQUEST_SELF_CHECK,
    REQUEST_REFUSED
};

/* The options must be freed whatever the result. */
enum request options_parse(struct options *options, int argc, char **argv);

void options_free(struct options *options);

#endif
