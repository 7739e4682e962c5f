/* The needle is cut at a critical position, where its local period is its whole period. Comparing
 * the right part forward and then the left part backward allows shifts that skip no match. */
#include "literal/two_way.h"

#include "kernels/bytes.h"

#include <stdbool.h>

struct suffix {
    size_t start, period;
};

/* The greatest suffix in byte order, or in its reverse. */
static struct suffix greatest_suffix(const uint8_t *needle, size_t length, bool reverse_order) {
    struct suffix best = {0, 1};
    for (size_t at = 1; at < length;) {
        uint8_t expected = needle[at - best.period];
        if (needle[at] == expected) {
            at++;
        } else if ((needle[at] < expected) != reverse_order) {
            best.period = ++at - best.start;
        } else {
            best = (struct suffix){at - (at - best.start) % best.period, 1};
            at = best.start + 1;
        }
    }
    return best;
}

const uint8_t *two_way_find(const uint8_t *text, size_t length, const uint8_t *needle,
                            size_t needle_length) {
    struct suffix forward = greatest_suffix(needle, needle_length, false);
    struct suffix reverse = greatest_suffix(needle, needle_length, true);
    const struct suffix right = forward.start > reverse.start ? forward : reverse;
    const bool periodic = memcmp(needle, needle + right.period, right.start) == 0;
    const size_t shift =
        periodic ? right.period : max_size(right.start, needle_length - right.start) + 1;
    size_t known = 0; /* bytes at the needle's start that agree already */
    for (size_t at = 0; at + needle_length <= length;) {
        size_t i = max_size(right.start, known);
        while (i < needle_length && needle[i] == text[at + i]) {
            i++;
        }
        if (i < needle_length) {
            at += i - right.start + 1;
            known = 0;
            continue;
        }
        for (i = right.start; i > known && needle[i - 1] == text[at + i - 1];) {
            i--;
        }
        if (i <= known) {
            return text + at;
        }
        at += shift;
        known = periodic ? needle_length - shift : 0;
    }
    return NULL;
}
