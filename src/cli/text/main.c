/* The trawl-text command. */
#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/text/rows.h"
#include "cli/text/texts.h"

#include <getopt.h>
#include <stdlib.h>

#define USAGE "Usage: trawl-text VERB [OPTIONS] [ARGUMENT...]\n"
#define RANKS (BIT(TOP) | BIT(MIN_LENGTH) | BIT(PATTERNS) | BIT(ALGORITHM))
#define COMPARES (BIT(FILES) | BIT(ALGORITHM))

static const struct verb_row {
    const char *name, *operands, *help;
    verb *run;
    size_t words, texts;
    unsigned flags;
    enum view view;
} verbs[] = {
    {"distance", "A B", "the distance between two strings", do_distance, 0, 2,
     COMPARES | BIT(METRIC) | BIT(COSTS), VIEW_EDITS},
    {"align", "A B", "distance, and a script of = X I D", do_align, 0, 2,
     COMPARES | BIT(METRIC) | BIT(COSTS), VIEW_EDITS},
    {"lcs", "A B", "a longest common subsequence", do_lcs, 0, 2, COMPARES, VIEW_EDITS},
    {"borders", "[FILE]", "each prefix's longest border", do_borders, 0, 1, BIT(TREE), VIEW_PARTS},
    {"z", "[FILE]", "the Z-function", do_z, 0, 1, 0, VIEW_PARTS},
    {"period", "[FILE]", "the normal form: period, count, tail", do_period, 0, 1,
     BIT(ALL) | BIT(ERRORS) | BIT(GENERATOR), VIEW_WHOLE},
    {"covers", "[FILE]", "each prefix's longest cover", do_covers, 0, 1, 0, VIEW_PARTS},
    {"palindromes", "[FILE]", "start, length, excerpt", do_palindromes, 0, 1, RANKS, VIEW_PARTS},
    {"complete", "PREFIX [FILE]", "the lines that start so, in order", do_complete, 1, 1,
     BIT(COUNT), VIEW_LINES},
    {"suffix-array", "[FILE]", "each suffix's start, in order", do_suffix_array, 0, 1,
     BIT(ALGORITHM) | BIT(LCP) | BIT(TREE), VIEW_PARTS},
    {"locate", "STRING [FILE]", "each start of the string", do_locate, 1, 1,
     BIT(ALGORITHM) | BIT(COUNT), VIEW_PARTS},
    {"distinct", "[FILE]", "the number of nonempty substrings", do_distinct, 0, 1, BIT(ALGORITHM),
     VIEW_WHOLE},
    {"common", "FILE FILE", "the longest substring: starts, length, excerpt", do_common, 0, 2,
     BIT(ALGORITHM), VIEW_PARTS},
    {"lyndon", "[FILE]", "Lyndon factors: start, length", do_lyndon, 0, 1, BIT(SUFFIX), VIEW_WHOLE},
    {"rotate", "[FILE]", "where the least rotation starts", do_rotate, 0, 1, 0, VIEW_WHOLE},
    {"lz", "[FILE]", "s-factors: start, length, source", do_lz, 0, 1, 0, VIEW_PARTS},
    {"squares", "[FILE]", "repetitions: start, period, count", do_squares, 0, 1,
     RANKS | BIT(MIN_COUNT), VIEW_PARTS},
    {"runs", "[FILE]", "start, length, period, excerpt", do_runs, 0, 1,
     RANKS | BIT(MIN_COUNT) | BIT(LEFTMOST), VIEW_PARTS},
    {"repeats", "[FILE]", "start, length, count, excerpt", do_repeats, 0, 1,
     RANKS | BIT(MIN_COUNT) | BIT(LONGEST) | BIT(ERRORS), VIEW_PARTS},
    {"generate", "KIND LENGTH", "fibonacci, thue-morse, square-free or canonical", do_generate, 2,
     0, BIT(LETTERS), VIEW_PARTS},
};

static const struct flag flags[] = {
    {.help = "Options:"},
    {JSON, "json", NULL, "print a JSON object for each record"},
    {ALGORITHM, "algorithm", "NAME", "use this one and not the fastest"},
    {'f', "files", NULL, "distance, align, lcs: A and B name files"},
    {METRIC, "metric", "NAME", "levenshtein (the default), hamming or indel"},
    {COSTS, "costs", "I,D,S", "of an insertion, a deletion and a substitution"},
    {'k', "max-errors", "N", "period, repeats: approximate ones, within N edits"},
    {TOP, "top", "N", "print only the N longest, the longest first"},
    {MIN_LENGTH, "min-length", "N", "print only those of N bytes or more"},
    {MIN_COUNT, "min-count", "N", "print only those with N copies or more"},
    {PATTERNS, "patterns", NULL, "print each as a line of a trawl pattern file"},
    {TREE, "tree", NULL, "borders, suffix-array: print the tree in preorder"},
    {ALL, "all", NULL, "period: print every period"},
    {GENERATOR, "generator", "STRING", "period: the errors that make STRING a period"},
    {LCP, "lcp", NULL, "suffix-array: add the LCP array"},
    {COUNT, "count", NULL, "locate, complete: print how often"},
    {SUFFIX, "suffix", "WHICH", "lyndon: where the least or greatest suffix starts"},
    {LEFTMOST, "leftmost", NULL, "runs: only the first of each spelling"},
    {LONGEST, "longest", NULL, "repeats: only the longest"},
    {LETTERS, "letters", "N", "generate: canonical strings of up to N letters"},
    {HELP, "help", NULL, "print this help"},
    {'V', "version", NULL, "print the version"},
    {'s', "no-messages", NULL, "give no hints"},
};

