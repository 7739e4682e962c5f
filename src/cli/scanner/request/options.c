#include "cli/scanner/request/options.h"

#include "cli/common/cores.h"
#include "cli/common/memory.h"
#include "cli/common/report.h"
#include "cli/input/decoding.h"
#include "cli/scanner/request/conflicts.h"
#include "cli/scanner/request/usage.h"

#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

enum { USUAL_MAX_LINE_BYTES = 256 << 20, USUAL_MATCH_LIMIT = 10000000, MOST_THREADS = 256 };

static const char *const whens[] = {"auto", "always", "never", NULL};

/* With what is settled only once all flags are known. */
struct parser {
    struct options *options;
    uint64_t context;
    const char *last_digits; /* the argument that the last flag came from, if that was a digit */
    size_t color;
    int kind_letter; /* E, F, G or P */
    bool has_metric, has_costs, has_patterns, counts_matches;
};

static bool *switch_of(struct options *options, int key) {
    const struct {
        int key;
        bool *place;
    } switches[] = {
        {MULTILINE, &options->is_multiline},
        {'w', &options->whole_words},
        {'x', &options->whole_lines},
        {OVERLAPPING, &options->overlaps},
        {BEST, &options->finds_best},
        {'v', &options->inverts},
        {CR_LINES, &options->splits_at_returns},
        {'U', &options->raw_bytes},
        {FOLLOW, &options->follows},
        {'n', &options->shows_line_number},
        {'b', &options->shows_byte_offset},
        {COLUMN, &options->shows_column},
        {'T', &options->aligns_tabs},
        {SHOW_PATTERN, &options->shows_pattern},
        {'Z', &options->ends_names_with_nul},
        {LINE_BUFFERED, &options->flushes_lines},
        {'s', &options->is_silent},
        {STATS, &options->shows_stats},
        {VERIFY, &options->verifies},
        {EXPLAIN, &options->explains},
    };
    for (size_t i = 0; i < sizeof switches / sizeof *switches; i++) {
        if (switches[i].key == key) {
            return switches[i].place;
        }
    }
    return NULL;
}

static bool ask_for(struct options *options, enum output output) {
    options->output = output > options->output ? output : options->output;
    return true;
}

static bool parse_range(struct options *options, const char *text) {
    const char *rest = text;
    options->range_from = 0;
    options->range_to = UINT64_MAX;
    return ((*rest == ':' || read_number(&rest, &options->range_from)) && *rest++ == ':' &&
            (*rest == '\0' || read_number(&rest, &options->range_to)) && *rest == '\0' &&
            options->range_from <= options->range_to) ||
           complain("--range takes two byte offsets in order, such as 0:1048576, not '%s'", text);
}

static bool add_source(struct options *options, const char *text, enum source_kind kind,
                       enum role role) {
    options->sources[options->source_count++] =
        (struct pattern_source){.text = text, .kind = kind, .role = role};
    return true;
}

static bool choose_kind(struct parser *parser, int letter) {
    struct options *options = parser->options;
    if (parser->kind_letter != 0 && parser->kind_letter != letter) {
        return complain("-%c and -%c conflict", parser->kind_letter, letter);
    }
    parser->kind_letter = letter;
    if (letter == 'G' || letter == 'P') {
        return dialect_choose(&options->dialect, letter == 'G' ? "basic" : "perl");
    }
    options->kind = letter == 'E' ? PATTERNS_EXTENDED : PATTERNS_FIXED;
    return true;
}

/* As in grep, a negative count is no limit. */
static bool parse_max_count(struct options *options, const char *text) {
    const char *rest = text + 1;
    uint64_t size;
    options->max_count = UINT64_MAX;
    return (text[0] == '-' && read_number(&rest, &size) && *rest == '\0' && size > 0) ||
           parse_number("-m", text, 0, UINT64_MAX, &options->max_count);
}

