#include "cli/scanner/request/usage.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"

#include <stdlib.h>
#include <trawl/trawl.h>

static const struct flag flags[] = {
    {.help = "Patterns:"},
    {'E', "extended-regexp", NULL, "regexes where the longest match wins"},
    {'F', "fixed-strings", NULL, "plain strings, where the longest match wins"},
    {'G', "basic-regexp", NULL, "grep's basic regexes: --syntax basic"},
    {'P', "perl-regexp", NULL, "Perl's regexes: --syntax perl"},
    {SYNTAX, "syntax", "NAME", "of the regexes: default, perl, basic or grok"},
    {GROK, "grok", NULL, "short for --syntax grok"},
    {GROK_PATTERNS, "grok-patterns", "PATH", "add a file or a folder of grok definitions"},
    {'e', "regexp", "PATTERN", "search for PATTERN; may be repeated"},
    {'f', "file", "FILE", "take patterns from FILE, one to a line"},
    {RULES, "rules", "FILE", "print each line's first matching rule and fields"},
    {'i', "ignore-case", NULL, "ignore case"},
    {'y', NULL, NULL, NULL},
    {'S', "smart-case", NULL, "ignore case unless a pattern has a capital"},
    {NO_IGNORE_CASE, "no-ignore-case", NULL, "undo -i and -S"},
    {'w', "word-regexp", NULL, "match only whole words"},
    {'x', "line-regexp", NULL, "match only whole lines"},
    {OVERLAPPING, "overlapping", NULL, "take every match, even where they overlap"},
    {MULTILINE, "multiline", NULL, "let a match span lines"},
    {MATCH_LIMIT, "match-limit", "N", "steps of backtracking at one start (10 million)"},
    {.help = "Approximate patterns:"},
    {'k', "max-errors", "N", "allow edits that cost up to N"},
    {METRIC, "metric", "NAME", "levenshtein (the default), hamming or indel"},
    {COSTS, "costs", "I,D,S", "of an insertion, a deletion and a substitution"},
    {BEST, "best", NULL, "allow the fewest errors that select any line"},
    {.help = "Selecting lines:"},
    {'v', "invert-match", NULL, "select the other lines"},
    {AND, "and", "PATTERN", "a line must also hold PATTERN"},
    {NOT, "not", "PATTERN", "a line must not hold PATTERN"},
    {WHERE, "where", "EXPR", "a condition on hits, such as '#1 and #2 >= 3'"},
    {'m', "max-count", "N", "stop after N selected lines in each file"},
    {.help = "Input:"},
    {'r', "recursive", NULL, "search folders"},
    {'R', "dereference-recursive", NULL, "search folders, and follow their links"},
    {'d', "directories", "ACTION", "for folders: read (the default), recurse or skip"},
    {'D', "devices", "ACTION", "for devices, FIFOs and sockets: read or skip"},
    {INCLUDE, "include", "GLOB", "search only files whose names match"},
    {EXCLUDE, "exclude", "GLOB", "skip files whose names match"},
    {EXCLUDE_FROM, "exclude-from", "FILE", "skip files whose names match a glob in FILE"},
    {EXCLUDE_DIR, "exclude-dir", "GLOB", "skip folders whose names match"},
    {'a', "text", NULL, "treat binary files as text"},
    {'I', "skip-binary", NULL, "treat binary files as having no match"},
    {BINARY_FILES, "binary-files", "TYPE", "binary (the default), text or without-match"},
    {'U', "binary", NULL, "take raw bytes: decode and escape nothing"},
    {ENCODING, "encoding", "NAME", "of files without a mark; any that iconv knows"},
    {'z', "null-data", NULL, "lines end in NUL, in the output too"},
    {CR_LINES, "cr-lines", NULL, "a lone CR ends a line too"},
    {FOLLOW, "follow", NULL, "wait for more lines, through rotation"},
    {RANGE, "range", "START:END", "search the lines that begin in these bytes"},
    {MAX_LINE_BYTES, "max-line-bytes", "N", "give up on a file at a longer line (256 MiB)"},
    {MMAP, "mmap", "WHEN", "map large files under -j1: auto, always or never"},
    {.help = "Output:"},
    {'c', "count", NULL, "print each file's number of selected lines"},
    {COUNT_MATCHES, "count-matches", NULL, "print each file's number of matches, if any"},
    {'l', "files-with-matches", NULL, "print the names of files with a selected line"},
    {'L', "files-without-match", NULL, "print the names of files without one"},
    {'o', "only-matching", NULL, "print only the matches, one to a line"},
    {REPLACE, "replace", "TEXT", "print TEXT for each match, with $1 or $name"},
    {'q', "quiet", NULL, "print nothing, and stop at the first line"},
    {'q', "silent", NULL, NULL},
    {JSON, "json", NULL, "print a JSON object for each selected line"},
    {COUNT_PATTERNS, "count-patterns", NULL, "print each pattern's number of hits"},
    {'n', "line-number", NULL, "print each line's number"},
    {COLUMN, "column", NULL, "print that, and the first match's column"},
    {'b', "byte-offset", NULL, "print each line's offset, or with -o each match's"},
    {SHOW_PATTERN, "show-pattern", NULL, "print the pattern that hit"},
    {'H', "with-filename", NULL, "print the file's name with each line"},
    {'h', "no-filename", NULL, "never do so"},
    {LABEL, "label", "NAME", "call standard input NAME"},
    {'Z', "null", NULL, "end a file's name with NUL"},
    {'T', "initial-tab", NULL, "pad the numbers, and put a tab before the line"},
    {'A', "after-context", "N", "print N lines after each selected one"},
    {'B', "before-context", "N", "print N lines before it"},
    {'C', "context", "N", "print N lines on each side; -3 is short for -C 3"},
    {'0', NULL, NULL, NULL},
    {'1', NULL, NULL, NULL},
    {'2', NULL, NULL, NULL},
    {'3', NULL, NULL, NULL},
    {'4', NULL, NULL, NULL},
    {'5', NULL, NULL, NULL},
    {'6', NULL, NULL, NULL},
    {'7', NULL, NULL, NULL},
    {'8', NULL, NULL, NULL},
    {'9', NULL, NULL, NULL},
    {PASSTHRU, "passthru", NULL, "print all the other lines too"},
    {PASSTHRU, "passthrough", NULL, NULL},
    {GROUP_SEPARATOR, "group-separator", "TEXT", "print TEXT between groups of lines, not --"},
    {NO_GROUP_SEPARATOR, "no-group-separator", NULL, "print nothing between them"},
    {COLOR, "color", "[=WHEN]", "auto (the default), always or never"},
    {COLOR, "colour", "[=WHEN]", NULL},
    {LINE_BUFFERED, "line-buffered", NULL, "write each line at once"},
    {'s', "no-messages", NULL, "give no hints, nor tell of unreadable files"},
    {STATS, "stats", NULL, "tell totals and speed on standard error"},
    {.help = "Engines:"},
    {'j', "threads", "N", "use N threads; the default is one for each core"},
    {ISA, "isa", "NAME", "use this tier of kernels"},
    {ENGINE, "engine", "NAME", "use this engine"},
    {VERIFY, "verify", NULL, "check every result against the scalar reference"},
    {EXPLAIN, "explain", NULL, "tell the strategy and the tier, and why"},
    {LIST_ENGINES, "list-engines", NULL, "print what each engine takes, and its worst case"},
    {SELF_CHECK, "self-check", NULL, "test every kernel that this CPU can run"},
    {HELP, "help", NULL, "print this help"},
    {'V', "version", NULL, "print the version"},
};

