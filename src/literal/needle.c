/* Probes three bytes, at first the needle's first, middle and last. Each false candidate replaces a
 * probe with the byte that it failed at, so the probes drift to what is rare in this text. */
#include "literal/needle.h"

#include "kernels/bytes.h"
#include "literal/two_way.h"

/* In bytes compared. Two-Way takes over once the work passes its share of the text passed. */
enum { FAILURE_COST = 64, WORK_PER_BYTE = 8, FREE_FAILURES = 16 };

static inline size_t common_prefix(const uint8_t *a, const uint8_t *b, size_t length) {
    for (size_t i = 0; i < length; i += 8) {
        uint64_t difference = load64_clamped(a, length, i) ^ load64_clamped(b, length, i);
        if (difference != 0) {
            return i + lowest_bit(difference) / 8;
        }
    }
    return length;
}

const uint8_t *needle_find(const struct tier *tier, const uint8_t *text, size_t length,
                           const uint8_t *needle, size_t needle_length) {
    const size_t count = length - needle_length + 1;
    size_t oldest = 0;
    size_t older = needle_length / 2;
    size_t newest = needle_length - 1;
    size_t work = 0;
    for (size_t at = 0; at < count; at++) {
        at += tier->find_triple(text + at, count - at, needle, newest, older, oldest);
        if (at == count) {
            break;
        }
        size_t agreeing =
            needle_length <= 3 ? needle_length : common_prefix(text + at, needle, needle_length);
        if (agreeing == needle_length) {
            return text + at;
        }
        work += FAILURE_COST + agreeing;
        if (work > WORK_PER_BYTE * at + FREE_FAILURES * (FAILURE_COST + needle_length)) {
            return two_way_find(text + at, length - at, needle, needle_length);
        }
        oldest = older;
        older = newest;
        newest = agreeing;
    }
    return NULL;
}
