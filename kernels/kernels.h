/* What the kernels take and give. Every tier has each kernel, under its own suffix.
 *
 * A filter looks at the positions [from, to) of a text of `length` bytes and lists those where a
 * pattern may lie. It may stop early, and returns the first position that it has not decided,
 * which is past `from`. It never touches a byte outside the text. */
#ifndef TRAWL_KERNELS_KERNELS_H
#define TRAWL_KERNELS_KERNELS_H

#include "kernels/byte_set.h"

enum {
    WIDEST_VECTOR = 64,
    MAX_CANDIDATES = 1024,
    MAX_FILTER_SPAN = 1 << 20, /* the most that `to` may exceed `from` by */
};

struct candidates {
    size_t count;
    uint32_t offsets[MAX_CANDIDATES + WIDEST_VECTOR]; /* past `from`; the slack takes wide stores */
};

/* A function from bytes to bit sets, in the forms that the tiers can look up. A vector tier may
 * see more bits than were put in, since neither form tells all bytes apart. */
struct byte_map {
    uint8_t low_seven[128];                  /* indexed by byte & 127 */
    uint8_t low_nibble[16], high_nibble[16]; /* the value is the AND of the two */
};

/* A screen tells whether a short text has any candidate at all. It lists nothing and seldom
 * branches, so that a line without a match costs little more than a call. */
typedef bool screen_kernel(const void *tables, const uint8_t *text, size_t length);

/* ---- Shift-or, one pattern: a position passes if a few probe bytes all agree. ---- */

enum { MAX_PROBES = 8, SCREEN_PROBES = 3 };

struct probes {
    uint32_t offsets[MAX_PROBES]; /* slots past `count` repeat a probe that is in use */
    uint8_t bytes[MAX_PROBES];
    uint8_t ignored_bits[MAX_PROBES]; /* ORed into the text byte: 0x20 for a caseless letter */
    uint8_t count;
    bool caseless; /* whether any bits are ignored */
};

#define NEWLINE_PROBE                                                                              \
    ((const struct probes){.bytes = {'\n', '\n', '\n', '\n', '\n', '\n', '\n', '\n'}, .count = 1})

/* The tables of screen_probes, which uses the first SCREEN_PROBES slots. */
struct probe_screen {
    struct probes probes;
    size_t pattern_length; /* past every offset */
};

/* Every probe of every position below `to` must lie in the text. Candidates ascend. */
typedef size_t find_probes_kernel(const struct probes *probes, const uint8_t *text, size_t length,
                                  size_t from, size_t to, struct candidates *out);

/* The first position below `count` where the text agrees with the needle at all three offsets, or
 * `count`. It needs no tables. Each offset of each position must lie in the text. */
typedef size_t find_triple_kernel(const uint8_t *text, size_t count, const uint8_t *needle,
                                  size_t first, size_t second, size_t third);

/* ---- Shift-or, many patterns: each bit is a bucket, which survives if every byte allows it. ----
 */

enum { BUCKET_COUNT = 8, MAX_BUCKET_BANKS = 2, MAX_BUCKET_WIDTH = 6, FEW_ROUGH_OFFSETS = 4 };

/* Eight buckets. */
struct bucket_bank {
    struct byte_map allowed[MAX_BUCKET_WIDTH]; /* the buckets that allow a byte at each offset */
    uint64_t ruled_out[256];                   /* the scalar form: see scalar/shift_or.c */
};

struct bucket_tables {
    struct bucket_bank banks[MAX_BUCKET_BANKS];
    size_t bank_count;
    size_t width; /* offsets in use; the maps of the others allow every byte */
    /* The rest changes only the speed. A tier that looks up nibbles may first try the low ones
     * alone, at so many offsets: 0, FEW_ROUGH_OFFSETS or MAX_BUCKET_WIDTH. */
    size_t rough_count;
    uint8_t rough_offsets[MAX_BUCKET_WIDTH]; /* in use; some may repeat */
    bool is_ascii;                           /* none of those allows a byte above 127 */
};

/* Bytes past the end of the text count as zero. Candidates ascend. */
typedef size_t find_buckets_kernel(const struct bucket_tables *tables, const uint8_t *text,
                                   size_t length, size_t from, size_t to, struct candidates *out);

/* screen_buckets takes bucket_tables of the greatest width, and only positions with all their
 * offsets in the text. It may let through what only a rough pass would. */

/* ---- The same over pairs of bytes, which tell more patterns apart. ---- */

enum { PAIR_COUNT = 1 << 13, LAST_PAIR_OFFSET = 6, PAIR_WINDOW = LAST_PAIR_OFFSET + 1 };

struct pair_tables {
    /* By the low bits of first + 256 * second. Byte i holds the buckets that forbid the pair at
     * offset LAST_PAIR_OFFSET - i, so the last is for the pair that starts just before a window. */
    uint64_t ruled_out[PAIR_COUNT];
};

/* A position passes if some bucket allows all the pairs of its window. Bytes past the end of the
 * text count as zero. Candidates ascend. */