enum { VERB_COUNT = sizeof verbs / sizeof *verbs, FLAG_COUNT = sizeof flags / sizeof *flags };

static void print_help(void) {
    add_string(&output, USAGE
               "Measure distances between strings, and find the structure of a text.\n\nVerbs:\n");
    for (size_t i = 0; i < VERB_COUNT; i++) {
        char *line = formatted("  %s %-*s%s\n", verbs[i].name, 27 - (int)strlen(verbs[i].name),
                               verbs[i].operands, verbs[i].help);
        add_string(&output, line);
        free(line);
    }
    flags_print(flags, FLAG_COUNT);
}

static int long_key(int key) {
    return key == 'f' ? FILES : key == 'k' ? ERRORS : key;
}

static bool apply(struct request *request, int key, const char *value) {
    static const char *const suffixes[] = {"least", "greatest", NULL};
    unsigned costs[3];
    switch (key) {
    case ALGORITHM:
    case GENERATOR:
        *(key == ALGORITHM ? &request->algorithm : &request->generator) = value;
        return true;
    case METRIC:
    case COSTS:
        if (!(key == METRIC ? parse_metric : parse_costs)(value, costs)) {
            return false;
        }
        request->costs = (trawl_text_costs){costs[0], costs[1], costs[2], NULL};
        return true;
    case ERRORS:
        return parse_number("-k", value, 0, UINT_MAX, &request->errors);
    case TOP:
        return parse_number("--top", value, 1, UINT32_MAX, &request->top);
    case MIN_LENGTH:
        return parse_number("--min-length", value, 0, UINT32_MAX, &request->min_length);
    case MIN_COUNT:
        return parse_number("--min-count", value, 0, UINT32_MAX, &request->min_count);
    case LETTERS:
        return parse_number("--letters", value, 1, request->letters, &request->letters);
    case SUFFIX:
        return parse_choice("--suffix", value, suffixes, &request->suffix);
    default:
        return key >= FIRST_LONG_KEY;
    }
}

static bool flags_suit(const struct verb_row *row, unsigned given) {
    static const unsigned rivals[] = {
        BIT(METRIC) | BIT(COSTS),     BIT(ALL) | BIT(ERRORS) | BIT(GENERATOR) | BIT(LONGEST),
        BIT(TREE) | BIT(LCP),         BIT(ALGORITHM) | BIT(ERRORS) | BIT(LEFTMOST),
        BIT(ERRORS) | BIT(MIN_COUNT), BIT(LONGEST) | BIT(TOP)};
    for (const struct flag *flag = flags + 1; flag->key != HELP; flag++) {
        const unsigned bit = given & BIT(long_key(flag->key));
        bool has_rival = false;
        for (size_t i = 0; i < sizeof rivals / sizeof *rivals; i++) {
            has_rival |= (rivals[i] & bit) != 0 && (rivals[i] & given) != bit;
        }
        if (has_rival || (bit & ~(row->flags | BIT(JSON))) != 0) {
            return complain("%s does not take --%s%s", row->name, flag->name,
                            has_rival ? " with those other flags" : "");
        }
    }
    return true;
}

static bool run_verb(const struct verb_row *row, struct request *request, size_t count,
                     char **operands) {
    if (count != row->words + row->texts && (row->texts != 1 || count != row->words)) {
        return complain("%s takes %s", row->name, row->operands) || refuse_usage(USAGE);
    }
    request->words = operands;
    const char *const texts[] = {count > row->words ? operands[row->words] : "-",
                                 count > 1 ? operands[1] : "-"};
    const bool is_ready =
        flags_suit(row, request->given) && texts_fetch(request, texts, row->texts, row->view);
    if (is_ready && row->words > 0 && row->texts > 0) {
        texts_hint_at_encoding(request, operands[0]);
    }
    rows_begin(request);
    const int status = is_ready ? row->run(request) : REFUSED;
    bytes_free(&request->texts[0]);
    bytes_free(&request->texts[1]);
    return status >= 0 || (status != REFUSED && complain("%s", trawl_text_error()));
}

static bool run(int argc, char **argv) {
    struct request request = {.costs = {1, 1, 1, NULL}, .letters = 26};
    for (int key; (key = long_key(flags_next(flags, FLAG_COUNT, argc, argv))) != FLAGS_ENDED;) {
        if (key == HELP) {
            print_help();
            return true;
        }
        if (key == 'V') {
            print_version(TRAWL_VERSION_STRING);
            return true;
        }
        if (key == 's') {
            hints_are_silenced = true;
            continue;
        }
        if (!apply(&request, key, optarg)) {
            return refuse_usage(USAGE);
        }
        request.given |= BIT(key);
    }
    for (size_t i = 0; i < VERB_COUNT && optind < argc; i++) {
        if (strcmp(verbs[i].name, argv[optind]) == 0) {
            return run_verb(&verbs[i], &request, (size_t)(argc - optind - 1), argv + optind + 1);
        }
    }
    return (optind < argc && complain("unknown verb '%s'", argv[optind])) || refuse_usage(USAGE);
}

int main(int argc, char **argv) {
    command_name = "trawl-text";
    const bool is_sound = run(argc, argv);
    return finish_output() && is_sound ? EXIT_SUCCESS : EXIT_TROUBLE;
}
