/* The trawl-rsyslog command, a plugin for rsyslog's mmexternal.
 *
 * rsyslog writes a line, and waits for exactly one line back. It reads standard error as a reply
 * too, so once messages flow, an error goes into the reply. */
#include "cli/common/flags.h"
#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/rsyslog/message.h"
#include "cli/rsyslog/tagger.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>

#define USAGE "Usage: trawl-rsyslog [OPTIONS] RULES\n"

enum { FULL_JSON = FIRST_LONG_KEY, CHECK, SYNTAX, GROK, GROK_PATTERNS, HELP };

static const struct flag flags[] = {
    {.help = "Options:"},
    {FULL_JSON, "fulljson", NULL, "for interface.input=\"fulljson\""},
    {CHECK, "check", NULL, "only check the rules"},
    {SYNTAX, "syntax", "NAME", "of the rules: default, perl, basic or grok"},
    {GROK, "grok", NULL, "short for --syntax grok"},
    {GROK_PATTERNS, "grok-patterns", "PATH", "add a file or a folder of grok definitions"},
    {HELP, "help", NULL, "print this help"},
    {'V', "version", NULL, "print the version"},
};

static void reply_to(struct tagger *tagger, const char *message, size_t length) {
    const char *error = "the input is not rsyslog's fulljson";
    add_string(&output, "{\"$!\":{\"trawl\":");
    const size_t start = output.length;
    if (message != NULL) {
        const bool has_space =
            length > 0 && message[0] == ' '; /* which rsyslog leaves after the tag */
        const trawl_status status =
            tagger_tag(tagger, message + has_space, length - has_space, &output);
        error = status == TRAWL_OK ? NULL : trawl_status_message(status);
    }
    if (error != NULL) {
        output.length = start;
        add_byte(&output, '{');
        add_json_member(&output, "error", error, strlen(error));
        add_byte(&output, '}');
    }
    add_string(&output, "}}\n");
    output_flush();
}

static bool serve(struct tagger *tagger, bool takes_json) {
    char *line = NULL;
    size_t capacity = 0;
    struct bytes message = {0};
    bytes_room(&message, 1);
    for (ssize_t count; !output_has_failed() && (count = getline(&line, &capacity, stdin)) > 0;) {
        const size_t length = (size_t)count - (line[count - 1] == '\n');
        if (takes_json) {
            const bool is_found = message_of_json(line, length, &message);
            reply_to(tagger, is_found ? message.data : NULL, message.length);
        } else {
            reply_to(tagger, line, length);
        }
    }
    free(line);
    bytes_free(&message);
    return feof(stdin) || output_has_failed() || complain("cannot read standard input");
}

struct options {
    struct dialect dialect;
    bool takes_json, only_checks;
};

/* Returns false for a flag that ends the parsing. */
static bool apply(struct options *options, int key) {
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
    default:
        return false;
    }
}

static bool run(struct options *options, int argc, char **argv) {
    enum { FLAG_COUNT = sizeof flags / sizeof *flags };
    int key;
    do {
        key = flags_next(flags, FLAG_COUNT, argc, argv);
    } while (apply(options, key));
    if (key == HELP) {
        add_string(
            &output, USAGE
            "Tag each of rsyslog's messages with the rules that it matches, and their fields.\n");
        flags_print(flags, FLAG_COUNT);
        return true;
    }
    if (key == 'V') {
        print_version(trawl_version());
        return true;
    }
    if (key != FLAGS_ENDED || optind != argc - 1) {
        return refuse_usage(USAGE);
    }
    struct tagger tagger = {0};
    const bool is_sound = dialect_load(&options->dialect, NULL) &&
                          tagger_load(&tagger, &options->dialect, argv[optind]) &&
                          (options->only_checks || serve(&tagger, options->takes_json));
    tagger_free(&tagger);
    return is_sound;
}

int main(int argc, char **argv) {
    command_name = "trawl-rsyslog";
    struct options options = {0};
    const bool is_sound = run(&options, argc, argv);
    dialect_free(&options.dialect);
    return finish_output() && is_sound ? EXIT_SUCCESS : EXIT_TROUBLE;
}
