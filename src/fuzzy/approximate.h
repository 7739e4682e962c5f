/* One approximate pattern, and the methods that find where its matches end. */
#ifndef TRAWL_FUZZY_APPROXIMATE_H
#define TRAWL_FUZZY_APPROXIMATE_H

#include "fuzzy/masks.h"
#include "kernels/kernels.h"
#include "syntax/edits.h"

struct approximate {
    const struct program *program;
    const struct rule *rule;
    struct tolerance tolerance;
    bool is_wide;      /* its units are characters */
    bool is_bounded;   /* it has no loop */
    bool is_sequence;  /* nor any branch */
    bool is_plain;     /* nor any look or exact part */
    bool looks_ahead;  /* some look asks about what follows it */
    size_t rows;       /* instructions that take input */
    size_t span;       /* see rule_span */
    size_t most_edits; /* that the errors can pay for; SIZE_MAX if some are free */
    const struct method *method;
    const void *tables;      /* the method's */
    size_t room_words;       /* that the method needs for a search */
    struct near_tables near; /* for a kernel; it has no rows if none is used */
    bool has_pieces;
};

/* The ends in [from, to) of the matches that start at `begin` or later. That is a unit's start. */
struct stretch {
    const uint8_t *text;
    size_t length;
    uint64_t base; /* added to the offsets that are found */
    size_t begin, from, to;
    bool by_lines; /* the stretch is within a line, and only its first end is wanted */
};

struct finds {
    struct arena *arena;
    struct buffer matches;
    bool has_failed;    /* out of memory */
    uint64_t *room;     /* for the method */
    struct cell *cells; /* for the dynamic program */
};

struct method {
    const char *name;
    /* Whether it finds all that the pattern matches. */
    bool (*takes)(const struct approximate *pattern);
    /* Whether it also finds no more, and the true distances. Else the dynamic program confirms. */
    bool (*is_exact)(const struct approximate *pattern);
    /* Sets `tables` and `room_words`. Returns false when out of memory. May be NULL. */
    bool (*prepare)(struct approximate *pattern, struct arena *arena);
    /* May leave starts unset. */
    void (*find_ends)(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds);
    /* The start of an exact find. NULL leaves that to the dynamic program. */
    size_t (*find_start)(const struct approximate *pattern, const struct stretch *stretch,
                         const trawl_match *match, uint64_t *room);
};

extern const struct method sellers_method, ukkonen_method, myers_method, shift_add_method,
    wu_manber_method, diagonals_method;

/* False only if the pattern has no match with a piece where its own length would end at `end`. It
 * is several times cheaper than finding ends. The pattern's method must be Myers'. */
bool myers_may_end_near(const struct approximate *pattern, const uint8_t *text, size_t length,
                        size_t end);

/* Fills in what follows from the pattern alone. */
struct approximate approximate_describe(const struct patterns *patterns,
                                        const struct tolerance *tolerance);

/* The instructions that take input, in memory for the caller to release. NULL if there is none. */
uint32_t *approximate_rows(const struct approximate *pattern, struct arena *arena);

/* Adds the stretch's matches to the finds, with their true distances. */
void approximate_find(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds, bool needs_starts);

/* A unit's start, from which every match that ends at `end` starts. The pattern is bounded. */
size_t approximate_lead(const struct approximate *pattern, const uint8_t *text, size_t length,
                        size_t end);

/* Whether the pattern is a sequence whose edits can be counted, for a method that ignores costs. */
bool counts_edits(const struct approximate *pattern);

/* Whether counting them gives its distance. */
bool is_plain_levenshtein(const struct approximate *pattern);

static inline bool has_gaps(const struct approximate *pattern) {
    return lesser_cost(pattern->tolerance.insertion, pattern->tolerance.deletion) <=
           pattern->tolerance.most_errors;
}

/* The most bytes in a match that goes round no loop. */
static inline size_t approximate_reach(const struct approximate *pattern) {
    return pattern->is_wide ? LONGEST_CHARACTER * pattern->span : pattern->span;
}

static inline trawl_match *finds_at(const struct finds *finds, size_t index) {
    return (trawl_match *)finds->matches.data + index;
}

static inline size_t finds_count(const struct finds *finds) {
    return finds->matches.length / sizeof(trawl_match);
}

static inline bool finds_keep(struct finds *finds, trawl_match match) {
    if (finds->matches.capacity - finds->matches.length < sizeof match &&
        !buffer_reserve(&finds->matches, finds->arena, sizeof match)) {
        finds->has_failed = true;
        return false;
    }
    *finds_at(finds, finds_count(finds)) = match;
    finds->matches.length += sizeof match;
    return true;
}

/* Passes over an end outside the stretch. Returns whether to go on. */
static inline bool finds_add(struct finds *finds, const struct approximate *pattern,
                             const struct stretch *stretch, size_t end, size_t distance) {
    return end < stretch->from || end >= stretch->to ||
           (finds_keep(finds, (trawl_match){TRAWL_UNSET, stretch->base + end,
                                            pattern->tolerance.pattern, (uint32_t)distance}) &&
            !stretch->by_lines);
}

#endif
