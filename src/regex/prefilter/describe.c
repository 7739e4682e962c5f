/* Needles as people read them. Only printable ASCII and word characters are written as they are, so
 * a pattern cannot put control characters on a terminal. */
#include "regex/prefilter/needles.h"

enum { MOST_DESCRIBED = 4, MOST_CLASS_BYTES = 12, MOST_CHARACTERS = 4 };

struct writer {
    char *next, *end;
    bool is_full;
};

static void put(struct writer *writer, const char *text) {
    const size_t length = strlen(text);
    writer->is_full |= length > (size_t)(writer->end - writer->next);
    for (size_t i = 0; i < length && !writer->is_full; i++) {
        *writer->next++ = text[i];
    }
}

static void put_byte(struct writer *writer, unsigned byte) {
    static const char digits[] = "0123456789ABCDEF";
    if (byte < ' ' || byte > '~') {
        put(writer, (const char[]){'\\', 'x', digits[byte >> 4], digits[byte & 15], '\0'});
        return;
    }
    const bool is_special = byte == '"' || byte == '\\' || byte == '[' || byte == ']';
    put(writer, (const char[]){'\\', (char)byte, '\0'} + !is_special);
}

static void put_class(struct writer *writer, struct byte_set bytes) {
    const char *start = writer->next;
    unsigned first = NO_BYTE;
    unsigned end = 0;
    struct byte_set rest = bytes;
    for (unsigned byte; (byte = byte_set_take(&rest)) != NO_BYTE;) {
        first = byte < first ? byte : first;
        end = byte >= end ? byte + 1 : end;
    }
    put(writer, "[");
    for (unsigned last = first; first < end; first = ++last) {
        if (!byte_set_has(&bytes, first)) {
            continue;
        }
        if (writer->next - start > MOST_CLASS_BYTES) {
            put(writer, "...");
            break;
        }
        while (last + 1 < end && byte_set_has(&bytes, last + 1)) {
            last++;
        }
        put_byte(writer, first);
        put(writer, last > first + 1 ? "-" : "");
        if (last > first) {
            put_byte(writer, last);
        }
    }
    put(writer, "]");
}

/* Writes the classes from `offset` on as the few characters that they spell, and returns how many
 * classes that is; or 0 if they spell no such thing. */
static size_t put_characters(struct writer *writer, const struct needles *needles,
                             const struct needle *needle, size_t offset) {
    struct byte_set leads = needle_class(needles, needle, offset).bytes;
    const size_t length = utf8_announced((uint8_t)byte_set_take(&leads));
    char characters[MOST_CHARACTERS][LONGEST_CHARACTER + 1] = {""};
    size_t count = 1;
    for (size_t k = 0; k < length && length > 1; k++) {
        struct byte_set bytes = needle_class(needles, needle, offset + k).bytes;
        const size_t before = count;
        if (byte_set_is_empty(bytes) || before * byte_set_size(&bytes) > MOST_CHARACTERS) {
            return 0;
        }
        count = 0;
        for (unsigned byte; (byte = byte_set_take(&bytes)) != NO_BYTE;) {
            for (size_t i = 0; i < before; i++, count++) {
                memmove(characters[count], characters[i], k);
                characters[count][k] = (char)byte;
            }
        }
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t code;
        if (length == 1 || utf8_decode((const uint8_t *)characters[i], length, &code) != length ||
            !unicode_is_word(code)) {
            return 0;
        }
    }
    put(writer, count > 1 ? "[" : "");
    for (size_t i = 0; i < count; i++) {
        put(writer, characters[i]);
    }
    put(writer, count > 1 ? "]" : "");
    return length;
}

static void put_needle(struct writer *writer, const struct needles *needles,
                       const struct needle *needle) {
    put(writer, "\"");
    for (size_t k = 0, taken = 0; k < needle->length && !writer->is_full; k += max_size(taken, 1)) {
        taken = needle->classes[k] > LAST_ASCII ? put_characters(writer, needles, needle, k) : 0;
        if (taken == 0 && needle->classes[k] < FIRST_CLASS_ID) {
            put_byte(writer, needle->classes[k]);
        } else if (taken == 0) {
            put_class(writer, needle_class(needles, needle, k).bytes);
        }
    }
    put(writer, "\"");
}

void describe_needles(const struct needles *needles, char *out, size_t size) {
    static const char more[] = "...";
    struct writer writer = {.next = out, .end = out + size - sizeof more};
    for (size_t i = 0; i < min_size(needles->count, MOST_DESCRIBED + 1); i++) {
        put(&writer, i > 0 ? ", " : "");
        writer.is_full |= i == MOST_DESCRIBED;
        put_needle(&writer, needles, &needles->items[i]);
    }
    memcpy(writer.next, writer.is_full ? more : "", writer.is_full ? sizeof more : 1);
}
