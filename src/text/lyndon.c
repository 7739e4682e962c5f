/* Duval's algorithm, and the extreme suffixes and rotation that come from it. O(n), in no memory.
 */
#include "text/call.h"

struct stretch {
    size_t period, end;
};

/* The longest stretch from `start` on that is copies of a Lyndon word and then a prefix of it. The
 * text is read round and round up to `limit`, and `order` is XORed into each letter. */
static struct stretch lyndon_copies(struct string text, size_t start, size_t limit, uint8_t order) {
    size_t compared = start;
    size_t end = start + 1;
    for (; end < limit; end++) {
        const int older = text.bytes[compared - (compared < text.length ? 0 : text.length)] ^ order;
        const int newer = text.bytes[end - (end < text.length ? 0 : text.length)] ^ order;
        if (newer < older) {
            break;
        }
        compared = newer == older ? compared + 1 : start;
    }
    return (struct stretch){end - compared, end};
}

static size_t past_copies(size_t start, struct stretch copies) {
    return start + (copies.end - start) / copies.period * copies.period;
}

trawl_status trawl_text_lyndon(const void *text, size_t length, trawl_text_on_record on_record,
                               void *user) {
    trawl_status status = check_text(text, length, LONGEST_TEXT, on_record != NULL);
    for (size_t start = 0; start < length && status == TRAWL_OK;) {
        const struct stretch copies = lyndon_copies(string_of(text, length), start, length, 0);
        for (; start + copies.period <= copies.end && status == TRAWL_OK; start += copies.period) {
            status = tell((struct listener){on_record, user},
                          (trawl_text_record){.start = start, .length = copies.period});
        }
    }
    return status;
}

static int note_start(const trawl_text_record *factor, void *start) {
    *(size_t *)start = factor->start;
    return 0;
}

/* It is the last factor. */
trawl_status trawl_text_least_suffix(const void *text, size_t length, size_t *start) {
    if (start != NULL) {
        *start = 0;
    }
    return trawl_text_lyndon(text, length, start != NULL ? note_start : NULL, start);
}

/* With the letters' order reversed, it is the first stretch to reach the end. */
trawl_status trawl_text_greatest_suffix(const void *text, size_t length, size_t *start) {
    const trawl_status status = check_text(text, length, LONGEST_TEXT, start != NULL);
    for (size_t next = 0; status == TRAWL_OK && next <= length;) {
        const struct stretch copies =
            lyndon_copies(string_of(text, length), *start = next, length, 0xFF);
        next = copies.end >= length ? SIZE_MAX : past_copies(next, copies);
    }
    return status;
}

/* In the text written twice, it is the last stretch to start in the first half. */
trawl_status trawl_text_least_rotation(const void *text, size_t length, size_t *start) {
    const trawl_status status = check_text(text, length, LONGEST_TEXT, start != NULL);
    for (size_t next = 0; status == TRAWL_OK && next < max_size(length, 1);) {
        *start = next;
        next = past_copies(next, lyndon_copies(string_of(text, length), next, 2 * length, 0));
    }
    return status;
}
