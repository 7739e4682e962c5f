#include "cli/rsyslog/message.h"

#include "cli/common/spelling.h"

#include <stdlib.h>

static uint32_t read_hex(const char *at) {
    const char digits[] = {at[0], at[1], at[2], at[3], '\0'};
    return (uint32_t)strtoul(digits, NULL, 16) & 0xFFFF;
}

static void add_character(struct bytes *out, uint32_t code) {
    const unsigned rest = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    add_byte(out, (char)(uint8_t)(rest == 0 ? code : 0xFF80U >> rest | code >> 6 * rest));
    for (unsigned i = rest; i-- > 0;) {
        add_byte(out, (char)(uint8_t)(0x80 | (code >> 6 * i & 0x3F)));
    }
}

/* Starts just past the opening quote. Returns the closing one, or `end`. */
static const char *read_string(const char *at, const char *end, struct bytes *out) {
    static const char letters[] = "bfnrt";
    for (out->length = 0; at < end && *at != '"'; at++) {
        if (*at != '\\' || at + 1 == end) {
            add_byte(out, *at);
        } else if (*++at == 'u' && end - at > 4) {
            uint32_t code = read_hex(at + 1);
            at += 4;
            if (code >> 10 == 0x36 && end - at > 6 && at[1] == '\\' && at[2] == 'u') {
                code = 0x10000 + ((code & 0x3FF) << 10 | (read_hex(at + 3) & 0x3FF));
                at += 6;
            }
            add_character(out, code);
        } else {
            const char *letter = memchr(letters, *at, sizeof letters - 1);
            add_byte(out, *(letter != NULL ? &"\b\f\n\r\t"[letter - letters] : at));
        }
    }
    return at;
}

bool message_of_json(const char *json, size_t length, struct bytes *message) {
    size_t depth = 0;
    bool follows_name = false; /* the last string was "msg" */
    bool is_value = false;
    for (const char *at = json, *end = json + length; at < end; at++) {
        if (*at == '"') {
            at = read_string(at + 1, end, message);
            if (is_value || at == end) {
                return at < end;
            }
            follows_name =
                depth == 1 && message->length == 3 && memcmp(message->data, "msg", 3) == 0;
        } else if (*at != ' ') {
            is_value = follows_name && *at == ':';
            follows_name = false;
            depth += *at == '{' || *at == '[';
            depth -= *at == '}' || *at == ']';
        }
    }
    return false;
}
