/* A lazy DFA: a cache of the stepper's results. When it is full it starts afresh, so a text that
 * visits too many states costs time and nothing else.
 *
 * A state knows its seeds, so one cache serves every pattern alone and every mix of them. It learns
 * of a match one symbol late, since a look may depend on that symbol. */
#ifndef TRAWL_REGEX_DFA_H
#define TRAWL_REGEX_DFA_H

#include "regex/alphabet.h"
#include "regex/seeds.h"
#include "regex/stepper.h"

enum dfa_kind {
    DFA_EARLIEST, /* the first end of any match */
    DFA_IN_LINES, /* the same, with each line alone */
    DFA_FIRST,    /* the most preferred match at one start */
    DFA_LONGEST,  /* the longest match at one start */
};

/* A state is the index of its row, with these two bits added. */
#define DFA_STOPS UINT32_C(0x80000000) /* the search is over: see dfa_matched */
#define DFA_FAILED UINT32_MAX          /* out of memory */
#define NO_PATTERN UINT32_MAX

struct dfa {
    const struct alphabet *alphabet;
    const struct groups *groups;
    struct stepper *stepper;
    struct arena *arena;
    size_t most_words;
    uint32_t *words; /* the heads of the hash chains, and then the states */
    size_t used, capacity;
    size_t clearings;
    struct wide_step *wide_steps; /* the steps on bytes past ASCII, by a hash; NULL until needed */
    uint32_t *key, *expansion;
};

struct dfa_query {
    enum dfa_kind kind;
    struct seeds seeds;
    const uint8_t *text;
    size_t length;
    size_t from, seeded_to; /* the starts to try */
    size_t limit; /* the first position that cannot be read; length + 1 to read the edge */
};

struct dfa_result {
    bool has_failed;  /* out of memory */
    bool is_decided;  /* before the limit */
    uint32_t pattern; /* or NO_PATTERN */
    size_t end;
    size_t idle;    /* in the two unanchored kinds: no match starts before it */
    size_t reached; /* the first position that was not read */
};

bool dfa_init(struct dfa *dfa, struct arena *arena, const struct alphabet *alphabet,
              const struct groups *groups, struct stepper *stepper, size_t most_bytes);

struct dfa_result dfa_search(struct dfa *dfa, const struct dfa_query *query);

/* Each of these two may clear the cache, which makes every other state invalid. */
uint32_t dfa_start(struct dfa *dfa, enum dfa_kind kind, struct seeds seeds, enum side before);
uint32_t dfa_step(struct dfa *dfa, uint32_t state, struct symbol symbol);

/* The pattern that ended before the last symbol, or NO_PATTERN. */
uint32_t dfa_matched(const struct dfa *dfa, uint32_t state);

#endif
