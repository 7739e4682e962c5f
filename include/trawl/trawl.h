/* Trawl: SIMD search for patterns in bytes.
 *
 * Add patterns to a builder, build an immutable matcher, and scan blocks, lines or streams with
 * it. Spans are half-open byte offsets, and NUL is an ordinary byte. A pointer to bytes may be
 * NULL when its length is 0. The library never prints, exits or aborts. */
#ifndef TRAWL_TRAWL_H
#define TRAWL_TRAWL_H

#include <stddef.h>
#include <stdint.h>

#if defined(__GNUC__)
#define TRAWL_API __attribute__((visibility("default")))
#else
#define TRAWL_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

typedef struct trawl_builder trawl_builder; /* one thread at a time */
typedef struct trawl_matcher trawl_matcher; /* immutable: any number of threads may scan with it */
typedef struct trawl_stream trawl_stream;   /* one thread at a time */

/* Errors are negative. Later releases may add more. */
typedef enum {
    TRAWL_OK = 0,
    TRAWL_STOPPED = 1,         /* the callback asked to stop */
    TRAWL_ERROR_ARGUMENT = -1, /* a null pointer, or an unknown name or value */
    TRAWL_ERROR_MEMORY = -2,   /* an allocation failed */
    TRAWL_ERROR_LIMIT = -3,    /* a trawl_limit was passed */
    TRAWL_ERROR_UNSUPPORTED =
        -4,                  /* a tier that this CPU lacks, or patterns that an engine can't take */
    TRAWL_ERROR_VERIFY = -5, /* the engine and the scalar reference disagree */
    TRAWL_ERROR_SYNTAX = -6  /* a malformed regex, or invalid UTF-8 in a pattern */
} trawl_status;

typedef enum {
    TRAWL_LEFTMOST_FIRST = 0,   /* no overlaps; at one start, the earlier pattern wins */
    TRAWL_LEFTMOST_LONGEST = 1, /* no overlaps; at one start, the longer pattern wins */
    TRAWL_ALL_MATCHES = 2       /* every match, ordered by end, then pattern */
} trawl_mode;

/* Flags of one pattern. */
enum {
    TRAWL_LITERAL = 0,
    TRAWL_CASELESS = 1, /* letters match in any case */
    TRAWL_REGEX = 2,
    TRAWL_UTF8 = 4,        /* case, classes and words are Unicode's, not ASCII's */
    TRAWL_WHOLE_WORD = 8,  /* no word character just before or after the match */
    TRAWL_WHOLE_LINE = 16, /* a newline or the text's edge just before and after the match */
    /* A regex with backreferences, conditions or recursion is not refused, but widened to one that
     * matches wherever it would. The caller confirms those matches. Its groups keep their count,
     * names and numbers. */
    TRAWL_PREFILTER = 32,
    /* Under TRAWL_UTF8, a byte that is part of no valid character is one character for `.` and for
     * negated classes such as [^a] and \S. It is no word character. */
    TRAWL_STRAY_BYTES = 64,
    /* Under TRAWL_UTF8, [[:alpha:]] and its like are GNU grep's in a UTF-8 locale. This is for the
     * default and basic syntaxes: the others keep PCRE2's classes. */
    TRAWL_UNICODE_POSIX = 128,
    TRAWL_DOT_ALL = 256,     /* `.` matches a newline, as under Perl's (?s) */
    TRAWL_MULTILINE = 512,   /* ^ and $ match at each line's edges, as under Perl's (?m) */
    TRAWL_WHOLE_TEXT = 1024, /* the text's edge just before and after the match */
    TRAWL_ASCII_CLASSES =
        2048, /* under TRAWL_UTF8, \w, \d, \s, \b and POSIX classes stay ASCII's */
    /* Look-around, atomic groups and \K are refused, or in a prefilter widened. So any stream takes
     * the regex, and it is as fast as one that never had them. */
    TRAWL_REGULAR = 4096,
    /* Perl's syntax is read as by PCRE 8 and Hyperscan, with Unicode 7's properties. */
    TRAWL_PCRE1 = 8192
};

typedef enum {
    TRAWL_SYNTAX_DEFAULT = 0, /* that of RE2 and Rust, with look-around and atomic groups */
    TRAWL_SYNTAX_PERL = 1,    /* PCRE2's */
    TRAWL_SYNTAX_BASIC = 2,   /* GNU grep's basic regexes */
    TRAWL_SYNTAX_GROK = 3     /* Perl's, with %{NAME}, %{NAME:field} and %{NAME:field:type} */
} trawl_syntax;

