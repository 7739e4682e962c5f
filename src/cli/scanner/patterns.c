#include "cli/scanner/patterns.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/decoding.h"
#include "cli/input/newlines.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

enum { READ_AT_ONCE = 64 << 10, MOST_BYTES = INT32_MAX };

static void add(struct pattern_list *list, const char *text, struct pattern pattern) {
    pattern.start = list->text.length;
    bytes_add(&list->text, text, pattern.length);
    add_byte(&list->text, '\0');
    bytes_add(&list->items, &pattern, sizeof pattern);
}

/* As in grep, each newline in an argument starts another pattern. */
static void add_argument(struct pattern_list *list, struct pattern_source source) {
    for (const char *text = source.text;; text += strcspn(text, "\n") + 1) {
        add(list, text, (struct pattern){.length = strcspn(text, "\n"), .role = source.role});
        if (strchr(text, '\n') == NULL) {
            return;
        }
    }
}

/* Frees the source. */
static struct bytes read_whole(struct source *source, bool skips_mark) {
    struct bytes text = {0};
    if (skips_mark) {
        source_skip_mark(source);
    }
    for (size_t count = 1; count > 0 && text.length <= MOST_BYTES; text.length += count) {
        count = source_read(source, bytes_room(&text, READ_AT_ONCE), READ_AT_ONCE);
    }
    if (text.length > MOST_BYTES) {
        note(&source->notes->error, formatted("a pattern file may hold up to 2 GiB"));
    }
    source_free(source);
    return text;
}

/* --encoding is meant for the logs, so it applies here only if the patterns are not UTF-8. */
static struct bytes read_text(const struct options *options, int descriptor, struct notes *notes) {
    struct source *source = source_of_file(descriptor, FROM_WHERE_IT_STANDS, notes);
    struct bytes text =
        read_whole(options->raw_bytes ? source : source_decoded(source, NULL), !options->raw_bytes);
    if (options->encoding != NULL &&
        (!is_utf8(text.data, text.length) || memchr(text.data, '\0', text.length) != NULL)) {
        struct bytes encoded = text;
        text = read_whole(
            source_transcoded(source_of_text(encoded.data, encoded.length, SIZE_MAX, notes),
                              options->encoding),
            true);
        bytes_free(&encoded);
    }
    return text;
}

static void add_lines(struct pattern_list *list, const struct options *options, const char *name,
                      struct bytes text) {
    /* Files from old Macs end their lines with a return alone. */
    const char end =
        !options->raw_bytes && memchr(text.data, '\n', text.length) == NULL ? '\r' : '\n';
    for (size_t start = 0, line = 1, length; start < text.length; start += length + 1, line++) {
        const char *bytes = text.data + start;
        const char *newline = memchr(bytes, end, text.length - start);
        length = newline != NULL ? (size_t)(newline - bytes) : text.length - start;
        size_t blanks = 0;
        while (blanks < length &&
               (bytes[blanks] == ' ' || bytes[blanks] == '\t' || bytes[blanks] == '\r')) {
            blanks++;
        }
        if (options->raw_bytes || blanks < length) {
            add(list, bytes,
                (struct pattern){0, length - (!options->raw_bytes && bytes[length - 1] == '\r'),
                                 name, line, ROLE_ANY});
        }
    }
}

static bool add_file(struct pattern_list *list, const struct options *options, const char *path) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    const char *name = is_standard_input ? "(standard input)" : path;
    const int descriptor = is_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
    if (descriptor < 0) {
        return complain("%s: %s", name, strerror(errno));
    }
    struct notes notes = {0};
    struct bytes text = read_text(options, descriptor, &notes);
    close(descriptor);
    /* A pattern that was misread would miss silently, so a warning is an error here. */
    const char *replaced = memmem(text.data, text.length, "\xEF\xBF\xBD", 3);
    if (notes.error != NULL) {
        complain("%s: %s", name, notes.error);
    } else if (notes.warning != NULL) {
        complain("%s:%zu: %s", name,
                 count_newlines(text.data, replaced != NULL ? (size_t)(replaced - text.data) : 0) +
                     1,
                 notes.warning);
    } else {
        add_lines(list, options, name, text);
    }
    const bool is_sound = notes.error == NULL && notes.warning == NULL;
    free(notes.error);
    free(notes.warning);
    bytes_free(&text);
    return is_sound;
}

bool patterns_gather(struct pattern_list *list, const struct options *options) {
    *list = (struct pattern_list){0};
    for (size_t i = 0; i < options->source_count; i++) {
        if (!options->sources[i].is_file) {
            add_argument(list, options->sources[i]);
        } else if (!add_file(list, options, options->sources[i].text)) {
            return false;
        }
    }
    return true;
}

void patterns_free(struct pattern_list *list) {
    bytes_free(&list->text);
    bytes_free(&list->items);
}
