/* The trawl-rsyslog command, a plugin for rsyslog's mmexternal.
 *
 * rsyslog writes a line, and waits for exactly one line back. If the plugin ends instead, rsyslog
 * starts it again and again, and logging stalls. So a plugin whose rules or flags are bad stays up,
 * and answers each message with the error. */
#include "cli/common/flags.h"
#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/rsyslog/held_errors.h"
#include "cli/rsyslog/reply.h"
#include "cli/rsyslog/serve.h"

#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

#define USAGE "Usage: trawl-rsyslog [OPTIONS] RULES\n"

enum { FULL_JSON = FIRST_LONG_KEY, CHECK, SYNTAX, GROK, GROK_PATTERNS, MAX_REPLY, KEEP_CASE, HELP };

static const struct flag flags[] = {
    {.help = "Options:"},
    {FULL_JSON, "fulljson", NULL, "for interface.input=\"fulljson\""},
    {CHECK, "check", NULL, "only check the rules"},
    {SYNTAX, "syntax", "NAME", "of the rules: default, perl, basic or grok"},
    {GROK, "grok", NULL, "short for --syntax grok"},
    {GROK_PATTERNS, "grok-patterns", "PATH", "add a file or a folder of grok definitions"},
    {MAX_REPLY, "max-reply-bytes", "N", "drop fields from a longer reply (8096)"},
    {KEEP_CASE, "keep-case", NULL, "for variables.caseSensitive=\"on\""},
    {'s', "no-messages", NULL, "print no warnings about the rules"},
    {HELP, "help", NULL, "print this help"},
    {'V', "version", NULL, "print the version"},
};

enum { FLAG_COUNT = sizeof flags / sizeof *flags };

struct options {
    struct dialect dialect;
    enum key_comparison comparison;
    uint64_t most_reply_bytes;
    bool takes_json, only_checks;
};

/* Returns false for a flag that ends the parsing. */
static bool apply(struct options *options, int key) {
    uint64_t number;
    switch (key) {
    case FULL_JSON:
        return options->takes_json = true;
    case CHECK:
        return options->only_checks = true;
    case SYNTAX:
    case GROK:
        return dialect_choose(&options->dialect, key == GROK ? "grok" : optarg);
    case GROK_PATTERNS:
        dialect_add_path(&options->dialect, optarg);
        return true;
    case MAX_REPLY:
        if (!parse_number("--max-reply-bytes", optarg, LEAST_REPLY_BYTES, INT32_MAX, &number)) {
            return false;
        }
        options->most_reply_bytes = number;
        return true;
    case KEEP_CASE:
        options->comparison = KEYS_AS_JSON;
        return true;
    case 's':
        return hints_are_silenced = true;
    default:
        return false;
    }
}

static bool load(struct tagger *tagger, struct options *options, const char *path) {
    return dialect_load(&options->dialect, NULL) &&
           tagger_load(tagger, &options->dialect, path, options->comparison);
}

/* Errors have been held until now. The tagger is NULL after one. */
static bool serve_with(struct tagger *tagger, const struct options *options) {
    struct bytes held = release_errors();
    char *error = tagger == NULL ? last_error(held) : NULL;
    struct service service = {.tagger = tagger,
                              .error = error,
                              .takes_json = options->takes_json,
                              .most_reply_bytes = (size_t)options->most_reply_bytes};
    const bool must_be_silent = errors_pass_for_replies();
    if (!must_be_silent) {
        tell_errors(held);
    }
    /* Someone at a terminal would sooner have the prompt back. */
    const bool is_served = (tagger != NULL || !isatty(STDIN_FILENO)) && serve(&service);
    if (must_be_silent && !service.has_replied) {
        tell_errors(held);
    }
    free(error);
    bytes_free(&held);
    return is_served && tagger != NULL;
}

static void stop_holding_errors(void) {
    struct bytes held = release_errors();
    tell_errors(held);
    bytes_free(&held);
}

static bool use_rules(struct options *options, const char *path) {
    struct tagger tagger = {0};
    bool is_sound;
    if (options->only_checks) {
        stop_holding_errors();
        is_sound = load(&tagger, options, path);
    } else {
        hold_errors();
        is_sound = serve_with(load(&tagger, options, path) ? &tagger : NULL, options);
    }
    tagger_free(&tagger);
    return is_sound;
}

static bool run(struct options *options, int argc, char **argv) {
    const bool is_under_rsyslog = errors_pass_for_replies();
    if (is_under_rsyslog) {
        hold_errors();
    }
    int key;
    do {
        key = flags_next(flags, FLAG_COUNT, argc, argv);
    } while (apply(options, key));
    if (key == FLAGS_ENDED && optind == argc - 1) {
        return use_rules(options, argv[optind]);
    }
    if (is_under_rsyslog && key != HELP && key != 'V' && !options->only_checks) {
        if (key == FLAGS_ENDED) {
            complain("one file of rules must be named");
        }
        return serve_with(NULL, options);
    }
    stop_holding_errors();
    if (key == HELP) {
        add_string(
            &output, USAGE
            "Tag each of rsyslog's messages with the rules that it matches, and their fields.\n");
        flags_print(flags, FLAG_COUNT);
    } else if (key == 'V') {
        print_version(trawl_version());
    }
    return key == HELP || key == 'V' || refuse_usage(USAGE);
}

int main(int argc, char **argv) {
    static char name[] = "trawl-rsyslog"; /* getopt starts its messages with argv[0] */
    command_name = argv[0] = name;
    struct options options = {.comparison = KEYS_AS_CASELESS_JSON,
                              .most_reply_bytes = USUAL_REPLY_BYTES};
    const bool is_sound = run(&options, argc, argv);
    dialect_free(&options.dialect);
    return finish_output() && is_sound ? EXIT_SUCCESS : EXIT_TROUBLE;
}
