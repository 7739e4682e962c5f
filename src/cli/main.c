/* The trawl command. */
#include "cli/compile.h"
#include "cli/output.h"
#include "cli/report.h"
#include "cli/search.h"

#include <stdio.h>

static enum exit_status search_files(const struct options *options, const trawl_matcher *matcher) {
    struct outcome all = {false, false};
    for (size_t i = 0; (i == 0 || i < options->file_count) && !output_has_failed(); i++) {
        struct outcome one =
            search_file(options, matcher, options->file_count > 0 ? options->files[i] : "-");
        if (one.has_selected && options->output == OUTPUT_NOTHING) {
            return EXIT_SELECTED; /* as POSIX says, even after an error */
        }
        all.has_selected |= one.has_selected;
        all.has_failed |= one.has_failed;
    }
    if (all.has_failed) {
        return EXIT_TROUBLE;
    }
    return all.has_selected ? EXIT_SELECTED : EXIT_NONE_SELECTED;
}

static enum exit_status run(const struct options *options) {
    size_t pattern_count;
    trawl_matcher *matcher = compile_patterns(options, &pattern_count);
    if (matcher == NULL) {
        return EXIT_TROUBLE;
    }
    if (options->explains) {
        (void)fprintf(stderr, "%s\n", trawl_matcher_explain(matcher));
    }
    /* Like grep, open no file when no line could be selected. */
    bool can_select = pattern_count > 0 || options->inverts;
    enum exit_status status = can_select ? search_files(options, matcher) : EXIT_NONE_SELECTED;
    trawl_matcher_free(matcher);
    return status;
}

int main(int argc, char **argv) {
    output_begin();
    struct options options;
    enum parse_result parsed = options_parse(&options, argc, argv);
    enum exit_status status = parsed == PARSE_FAILED ? EXIT_TROUBLE : EXIT_SELECTED;
    if (parsed == PARSED_SEARCH) {
        status = run(&options);
    }
    options_free(&options);
    return output_finish() ? (int)status : EXIT_TROUBLE;
}