typedef enum {
    TRAWL_LIMIT_PATTERNS = 0,      /* number of patterns: 10 million */
    TRAWL_LIMIT_PATTERN_BYTES = 1, /* bytes in one pattern: 16 MiB */
    TRAWL_LIMIT_TOTAL_BYTES = 2,   /* bytes in all patterns: 1 GiB */
    TRAWL_LIMIT_STREAM_BYTES = 3,  /* bytes that a stream holds for one undecided match: 16 MiB */
    TRAWL_LIMIT_REGEX_NESTING = 4, /* groups within groups: 250 */
    TRAWL_LIMIT_REGEX_REPEAT = 5,  /* the count of a repeat: 65,535 */
    TRAWL_LIMIT_COMPILED_BYTES = 6 /* regexes and approximate patterns, compiled: 64 MiB */
} trawl_limit;

typedef struct {
    uint64_t start, end;
    uint32_t pattern;  /* numbered from 0 in the order added */
    uint32_t distance; /* 0 for an exact match */
} trawl_match;

typedef struct {
    uint64_t start, end;
} trawl_span;

/* Both offsets of a group that took no part in a match, and of a match that was not found. */
#define TRAWL_UNSET UINT64_MAX

/* `match` is valid during the call only. Return nonzero to stop the scan. The callback may scan
 * again with the same matcher, but must not write to or close the stream that called it. */
typedef int (*trawl_on_match)(const trawl_match *match, void *user);

/* Any thread that builds or scans may call these. A block need not be zeroed, and is aligned as
 * from malloc. `allocate` returns NULL when it cannot, and `release` is told the size that was
 * asked for. */
typedef struct {
    void *(*allocate)(size_t size, void *user);
    void (*release)(void *block, size_t size, void *user);
    void *user;
} trawl_allocator;

/* ---- Building. A call that fails leaves the builder as it was. ---- */

/* Returns NULL when out of memory. */
TRAWL_API trawl_builder *trawl_builder_new(void);
TRAWL_API void trawl_builder_free(trawl_builder *builder);

/* For the builder's patterns, its matchers, and their scans and streams. It is copied, and must be
 * set before any pattern, definition or matrix. NULL is the C library's. */
TRAWL_API trawl_status trawl_builder_set_allocator(trawl_builder *builder,
                                                   const trawl_allocator *allocator);

/* The default is TRAWL_LEFTMOST_FIRST. */
TRAWL_API trawl_status trawl_builder_set_mode(trawl_builder *builder, trawl_mode mode);

/* With 0, a match in TRAWL_ALL_MATCHES may have TRAWL_UNSET as its start. Sets of regexes are then
 * faster, and a stream's size does not grow with its text. A stream also lets a match overtake one
 * that waits for the next character. The default is 1. */
TRAWL_API trawl_status trawl_builder_set_starts(trawl_builder *builder, int wanted);

/* For the regexes added next. */
TRAWL_API trawl_status trawl_builder_set_syntax(trawl_builder *builder, trawl_syntax syntax);

/* Copies grok definitions for the regexes added next. They are written as in Logstash's files: on
 * each line a name, white space and a regex. Each overrides an earlier or built-in one of its name,
 * and is compiled only when a pattern uses it. */
TRAWL_API trawl_status trawl_builder_define_grok(trawl_builder *builder, const void *definitions,
                                                 size_t length);

/* Forces a tier, overriding TRAWL_ISA in the environment. NULL undoes it; "auto" is the best. */
TRAWL_API trawl_status trawl_builder_set_isa(trawl_builder *builder, const char *name);

/* Forces an engine. NULL or "auto" leaves the choice to the planner. */
TRAWL_API trawl_status trawl_builder_set_engine(trawl_builder *builder, const char *name);

/* Checks every scan against the scalar reference. TRAWL_VERIFY=1 in the environment does too. */
TRAWL_API trawl_status trawl_builder_set_verify(trawl_builder *builder, int enabled);

/* Raises or lowers a limit. Set it before adding the patterns that it should govern. */
TRAWL_API trawl_status trawl_builder_set_limit(trawl_builder *builder, trawl_limit limit,
                                               uint64_t value);

