/* A table of flags, from which both the parser and --help are made. */
#ifndef TRAWL_CLI_COMMON_FLAGS_H
#define TRAWL_CLI_COMMON_FLAGS_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { FIRST_LONG_KEY = UCHAR_MAX + 1, MOST_FLAGS = 128, FLAGS_ENDED = -1, FLAG_REFUSED = '?' };

/* A row with only `help` is a heading. One without `help` is another name for a flag. */
struct flag {
    int key; /* its letter, if it has one */
    const char *name;
    const char *value; /* in brackets if it is optional */
    const char *help;
};

/* The next flag's key, with its value in `optarg`. It has complained of a refused one. */
int flags_next(const struct flag *flags, size_t count, int argc, char **argv);

/* The same. `newer` names the flags that came after the first release, and ends with NULL. Scripts
 * may abbreviate the older ones, so an abbreviation means a newer one only if it fits no older. */
int flags_next_favoring_older(const struct flag *flags, size_t count, const char *const *newer,
                              int argc, char **argv);

/* The argument that the next flag will come from, or "" if there is none. */
const char *flags_next_argument(int argc, char **argv);

void flags_print(const struct flag *flags, size_t count);

void print_version(const char *version);

/* Points to --help on standard error. Returns false. */
bool refuse_usage(const char *usage);

/* Reads digits, and moves past them. Returns false if there are none, or too many. */
bool read_number(const char **text, uint64_t *number);

/* Complains unless the text is a number in that range. */
bool parse_number(const char *flag, const char *text, uint64_t least, uint64_t most,
                  uint64_t *number);

/* The text's index among the names, which end with NULL. Complains if it is not there. */
bool parse_choice(const char *flag, const char *text, const char *const *names, size_t *index);

/* Sets the costs of an insertion, a deletion and a substitution. Complains on failure. */
bool parse_metric(const char *text, unsigned costs[3]);

/* Reads "I,D,S", where - forbids an edit. Complains on failure. */
bool parse_costs(const char *text, unsigned costs[3]);

#endif
