#include "cli/common/output.h"

#include <errno.h>
#include <fcntl.h>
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

/* With a pipe of the usual size, the writer and the reader take turns where they could both work.
 * A refusal does not matter. */
static void widen_pipe(void) {
#ifdef F_SETPIPE_SZ
    enum { PIPE_BYTES = 512 << 10 };
    static bool has_tried;
    if (!has_tried) {
        const int size = fcntl(STDOUT_FILENO, F_GETPIPE_SZ);
        if (size > 0 && size < PIPE_BYTES) {
            fcntl(STDOUT_FILENO, F_SETPIPE_SZ, PIPE_BYTES);
        }
    }
    has_tried = true;
#endif
}

static void write_all(const char *text, size_t length) {
    if (length > 0 && has_status_line && isatty(STDOUT_FILENO)) {
        output_set_status_line("");
    }
    if (length >= WORTH_A_WRITE) {
        widen_pipe();
    }
    for (size_t done = 0; done < length && write_error == 0;) {
        const ssize_t count = write(STDOUT_FILENO, text + done, length - done);
        if (count >= 0) {
            done += (size_t)count;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){STDOUT_FILENO, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            write_error = errno;
        }
    }
}

void output_flush(void) {
    write_all(output.data, output.length);
    output.length = 0;
}

void output_add(const char *text, size_t length) {
    if (length >= WORTH_A_WRITE) {
        output_flush();
        write_all(text, length);
    } else {
        bytes_add(&output, text, length);
        output_pace();
    }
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
