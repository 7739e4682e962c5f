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

const uint8_t *needle_confirm(const struct tier *tier, const uint8_t *text, size_t count,
                              const uint8_t *needle, size_t needle_length, size_t at) {
    size_t older = needle_length / 2;
    size_t newest = needle_length - 1;
    for (size_t work = 0; at < count;) {
        size_t agreeing = common_prefix(text + at, needle, needle_length);
        if (agreeing == needle_length) {
            return text + at;
        }
        work += FAILURE_COST + agreeing;
        if (work > WORK_PER_BYTE * at + FREE_FAILURES * (FAILURE_COST + needle_length)) {
            return two_way_find(text + at, count - at + needle_length - 1, needle, needle_length);
        }
        at++;
        at += tier->find_triple(text + at, count - at, needle, agreeing, newest, older);
        older = newest;
        newest = agreeing;
    }
    return NULL;
}