/* The most that each scan which runs at once keeps of the automata for regexes: 8 MiB unless set.
 * Less is slower, and changes no answer. One state is kept however little this is. */
TRAWL_API trawl_status trawl_builder_set_cache_bytes(trawl_builder *builder, size_t bytes);

/* Each matcher hashes with a secret seed of its own, so that no text can be prepared against it.
 * This fixes the seed, to make timings repeatable. No answer depends on it. */
TRAWL_API trawl_status trawl_builder_set_seed(trawl_builder *builder, uint64_t seed);

/* Copies the pattern. */
TRAWL_API trawl_status trawl_builder_add(trawl_builder *builder, const void *pattern, size_t length,
                                         unsigned flags);

/* What a pattern's spelling shows of its matches, leaving edits aside. */
enum {
    TRAWL_STARTS_AT_START = 1,    /* each starts at the text's start */
    TRAWL_ENDS_AT_END = 2,        /* each ends at the text's end, or before a last newline */
    TRAWL_AWAITS_BYTE = 4,        /* one may depend on a byte after it, as under \b */
    TRAWL_AWAITS_END = 8,         /* one may depend on the text's ending there, as under $ */
    TRAWL_MATCHES_EVERYWHERE = 16 /* an empty one needs nothing around it */
};

typedef struct {
    uint64_t shortest, longest; /* bounds in bytes; TRAWL_UNSET if there is no upper one */
    unsigned traits;            /* of those above. Later releases may add more. */
} trawl_facts;

/* Of the pattern that was added last. */
TRAWL_API trawl_status trawl_builder_facts(const trawl_builder *builder, trawl_facts *facts);

/* Stores a matcher that the caller frees, or NULL on error. The matcher does not depend on the
 * builder, which may be changed and built again. */
TRAWL_API trawl_status trawl_builder_build(trawl_builder *builder, trawl_matcher **out);

/* Why the last failed call failed, or "". Valid until the next call on the builder. */
TRAWL_API const char *trawl_builder_error(const trawl_builder *builder);

/* ---- Approximate patterns. Each setting applies to the patterns added next. ---- */

typedef enum {
    TRAWL_LEVENSHTEIN = 0, /* insertions, deletions and substitutions; the default */
    TRAWL_HAMMING = 1,     /* substitutions only */
    TRAWL_INDEL = 2        /* insertions and deletions only */
} trawl_metric;

/* As a cost, rules an edit out. */
#define TRAWL_FORBIDDEN (~0U)

/* An insertion is a byte that only the text has, and a deletion one that only the pattern has. */
typedef struct {
    unsigned insertion[256], deletion[256]; /* at least 1 */
    unsigned substitution[256][256];        /* by the pattern's byte, then the text's; may be 0 */
} trawl_cost_matrix;

/* A match's edits may cost up to k in all. The default is 0. Adding a pattern then fails if k pays
 * for replacing or deleting all of it, since it would match everywhere. */
TRAWL_API trawl_status trawl_builder_set_max_errors(trawl_builder *builder, unsigned k);

/* The same, but a pattern for which k is too large gets the largest that it can have. */
TRAWL_API trawl_status trawl_builder_set_errors_up_to(trawl_builder *builder, unsigned k);

/* Each of these three replaces what the others set. Costs are at least 1. */
TRAWL_API trawl_status trawl_builder_set_metric(trawl_builder *builder, trawl_metric metric);
TRAWL_API trawl_status trawl_builder_set_costs(trawl_builder *builder, unsigned insertion,
                                               unsigned deletion, unsigned substitution);

/* Copies the matrix. It prices bytes, and so does not go with TRAWL_UTF8. */
TRAWL_API trawl_status trawl_builder_set_cost_matrix(trawl_builder *builder,
                                                     const trawl_cost_matrix *matrix);

/* ---- Matchers. Returned strings live as long as the matcher. ---- */

/* No scan or stream may be using the matcher. NULL is ignored. */
TRAWL_API void trawl_matcher_free(trawl_matcher *matcher);

TRAWL_API const char *trawl_matcher_isa(const trawl_matcher *matcher);
TRAWL_API const char *trawl_matcher_engine(const trawl_matcher *matcher);

/* The engine, the tier and the reasons for both. For people: the wording may change. */
TRAWL_API const char *trawl_matcher_explain(const trawl_matcher *matcher);

/* The bytes that it holds now, with what scans have left in its pools. */
TRAWL_API size_t trawl_matcher_memory(const trawl_matcher *matcher);

