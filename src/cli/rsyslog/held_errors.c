#include "cli/rsyslog/held_errors.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_AT_ONCE = 4096 };

static int real_errors = -1; /* a descriptor, while they are held */

static bool is_pipe(int descriptor, struct stat *status) {
    return fstat(descriptor, status) == 0 && S_ISFIFO(status->st_mode);
}

bool errors_pass_for_replies(void) {
    struct stat input;
    struct stat replies;
    struct stat errors;
    return is_pipe(STDIN_FILENO, &input) && is_pipe(STDOUT_FILENO, &replies) &&
           is_pipe(STDERR_FILENO, &errors) && replies.st_dev == errors.st_dev &&
           replies.st_ino == errors.st_ino;
}

/* Where no file can be made in memory, losing them is better than spoiling the replies. */
static int open_store(void) {
    const int store = memfd_create("errors", 0);
    return store < 0 && errors_pass_for_replies() ? open("/dev/null", O_RDWR) : store;
}

void hold_errors(void) {
    const int store = real_errors < 0 ? open_store() : -1;
    if (store < 0) {
        return;
    }
    real_errors = fcntl(STDERR_FILENO, F_DUPFD, STDERR_FILENO + 1);
    if (real_errors >= 0) {
        dup2(store, STDERR_FILENO);
    }
    close(store);
}

struct bytes release_errors(void) {
    struct bytes held = {0};
    bytes_room(&held, 1);
    if (real_errors < 0) {
        return held;
    }
    for (ssize_t count; (count = pread(STDERR_FILENO, bytes_room(&held, READ_AT_ONCE), READ_AT_ONCE,
                                       (off_t)held.length)) > 0;) {
        held.length += (size_t)count;
    }
    dup2(real_errors, STDERR_FILENO);
    close(real_errors);
    real_errors = -1;
    return held;
}

/* They were written for a file, so a terminal still needs its escapes. */
void tell_errors(struct bytes held) {
    struct bytes shown = {0};
    for (size_t at = 0, length; at < held.length; at += length + 1) {
        const char *newline = memchr(held.data + at, '\n', held.length - at);
        length = newline != NULL ? (size_t)(newline - held.data) - at : held.length - at;
        shown.length = 0;
        (isatty(STDERR_FILENO) ? add_harmless : add_plain)(&shown, held.data + at, length);
        add_byte(&shown, '\n');
        (void)fwrite(shown.data, 1, shown.length, stderr);
    }
    bytes_free(&shown);
}

char *last_error(struct bytes held) {
    if (held.length == 0) {
        return formatted("the rules were not loaded; --check says why");
    }
    const char *end = held.data + held.length - 1;
    const char *newline = memrchr(held.data, '\n', held.length - 1);
    const char *line = newline != NULL ? newline + 1 : held.data;
    const size_t name = strlen(command_name);
    if ((size_t)(end - line) > name + 2 && memcmp(line, command_name, name) == 0) {
        line += name + 2;
    }
    return copy_of(line, (size_t)(end - line));
}
