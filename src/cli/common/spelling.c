#include "cli/common/spelling.h"

static const char hex[] = "0123456789abcdef";

size_t character_length(const char *text, size_t length) {
    const unsigned char *bytes = (const unsigned char *)text;
    const unsigned first = bytes[0];
    if (first < 0xC2 || first > 0xF4) {
        return first < 0x80;
    }
    const size_t count = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    /* The second byte's range rules out overlong forms, surrogates, and what is past U+10FFFF. */
    const unsigned least = first == 0xE0 ? 0xA0 : first == 0xF0 ? 0x90 : 0x80;
    const unsigned most = first == 0xED ? 0x9F : first == 0xF4 ? 0x8F : 0xBF;
    bool is_valid = count <= length && bytes[1] >= least && bytes[1] <= most;
    for (size_t i = 2; i < count && is_valid; i++) {
        is_valid = (bytes[i] & 0xC0) == 0x80;
    }
    return is_valid ? count : 0;
}

bool is_utf8(const char *text, size_t length) {
    for (size_t at = 0, taken; at < length; at += taken) {
        uint64_t words[4] = {UINT64_MAX};
        if (length - at >= sizeof words) {
            memcpy(words, text + at, sizeof words);
        }
        const bool is_ascii =
            ((words[0] | words[1] | words[2] | words[3]) & UINT64_C(0x8080808080808080)) == 0;
        taken = is_ascii ? sizeof words : character_length(text + at, length - at);
        if (taken == 0) {
            return false;
        }
    }
    return true;
}

void add_number(struct bytes *out, uint64_t number) {
    out->length = (size_t)(spell_number(bytes_room(out, NUMBER_BYTES), number) - out->data);
}

char *spell_long_number(char *out, uint64_t number) {
    char digits[NUMBER_BYTES];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
    } while ((number /= 10) > 0);
    return (char *)memcpy(out, digits + first, sizeof digits - first) + (sizeof digits - first);
}

void add_plain(struct bytes *out, const char *text, size_t length) {
    bytes_add(out, text, length);
}

static void add_escape(struct bytes *out, const char *prefix, unsigned char byte) {
    add_string(out, prefix);
    add_byte(out, hex[byte >> 4]);
    add_byte(out, hex[byte & 15]);
}

/* The length of the character that the text starts with; 0 if it is invalid, or a terminal might
 * obey it. */
static size_t harmless_length(const char *text, size_t length) {
    const unsigned char byte = (unsigned char)text[0];
    const size_t taken = character_length(text, length);
    const bool is_control = (byte < ' ' && byte != '\t') || byte == 0x7F ||
                            (byte == 0xC2 && taken > 0 && (unsigned char)text[1] < 0xA0);
    return is_control ? 0 : taken;
}

void add_harmless(struct bytes *out, const char *text, size_t length) {
    for (size_t at = 0; at < length;) {
        const size_t taken = harmless_length(text + at, length - at);
        if (taken == 0) {
            add_escape(out, "\\x", (unsigned char)text[at++]);
        } else {
            bytes_add(out, text + at, taken);
            at += taken;
        }
    }
}

/* The end of the run of printable ASCII, but for " and \, that starts at `at`. */
static inline size_t pass_unescaped(const char *text, size_t at, size_t length) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    for (uint64_t word; length - at >= sizeof word; at += sizeof word) {
        memcpy(&word, text + at, sizeof word);
        /* A byte's top bit is set in one of these if it is high, DEL, below a space, " or \. */
        const uint64_t tests = word | (word + ones) | (word - ones * ' ') |
                               ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones);
        if ((tests & ones * 0x80) != 0) {
            break;
        }
    }
    while (at < length && (unsigned char)(text[at] - ' ') < 0x7F - ' ' && text[at] != '"' &&
           text[at] != '\\') {
        at++;
    }
    return at;
}

static bool is_one_word(const char *text, size_t length) {
    for (size_t at = 0, taken; at < length; at += taken) {
        const char byte = text[at];
        taken = harmless_length(text + at, length - at);
        if (taken == 0 || byte == ' ' || byte == '\t' || byte == '=' || byte == '"' ||
            byte == '\\') {
            return false;
        }
    }
    return length > 0;
}

void add_word(struct bytes *out, const char *text, size_t length) {
    if (is_one_word(text, length)) {
        bytes_add(out, text, length);
        return;
    }
    add_byte(out, '"');
    for (size_t at = 0, taken; at < length; at += taken) {
        taken = pass_unescaped(text, at, length) - at;
        if (taken > 0) {
            bytes_add(out, text + at, taken);
            continue;
        }
        taken = harmless_length(text + at, length - at);
        taken += taken == 0;
        bytes_add(out, "\\", text[at] == '"' || text[at] == '\\');
        add_harmless(out, text + at, taken);
    }
    add_byte(out, '"');
}

bool add_json_string(struct bytes *out, const char *text, size_t length) {
    static const char named[] = "\"\\\n\r\t";
    add_byte(out, '"');
    size_t copied = 0;
    bool is_exact = true;
    for (size_t at = 0; (at = pass_unescaped(text, at, length)) < length; at++) {
        const unsigned char byte = (unsigned char)text[at];
        const size_t taken = character_length(text + at, length - at);
        const bool is_high_control =
            taken == 2 && byte == 0xC2 && (unsigned char)text[at + 1] < 0xA0;
        if (taken > 1 && !is_high_control) {
            at += taken - 1;
            continue;
        }
        bytes_add(out, text + copied, at - copied);
        at += is_high_control;
        copied = at + 1;
        const char *name = memchr(named, byte, sizeof named - 1);
        if (name != NULL) {
            add_byte(out, '\\');
            add_byte(out, "\"\\nrt"[name - named]);
        } else if (taken == 0) {
            add_string(out, "\\ufffd");
            is_exact = false;
        } else {
            add_escape(out, "\\u00", (unsigned char)text[at]);
        }
    }
    bytes_add(out, text + copied, length - copied);
    add_byte(out, '"');
    return is_exact;
}

void add_base64(struct bytes *out, const char *text, size_t length) {
    static const char digits[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/=";
    add_byte(out, '"');
    for (size_t at = 0; at < length; at += 3) {
        uint32_t bits = 0;
        for (size_t i = 0; i < 3; i++) {
            bits = bits << 8 | (at + i < length ? (unsigned char)text[at + i] : 0U);
        }
        for (size_t i = 0; i < 4; i++) {
            add_byte(out, digits[at + i <= length ? bits >> (18 - 6 * i) & 63 : 64]);
        }
    }
    add_byte(out, '"');
}

void add_json_member(struct bytes *out, const char *name, const char *text, size_t length) {
    add_byte(out, '"');
    add_string(out, name);
    add_string(out, "\":");
    if (!add_json_string(out, text, length)) {
        add_string(out, ",\"");
        add_string(out, name);
        add_string(out, "_base64\":");
        add_base64(out, text, length);
    }
}
