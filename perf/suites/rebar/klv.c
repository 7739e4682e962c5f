/* Splits a file into records. No length is trusted until it is compared with what is left. */
#include "suites/rebar/klv.h"

#include "harness/workload.h"

#include <string.h>

void klv_reject(const struct klv_reader *reader, const uint8_t *place, const char *reason) {
    give_up("%s: byte %zu: %s", reader->label, (size_t)(place - reader->file.bytes), reason);
}

size_t klv_number(const struct klv_reader *reader, struct slice digits) {
    if (digits.length == 0) {
        klv_reject(reader, digits.bytes, "expected a digit");
    }
    size_t number = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const size_t digit = (size_t)digits.bytes[i] - '0';
        if (digit > 9) {
            klv_reject(reader, digits.bytes + i, "expected a digit");
        }
        if (number > (SIZE_MAX - digit) / 10) {
            klv_reject(reader, digits.bytes, "the number is too large");
        }
        number = number * 10 + digit;
    }
    return number;
}

/* A field stops at a newline too, or a stray line would join the next key and hide its record. */
static struct slice take_field(struct klv_reader *reader, const char *complaint) {
    const struct slice file = reader->file;
    const size_t start = reader->at;
    size_t end = start;
    while (end < file.length && file.bytes[end] != ':' && file.bytes[end] != '\n') {
        end++;
    }
    if (end == file.length || file.bytes[end] != ':') {
        klv_reject(reader, file.bytes + end, complaint);
    }
    reader->at = end + 1;
    return (struct slice){file.bytes + start, end - start};
}

bool klv_next(struct klv_reader *reader, struct klv_record *record) {
    if (reader->at == reader->file.length) {
        return false;
    }
    record->key = take_field(reader, "expected ':' after a key");
    const size_t length = klv_number(reader, take_field(reader, "expected ':' after a length"));
    const uint8_t *value = reader->file.bytes + reader->at;
    const size_t left = reader->file.length - reader->at;
    if (length > left) {
        klv_reject(reader, value, "the file ends within the value that starts here");
    }
    if (length == left || value[length] != '\n') {
        klv_reject(reader, value + length, "expected a newline after a value");
    }
    record->value = (struct slice){value, length};
    reader->at += length + 1;
    return true;
}

bool slice_is(struct slice slice, const char *string) {
    return slice.length == strlen(string) && memcmp(slice.bytes, string, slice.length) == 0;
}
