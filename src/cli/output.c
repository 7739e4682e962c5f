#include "cli/output.h"

#include "cli/report.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum { BUFFER_BYTES = 64 << 10, MOST_DIGITS = 20 };

/* The first failed write's errno, which later calls would overwrite. */
static int write_error;

static void note_result(bool is_written) {
    if (!is_written && write_error == 0) {
        write_error = errno;
    }
}

static void put(const char *bytes, size_t length, char terminator) {
    note_result(fwrite_unlocked(bytes, 1, length, stdout) == length &&
                putc_unlocked(terminator, stdout) != EOF);
}

static void put_number(uint64_t number, char terminator) {
    char digits[MOST_DIGITS];
    size_t start = sizeof digits;
    do {
        digits[--start] = (char)('0' + number % 10);
        number /= 10;
    } while (number != 0);
    put(digits + start, sizeof digits - start, terminator);
}

static void put_file_prefix(const struct options *options, const char *file) {
    if (options->file_count > 1) {
        put(file, strlen(file), ':');
    }
}

void output_begin(void) {
    static char buffer[BUFFER_BYTES];
    if (!isatty(STDOUT_FILENO)) {
        (void)setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    }
}

void output_text(const struct options *options, struct origin origin, const char *text,
                 size_t length) {
    put_file_prefix(options, origin.file);
    if (options->shows_line_number) {
        put_number(origin.line_number, ':');
    }
    if (options->shows_byte_offset) {
        put_number(origin.byte_offset, ':');
    }
    put(text, length, '\n');
}

void output_count(const struct options *options, const char *file, uint64_t count) {
    put_file_prefix(options, file);
    put_number(count, '\n');
}

void output_file_name(const char *file) {
    put(file, strlen(file), '\n');
}

void output_flush(void) {
    note_result(fflush(stdout) == 0);
}

bool output_has_failed(void) {
    return write_error != 0;
}

bool output_finish(void) {
    output_flush();
    if (write_error != 0) {
        return complain("write error: %s", strerror(write_error));
    }
    return !ferror(stdout) || complain("write error");
}
