#include "cli/rules/warnings.h"

#include "cli/common/memory.h"
#include "cli/common/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum { TOLD_OF_A_KIND = 5 };

void warn_of_line(struct warnings *warnings, unsigned kind, size_t line, const char *format, ...) {
    if (++warnings->counts[kind] > TOLD_OF_A_KIND) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    char *text;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    needed(length >= 0 ? text : NULL);
    hint("%s:%zu: warning: %s", warnings->file, line, text);
    free(text);
}

void warnings_end(const struct warnings *warnings) {
    size_t left_out = 0;
    for (size_t kind = 0; kind < MOST_WARNING_KINDS; kind++) {
        left_out += warnings->counts[kind] - least_of(warnings->counts[kind], TOLD_OF_A_KIND);
    }
    if (left_out > 0) {
        hint("%s: warning: and %zu more like these", warnings->file, left_out);
    }
}
