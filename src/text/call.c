#include "text/call.h"
#include <stdarg.h>
#include <stdio.h>

static _Thread_local char message[256];

const char *trawl_text_error(void) {
    return message;
}

trawl_status refuse(trawl_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    return status;
}

trawl_status find_algorithm(const char *algorithm, const char *const *names, size_t *choice) {
    for (size_t i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], algorithm) == 0) {
            *choice = i;
            return TRAWL_OK;
        }
    }
    refuse(TRAWL_ERROR_ARGUMENT, "'%.64s' is unknown here; choose from", algorithm);
    for (size_t i = 0; names[i] != NULL; i++) {
        const size_t used = strlen(message);
        (void)snprintf(message + used, sizeof message - used, "%s %s", i > 0 ? "," : "", names[i]);
    }
    return TRAWL_ERROR_ARGUMENT;
}

trawl_status finish(struct arena *arena, trawl_status status) {
    arena_free(arena);
    return status == TRAWL_ERROR_MEMORY ? refuse(status, "out of memory") : status;
}

struct string reversed(struct arena *arena, struct string string) {
    uint8_t *bytes = arena_allocate(arena, string.length, 1);
    for (size_t i = 0; bytes != NULL && i < string.length; i++) {
        bytes[i] = string.bytes[string.length - 1 - i];
    }
    return (struct string){bytes, string.length};
}
