/* Hyperscan and libhs, asked for the starts of matches only where the task needs them. The API has
 * no groups. It reports every end of a match, so its counts are often higher than the others'. */
#include "kernels/bytes.h"
#include "peers/hyperscan.h"
#include "suites/rebar/engine.h"

#include <limits.h>
#include <string.h>

static unsigned flags_for(const struct rebar_case *rebar_case) {
    const enum task task = rebar_case->model->task;
    return HS_FLAG_ALLOWEMPTY | (rebar_case->is_caseless ? HS_FLAG_CASELESS : 0U) |
           (rebar_case->is_unicode ? HS_FLAG_UTF8 | HS_FLAG_UCP : 0U) |
           (task == TASK_SPANS ? HS_FLAG_SOM_LEFTMOST : 0U) |
           (task == TASK_IS_MATCH || task == TASK_WHICH ? HS_FLAG_SINGLEMATCH : 0U);
}

/* Its lengths have 32 bits, and its patterns end at a NUL. */
static bool can_express(const struct rebar_case *rebar_case) {
    for (size_t i = 0; i < rebar_case->pattern_count; i++) {
        if (strlen(rebar_case->patterns[i]) != rebar_case->pattern_lengths[i]) {
            return false;
        }
    }
    return rebar_case->haystack.length <= UINT_MAX && rebar_case->pattern_count <= UINT_MAX;
}

static void *build_with(const struct hs_library *library, const struct rebar_case *rebar_case) {
    if (!can_express(rebar_case)) {
        return NULL;
    }
    const unsigned count = (unsigned)rebar_case->pattern_count;
    unsigned *flags = allocate(count, sizeof *flags);
    unsigned *ids = allocate(count, sizeof *ids);
    for (unsigned i = 0; i < count; i++) {
        flags[i] = flags_for(rebar_case);
        ids[i] = i;
    }
    const unsigned mode = rebar_case->model->task == TASK_STREAM ? HS_MODE_STREAM : HS_MODE_BLOCK;
    hs_database_t *database = NULL;
    hs_compile_error_t *refusal = NULL;
    const hs_error_t status = library->compile_multi(rebar_case->patterns, flags, ids, count, mode,
                                                     NULL, &database, &refusal);
    library->free_compile_error(refusal);
    deallocate(flags);
    deallocate(ids);
    return status == HS_SUCCESS ? hyperscan_adopt(library, database) : NULL;
}

static void *build(const struct rebar_case *rebar_case, const char **error) {
    (void)error;
    return build_with(system_hyperscan(), rebar_case);
}

static int add_length(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                      void *sum) {
    (void)id;
    (void)flags;
    *(size_t *)sum += (size_t)(to - from);
    return 0;
}

static size_t count_spans(void *hyperscan, const uint8_t *text, size_t length) {
    size_t sum = 0;
    hyperscan_scan(hyperscan, text, length, add_length, &sum);
    return sum;
}

static int stop_at_first(unsigned id, unsigned long long from, unsigned long long to,
                         unsigned flags, void *found) {
    (void)id;
    (void)from;
    (void)to;
    (void)flags;
    *(bool *)found = true;
    return 1;
}

static size_t is_match(void *hyperscan, const uint8_t *text, size_t length) {
    bool found = false;
    hyperscan_scan(hyperscan, text, length, stop_at_first, &found);
    return found;
}

static size_t count_ends_in_stream(void *state, const uint8_t *text, size_t length) {
    const struct hyperscan *hyperscan = state;
    size_t ends = 0;
    hs_stream_t *stream;
    if (hyperscan->library->open_stream(hyperscan->database, 0, &stream) != HS_SUCCESS) {
        give_up("out of memory");
    }
    for (size_t at = 0; at < length; at += WRITE_BYTES) {
        hyperscan->library->scan_stream(stream, (const char *)text + at,
                                        (unsigned)min_size(WRITE_BYTES, length - at), 0,
                                        hyperscan->scratch, hyperscan_add_one, &ends);
    }
    hyperscan->library->close_stream(stream, hyperscan->scratch, hyperscan_add_one, &ends);
    return ends;
}

const struct rebar_engine rebar_hyperscan = {
    .name = "hyperscan",
    .build = build,
    .release = hyperscan_free,
    .counts_every_end = true,
    .counters = {[TASK_COUNT] = hyperscan_count,
                 [TASK_SPANS] = count_spans,
                 [TASK_IS_MATCH] = is_match,
                 [TASK_WHICH] = hyperscan_count,
                 [TASK_ENDS] = hyperscan_count,
                 [TASK_STREAM] = count_ends_in_stream},
};

#ifdef HAVE_LIBHS

static void *build_libhs(const struct rebar_case *rebar_case, const char **error) {
    (void)error;
    return build_with(our_libhs(), rebar_case);
}

const struct rebar_engine rebar_libhs = {
    .name = "libhs",
    .build = build_libhs,
    .release = hyperscan_free,
    .stands_in_for = &rebar_hyperscan,
    .counters = {[TASK_WHICH] = hyperscan_count,
                 [TASK_ENDS] = hyperscan_count,
                 [TASK_STREAM] = count_ends_in_stream},
};

#endif
