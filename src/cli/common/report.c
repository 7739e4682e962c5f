#include "cli/common/report.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

const char *command_name = "trawl";

bool hints_are_silenced;

__attribute__((format(printf, 1, 0))) static void tell(const char *format, va_list arguments) {
    output_flush(); /* so that the message follows the lines found before it */
    output_set_status_line("");
    char *text;
    const int length = vasprintf(&text, format, arguments);
    needed(length >= 0 ? text : NULL);
    struct bytes line = {0};
    (isatty(STDERR_FILENO) ? add_harmless : add_plain)(&line, text, (size_t)length);
    (void)fprintf(stderr, "%s: %.*s\n", command_name, (int)line.length, line.data);
    bytes_free(&line);
    free(text);
}

bool complain(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tell(format, arguments);
    va_end(arguments);
    return false;
}

void hint(const char *format, ...) {
    if (!hints_are_silenced) {
        va_list arguments;
        va_start(arguments, format);
        tell(format, arguments);
        va_end(arguments);
    }
}

bool finish_output(void) {
    const int error = output_close();
    return error == 0 || complain("write error: %s", strerror(error));
}