static bool parse_color(struct parser *parser, const char *text) {
    static const char *const also[][2] = {{"tty", "auto"},   {"if-tty", "auto"},
                                          {"yes", "always"}, {"force", "always"},
                                          {"no", "never"},   {"none", "never"}};
    for (size_t i = 0; i < sizeof also / sizeof *also; i++) {
        text = strcmp(text, also[i][0]) == 0 ? also[i][1] : text;
    }
    return parse_choice("--color", text, whens, &parser->color);
}

/* Of -NUM, whose digits come as one flag each. */
static bool add_context_digit(struct parser *parser, int digit, const char *argument) {
    const uint64_t before = parser->last_digits == argument ? parser->context : 0;
    parser->last_digits = argument;
    parser->context = 10 * before + (uint64_t)(digit - '0');
    parser->options->passes_through = false;
    return before < INT64_MAX / 10 || complain("%s: the context is too long", argument);
}

static bool apply_to_patterns(struct parser *parser, int key, const char *value) {
    struct options *options = parser->options;
    size_t choice;
    switch (key) {
    case 'e':
    case 'f':
        parser->has_patterns = true;
        return add_source(options, value, key == 'f' ? SOURCE_PATTERN_FILE : SOURCE_ARGUMENT,
                          ROLE_ANY);
    case RULES:
        options->has_rules = true;
        return add_source(options, value, SOURCE_RULE_FILE, ROLE_ANY);
    case AND:
    case NOT:
        return add_source(options, value, SOURCE_ARGUMENT,
                          key == AND ? ROLE_REQUIRED : ROLE_FORBIDDEN);
    case 'E':
    case 'F':
    case 'G':
    case 'P':
        return choose_kind(parser, key);
    case SYNTAX:
    case GROK:
        return dialect_choose(&options->dialect, key == GROK ? "grok" : value);
    case GROK_PATTERNS:
        dialect_add_path(&options->dialect, value);
        return true;
    case 'i':
    case 'y':
    case 'S':
    case NO_IGNORE_CASE:
        options->ignores_case = key == 'i' || key == 'y';
        options->has_smart_case = key == 'S';
        return true;
    case WHERE:
        choice = options->where != NULL;
        options->where = value;
        return !choice || complain("--where may be given once; join conditions with 'and'");
    case 'k':
        return parse_number("-k", value, 0, UINT_MAX, &options->max_errors);
    case METRIC:
        return parser->has_metric = parse_metric(value, options->costs);
    case COSTS:
        return parser->has_costs = parse_costs(value, options->costs);
    case 'm':
        return parse_max_count(options, value);
    case MATCH_LIMIT:
        return parse_number("--match-limit", value, 1, UINT32_MAX, &options->match_limit);
    case 'j':
        return parse_number("-j", value, 1, MOST_THREADS, &options->threads);
    case ISA:
    case ENGINE:
        *(key == ISA ? &options->isa : &options->engine) = value;
        return true;
    default:
        return false; /* getopt has said why */
    }
}

static bool apply_to_input(struct parser *parser, int key, const char *value) {
    static const char *const binary_types[] = {"binary", "text", "without-match", NULL};
    static const char *const folder_actions[] = {"read", "recurse", "skip", NULL};
    static const char *const device_actions[] = {"read", "skip", NULL};
    struct options *options = parser->options;
    size_t choice = key == 'a' ? BINARY_AS_TEXT : BINARY_SKIPPED;
    switch (key) {
    case INCLUDE:
    case EXCLUDE:
    case EXCLUDE_DIR:
        globs_add(&options->globs, value, (enum glob_kind)(key - INCLUDE));
        return true;
    case EXCLUDE_FROM:
        return globs_exclude_from(&options->globs, value);
    case 'r':
    case 'R':
        options->folders = FOLDERS_RECURSED;
        options->follows_links |= key == 'R';
        return true;
    case 'd':
        if (!parse_choice("--directories", value, folder_actions, &choice)) {
            return false;
        }
        options->folders = (enum folders)choice;
        return true;
    case 'D':
        if (!parse_choice("--devices", value, device_actions, &choice)) {
            return false;
        }
        options->devices = (enum devices)choice;
        return true;
    case 'z':
        options->line_end = '\0';
        return true;
    case 'a':
    case 'I':
    case BINARY_FILES:
        if (key == BINARY_FILES && !parse_choice("--binary-files", value, binary_types, &choice)) {
            return false;
        }
        options->binary_files = (enum binary_files)choice;
        return true;
    case ENCODING:
        options->encoding = value;
        return is_known_encoding(value) ||
               complain("unknown encoding '%s'; 'iconv -l' lists them", value);
    case MMAP:
        if (!parse_choice("--mmap", value, whens, &choice)) {
            return false;
        }
        options->maps_files = (enum when)choice;
        return true;
    case RANGE:
        return parse_range(options, value);
    case MAX_LINE_BYTES:
        return parse_number("--max-line-bytes", value, 1, SIZE_MAX / 4, &options->max_line_bytes);
    default:
        return apply_to_patterns(parser, key, value);
    }
}

