/* Hyperscan in block mode, asked only for the ends of matches, which is its fastest way. */
#include "contender.h"

#include <hs/hs.h>
#include <limits.h>
#include <stdlib.h>

struct hyperscan {
    hs_database_t *database;
    hs_scratch_t *scratch;
};

static void release(void *state) {
    struct hyperscan *hyperscan = state;
    hs_free_scratch(hyperscan->scratch);
    hs_free_database(hyperscan->database);
    free(hyperscan);
}

/* \b means the same as TRAWL_WHOLE_WORD for a pattern with a word character at each end. */
static const char *as_whole_word(struct pattern pattern) {
    struct buffer regex = {0};
    append_format(&regex, "\\b");
    for (size_t i = 0; i < pattern.length; i++) {
        append_format(&regex, "\\x%02x", pattern.bytes[i]);
    }
    append(&regex, "\\b", 3);
    return regex.data;
}

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    if (workload->text.length > UINT_MAX) {
        return NULL;
    }
    const size_t count = pattern_count(workload);
    const bool is_regex = workload->flags & TRAWL_WHOLE_WORD;
    const char **expressions = allocate(count, sizeof *expressions);
    size_t *lengths = allocate(count, sizeof *lengths);
    unsigned *flags = allocate(count, sizeof *flags);
    unsigned *ids = allocate(count, sizeof *ids);
    unsigned id = 0;
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern); id++) {
        expressions[id] = is_regex ? as_whole_word(pattern) : (const char *)pattern.bytes;
        lengths[id] = pattern.length;
        flags[id] = pattern.flags & TRAWL_CASELESS ? HS_FLAG_CASELESS : 0;
        ids[id] = id;
    }
    struct hyperscan *hyperscan = calloc(1, sizeof *hyperscan);
    if (hyperscan == NULL) {
        return NULL;
    }
    hs_compile_error_t *error = NULL;
    hs_error_t status =
        is_regex ? hs_compile_multi(expressions, flags, ids, id, HS_MODE_BLOCK, NULL,
                                    &hyperscan->database, &error)
                 : hs_compile_lit_multi(expressions, flags, ids, lengths, id, HS_MODE_BLOCK, NULL,
                                        &hyperscan->database, &error);
    hs_free_compile_error(error);
    if (status != HS_SUCCESS ||
        hs_alloc_scratch(hyperscan->database, &hyperscan->scratch) != HS_SUCCESS) {
        release(hyperscan);
        return NULL;
    }
    return hyperscan;
}

static int on_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                    void *matches) {
    (void)id;
    (void)from;
    (void)to;
    (void)flags;
    ++*(size_t *)matches;
    return 0;
}

static size_t count(void *state, const uint8_t *text, size_t length) {
    struct hyperscan *hyperscan = state;
    size_t matches = 0;
    hs_scan(hyperscan->database, (const char *)text, (unsigned)length, 0, hyperscan->scratch,
            on_match, &matches);
    return matches;
}

static size_t memory(const void *state) {
    size_t bytes = 0;
    hs_database_size(((const struct hyperscan *)state)->database, &bytes);
    return bytes;
}

const struct contender hyperscan_contender = {
    .name = "hyperscan", .build = build, .count = count, .release = release, .memory = memory};
