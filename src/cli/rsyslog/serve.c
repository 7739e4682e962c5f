#include "cli/rsyslog/serve.h"

#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/input/source.h"
#include "cli/rsyslog/message.h"
#include "cli/rsyslog/reply.h"

#include <stdlib.h>
#include <unistd.h>

enum { READ_AT_ONCE = 64 << 10 };

struct text {
    const char *data;
    size_t length;
};

/* Waits for no more than one line, which lasts until the next call. Returns false at the end. */
static bool read_line(struct source *input, struct text *line) {
    size_t searched = 0;
    const char *newline;
    do {
        newline =
            memchr(source_ahead(input) + searched, '\n', source_ahead_length(input) - searched);
        searched = source_ahead_length(input);
    } while (newline == NULL && source_look_ahead(input, READ_AT_ONCE));
    line->data = source_ahead(input);
    line->length = newline != NULL ? (size_t)(newline - line->data) : searched;
    input->taken += line->length + (newline != NULL);
    return searched > 0;
}

static struct text without_prefix(struct text message, const char *prefix) {
    const size_t length = strlen(prefix);
    return message.length >= length && memcmp(message.data, prefix, length) == 0
               ? (struct text){message.data + length, message.length - length}
               : message;
}

/* rsyslog leaves in the space after the tag, and the mark that RFC 5424 puts before UTF-8. */
static void add_tags(const struct service *service, struct text message) {
    message = without_prefix(without_prefix(message, " "), "\xEF\xBB\xBF");
    add_tags_reply(&output, service->most_reply_bytes, service->tagger, message.data,
                   message.length);
}

bool serve(struct service *service) {
    struct notes notes = {0};
    struct source *input = source_of_file(STDIN_FILENO, FROM_WHERE_IT_STANDS, &notes);
    struct bytes message = {0};
    bytes_room(&message, 1);
    for (struct text line; !output_has_failed() && read_line(input, &line);) {
        if (service->error != NULL) {
            add_error_reply(&output, service->most_reply_bytes, service->error);
        } else if (!service->takes_json) {
            add_tags(service, line);
        } else if (message_of_json(line.data, line.length, &message)) {
            add_tags(service, (struct text){message.data, message.length});
        } else {
            add_error_reply(&output, service->most_reply_bytes,
                            "the input is not rsyslog's fulljson");
        }
        output_flush();
        service->has_replied = true;
    }
    const bool is_read =
        notes.error == NULL || complain("cannot read standard input: %s", notes.error);
    free(notes.error);
    bytes_free(&message);
    source_free(input);
    return is_read;
}
