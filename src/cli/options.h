/* The command line. */
#ifndef TRAWL_CLI_OPTIONS_H
#define TRAWL_CLI_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>

struct pattern_source {
    const char *text; /* the patterns, or the name of their file */
    bool is_file;
};

/* Where several are asked for, the last in this list wins. */
enum output { OUTPUT_LINES, OUTPUT_MATCHES, OUTPUT_COUNT, OUTPUT_FILE_NAME, OUTPUT_NOTHING };

struct options {
    struct pattern_source *sources;
    size_t source_count;
    char *const *files;
    size_t file_count;
    enum output output;
    bool fixed_strings, ignores_case, inverts, raw_bytes;
    bool shows_line_number, shows_byte_offset;
    const char *isa, *engine;
    bool verifies, explains;
    size_t max_line_bytes;
};

enum parse_result { PARSED_SEARCH, PARSED_AND_ANSWERED, PARSE_FAILED };

/* Answers --help and --version itself. The options must be freed whatever the result. */
enum parse_result options_parse(struct options *options, int argc, char **argv);

void options_free(struct options *options);

#endif