static const char *const newer_flags[] = {
    "basic-regexp",  "perl-regexp", "syntax",      "grok",
    "grok-patterns", "rules",       "smart-case",  "multiline",
    "match-limit",   "directories", "devices",     "exclude-from",
    "null-data",     "cr-lines",    "mmap",        "count-matches",
    "replace",       "column",      "initial-tab", "passthru",
    "passthrough",   NULL};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };
_Static_assert((int)FLAG_COUNT <= (int)MOST_FLAGS, "the parser's tables must hold every flag");

int next_flag(int argc, char **argv) {
    return flags_next_favoring_older(flags, FLAG_COUNT, newer_flags, argc, argv);
}

void print_help(void) {
    add_string(
        &output,
        USAGE "Print the lines that match a regex. With no FILE, or for -, read standard input.\n");
    flags_print(flags, FLAG_COUNT);
    add_string(&output, "\nTiers on this CPU:");
    for (size_t i = 0; trawl_isa_name(i) != NULL; i++) {
        add_byte(&output, ' ');
        add_string(&output, trawl_isa_name(i));
    }
    add_string(&output, "\nExit status: 0 if a line was selected, 1 if none was, 2 on an error.\n");
}

void print_engines(void) {
    for (size_t i = 0; trawl_engine_name(i) != NULL; i++) {
        char *line = formatted("%-20s %-16s %s\n", trawl_engine_name(i), trawl_engine_worst_case(i),
                               trawl_engine_accepts(i));
        add_string(&output, line);
        free(line);
    }
}
