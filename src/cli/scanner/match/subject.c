#include "cli/scanner/match/subject.h"

#include "cli/common/spelling.h"

enum { STAND_IN_BYTES = 4, GROWTH = STAND_IN_BYTES - 1 };

struct subject subject_of(const char *text, size_t length, bool is_utf8_wanted) {
    struct subject subject = {
        .text = length > 0 ? text : "", .length = length, .is_checked = is_utf8_wanted};
    if (!is_utf8_wanted || is_utf8(text, length)) {
        return subject;
    }
    for (size_t at = 0; at < length;) {
        const size_t valid = character_length(text + at, length - at);
        if (valid > 0) {
            bytes_add(&subject.copy, text + at, valid);
            at += valid;
            continue;
        }
        const unsigned byte = (unsigned char)text[at];
        const unsigned char stand_in[STAND_IN_BYTES] = {
            0xF4, 0x80, (unsigned char)(0x80 | byte >> 6), (unsigned char)(0x80 | (byte & 0x3F))};
        bytes_add(&subject.copy, stand_in, sizeof stand_in);
        bytes_add(&subject.strays, &at, sizeof at);
        at++;
    }
    subject.text = subject.copy.data;
    subject.length = subject.copy.length;
    return subject;
}

void subject_free(struct subject *subject) {
    bytes_free(&subject->copy);
    bytes_free(&subject->strays);
}

/* `growth` is what each stray adds to the offsets after it. */
static size_t strays_before(const struct subject *subject, size_t offset, size_t growth) {
    const size_t *strays = (const size_t *)subject->strays.data;
    size_t low = 0;
    for (size_t high = subject->strays.length / sizeof *strays; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (strays[middle] + growth * middle < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

size_t offset_in_subject(const struct subject *subject, size_t in_original) {
    return in_original + GROWTH * strays_before(subject, in_original, 0);
}

size_t offset_in_original(const struct subject *subject, size_t in_subject) {
    return in_subject - GROWTH * strays_before(subject, in_subject, GROWTH);
}