typedef size_t find_pairs_kernel(const struct pair_tables *tables, const uint8_t *text,
                                 size_t length, size_t from, size_t to, struct candidates *out);

/* ---- Classes. These may read any of the text before `to`. ---- */

enum { BLOCK_BYTES = 64 };

/* find_member gives the first position in [from, to) that holds a member, or `to`. find_last_member
 * gives the one just after the last, or `from`. */
typedef size_t find_member_kernel(const struct byte_set *members, const uint8_t *text, size_t from,
                                  size_t to);

/* For each set, a mask in which bit i is set if the text has a member at `at` + i. `at` is below
 * `length`. */
typedef void mask_members_kernel(const struct byte_set *sets, size_t count, const uint8_t *text,
                                 size_t length, size_t at, uint64_t *masks);

enum { LONGEST_FOUND_RUN = 32 };

/* The first position at which `count` members in a row lie within [from, to), or `to`. The count is
 * from 1 to LONGEST_FOUND_RUN. */
typedef size_t find_run_kernel(const struct byte_set *members, size_t count, const uint8_t *text,
                               size_t from, size_t to);

/* ---- Lines. ---- */

struct extent {
    size_t start, end;
};

/* Widens a part of the text to the newlines on each side of it, or to the text's ends. */
typedef struct extent find_line_kernel(const uint8_t *text, size_t length, struct extent part);

/* ---- Teddy: a position passes if some bucket of needles allows the byte at every probe. ---- */

enum { TEDDY_SCREEN_PROBES = 3, MOST_EARLY_PROBES = 4, MOST_TEDDY_PROBES = 6 };

/* The tables of find_teddy and screen_teddy. The screen's probes come first, and lie within the
 * shortest needle. Near a text's end, find_teddy may use only those. */
struct teddy {
    struct {
        uint8_t low[16], high[16]; /* the buckets that allow each nibble */
    } probes[MOST_TEDDY_PROBES];
    uint8_t offsets[MOST_TEDDY_PROBES];
    uint8_t count; /* at least TEDDY_SCREEN_PROBES; some may repeat */
    uint8_t shortest;
    uint8_t reach; /* past every offset, and at least `shortest` */
    bool is_ascii; /* none of the first MOST_EARLY_PROBES allows a byte above 127 */
};

/* In place of a count of early probes: MOST_EARLY_PROBES of them, by their low nibbles alone. */
enum { ROUGH_PROBES = 0 };

/* How the work is split between the two passes, which changes only the speed. */
struct teddy_load {
    size_t early_probes; /* or ROUGH_PROBES */
    size_t wasted_bytes; /* the kernel adds those of the vectors that only the late probes stop */
};

/* The shortest needle must fit at every position below `to`. Candidates ascend. */
typedef size_t find_teddy_kernel(const struct teddy *teddy, struct teddy_load *load,
                                 const uint8_t *text, size_t length, size_t from, size_t to,
                                 struct candidates *out);

/* ---- Shift-or over bit streams, which have a bit for each position in a span of text. ---- */

enum {
    STREAM_GRAIN = 512,
    STREAM_BYTES = 4096,
    MAX_STREAM_CLASSES = 20,
    MAX_STREAM_STEPS = 128,
    STREAM_MARGIN = 8, /* words of zeros before each stream, which a shift reads from */
};

enum {
    EMPTY_STREAM,
    START_STREAM, /* the caller's */
    FIRST_CLASS_STREAM,
    FIRST_STATE_STREAM = FIRST_CLASS_STREAM + MAX_STREAM_CLASSES,
    STREAM_COUNT = 36
};

enum stream_op {
    STREAM_ADVANCE, /* the positions after those in both a and b */
    STREAM_LEAP,    /* those in b that are `distance`, from 1 to 63, after one in a */
    STREAM_SPREAD,  /* those reached from a over any number in b */
    STREAM_OR,
    STREAM_AND,
    STREAM_XOR,
    STREAM_AND_NOT,
};

struct stream_step {
    uint8_t op, distance;
    uint8_t out, a, b; /* `out` is neither of the others */
};

struct stream_program {
    struct byte_set classes[MAX_STREAM_CLASSES];
    struct stream_step steps[MAX_STREAM_STEPS];
    size_t class_count, step_count;
};

/* Starts zeroed. */
struct streams {
    uint64_t words[STREAM_COUNT][STREAM_MARGIN + STREAM_BYTES / 64];
    bool has_bits[STREAM_COUNT];        /* where it is false, the words are junk */
    uint64_t carries[MAX_STREAM_STEPS]; /* what each step passes on to the next span */
};

static inline const uint64_t *stream_at(const struct streams *streams, size_t index) {
    return streams->words[streams->has_bits[index] ? index : EMPTY_STREAM] + STREAM_MARGIN;
}

/* Takes the steps over a span of up to STREAM_BYTES. The streams are filled to a whole grain, and
 * at least one, as if the bytes past the span were in no class. So only a span of whole grains can
 * be followed by another. */