/* The first difference that verify mode found with this matcher, or "". */
TRAWL_API const char *trawl_matcher_error(const trawl_matcher *matcher);

/* ---- Scanning. Each call returns TRAWL_OK, TRAWL_STOPPED or an error. ---- */

TRAWL_API trawl_status trawl_scan(const trawl_matcher *matcher, const void *text, size_t length,
                                  trawl_on_match on_match, void *user);

/* As trawl_scan, for matches that start at `from` or later, so that a scan which was stopped can go
 * on. Assertions such as ^ and \b still see the whole text. Past its length there is no match. */
TRAWL_API trawl_status trawl_scan_from(const trawl_matcher *matcher, const void *text,
                                       size_t length, size_t from, trawl_on_match on_match,
                                       void *user);

/* Matches each line alone and reports each matching line once. The span is the line without its
 * newline; the pattern is the one that ends first in the line, whatever the mode. */
TRAWL_API trawl_status trawl_scan_lines(const trawl_matcher *matcher, const void *text,
                                        size_t length, trawl_on_match on_match, void *user);

/* Reports what trawl_scan would in each line alone, without its newline, as `grep -o` does. Offsets
 * count from the text's start. */
TRAWL_API trawl_status trawl_scan_each_line(const trawl_matcher *matcher, const void *text,
                                            size_t length, trawl_on_match on_match, void *user);

/* Sets `*found` to 1 if trawl_scan would report a match, and else to 0. It stops as soon as it
 * knows, and works out no span. */
TRAWL_API trawl_status trawl_is_match(const trawl_matcher *matcher, const void *text, size_t length,
                                      int *found);

/* The number of matches that trawl_scan would report. */
TRAWL_API trawl_status trawl_count(const trawl_matcher *matcher, const void *text, size_t length,
                                   uint64_t *count);

/* Sets matched[n] to 1 if pattern n matches anywhere in the text, and else to 0, whatever the mode.
 * `count` must be at least the number of patterns. */
TRAWL_API trawl_status trawl_which(const trawl_matcher *matcher, const void *text, size_t length,
                                   unsigned char *matched, size_t count);

/* The same as a list, ascending. `*count` is how many match, even past `capacity`. Patterns that do
 * not match add nothing to its cost. */
TRAWL_API trawl_status trawl_which_list(const trawl_matcher *matcher, const void *text,
                                        size_t length, uint32_t *patterns, size_t capacity,
                                        size_t *count);

/* Reports one match for each pattern that has any, whatever the mode: the one that ends first. They
 * come in order of end and then of pattern, and a start may be TRAWL_UNSET. It costs about as much
 * as trawl_which_list. */
TRAWL_API trawl_status trawl_scan_first_ends(const trawl_matcher *matcher, const void *text,
                                             size_t length, trawl_on_match on_match, void *user);

/* Of all matches, whatever the mode, the first to end among those with the least distance. That
 * distance is the least k at which a pattern occurs. Without a match, its offsets are unset. */
TRAWL_API trawl_status trawl_find_best(const trawl_matcher *matcher, const void *text,
                                       size_t length, trawl_match *match);

/* A stream reports what trawl_scan would on the joined chunks. The matcher must outlive it.
 * Opening gives TRAWL_ERROR_UNSUPPORTED if a pattern has \K, or look-around or an atomic group that
 * needs more of the text than a neighbouring character. */
TRAWL_API trawl_status trawl_stream_open(const trawl_matcher *matcher, trawl_on_match on_match,
                                         void *user, trawl_stream **out);

/* Keeps no pointer to `chunk`. After a stop or a failed scan, every call returns that status. */
TRAWL_API trawl_status trawl_stream_write(trawl_stream *stream, const void *chunk, size_t length);

/* An offset that never decreases, and before which no match that is yet to be reported starts. So
 * the text before it may be printed or dropped. After a stop or a failed scan it is TRAWL_UNSET. */
TRAWL_API uint64_t trawl_stream_decided(const trawl_stream *stream);

/* Ends the text as trawl_stream_close does, and starts another at offset 0, whatever the status. */
TRAWL_API trawl_status trawl_stream_reset(trawl_stream *stream);

/* Writes the stream's state or its stop or failure as bytes, and leaves the stream as it is. Not
 * for its own callback. `*length` is set to the bytes needed. If `capacity` is less, `bytes` may be
 * NULL, and the status is TRAWL_ERROR_LIMIT. */
