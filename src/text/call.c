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

trawl_status check_text(const void *text, size_t length, size_t longest,
                        bool has_place_for_result) {
    if ((text == NULL && length > 0) || !has_place_for_result) {
        return refuse(TRAWL_ERROR_ARGUMENT, "an argument is NULL");
    }
    return length <= longest
               ? TRAWL_OK
               : refuse(TRAWL_ERROR_LIMIT, "the text is over the limit of %zu bytes", longest);
}

trawl_status check_algorithm(trawl_status so_far, const char *algorithm, const char *const *names,
                             size_t *choice) {
    *choice = 0;
    if (so_far != TRAWL_OK || algorithm == NULL || strcmp(algorithm, "auto") == 0) {
        return so_far;
    }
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
