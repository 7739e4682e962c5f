#include "cli/scanner/run/best.h"

#include "cli/common/report.h"
#include "cli/input/reader.h"
#include "cli/scanner/run/workers.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns 0, or an errno. */
static int copy_all(int from, int to, struct notes *notes) {
    struct source *source = source_of_file(from, FROM_WHERE_IT_STANDS, notes);
    int error = 0;
    while (error == 0 &&
           (source_ahead_length(source) > 0 || source_look_ahead(source, BLOCK_BYTES))) {
        const ssize_t count = write(to, source_ahead(source), source_ahead_length(source));
        source->taken += count > 0 ? (size_t)count : 0;
        error = count < 0 && errno != EINTR ? errno : 0;
    }
    source_free(source);
    return error;
}

static bool copy_if_fleeting(const char *path, int *copy) {
    struct stat status;
    const bool is_standard_input = strcmp(path, "-") == 0;
    if (!is_standard_input &&
        (stat(path, &status) != 0 || S_ISREG(status.st_mode) || S_ISDIR(status.st_mode))) {
        return true;
    }
    const char *folder = getenv("TMPDIR");
    char *name =
        formatted("%s/trawl-XXXXXX", folder != NULL && folder[0] != '\0' ? folder : "/tmp");
    struct notes notes = {0};
    const int from = is_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
    *copy = from >= 0 ? mkstemp(name) : -1;
    const int error = *copy < 0 || unlink(name) != 0 ? errno : copy_all(from, *copy, &notes);
    const bool is_copied = (error == 0 && notes.error == NULL) ||
                           complain("%s: --best cannot keep a copy in %s: %s", path, name,
                                    error != 0 ? strerror(error) : notes.error);
    if (from >= 0) {
        close(from);
    }
    free(notes.error);
    free(name);
    return is_copied;
}

static void rewind_all(const struct options *options, const int *copies) {
    for (size_t i = 0; i < operand_count(options); i++) {
        if (copies[i] >= 0) {
            lseek(copies[i], 0, SEEK_SET);
        }
    }
}

/* No pattern that matches at all needs more. */
static uint64_t most_errors(const struct options *options, const struct pattern_list *patterns) {
    uint64_t longest = 0;
    uint64_t dearest = 1;
    for (size_t i = 0; i < pattern_count(patterns); i++) {
        longest =
            pattern_at(patterns, i)->length > longest ? pattern_at(patterns, i)->length : longest;
    }
    for (size_t i = 0; i < 3; i++) {
        dearest = options->costs[i] != TRAWL_FORBIDDEN && options->costs[i] > dearest
                      ? options->costs[i]
                      : dearest;
    }
    /* A counted repeat is longer than its spelling. */
    const bool may_repeat = options->kind != PATTERNS_FIXED &&
                            memchr(patterns->text.data, '{', patterns->text.length) != NULL;
    const uint64_t most = longest * dearest * (may_repeat ? 1000 : 1);
    return most < UINT_MAX ? most : UINT_MAX;
}

bool find_fewest_errors(struct options *options, const struct pattern_list *patterns, int *copies) {
    bool is_sound = true;
    for (size_t i = 0; i < operand_count(options); i++) {
        is_sound = is_sound && copy_if_fleeting(operand_at(options, i), &copies[i]);
    }
    struct options quiet = *options;
    quiet.output = OUTPUT_NOTHING;
    quiet.is_probing = true;
    quiet.before = quiet.after = 0;
    quiet.passes_through = false;
    quiet.replacement = NULL;
    /* Few errors are searched for far faster than many, so it works up from none. */
    uint64_t least = 0;
    uint64_t most = options->max_errors != NOT_GIVEN ? options->max_errors
                    : pattern_count(patterns) > 0    ? most_errors(options, patterns)
                                                     : 0;
    while (is_sound && least < most) {
        quiet.max_errors = 2 * least < most ? least + least / 2 : least + (most - least) / 2;
        struct query query;
        struct totals totals = {0};
        is_sound = query_build(&query, &quiet, patterns);
        if (is_sound) {
            rewind_all(options, copies);
            search_files(&query, copies, &totals);
        }
        query_free(&query);
        *(totals.selected > 0 ? &most : &least) = quiet.max_errors + (totals.selected == 0);
    }
    rewind_all(options, copies);
    options->max_errors = most;
    return is_sound;
}
