#include "cli/common/output.h"

#include <errno.h>
#include <poll.h>
#include <stdio.h>
#include <unistd.h>

struct bytes output;

static int write_error; /* the first */
static bool has_status_line;

void output_set_status_line(const char *text) {
    if (has_status_line || text[0] != '\0') {
        (void)fprintf(stderr, "\r%s\033[K", text);
    }
    has_status_line = text[0] != '\0';
}

void output_flush(void) {
    if (output.length > 0 && has_status_line && isatty(STDOUT_FILENO)) {
        output_set_status_line("");
    }
    for (size_t done = 0; done < output.length && write_error == 0;) {
        const ssize_t count = write(STDOUT_FILENO, output.data + done, output.length - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            write_error = errno;
        }
    }
    output.length = 0;
}

bool output_has_failed(void) {
    return write_error != 0;
}

int output_close(void) {
    output_flush();
    output_set_status_line("");
    bytes_free(&output);
    /* Some file systems tell of a failed write only now. */
    if (write_error == 0 && close(STDOUT_FILENO) != 0 && errno != EBADF && errno != EINTR) {
        write_error = errno;
    }
    return write_error;
}
