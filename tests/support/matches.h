/* Lists of matches, and matchers to get them from. */
#ifndef TRAWL_TESTS_MATCHES_H
#define TRAWL_TESTS_MATCHES_H

#include "base/patterns.h"

#include <stdbool.h>

/* A pattern from a string literal, which may hold NUL. */
#define PATTERN(text, pattern_flags)                                                               \
    { .bytes = (const uint8_t *)(text), .length = sizeof(text) - 1, .flags = (pattern_flags) }

/* In tests, a pattern's flags also say what edits it allows. The errors are lowered if need be. */
enum costs {
    LEVENSHTEIN,
    HAMMING,
    INDEL,
    CHEAP_INSERTION,
    CHEAP_SUBSTITUTION,
    NO_DELETION,
    MATRIX,
    COSTS_COUNT
};
enum { COSTS_SHIFT = 19, ERRORS_SHIFT = 22 };
#define EDITS(errors, costs) ((unsigned)(errors) << ERRORS_SHIFT | (unsigned)(costs) << COSTS_SHIFT)

/* They say its syntax as the library's own do. */
enum { IN_PERL = TRAWL_SYNTAX_PERL << SYNTAX_SHIFT };

struct query {
    const struct pattern *patterns;
    size_t count;
    trawl_mode mode;
};

struct matches {
    trawl_match *items;
    size_t count, capacity;
};

/* A callback, with a struct matches as `user`. */
int collect(const trawl_match *match, void *user);

/* A callback, with a size_t as `user`. */
int count_match(const trawl_match *match, void *user);

void matches_free(struct matches *matches);

/* Such as "0[1,3) 2[4,6)~1", where ~1 is a distance, in memory that the next call reuses. */
const char *matches_text(const struct matches *matches);

/* Prints the first difference, if there is one. */
bool matches_equal(const struct matches *found, const struct matches *expected);

/* Sorts those from `first` on by end and then pattern. */
void sort_by_end(struct matches *matches, size_t first);

/* Unsets the starts, and sorts: all that a stream without starts promises. */
void keep_only_ends(struct matches *matches);

/* Writes a copy of the chunk to a stream that collects into `found`. Returns false, with a message,
 * if the write's matches or the new decided offset lie before the old one. */
bool write_keeps_promise(trawl_stream *stream, const uint8_t *chunk, size_t length,
                         const struct matches *found);

/* Closes it, and gives TRAWL_ERROR_VERIFY if the last matches start before the decided offset. */
trawl_status close_keeping_promise(trawl_stream *stream, const struct matches *found);

trawl_status add_with_edits(trawl_builder *builder, struct pattern pattern);

/* NULL leaves the tier or the engine to the library. Both end the program on an error. */
trawl_builder *builder_for(struct query query, const char *isa, const char *engine);
trawl_matcher *matcher_for(struct query query, const char *isa, const char *engine);

/* NULL if the engine does not take the patterns. */
trawl_matcher *matcher_if_taken(struct query query, const char *isa, const char *engine);

/* Builds, and frees the builder. */
trawl_matcher *finish_building(trawl_builder *builder);

#endif