TRAWL_API trawl_status trawl_stream_save(const trawl_stream *stream, void *bytes, size_t capacity,
                                         size_t *length);

/* Opens a stream that goes on as the saved one would. The matcher must be of the same patterns,
 * settings and release, in any process. Bytes that are cut, damaged or another matcher's give
 * TRAWL_ERROR_ARGUMENT. A checksum tells, so they must not come from someone who might forge it. */
TRAWL_API trawl_status trawl_stream_restore(const trawl_matcher *matcher, const void *bytes,
                                            size_t length, trawl_on_match on_match, void *user,
                                            trawl_stream **out);

/* The bytes that it holds now. */
TRAWL_API size_t trawl_stream_memory(const trawl_stream *stream);

/* Reports what is pending, then frees the stream, whatever the status. NULL is ignored. */
TRAWL_API trawl_status trawl_stream_close(trawl_stream *stream);

/* The first occurrence of the needle, or NULL. Takes linear time and never allocates. */
TRAWL_API void *trawl_memmem(const void *text, size_t length, const void *needle,
                             size_t needle_length);

/* ---- Captures. Group 0 is the whole match, and the others count opening brackets from 1. ---- */

/* Fills `count` groups for a match that trawl_scan reported in this text. Those that took no part,
 * and those that the pattern lacks, are unset. */
TRAWL_API trawl_status trawl_captures(const trawl_matcher *matcher, const void *text, size_t length,
                                      const trawl_match *match, trawl_span *groups, size_t count);

/* The first match that trawl_scan would report, and its groups. Without one it returns TRAWL_OK,
 * and all is unset. */
TRAWL_API trawl_status trawl_find(const trawl_matcher *matcher, const void *text, size_t length,
                                  trawl_match *match, trawl_span *groups, size_t count);

/* As trawl_find, for matches that start at `from` or later. Assertions such as ^ and \b still see
 * the whole text. Past its length there is no match. */
TRAWL_API trawl_status trawl_find_from(const trawl_matcher *matcher, const void *text,
                                       size_t length, size_t from, trawl_match *match,
                                       trawl_span *groups, size_t count);

/* The lowest-numbered pattern that matches anywhere, with the match and groups that trawl_find
 * would give for that pattern alone. Without one it returns TRAWL_OK, and all is unset. */
TRAWL_API trawl_status trawl_classify(const trawl_matcher *matcher, const void *text, size_t length,
                                      trawl_match *match, trawl_span *groups, size_t count);

/* With group 0; so it is 0 only if there is no such pattern. */
TRAWL_API size_t trawl_group_count(const trawl_matcher *matcher, uint32_t pattern);

/* NULL if the group has no name. The name lives as long as the matcher. */
TRAWL_API const char *trawl_group_name(const trawl_matcher *matcher, uint32_t pattern,
                                       size_t group);

/* The first group with that name, or 0 if there is none. */
TRAWL_API size_t trawl_group_number(const trawl_matcher *matcher, uint32_t pattern,
                                    const char *name);

typedef enum { TRAWL_TYPE_TEXT = 0, TRAWL_TYPE_INT = 1, TRAWL_TYPE_FLOAT = 2 } trawl_type;

/* What a grok field asks to be converted to. Any other group is text. */
TRAWL_API trawl_type trawl_group_type(const trawl_matcher *matcher, uint32_t pattern, size_t group);

/* ---- About the library. Returned strings are static. ---- */

/* The tiers that this CPU can run, from "scalar" at index 0 to the best; then NULL. */
TRAWL_API const char *trawl_isa_name(size_t index);

/* The engines that can be forced; then NULL. */
TRAWL_API const char *trawl_engine_name(size_t index);

/* For people: what that engine takes, and its time at worst. The wording may change. */
TRAWL_API const char *trawl_engine_accepts(size_t index);
TRAWL_API const char *trawl_engine_worst_case(size_t index);

/* Runs every kernel that this CPU can against the scalar reference, in well under a second. Writes
 * a line on what it ran, or on the first difference, into `report`, which may be NULL. */
TRAWL_API trawl_status trawl_self_check(char *report, size_t size);

TRAWL_API const char *trawl_status_message(trawl_status status);
TRAWL_API const char *trawl_version(void);

#ifdef __cplusplus
}
#endif

#endif
