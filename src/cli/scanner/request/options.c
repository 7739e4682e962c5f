#include "cli/scanner/request/options.h"

#include "cli/common/memory.h"
#include "cli/common/report.h"
#include "cli/input/decoding.h"
#include "cli/scanner/request/usage.h"

#include <getopt.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

enum { USUAL_MAX_LINE_BYTES = 256 << 20, MOST_THREADS = 256 };

static const char *const whens[] = {"auto", "always", "never", NULL};

/* With what is settled only once all flags are known. */
struct parser {
    struct options *options;
    uint64_t context;
    size_t color;
    bool has_metric, has_costs, has_patterns;
};

static bool *switch_of(struct options *options, int key) {
    const struct {
        int key;
        bool *place;
    } switches[] = {
        {'i', &options->ignores_case},
        {'w', &options->whole_words},
        {'x', &options->whole_lines},
        {OVERLAPPING, &options->overlaps},
        {BEST, &options->finds_best},
        {'v', &options->inverts},
        {'r', &options->recurses},
        {'R', &options->follows_links},
        {'U', &options->raw_bytes},
        {FOLLOW, &options->follows},
        {'n', &options->shows_line_number},
        {'b', &options->shows_byte_offset},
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
        choice = options->kind;
        options->kind = key == 'E' ? PATTERNS_EXTENDED : PATTERNS_FIXED;
        return choice == PATTERNS_REGEX || choice == options->kind ||
               complain("-E and -F conflict");
    case SYNTAX:
    case GROK:
        return dialect_choose(&options->dialect, key == GROK ? "grok" : value);
    case GROK_PATTERNS:
        dialect_add_path(&options->dialect, value);
        return true;
    case NO_IGNORE_CASE:
        options->ignores_case = false;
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
        options->max_count = UINT64_MAX;
        return strcmp(value, "-1") == 0 ||
               parse_number("-m", value, 0, UINT64_MAX, &options->max_count);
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
    struct options *options = parser->options;
    size_t choice = key == 'a' ? BINARY_AS_TEXT : BINARY_SKIPPED;
    switch (key) {
    case INCLUDE:
    case EXCLUDE:
    case EXCLUDE_DIR:
        options->filters[options->filter_count++] =
            (struct name_filter){value, (enum filter_kind)(key - INCLUDE)};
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
    case 'A':
        return parse_number("-A", value, 0, INT64_MAX, &options->after);
    case 'B':
        return parse_number("-B", value, 0, INT64_MAX, &options->before);
    case 'C':
        return parse_number("-C", value, 0, INT64_MAX, &parser->context);
    case GROUP_SEPARATOR:
    case NO_GROUP_SEPARATOR:
        options->group_separator = value;
        return true;
    case COLOR:
        return parse_choice("--color", value != NULL ? value : "auto", whens, &parser->color);
    default:
        return apply_to_input(parser, key, value);
    }
}

static bool has_no_conflict(const struct parser *parser) {
    const struct options *options = parser->options;
    const bool has_range = options->range_from > 0 || options->range_to < UINT64_MAX;
    const bool needs_an_end = options->output == OUTPUT_COUNT ||
                              options->output == OUTPUT_PATTERN_COUNTS ||
                              options->lists_unmatched || options->finds_best || has_range;
    if (options->kind != PATTERNS_REGEX && options->dialect.syntax != TRAWL_SYNTAX_DEFAULT) {
        return complain("-E and -F conflict with grok, and with any --syntax but the default");
    }
    if (options->has_rules && parser->has_patterns) {
        return complain("--rules conflicts with -e and -f; --and and --not can narrow the lines");
    }
    if (options->has_rules && (options->overlaps || options->where != NULL)) {
        return complain("--rules gives a line to one rule, so it conflicts with --overlapping and "
                        "--where");
    }
    if (parser->has_metric && parser->has_costs) {
        return complain("--metric and --costs conflict; in --costs, - forbids an edit");
    }
    if ((parser->has_metric || parser->has_costs) && options->max_errors == NOT_GIVEN &&
        !options->finds_best) {
        return complain("--metric and --costs need -k or --best");
    }
    if (options->raw_bytes && options->encoding != NULL) {
        return complain("-U takes raw bytes, and so conflicts with --encoding");
    }
    if (options->finds_best && (options->inverts || options->where != NULL)) {
        return complain("--best conflicts with -v and --where");
    }
    return !options->follows || !needs_an_end ||
           complain("--follow never ends, so it conflicts with -c, -L, --count-patterns, --best "
                    "and --range");
}

static uint64_t core_count(void) {
    cpu_set_t allowed;
    const long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                           ? CPU_COUNT(&allowed)
                           : sysconf(_SC_NPROCESSORS_ONLN);
    return count < 1 ? 1 : least_of((size_t)count, MOST_THREADS);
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
    options->recurses |= options->follows_links;
    options->threads = options->threads > 0 ? options->threads : core_count();
    options->before = options->before != NOT_GIVEN ? options->before : parser->context;
    options->after = options->after != NOT_GIVEN ? options->after : parser->context;
    const bool has_context = options->output <= OUTPUT_MATCHES &&
                             (options->before != NOT_GIVEN || options->after != NOT_GIVEN);
    options->before = has_context && options->before != NOT_GIVEN ? options->before : 0;
    options->after = has_context && options->after != NOT_GIVEN ? options->after : 0;
    options->group_separator = has_context ? options->group_separator : NULL;
}

static enum request misused(void) {
    refuse_usage(USAGE);
    return REQUEST_REFUSED;
}

enum request options_parse(struct options *options, int argc, char **argv) {
    static char name[] = "trawl"; /* getopt starts its messages with argv[0] */
    *options = (struct options){
        .sources = allocate((size_t)argc + 1, sizeof *options->sources),
        .filters = allocate((size_t)argc, sizeof *options->filters),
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
    for (int key; (key = next_flag(argc, argv)) != FLAGS_ENDED;) {
        if (key == HELP || key == 'V') {
            return key == HELP ? REQUEST_HELP : REQUEST_VERSION;
        }
        if (key == LIST_ENGINES || key == SELF_CHECK) {
            return key == LIST_ENGINES ? REQUEST_ENGINES : REQUEST_SELF_CHECK;
        }
        if (!apply(&parser, key, optarg)) {
            return misused();
        }
    }
    const bool needs_pattern = !parser.has_patterns && !options->has_rules;
    if (!has_no_conflict(&parser) || (needs_pattern && optind >= argc)) {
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
    free(options->filters);
    dialect_free(&options->dialect);
}
