#include "cli/report.h"

#include <stdarg.h>
#include <stdio.h>

bool complain(const char *format, ...) {
    (void)fflush(stdout); /* so that the message follows the lines found before it */
    (void)fputs("trawl: ", stderr);
    va_list arguments;
    va_start(arguments, format);
    (void)vfprintf(stderr, format, arguments);
    va_end(arguments);
    (void)fputc('\n', stderr);
    return false;
}