static bool apply(struct parser *parser, int key, const char *value) {
    struct options *options = parser->options;
    bool *place = switch_of(options, key);
    if (place != NULL) {
        return *place = true;
    }
    switch (key) {
    case 'o':
        return ask_for(options, OUTPUT_MATCHES);
    case JSON:
        return ask_for(options, OUTPUT_JSON);
    case COUNT_PATTERNS:
        return ask_for(options, OUTPUT_PATTERN_COUNTS);
    case 'c':
    case COUNT_MATCHES:
        parser->counts_matches = key == COUNT_MATCHES;
        return ask_for(options, OUTPUT_COUNT);
    case 'l':
    case 'L':
        options->lists_unmatched = key == 'L';
        return ask_for(options, OUTPUT_NAMES);
    case 'q':
        return ask_for(options, OUTPUT_NOTHING);
    case 'H':
    case 'h':
        options->names = key == 'H' ? NAMES_ALWAYS : NAMES_NEVER;
        return true;
    case LABEL:
        options->label = value;
        return true;
    case PASSTHRU:
        options->before = options->after = parser->context = NOT_GIVEN;
        return options->passes_through = true;
    case REPLACE:
        options->replacement = value;
        return true;
    case 'A':
    case 'B':
    case 'C':
        options->passes_through = false;
        return parse_number((char[]){'-', (char)key, '\0'}, value, 0, INT64_MAX,
                            key == 'A'   ? &options->after
                            : key == 'B' ? &options->before
                                         : &parser->context);
    case GROUP_SEPARATOR:
    case NO_GROUP_SEPARATOR:
        options->group_separator = value;
        return true;
    case COLOR:
        return parse_color(parser, value != NULL ? value : "auto");
    default:
        return apply_to_input(parser, key, value);
    }
}

static bool are_consistent(const struct parser *parser) {
    const struct options *options = parser->options;
    if (options->has_rules && parser->has_patterns) {
        return complain("--rules conflicts with -e and -f; --and and --not can narrow the lines");
    }
    if (parser->has_metric && parser->has_costs) {
        return complain("--metric and --costs conflict; in --costs, - forbids an edit");
    }
    if ((parser->has_metric || parser->has_costs) && options->max_errors == NOT_GIVEN &&
        !options->finds_best) {
        return complain("--metric and --costs need -k or --best");
    }
    return has_no_conflict(options);
}

static void settle_context(const struct parser *parser) {
    struct options *options = parser->options;
    options->before = options->before != NOT_GIVEN ? options->before : parser->context;
    options->after = options->after != NOT_GIVEN ? options->after : parser->context;
    options->passes_through &= options->output <= OUTPUT_MATCHES;
    const bool has_context = options->output <= OUTPUT_MATCHES &&
                             (options->before != NOT_GIVEN || options->after != NOT_GIVEN);
    options->before = has_context && options->before != NOT_GIVEN ? options->before : 0;
    options->after = has_context && options->after != NOT_GIVEN ? options->after : 0;
    options->after = options->passes_through ? INT64_MAX : options->after;
    options->group_separator = has_context ? options->group_separator : NULL;
}

