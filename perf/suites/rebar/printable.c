/* Escapes text one character at a time, so that names in any script stay readable. */
#include "suites/rebar/printable.h"

#include "base/utf8.h"
#include "harness/workload.h"

#include <string.h>

/* Terminals obey U+0080 to U+009F as well as ASCII's controls. */
static bool is_control(uint32_t code) {
    return code < 0x20 || (code >= 0x7F && code <= 0x9F);
}

const char *printable(const void *bytes, size_t length) {
    const uint8_t *text = bytes;
    struct buffer shown = {0};
    for (size_t at = 0; at < length;) {
        uint32_t code;
        const size_t width = utf8_decode(text + at, length - at, &code);
        if (width == 0 || is_control(code)) {
            append_format(&shown, "\\x%02x", text[at++]);
        } else {
            append(&shown, text + at, width);
            at += width;
        }
    }
    append(&shown, "", 1);
    return shown.data;
}

const char *printable_string(const char *string) {
    return printable(string, strlen(string));
}
