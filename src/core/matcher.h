/* What a matcher holds, and how a builder makes one. */
#ifndef TRAWL_CORE_MATCHER_H
#define TRAWL_CORE_MATCHER_H

#include "plan/plan.h"
#include "reference/reference.h"

#include <stdatomic.h>

enum { MESSAGE_BYTES = 320 };

/* The first difference that verify mode finds. Only the thread that claims it writes the text. */
struct first_error {
    atomic_bool is_claimed, is_written;
    char text[MESSAGE_BYTES];
};

/* How a scan of many lines compares with a scan of each. */
enum joined_lines {
    JOINED_LINES_MAY_DIFFER,
    JOINED_LINES_AGREE_UNLESS_CROSSED, /* up to the first match that holds a newline */
    JOINED_LINES_AGREE,
};

struct trawl_matcher {
    struct engine *engine;
    const struct reference *reference; /* NULL unless verifying */
    const struct regex *regex;         /* NULL if the patterns have no trees */
    struct rule_set *rules;            /* NULL unless they are also planned as rules */
    enum goal goal, goal_for_any;
    enum need scan_need; /* of trawl_scan and of streams */
    enum joined_lines joined_lines;
    bool matches_any_text; /* with an empty match, if no other */
    /* A regex's groups, if they are best found together with its match; and else SIZE_MAX. */
    size_t groups_found_together;
    size_t last_start; /* 0 if such a regex is anchored at the start; and else SIZE_MAX */
    struct patterns patterns;
    uint64_t may_follow[256]; /* see may_be_in_match */
    uint64_t stream_limit;
    const struct tier *tier;
    const char *engine_name;
    struct plan_request request;
    const char *reason, *tier_reason; /* the first is empty if the request is silent */
    struct lazy *explanation;
    atomic_size_t *fingerprint; /* 0 until a stream is saved or restored */
    struct first_error *error;
    struct pool *join_buffers; /* where streams join what they hold to a chunk, if that is long */
    struct pool *tallies;      /* of the patterns that match; NULL if no scan needs one */
    struct lazy *pattern_engines; /* by pattern, or NULL: see one_pattern.h */
    struct heap *for_callers;     /* of memory that is not the matcher's own */
    struct heap own;
    struct arena arena;
};

struct matcher_options {
    trawl_allocator allocator;
    trawl_mode mode;
    const struct tier *tier;
    const char *tier_reason;
    const struct engine_kind *engine;
    unsigned without; /* a set of regex_feature */
    size_t cache_bytes;
    uint64_t seed;
    bool verifies, omits_starts;
    uint64_t stream_limit;
};

/* A caller may pass NULL for no bytes. */
static inline const uint8_t *text_or_empty(const void *text) {
    return text != NULL ? text : "";
}

/* False only if no match holds `byte` where it follows `previous`. */
static inline bool may_be_in_match(const trawl_matcher *matcher, uint8_t previous, uint8_t byte) {
    return matcher->may_follow[byte] >> (previous % 64) & 1;
}

/* Copies the patterns. */
trawl_status matcher_new(const struct patterns *patterns, const struct matcher_options *options,
                         trawl_matcher **out);

#endif