static void settle(const struct parser *parser) {
    struct options *options = parser->options;
    const bool is_terminal = isatty(STDOUT_FILENO);
    const char *no_color = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    options->has_color =
        parser->color == WHEN_ALWAYS ||
        (parser->color == WHEN_AUTO && is_terminal && (no_color == NULL || no_color[0] == '\0') &&
         (terminal == NULL || strcmp(terminal, "dumb") != 0));
    options->escapes = is_terminal && !options->raw_bytes;
    options->flushes_lines |= is_terminal || options->follows;
    options->shows_progress = !options->follows && isatty(STDERR_FILENO);
    (void)fstat(STDOUT_FILENO, &options->output_file);
    hints_are_silenced = options->is_silent;
    options->colors = options->has_color ? colors_from_environment() : (struct colors){0};
    options->threads =
        options->threads > 0 ? options->threads : least_of((size_t)usable_cores(), MOST_THREADS);
    options->shows_line_number |= options->shows_column;
    if (options->line_end == '\0') {
        options->binary_files = BINARY_AS_TEXT;
    }
    if (parser->counts_matches && options->output == OUTPUT_COUNT) {
        options->omits_zero_counts = true;
        options->output = options->inverts ? OUTPUT_COUNT : OUTPUT_MATCH_COUNT;
    }
    if (!prints_lines(options)) {
        options->replacement = NULL;
    }
    settle_context(parser);
}

static enum request misused(void) {
    refuse_usage(USAGE);
    return REQUEST_REFUSED;
}

enum request options_parse(struct options *options, int argc, char **argv) {
    static char name[] = "trawl"; /* getopt starts its messages with argv[0] */
    *options = (struct options){
        .sources = allocate((size_t)argc + 1, sizeof *options->sources),
        .devices = DEVICES_READ_IF_NAMED,
        .line_end = '\n',
        .match_limit = USUAL_MATCH_LIMIT,
        .max_errors = NOT_GIVEN,
        .costs = {1, 1, 1},
        .label = "(standard input)",
        .range_to = UINT64_MAX,
        .max_line_bytes = USUAL_MAX_LINE_BYTES,
        .max_count = UINT64_MAX,
        .before = NOT_GIVEN,
        .after = NOT_GIVEN,
        .group_separator = "--",
    };
    struct parser parser = {.options = options, .context = NOT_GIVEN};
    argv[0] = name;
    const char *argument = flags_next_argument(argc, argv);
    for (int key; (key = next_flag(argc, argv)) != FLAGS_ENDED;
         argument = flags_next_argument(argc, argv)) {
        if (key == HELP || key == 'V') {
            return key == HELP ? REQUEST_HELP : REQUEST_VERSION;
        }
        if (key == LIST_ENGINES || key == SELF_CHECK) {
            return key == LIST_ENGINES ? REQUEST_ENGINES : REQUEST_SELF_CHECK;
        }
        const bool is_digit = key >= '0' && key <= '9';
        parser.last_digits = is_digit ? parser.last_digits : NULL;
        if (!(is_digit ? add_context_digit(&parser, key, argument) : apply(&parser, key, optarg))) {
            return misused();
        }
    }
    const bool needs_pattern = !parser.has_patterns && !options->has_rules;
    if (!are_consistent(&parser) || (needs_pattern && optind >= argc)) {
        return misused();
    }
    if (needs_pattern) {
        memmove(options->sources + 1, options->sources,
                options->source_count++ * sizeof *options->sources);
        options->sources[0] = (struct pattern_source){
            .text = argv[optind++], .kind = SOURCE_ARGUMENT, .role = ROLE_ANY};
    }
    options->files = argv + optind;
    options->file_count = (size_t)(argc - optind);
    settle(&parser);
    return REQUEST_SEARCH;
}

void options_free(struct options *options) {
    free(options->sources);
    globs_free(&options->globs);
    dialect_free(&options->dialect);
}