typedef void run_streams_kernel(const struct stream_program *program, const uint8_t *text,
                                size_t length, struct streams *streams);

/* ---- Hashing: a group of `stride` positions passes if the gram at its last is in a filter. ----
 */

enum { MAX_GRAM_LENGTH = 8, MAX_STRIDE = 4 };

struct gram_tables {
    /* A byte that is in no gram is foreign. Tiers that look up nibbles know only those that are
     * ASCII, and below the floor for their low nibble. */
    struct byte_map foreign; /* in `low_seven`, nonzero if the twin above 127 is foreign too */
    uint8_t floors[16];
    const uint32_t *filter; /* see gram_hash.h */
    uint32_t head_factor, tail_factor;
    unsigned index_shift;  /* 32 less the log of the filter's size */
    uint32_t ignored_bits; /* ORed into each word before it is hashed */
    size_t length;         /* 1 to MAX_GRAM_LENGTH */
    size_t stride;         /* 1, 2 or 4 */
};

/* Groups start at `from`, and each that starts below `to` must have its gram in the text. A
 * candidate is a group's first position; within WIDEST_VECTOR bytes they come in any order. */
typedef size_t find_grams_kernel(const struct gram_tables *tables, const uint8_t *text,
                                 size_t length, size_t from, size_t to, struct candidates *out);

/* ---- Automata: the state after each byte, starting from state 0. ---- */

enum { NARROW_STATES = 16, WIDE_STATES = 64, PACKED_ACCEPTS = 0x40 };

struct transitions {
    /* Packed: 256 rows of `row_length` bytes, each a byte's next state for every state. A state
     * carries PACKED_ACCEPTS in a bit that shuffles ignore, and is output in all four bytes. */
    const uint8_t *rows;
    size_t row_length;
    /* Table: a state is the index of its row, which has a column for each class of bytes. */
    const uint32_t *table;
    uint8_t classes[256];
    size_t memory; /* a state depends on no more than this many of the last bytes */
};

/* Sets states[i] to the state after text[i], reading from the last byte down if `backward`. */
typedef void run_automaton_kernel(const struct transitions *transitions, const uint8_t *text,
                                  size_t length, bool backward, uint32_t *states);

/* Lists the indexes of the states that have the bit `flag`, and returns how many there are. Both
 * arrays need WIDEST_VECTOR bytes of slack. */
typedef size_t select_states_kernel(const uint32_t *states, size_t count, uint32_t flag,
                                    uint32_t *indexes);

/* ---- Approximate: marks each group of ends where a few rows may end with few enough errors. ----
 */

enum { NEAR_GROUP = 16, NEAR_WORD_ROWS = 32, MAX_NEAR_WORDS = 7 };

/* A row takes a byte if the entries for both its nibbles have the row's bit. */
struct near_word {
    uint32_t low[16], high[16];
};

/* The last row is the top bit of the last word. Bits below the first row are set everywhere. */
struct near_tables {
    const struct near_word *words;
    size_t word_count, rows;
    size_t most_errors; /* fewer than the rows */
};

/* Sets marks[g] to 1 if the rows end after one of the bytes [g, g + 1) * NEAR_GROUP, and leaves the
 * other marks alone. The last group is filled with zeros. */
typedef void mark_near_kernel(const struct near_tables *tables, const uint8_t *text, size_t length,
                              uint8_t *marks);

#define DECLARE_KERNELS(tier)                                                                      \
    find_probes_kernel find_probes_##tier;                                                         \
    find_triple_kernel find_triple_##tier;                                                         \
    screen_kernel screen_probes_##tier;                                                            \
    find_buckets_kernel find_buckets_##tier;                                                       \
    screen_kernel screen_buckets_##tier;                                                           \
    find_pairs_kernel find_pairs_##tier;                                                           \
    find_member_kernel find_member_##tier;                                                         \
    find_member_kernel find_last_member_##tier;                                                    \
    mask_members_kernel mask_members_##tier;                                                       \
    find_run_kernel find_run_##tier;                                                               \
    find_line_kernel find_line_##tier;                                                             \
    find_teddy_kernel find_teddy_##tier;                                                           \
    screen_kernel screen_teddy_##tier;                                                             \
    run_streams_kernel run_streams_##tier;                                                         \
    find_grams_kernel find_grams_##tier;                                                           \
    mark_near_kernel mark_edits_##tier;                                                            \
    mark_near_kernel mark_mismatches_##tier;                                                       \
    run_automaton_kernel run_packed_##tier;                                                        \
    select_states_kernel select_states_##tier

DECLARE_KERNELS(scalar);
DECLARE_KERNELS(sse42);
DECLARE_KERNELS(avx2);
DECLARE_KERNELS(avx512);
DECLARE_KERNELS(neon);

/* A table step is one dependent load, which vectors cannot hasten: all tiers share this one. */
run_automaton_kernel run_table;

#endif
