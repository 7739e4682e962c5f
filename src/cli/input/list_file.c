#include "cli/input/list_file.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/decoding.h"
#include "cli/input/newlines.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_AT_ONCE = 64 << 10, MOST_BYTES = INT32_MAX };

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
static struct bytes read_text(int descriptor, bool is_raw, const char *encoding,
                              struct notes *notes) {
    struct source *source = source_of_file(descriptor, FROM_WHERE_IT_STANDS, notes);
    struct bytes text = read_whole(is_raw ? source : source_decoded(source, NULL), !is_raw);
    if (encoding != NULL &&
        (!is_utf8(text.data, text.length) || memchr(text.data, '\0', text.length) != NULL)) {
        struct bytes encoded = text;
        text =
            read_whole(source_transcoded(
                           source_of_text(encoded.data, encoded.length, SIZE_MAX, notes), encoding),
                       true);
        bytes_free(&encoded);
    }
    return text;
}

static bool take_lines(struct bytes text, const char *name, bool is_raw, line_taker *take,
                       void *user) {
    /* Files from old Macs end their lines with a return alone. */
    const char end = !is_raw && memchr(text.data, '\n', text.length) == NULL ? '\r' : '\n';
    for (size_t start = 0, line = 1, length; start < text.length; start += length + 1, line++) {
        const char *bytes = text.data + start;
        const char *newline = memchr(bytes, end, text.length - start);
        length = newline != NULL ? (size_t)(newline - bytes) : text.length - start;
        size_t blanks = 0;
        while (blanks < length &&
               (bytes[blanks] == ' ' || bytes[blanks] == '\t' || bytes[blanks] == '\r')) {
            blanks++;
        }
        if ((is_raw || blanks < length) &&
            !take(&(struct list_line){bytes, length - (!is_raw && bytes[length - 1] == '\r'), name,
                                      line},
                  user)) {
            return false;
        }
    }
    return true;
}

const char *list_file_name(const char *path) {
    return strcmp(path, "-") == 0 ? "(standard input)" : path;
}

bool read_list_file(const char *path, bool is_raw, const char *encoding, line_taker *take,
                    void *user) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    const char *name = list_file_name(path);
    const int descriptor = is_standard_input ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_NOCTTY);
    if (descriptor < 0) {
        return complain("%s: %s", name, strerror(errno));
    }
    struct stat status;
    if (fstat(descriptor, &status) == 0 && status.st_size > READ_AT_ONCE) {
        prefer_huge_pages();
    }
    struct notes notes = {0};
    struct bytes text = read_text(descriptor, is_raw, encoding, &notes);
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
    }
    const bool is_sound =
        notes.error == NULL && notes.warning == NULL && take_lines(text, name, is_raw, take, user);
    free(notes.error);
    free(notes.warning);
    bytes_free(&text);
    return is_sound;
}
