#include "cli/common/flags.h"

#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdio.h>
#include <trawl/trawl.h>

enum { HELP_COLUMN = 30 };

const char *flags_next_argument(int argc, char **argv) {
    for (int i = optind; i < argc; i++) {
        if (argv[i][0] == '-' && argv[i][1] != '\0') {
            return argv[i];
        }
    }
    return "";
}

static bool is_among(const char *name, const char *const *names) {
    while (*names != NULL && strcmp(*names, name) != 0) {
        names++;
    }
    return *names != NULL;
}

static bool abbreviates_older(const char *argument, const struct flag *flags, size_t count,
                              const char *const *newer) {
    if (strncmp(argument, "--", 2) != 0) {
        return false;
    }
    const size_t length = strcspn(argument + 2, "=");
    bool is_so = false;
    for (const struct flag *flag = flags; flag < flags + count; flag++) {
        if (flag->name != NULL && strncmp(flag->name, argument + 2, length) == 0) {
            if (flag->name[length] == '\0') {
                return false;
            }
            is_so |= !is_among(flag->name, newer);
        }
    }
    return is_so;
}

int flags_next(const struct flag *flags, size_t count, int argc, char **argv) {
    return flags_next_favoring_older(flags, count, (const char *const[]){NULL}, argc, argv);
}

int flags_next_favoring_older(const struct flag *flags, size_t count, const char *const *newer,
                              int argc, char **argv) {
    const bool hides_newer =
        abbreviates_older(flags_next_argument(argc, argv), flags, count, newer);
    struct option names[MOST_FLAGS + 1] = {{0}};
    char letters[2 * MOST_FLAGS + 1] = "";
    struct option *name = names;
    char *letter = letters;
    for (const struct flag *flag = flags; flag < flags + count; flag++) {
        const int has_value = flag->value == NULL     ? no_argument
                              : flag->value[0] == '[' ? optional_argument
                                                      : required_argument;
        if (flag->name != NULL && !(hides_newer && is_among(flag->name, newer))) {
            *name++ = (struct option){flag->name, has_value, NULL, flag->key};
        }
        if (flag->key > 0 && flag->key < FIRST_LONG_KEY) {
            *letter++ = (char)flag->key;
            *letter = has_value == required_argument ? ':' : '\0';
            letter += has_value == required_argument;
        }
    }
    return getopt_long(argc, argv, letters, names, NULL);
}

void flags_print(const struct flag *flags, size_t count) {
    for (const struct flag *flag = flags; flag < flags + count; flag++) {
        if (flag->help == NULL) {
            continue;
        }
        const size_t start = output.length;
        if (flag->name == NULL) {
            add_byte(&output, '\n');
        } else {
            add_string(&output, flag->key < FIRST_LONG_KEY
                                    ? (char[]){' ', ' ', '-', (char)flag->key, ',', '\0'}
                                    : "     ");
            add_string(&output, " --");
            add_string(&output, flag->name);
            add_string(&output, flag->value != NULL && flag->value[0] != '[' ? " " : "");
            add_string(&output, flag->value != NULL ? flag->value : "");
            for (add_string(&output, "  "); output.length < start + HELP_COLUMN;) {
                add_byte(&output, ' ');
            }
        }
        add_string(&output, flag->help);
        add_byte(&output, '\n');
    }
}

void print_version(const char *version) {
    add_string(&output, command_name);
    add_byte(&output, ' ');
    add_string(&output, version);
    add_byte(&output, '\n');
}

bool refuse_usage(const char *usage) {
    (void)fprintf(stderr, "%sTry '%s --help' for more.\n", usage, command_name);
    return false;
}

bool read_number(const char **text, uint64_t *number) {
    const char *start = *text;
    bool overflows = false;
    for (*number = 0; **text >= '0' && **text <= '9'; ++*text) {
        overflows |= __builtin_mul_overflow(*number, 10, number) ||
                     __builtin_add_overflow(*number, **text - '0', number);
    }
    return *text > start && !overflows;
}

bool parse_number(const char *flag, const char *text, uint64_t least, uint64_t most,
                  uint64_t *number) {
    const char *rest = text;
    return (read_number(&rest, number) && *rest == '\0' && *number >= least && *number <= most) ||
           complain("%s takes a number from %" PRIu64 " to %" PRIu64 ", not '%s'", flag, least,
                    most, text);
}

bool parse_choice(const char *flag, const char *text, const char *const *names, size_t *index) {
    for (*index = 0; names[*index] != NULL; ++*index) {
        if (strcmp(names[*index], text) == 0) {
            return true;
        }
    }
    struct bytes choices = {0};
    for (size_t i = 0; names[i] != NULL; i++) {
        add_string(&choices, i == 0 ? "" : names[i + 1] != NULL ? ", " : " or ");
        add_string(&choices, names[i]);
    }
    complain("%s takes %.*s, not '%s'", flag, (int)choices.length, choices.data, text);
    bytes_free(&choices);
    return false;
}

bool parse_metric(const char *text, unsigned costs[3]) {
    static const char *const names[] = {"levenshtein", "hamming", "indel", NULL};
    size_t metric;
    const bool is_known = parse_choice("--metric", text, names, &metric);
    costs[0] = costs[1] = metric == TRAWL_HAMMING ? TRAWL_FORBIDDEN : 1;
    costs[2] = metric == TRAWL_INDEL ? TRAWL_FORBIDDEN : 1;
    return is_known;
}

bool parse_costs(const char *text, unsigned costs[3]) {
    const char *rest = text;
    for (size_t i = 0; i < 3; i++) {
        uint64_t cost = TRAWL_FORBIDDEN;
        const bool is_forbidden = *rest == '-';
        rest += is_forbidden;
        if ((!is_forbidden &&
             (!read_number(&rest, &cost) || cost == 0 || cost >= TRAWL_FORBIDDEN)) ||
            *rest++ != (i < 2 ? ',' : '\0')) {
            return complain("--costs takes three costs of at least 1, such as 1,1,2, not '%s'",
                            text);
        }
        costs[i] = (unsigned)cost;
    }
    return true;
}
