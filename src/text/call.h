/* What every call of libtrawl-text does: checks its arguments, and says why it failed. */
#ifndef TRAWL_TEXT_CALL_H
#define TRAWL_TEXT_CALL_H

#include "base/buffer.h"
#include "kernels/bytes.h"

#include <trawl/text.h>

/* The longest texts. */
enum {
    LONGEST_TEXT = INT32_MAX - 1,
    LONGEST_FOR_RUNS = 1 << 28,
    LONGEST_FOR_GRAPHS = 1 << 26, /* suffix trees and the DAWG */
    LONGEST_FOR_REPETITIONS = 1 << 24,
};

#define NONE UINT32_MAX

struct string {
    const uint8_t *bytes; /* never NULL */
    size_t length;
};

static inline struct string string_of(const void *bytes, size_t length) {
    return (struct string){bytes != NULL ? bytes : (const void *)"", length};
}

static inline struct string substring(struct string whole, size_t from, size_t to) {
    return (struct string){whole.bytes + from, to - from};
}

/* NULL bytes when out of memory. */
struct string reversed(struct arena *arena, struct string string);

struct listener {
    trawl_text_on_record on_record;
    void *user;
};

static inline trawl_status tell(struct listener listener, trawl_text_record record) {
    return listener.on_record(&record, listener.user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
}

/* Sets the message, and returns the status. */
__attribute__((format(printf, 2, 3))) trawl_status refuse(trawl_status status, const char *format,
                                                          ...);

static inline trawl_status check_text(const void *text, size_t length, size_t longest,
                                      bool has_place_for_result) {
    if ((text == NULL && length > 0) || !has_place_for_result) {
        refuse(TRAWL_ERROR_ARGUMENT, "an argument is NULL");
        return TRAWL_ERROR_ARGUMENT;
    }
    return length <= longest
               ? TRAWL_OK
               : refuse(TRAWL_ERROR_LIMIT, "the text is over the limit of %zu bytes", longest);
}

trawl_status find_algorithm(const char *algorithm, const char *const *names, size_t *choice);

/* Also sets `choice` to the algorithm's index among the names, which end with NULL; 0 for NULL. */
static inline trawl_status check_algorithm(trawl_status so_far, const char *algorithm,
                                           const char *const *names, size_t *choice) {
    *choice = 0;
    return so_far != TRAWL_OK || algorithm == NULL || strcmp(algorithm, "auto") == 0
               ? so_far
               : find_algorithm(algorithm, names, choice);
}

/* Frees the arena, and returns the status, with a message if it is for lack of memory. */
trawl_status finish(struct arena *arena, trawl_status status);

static inline uint32_t *new_numbers(struct arena *arena, size_t count) {
    return arena_allocate(arena, count, sizeof(uint32_t));
}

/* How far two strings agree, up to `most`. */
static inline size_t agreement(const uint8_t *a, const uint8_t *b, size_t most) {
    size_t at = 0;
    for (; at + 8 <= most; at += 8) {
        const uint64_t difference = load64(a + at) ^ load64(b + at);
        if (difference != 0) {
            return at + lowest_bit(difference) / 8;
        }
    }
    while (at < most && a[at] == b[at]) {
        at++;
    }
    return at;
}

#endif
