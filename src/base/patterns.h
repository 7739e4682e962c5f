/* A matcher's patterns, as the engines and the reference read them. */
#ifndef TRAWL_BASE_PATTERNS_H
#define TRAWL_BASE_PATTERNS_H

#include "base/tolerance.h"

enum {
    PATTERN_PADDING = 48, /* readable bytes after the last pattern, for loads of a fixed size */
    BOUNDARY_FLAGS = TRAWL_WHOLE_WORD | TRAWL_WHOLE_LINE, /* that a literal engine checks */
    PUBLIC_FLAGS = 2 * TRAWL_PCRE1 - 1,
    /* Flags of our own. */
    IS_APPROXIMATE = 0x4000,
    NEEDS_TREE = 0x8000,     /* it is more than a string of bytes */
    HOLDS_NEWLINE = 0x10000, /* such a literal matches in no line */
    SYNTAX_SHIFT = 17,       /* the two bits from here on are a regex's trawl_syntax */
};

/* In place of where a search began: the match is one of a scan. It matters under \K. */
#define AS_IN_A_SCAN SIZE_MAX

struct patterns {
    const uint8_t *bytes;   /* end to end; a caseless literal is in lower case */
    const uint32_t *starts; /* one more than there are patterns */
    const uint32_t *flags;
    size_t count;
    size_t shortest, longest;      /* 0 if there are none */
    unsigned any_flags;            /* those that some pattern has */
    const struct tree *trees;      /* of them all; NULL unless one of them or the engine needs it */
    const struct program *program; /* of them all, as parsed; NULL unless one is approximate */
    const struct tolerance *tolerances; /* of the approximate ones, in order */
    size_t tolerance_count;
};

struct pattern {
    const uint8_t *bytes;
    size_t length;
    unsigned flags;
};

static inline trawl_syntax syntax_of(struct pattern pattern) {
    return (trawl_syntax)(pattern.flags >> SYNTAX_SHIFT & 3);
}

static inline size_t pattern_length(const struct patterns *patterns, size_t id) {
    return patterns->starts[id + 1] - patterns->starts[id];
}

static inline struct pattern pattern_at(const struct patterns *patterns, size_t id) {
    return (struct pattern){patterns->bytes + patterns->starts[id], pattern_length(patterns, id),
                            patterns->flags[id]};
}

#endif
