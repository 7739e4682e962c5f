#include "cli/options.h"

#include "cli/report.h"

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <trawl/trawl.h>

#define USAGE "Usage: trawl [OPTIONS] PATTERN [FILE...]\n"

enum { USUAL_MAX_LINE_BYTES = 256 << 20, HELP_COLUMN = 24 };

enum { ISA = UCHAR_MAX + 1, ENGINE, VERIFY, EXPLAIN, MAX_LINE_BYTES, HELP, VERSION };

/* Both the parser and --help are made from this table. */
static const struct flag {
    int key; /* its letter, if it has one */
    const char *name;
    const char *value;
    const char *help;
} flags[] = {
    {'F', "fixed-strings", NULL, "patterns are plain strings; the longest match wins"},
    {'e', "regexp", "PATTERN", "search for PATTERN; may be repeated"},
    {'f', "file", "FILE", "take patterns from FILE, one to a line"},
    {'i', "ignore-case", NULL, "ignore the case of ASCII letters"},
    {'v', "invert-match", NULL, "select the lines that do not match"},
    {'c', "count", NULL, "print only each file's number of selected lines"},
    {'n', "line-number", NULL, "print each line's number"},
    {'b', "byte-offset", NULL, "print each line's offset, or with -o each match's"},
    {'o', "only-matching", NULL, "print only the matches, one to a line"},
    {'q', "quiet", NULL, "print nothing, and stop at the first selected line"},
    {'l', "files-with-matches", NULL, "print only the names of files with a selected line"},
    {'U', "binary", NULL, "take files and pattern files as raw bytes"},
    {MAX_LINE_BYTES, "max-line-bytes", "N", "give up on a file at a longer line (default 256 MiB)"},
    {ISA, "isa", "NAME", "use this tier of kernels"},
    {ENGINE, "engine", "NAME", "use this engine"},
    {VERIFY, "verify", NULL, "check every result against the scalar reference"},
    {EXPLAIN, "explain", NULL, "tell the engine, the tier and why, on standard error"},
    {HELP, "help", NULL, "print this help"},
    {VERSION, "version", NULL, "print the version"},
};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };

static void print_names(const char *heading, const char *(*name_at)(size_t)) {
    printf("%s:", heading);
    for (size_t i = 0; name_at(i) != NULL; i++) {
        printf(" %s", name_at(i));
    }
    printf("\n");
}

static void print_help(void) {
    printf(USAGE
           "Print the lines that hold a pattern. With no FILE, or for -, read standard input.\n\n");
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
        printf(flag->key <= UCHAR_MAX ? "  -%c, " : "      ", flag->key);
        int width = printf("--%s %s", flag->name, flag->value != NULL ? flag->value : "");
        printf("%*s%s\n", HELP_COLUMN - width, "", flag->help);
    }
    printf("\n");
    print_names("Tiers on this CPU", trawl_isa_name);
    print_names("Engines", trawl_engine_name);
    printf("Exit status: 0 if a line was selected, 1 if none was, 2 on an error.\n");
}

static bool parse_size(const char *name, const char *text, size_t *out) {
    char *end;
    errno = 0;
    unsigned long long value = strtoull(text, &end, 10);
    if (text[0] < '0' || text[0] > '9' || *end != '\0' || errno != 0 || value == 0 ||
        value > SIZE_MAX / 4) {
        return complain("--%s takes a positive number of bytes, not '%s'", name, text);
    }
    *out = (size_t)value;
    return true;
}

static bool ask_for(struct options *options, enum output output) {
    options->output = output > options->output ? output : options->output;
    return true;
}

static bool apply(struct options *options, int key, const char *value) {
    switch (key) {
    case 'e':
    case 'f':
        options->sources[options->source_count++] = (struct pattern_source){value, key == 'f'};
        break;
    case 'F':
        options->fixed_strings = true;
        break;
    case 'i':
        options->ignores_case = true;
        break;
    case 'v':
        options->inverts = true;
        break;
    case 'n':
        options->shows_line_number = true;
        break;
    case 'b':
        options->shows_byte_offset = true;
        break;
    case 'U':
        options->raw_bytes = true;
        break;
    case 'o':
        return ask_for(options, OUTPUT_MATCHES);
    case 'c':
        return ask_for(options, OUTPUT_COUNT);
    case 'l':
        return ask_for(options, OUTPUT_FILE_NAME);
    case 'q':
        return ask_for(options, OUTPUT_NOTHING);
    case ISA:
        options->isa = value;
        break;
    case ENGINE:
        options->engine = value;
        break;
    case VERIFY:
        options->verifies = true;
        break;
    case EXPLAIN:
        options->explains = true;
        break;
    case MAX_LINE_BYTES:
        return parse_size("max-line-bytes", value, &options->max_line_bytes);
    default:
        return false; /* getopt has said why */
    }
    return true;
}

static int next_flag(int argc, char **argv) {
    struct option names[FLAG_COUNT + 1] = {{0}};
    char letters[2 * FLAG_COUNT + 1] = "";
    char *letter = letters;
    for (size_t i = 0; i < FLAG_COUNT; i++) {
        names[i] =
            (struct option){flags[i].name, flags[i].value != NULL ? required_argument : no_argument,
                            NULL, flags[i].key};
        if (flags[i].key <= UCHAR_MAX) {
            *letter++ = (char)flags[i].key;
            if (flags[i].value != NULL) {
                *letter++ = ':';
            }
        }
    }
    return getopt_long(argc, argv, letters, names, NULL);
}

static enum parse_result misused(void) {
    (void)fputs(USAGE "Try 'trawl --help' for more.\n", stderr);
    return PARSE_FAILED;
}

enum parse_result options_parse(struct options *options, int argc, char **argv) {
    static char command_name[] = "trawl"; /* getopt starts its messages with argv[0] */
    *options = (struct options){.max_line_bytes = USUAL_MAX_LINE_BYTES};
    options->sources = calloc((size_t)argc + 1, sizeof *options->sources);
    if (options->sources == NULL) {
        complain("out of memory");
        return PARSE_FAILED;
    }
    argv[0] = command_name;
    for (int key = next_flag(argc, argv); key != -1; key = next_flag(argc, argv)) {
        if (key == HELP) {
            print_help();
            return PARSED_AND_ANSWERED;
        }
        if (key == VERSION) {
            printf("trawl %s\n", trawl_version());
            return PARSED_AND_ANSWERED;
        }
        if (!apply(options, key, optarg)) {
            return misused();
        }
    }
    if (options->source_count == 0) {
        if (optind >= argc) {
            return misused();
        }
        apply(options, 'e', argv[optind++]);
    }
    options->files = argv + optind;
    options->file_count = (size_t)(argc - optind);
    return PARSED_SEARCH;
}

void options_free(struct options *options) {
    free(options->sources);
}
