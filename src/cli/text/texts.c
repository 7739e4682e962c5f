#include "cli/text/texts.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/input/formats.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

/* Returns an errno, or 0. */
static int read_whole(int descriptor, struct bytes *text) {
    enum { AT_ONCE = 1 << 20 };
    while (text->length < INT32_MAX) {
        const ssize_t count = read(descriptor, bytes_room(text, AT_ONCE), AT_ONCE);
        if (count > 0) {
            text->length += (size_t)count;
        } else if (count == 0) {
            break;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

static bool is_the_output(int descriptor) {
    struct stat in;
    struct stat out;
    return fstat(descriptor, &in) == 0 && fstat(STDOUT_FILENO, &out) == 0 && S_ISREG(in.st_mode) &&
           in.st_dev == out.st_dev && in.st_ino == out.st_ino;
}

static bool starts_with(struct bytes text, const char *prefix) {
    return text.length >= strlen(prefix) && memcmp(text.data, prefix, strlen(prefix)) == 0;
}

/* It has a mark, or its first characters are ASCII beside zeros. */
static bool seems_utf16(struct bytes text) {
    enum { FIRST_BYTES = 8 };
    bool alternates = text.length >= FIRST_BYTES;
    for (size_t i = 1; i < FIRST_BYTES && alternates; i++) {
        alternates = (text.data[i] == '\0') != (text.data[i - 1] == '\0') &&
                     (unsigned char)(text.data[i - 1] | text.data[i]) >= '\t';
    }
    return alternates || starts_with(text, "\xFF\xFE") || starts_with(text, "\xFE\xFF");
}

static bool seems_utf32(struct bytes text) {
    return text.length >= 4 &&
           (memcmp(text.data, "\xFF\xFE\0\0", 4) == 0 || memcmp(text.data, "\0\0\xFE\xFF", 4) == 0);
}

static void hint_at_form(const char *name, struct bytes text, enum view view) {
    const struct format *format = format_of(text.data, text.length, &(bool){false});
    const char *newline = memchr(text.data, '\n', text.length);
    if (format != NULL) {
        hint("%s: this %s data is taken byte for byte; unpack it first", name, format->name);
    } else if (seems_utf32(text) || seems_utf16(text)) {
        hint("%s: this UTF-%d text is taken byte for byte; iconv converts it to UTF-8", name,
             seems_utf32(text) ? 32 : 16);
    } else if (view == VIEW_LINES) {
        if (newline == NULL && text.length > 1 && memchr(text.data, '\r', text.length - 1)) {
            hint("%s: a lone CR ends no line; tr '\\r' '\\n' makes each a newline", name);
        }
    } else if (starts_with(text, "\xEF\xBB\xBF")) {
        hint("%s: its byte-order mark counts as 3 bytes; tail -c +4 drops it", name);
    } else if (newline != NULL && newline > text.data && newline[-1] == '\r') {
        hint("%s: the CR at each line's end counts as a byte; tr -d '\\r' drops them", name);
    } else if (view == VIEW_WHOLE && newline != NULL && newline == text.data + text.length - 1) {
        hint("%s: its last newline counts as a byte; printf %%s writes a string without one", name);
    }
}

static bool read_file(const char *path, struct bytes *text, enum view view) {
    const bool is_standard_input = strcmp(path, "-") == 0;
    const char *name = is_standard_input ? "(standard input)" : path;
    const int descriptor = is_standard_input ? STDIN_FILENO : open(path, O_RDONLY | O_NOCTTY);
    if (descriptor < 0) {
        return complain("%s: %s", name, strerror(errno));
    }
    const int error = read_whole(descriptor, text);
    /* Nothing is written until all is read, so appending to the input is sound. */
    if (error == 0 && text->length == 0 && is_the_output(descriptor)) {
        hint("%s: input file is also the output, so the shell has emptied it", name);
    }
    if (!is_standard_input) {
        close(descriptor);
    }
    if (error != 0 || text->length >= INT32_MAX) {
        return complain("%s: %s", name, error != 0 ? strerror(error) : "over the limit of 2 GiB");
    }
    hint_at_form(name, *text, view);
    return true;
}

static bool is_ascii(const char *string) {
    while (*string != '\0' && (unsigned char)*string < 0x80) {
        string++;
    }
    return *string == '\0';
}

static bool names_a_file(const char *string) {
    struct stat status;
    return stat(string, &status) == 0 && (S_ISREG(status.st_mode) || S_ISFIFO(status.st_mode));
}

static void hint_at_strings(const char *a, const char *b) {
    if (names_a_file(a) && names_a_file(b)) {
        hint("these two names are compared as strings; -f compares the files");
    } else if (!is_ascii(a) || !is_ascii(b)) {
        hint("bytes are compared, and a character beyond ASCII is several");
    }
}

bool texts_fetch(struct request *request, const char *const *operands, size_t count,
                 enum view view) {
    const bool are_strings = view == VIEW_EDITS && !has(request, FILES);
    for (size_t i = 0; i < count; i++) {
        struct bytes *text = &request->texts[i];
        bytes_room(text, 1);
        if (are_strings) {
            add_string(text, operands[i]);
        } else if (i > 0 && strcmp(operands[0], "-") == 0 && strcmp(operands[i], "-") == 0) {
            /* It can be read only once. */
            bytes_add(text, request->texts[0].data, request->texts[0].length);
        } else if (!read_file(operands[i], text, has(request, PATTERNS) ? VIEW_LINES : view)) {
            return false;
        }
    }
    if (are_strings) {
        hint_at_strings(operands[0], operands[1]);
    }
    return true;
}

void texts_hint_at_encoding(const struct request *request, const char *sought) {
    const struct bytes text = request->texts[0];
    if (!is_ascii(sought) && is_utf8(sought, strlen(sought)) && !is_utf8(text.data, text.length)) {
        hint("the text is not UTF-8, so a string beyond ASCII may be missed; iconv converts it");
    }
}
