/* The two memmems, and the speed of just reading. */
#include "harness/contender.h"

#include <stdlib.h>
#include <string.h>

typedef void *memmem_function(const void *, size_t, const void *, size_t);

/* With `piece_bytes` set, the patterns are needles that take turns, one to a call. */
struct needles {
    size_t count, turn;
    struct pattern items[];
};

static bool takes(const struct workload *workload) {
    return workload->piece_bytes > 0 ||
           (workload->flags == 0 && workload->make == NULL && pattern_count(workload) == 1);
}

static void *build_needles(const struct contender *self, const struct workload *workload) {
    (void)self;
    size_t count = pattern_count(workload);
    struct needles *needles = calloc(1, sizeof *needles + count * sizeof *needles->items);
    for (struct pattern pattern = {0}; needles != NULL && next_pattern(workload, &pattern);) {
        needles->items[needles->count++] = pattern;
    }
    return needles;
}

static inline size_t count_with(memmem_function *find, struct needles *needles, const uint8_t *text,
                                size_t length) {
    const struct pattern needle = needles->items[needles->turn];
    needles->turn = needles->turn + 1 < needles->count ? needles->turn + 1 : 0;
    size_t matches = 0;
    const uint8_t *end = text + length;
    for (const uint8_t *at = find(text, length, needle.bytes, needle.length); at != NULL;
         at = find(at + 1, (size_t)(end - at) - 1, needle.bytes, needle.length)) {
        matches++;
    }
    return matches;
}

static size_t count_by_libc(void *needles, const uint8_t *text, size_t length) {
    return count_with(memmem, needles, text, length);
}

static size_t count_by_trawl(void *needles, const uint8_t *text, size_t length) {
    return count_with(trawl_memmem, needles, text, length);
}

const struct contender libc_memmem_contender = {.name = "memmem",
                                                .build = build_needles,
                                                .count = count_by_libc,
                                                .release = free,
                                                .takes = takes};
const struct contender trawl_memmem_contender = {
    .name = "trawl_memmem", .build = build_needles, .count = count_by_trawl, .release = free};

static void *build_nothing(const struct contender *self, const struct workload *workload) {
    (void)self;
    (void)workload;
    return malloc(1);
}

/* The result means nothing, but it depends on every byte, so that none can be skipped. */
#if defined(__x86_64__) && defined(__GLIBC__)
__attribute__((target_clones("avx512f", "avx2", "default")))
#endif
static size_t
read_all(void *state, const uint8_t *text, size_t length) {
    typedef uint64_t wide __attribute__((vector_size(64)));
    (void)state;
    wide sum = {0};
    size_t at = 0;
    for (; at + 4 * sizeof sum <= length; at += 4 * sizeof sum) {
        wide a, b, c, d; // NOLINT(readability-isolate-declaration)
        memcpy(&a, text + at, sizeof a);
        memcpy(&b, text + at + sizeof a, sizeof a);
        memcpy(&c, text + at + 2 * sizeof a, sizeof a);
        memcpy(&d, text + at + 3 * sizeof a, sizeof a);
        sum ^= (a ^ b) ^ (c ^ d);
    }
    uint64_t word = sum[0] ^ sum[1] ^ sum[2] ^ sum[3] ^ sum[4] ^ sum[5] ^ sum[6] ^ sum[7];
    for (; at < length; at++) {
        word ^= text[at];
    }
    return (size_t)word;
}

const struct contender read_contender = {.name = "read",
                                         .build = build_nothing,
                                         .count = read_all,
                                         .release = free,
                                         .counts_otherwise = true};
