#include "cli/input/charset.h"

#include <errno.h>
#include <stdint.h>
#include <string.h>

bool open_converter(const char *encoding, iconv_t *converter) {
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1;
}

struct answer {
    int error; /* EINVAL if more bytes were wanted */
    char text[32];
};

/* For up to four bytes. It leaves the converter in its first state. */
static struct answer ask(iconv_t converter, const char *bytes, size_t length) {
    struct answer answer = {0};
    char copy[4];
    char *in = memcpy(copy, bytes, length);
    char *out = answer.text;
    size_t room = sizeof answer.text - 1;
    if (iconv(converter, &in, &length, &out, &room) == SIZE_MAX) {
        answer.error = errno;
    }
    iconv(converter, NULL, NULL, &out, &room);
    return answer;
}

static bool gives(iconv_t converter, const char *byte, const char *text) {
    return strcmp(ask(converter, byte, 1).text, text) == 0;
}

/* EBCDIC has a line feed, and the "next line" that mainframes end their lines with. */
static const char *newlines_of(iconv_t converter) {
    if (gives(converter, "\x25", "\n") || gives(converter, "\x15", "\n")) {
        return "\x25\x15";
    }
    return gives(converter, "\n", "\n") || gives(converter, "\n", "") ? "\n" : "";
}

/* Shift-out, the escape of ISO 2022, and the openings of UTF-7's base64. */
static bool has_shifts(iconv_t converter) {
    for (const char *byte = "\x0E\x1B+&"; *byte != '\0'; byte++) {
        const struct answer answer = ask(converter, byte, 1);
        if (answer.error != EILSEQ && answer.text[0] == '\0') {
            return true;
        }
    }
    return false;
}

/* The standards of Shift JIS and Johab put a currency sign and an overline where ASCII has \ and ~,
 * but programs write paths with those bytes. The national variants of ASCII, which have no pairs of
 * bytes, do mean their own letters. */
static void find_respellings(iconv_t converter, struct respelling respellings[2]) {
    const bool has_pairs = ask(converter, "\x88", 1).error == EINVAL;
    for (size_t i = 0; i < 2 && has_pairs; i++) {
        const struct answer answer = ask(converter, &"\\~"[i], 1);
        const size_t length = strlen(answer.text);
        if (length > 1 && length < sizeof respellings[i].given) {
            memcpy(respellings[i].given, answer.text, length);
            respellings[i].meant = "\\~"[i];
        }
    }
}

bool charset_probe(const char *encoding, struct charset *charset) {
    iconv_t converter;
    if (!open_converter(encoding, &converter)) {
        return false;
    }
    static const char newline[] = "\0\0\0\n";
    *charset = (struct charset){.unit = 1};
    /* A unit is the fewest zeros that make a character. */
    while (charset->unit < 4 && ask(converter, newline, charset->unit).error == EINVAL) {
        charset->unit *= 2;
    }
    if (charset->unit > 1) {
        charset->is_big_endian =
            ask(converter, newline + 4 - charset->unit, charset->unit).text[0] == '\n';
        charset->names_order = strcasestr(encoding, "LE") != NULL || /* or LITTLE */
                               strcasestr(encoding, "BE") != NULL ||
                               strcasestr(encoding, "BIG") != NULL;
    } else {
        const char *newlines = newlines_of(converter);
        memcpy(charset->newlines, newlines, strlen(newlines));
        charset->has_shifts = has_shifts(converter);
        find_respellings(converter, charset->respellings);
    }
    iconv_close(converter);
    return true;
}
