/* Every number that the planner decides by, beside the workload that sets it. */
#ifndef TRAWL_PLAN_THRESHOLDS_H
#define TRAWL_PLAN_THRESHOLDS_H

enum {
    /* One pattern. Two probes keep up with the cache (one-word), but say too little where a long
     * pattern has so few different bytes that the text probably has too (one-dna). */
    USUAL_PROBES = 2,
    SMALL_ALPHABET_PROBES = 6,
    SMALL_ALPHABET = 4,
    LEAST_LENGTH_TO_TELL_ALPHABET = 12,

    /* Beyond this length a text too often has a candidate for a screen to pay (one call per line).
     */
    SCREENED_BELOW = 512,

    /* The patterns that eight buckets filter better than hashing does (set-64 against set-500).
     * Lookups by nibble let more through, and so take a second bank of eight. */
    MOST_IN_BUCKETS = 96,
    MOST_IN_NIBBLE_BANK = 28,
    /* Looking up pairs of bytes keeps the buckets selective for longer (set-64). */
    MOST_IN_PAIRS = 256,

    /* The cost of a stage, in hundredths of a cycle for a byte of text (set-64, feed-10k). */
    BUCKETS_COST = 10,
    BANK_COST = 5,
    PAIRS_COST = 25,
    GRAMS_COST = 10,
    GRAMS_COST_AT_STRIDE_ONE = 60,
    CANDIDATE_COST = 3000, /* were every position a candidate */
    AUTOMATON_COST = 250,

    /* The automaton keeps that speed while its table stays in the second-level cache. */
    MOST_BYTES_IN_FAST_AUTOMATON = 16384,
    /* Beyond this its deep states get no rows (feed-100k). */
    MOST_ROW_BYTES = 32 << 20,

    /* A filter may spend on each byte about what its automaton would (the hostile workloads). */
    WORK_RATE_PACKED = 2,
    WORK_RATE_TABLE = 6,
    WORK_RATE_LARGE = 48,
    MOST_EXCESS_WORK_ONE_PATTERN = 16 << 10,
    MOST_EXCESS_WORK_SET = 128 << 10,
    LEAST_HANDOVER = 64 << 10,

    /* Up to so many alternatives Teddy beats the literal engines, and is built sooner (rebar's
     * literal-alternate against its dictionary). */
    MOST_WORDS_AS_NEEDLES = 24,
    LITERALS_PER_PATTERN = 16,
    /* From so many patterns on, Teddy has too few needles for each. */
    LEAST_PATTERNS_AS_LITERALS = 12,
    /* Below these lengths the DFA has read a text before a filter is under way (one call per line).
     */
    LEAST_FILTERED_BYTES = 24,
    LEAST_MARKED_BYTES = 256,
    NEEDLES_SCREENED_BELOW = 256,
    /* With many alternatives, a DFA that reads everything keeps missing the CPU's cache and then
     * its own. So many make each byte cost as much as one more step (rules-400). */
    FORKS_PER_DFA_STEP = 32,
    MOST_DFA_STEPS = 16,
    /* A search for a match with its groups first tries so many starts, within so many bytes. More
     * failures cost more than the DFA that they might spare (rebar's count-captures cases). */
    STARTS_TRIED_WITH_GROUPS = 3,
    BYTES_TRIED_WITH_GROUPS = 64,
    /* A sequence with so many groups is likely a line's format, and is tried at the text's start
     * even if other starts would fail too often (grok-syslog-line against rebar's
     * backtrack.words-english). */
    LEAST_GROUPS_OF_A_FORMAT = 4,
    /* A shorter one hits too often to call the backtracker for each (the command's perl table). */
    SHORTEST_OPENER = 2,
    /* A level of a tree takes a few hundred bytes of stack to compile. */
    MOST_DEPTH_BUILT_LAZILY = 48,

    /* A kernel sweeps with as many of a pattern's rows as random DNA does not match by chance. */
    ROWS_PER_EDIT = 3,
    ROWS_PER_MISMATCH = 2,
    SPARE_ROWS = 6,
    /* Past this the levels of Wu-Manber cost more than a column does. */
    MOST_WU_MANBER_ERRORS = 8,
    /* Pieces may spend on each byte about what sweeps would. */
    WORK_RATE_KERNEL = 1,
    WORK_RATE_METHOD = 16,
    MOST_EXCESS_WORK_PIECES = 32 << 10,
};

/* What each pattern adds to the cost of a stage by pairs, in false candidates. */
#define PAIRS_COST_PER_PATTERN 0.1

/* The share of positions at which a regex's needles may be expected. Past it, reading every byte is
 * faster (regex-no-literal). Those that need no DFA to check them cost less. */
#define MOST_NEEDLE_RATE 0.02
#define MOST_EXACT_NEEDLE_RATE 0.1

/* The share of positions at which a pattern's pieces may be expected, with a kernel to fall back on
 * (fuzzy-dna-k3), and without. */
#define MOST_PIECE_RATE_WITH_KERNEL 0.002
#define MOST_PIECE_RATE 0.02

#endif
