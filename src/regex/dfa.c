/* A state's words are its key, its row, and a trailer. A row starts at an odd index if the state is
 * marked: idle in an unanchored kind, matching in an anchored one. So the inner loop can note
 * marked states without a branch or a second load. */
#include "regex/dfa.h"

#include "base/sort.h"

enum { KEY_KIND, KEY_BEFORE, KEY_MATCHED, KEY_SEED_COUNT, KEY_ITEMS }; /* seeds, then threads */
enum { EDGE_COLUMN, UNSEED_COLUMN, KEY_INDEX, KEY_LENGTH, NEXT_IN_CHAIN, TRAILER_WORDS };
enum { FIRST_WORDS = 4096, WORDS_PER_CHAIN = 32, WIDE_STEP_BITS = 13 };

#define UNKNOWN UINT32_MAX

struct wide_step {
    uint32_t state, symbol, next;
};

bool dfa_init(struct dfa *dfa, struct arena *arena, const struct alphabet *alphabet,
              const struct groups *groups, struct stepper *stepper, size_t most_bytes) {
    const size_t patterns = rule_count(stepper->program);
    const size_t longest_key = KEY_ITEMS + patterns + GROUP_COUNT + most_threads(stepper->program);
    *dfa = (struct dfa){
        .alphabet = alphabet,
        .groups = groups,
        .stepper = stepper,
        .arena = arena,
        .most_words = most_bytes / sizeof(uint32_t),
        .key = arena_allocate(arena, longest_key, sizeof *dfa->key),
        .expansion = arena_allocate(arena, 2 * patterns, sizeof *dfa->expansion),
    };
    return dfa->key != NULL && dfa->expansion != NULL;
}

static inline uint32_t *trailer_of(const struct dfa *dfa, uint32_t state) {
    return dfa->words + (state & ~DFA_STOPS) + dfa->alphabet->count;
}

static inline const uint32_t *key_of(const struct dfa *dfa, uint32_t state) {
    return dfa->words + trailer_of(dfa, state)[KEY_INDEX];
}

uint32_t dfa_matched(const struct dfa *dfa, uint32_t state) {
    return key_of(dfa, state)[KEY_MATCHED];
}

static bool is_anchored(uint32_t kind) {
    return kind >= DFA_FIRST;
}

/* Empties the cache, and lets it grow while it is below its bound or too small for one state. */
static bool clear(struct dfa *dfa, size_t needed) {
    size_t capacity = max_size(dfa->capacity, FIRST_WORDS / 2);
    capacity *= capacity < dfa->most_words ? 2 : 1;
    while (capacity < 2 * needed) {
        capacity *= 2;
    }
    if (capacity != dfa->capacity || dfa->words == NULL) {
        uint32_t *words =
            capacity < DFA_STOPS ? arena_allocate(dfa->arena, capacity, sizeof *words) : NULL;
        if (words == NULL) {
            return false;
        }
        arena_release(dfa->arena, dfa->words);
        dfa->words = words;
        dfa->capacity = capacity;
    }
    dfa->used = capacity / WORDS_PER_CHAIN;
    dfa->clearings++;
    memset(dfa->words, 0, dfa->used * sizeof *dfa->words);
    if (dfa->wide_steps != NULL) {
        memset(dfa->wide_steps, 0, sizeof *dfa->wide_steps << WIDE_STEP_BITS);
    }
    return true;
}

static inline uint32_t *chain_for(const struct dfa *dfa, size_t length) {
    uint32_t hash = 0;
    for (size_t i = 0; i < length; i++) {
        hash = (hash << 7 | hash >> 25) + dfa->key[i] * UINT32_C(0x9E3779B1);
    }
    return dfa->words +
           ((uint64_t)(hash * UINT32_C(0x85EBCA6B)) * (dfa->capacity / WORDS_PER_CHAIN) >> 32);
}

static NEVER_INLINE uint32_t add_state(struct dfa *dfa, size_t length) {
    const uint32_t *key = dfa->key;
    const size_t needed = length + 1 + dfa->alphabet->count + TRAILER_WORDS;
    if ((dfa->words == NULL || dfa->used + needed > dfa->capacity) && !clear(dfa, needed)) {
        return DFA_FAILED;
    }
    const bool has_matched = key[KEY_MATCHED] != NO_PATTERN;
    const bool is_marked = is_anchored(key[KEY_KIND])
                               ? has_matched
                               : length == KEY_ITEMS + key[KEY_SEED_COUNT] && !has_matched;
    uint32_t state = (uint32_t)(dfa->used + length);
    state += state % 2 != is_marked;
    memcpy(dfa->words + dfa->used, key, length * sizeof *key);
    memset(dfa->words + state, 0xFF, (dfa->alphabet->count + KEY_INDEX) * sizeof *key);
    uint32_t *trailer = trailer_of(dfa, state);
    uint32_t *chain = chain_for(dfa, length);
    trailer[KEY_INDEX] = (uint32_t)dfa->used;
    trailer[KEY_LENGTH] = (uint32_t)length;
    trailer[NEXT_IN_CHAIN] = *chain;
    dfa->used += needed;
    return *chain = state | (length == KEY_ITEMS ? DFA_STOPS : 0);
}

/* The state whose key is in `key`. */
static inline uint32_t intern(struct dfa *dfa, size_t length) {
    for (uint32_t state = dfa->words != NULL ? *chain_for(dfa, length) : 0; state != 0;
         state = trailer_of(dfa, state)[NEXT_IN_CHAIN]) {
        const uint32_t *key = key_of(dfa, state);
        size_t same = 0;
        while (trailer_of(dfa, state)[KEY_LENGTH] == length && same < length &&
               key[same] == dfa->key[same]) {
            same++;
        }
        if (same == length) {
            return state;
        }
    }
    return add_state(dfa, length);
}

uint32_t dfa_start(struct dfa *dfa, enum dfa_kind kind, struct seeds seeds, enum side before) {
    dfa->key[KEY_KIND] = kind;
    dfa->key[KEY_BEFORE] = dfa->stepper->program->has_looks ? before : SIDE_OTHER;
    dfa->key[KEY_MATCHED] = NO_PATTERN;
    dfa->key[KEY_SEED_COUNT] = (uint32_t)seeds.count;
    for (size_t i = 0; i < seeds.count; i++) {
        dfa->key[KEY_ITEMS + i] = seeds.items[i];
    }
    return intern(dfa, KEY_ITEMS + seeds.count);
}

static void follow_all(struct dfa *dfa, uint32_t state, struct symbol symbol) {
    struct stepper *stepper = dfa->stepper;
    const uint32_t *key = key_of(dfa, state);
    const bool takes_first = key[KEY_KIND] == DFA_FIRST;
    stepper_begin(stepper, key[KEY_BEFORE], symbol, takes_first);
    for (size_t i = KEY_ITEMS + key[KEY_SEED_COUNT];
         i < trailer_of(dfa, state)[KEY_LENGTH] && !(takes_first && stepper->matched_count > 0);
         i++) {
        stepper_follow(stepper, (struct thread){0, key[i]});
    }
    struct seeds seeds = seeds_expand(
        dfa->groups, (struct seeds){key + KEY_ITEMS, key[KEY_SEED_COUNT]}, dfa->expansion);
    for (size_t i = 0; i < seeds.count && !(takes_first && stepper->matched_count > 0); i++) {
        stepper_seed(stepper, seeds.items[i], 0);
    }
}

static uint32_t compute_step(struct dfa *dfa, uint32_t state, struct symbol symbol) {
    const struct stepper *stepper = dfa->stepper;
    const uint32_t *from = key_of(dfa, state);
    const uint32_t kind = from[KEY_KIND];
    symbol = kind == DFA_IN_LINES && symbol.byte == '\n' ? edge_symbol() : symbol;
    follow_all(dfa, state, symbol);
    uint32_t matched = NO_PATTERN;
    for (size_t i = 0; i < stepper->matched_count; i++) {
        matched = stepper->matched[i] < matched ? stepper->matched[i] : matched;
    }
    const bool is_over = matched != NO_PATTERN && !is_anchored(kind);
    const size_t seed_count = is_over || is_anchored(kind) ? 0 : from[KEY_SEED_COUNT];
    const size_t thread_count = is_over ? 0 : stepper->next_count;
    uint32_t *key = dfa->key;
    key[KEY_KIND] = kind;
    key[KEY_BEFORE] =
        stepper->program->has_looks && seed_count + thread_count > 0 ? side_of(symbol) : SIDE_OTHER;
    key[KEY_MATCHED] = matched;
    key[KEY_SEED_COUNT] = (uint32_t)seed_count;
    memcpy(key + KEY_ITEMS, from + KEY_ITEMS, seed_count * sizeof *key);
    for (size_t i = 0; i < thread_count; i++) {
        key[KEY_ITEMS + seed_count + i] = stepper->next[i].place;
    }
    if (kind != DFA_FIRST) {
        sort_ascending(key + KEY_ITEMS + seed_count, thread_count); /* equal sets are one state */
    }
    return intern(dfa, KEY_ITEMS + seed_count + thread_count);
}

static uint32_t step_wide(struct dfa *dfa, uint32_t state, struct symbol symbol) {
    if (dfa->wide_steps == NULL) {
        dfa->wide_steps = arena_allocate(dfa->arena, 1U << WIDE_STEP_BITS, sizeof *dfa->wide_steps);
        if (dfa->wide_steps == NULL) {
            return DFA_FAILED;
        }
    }
    const uint32_t name = symbol.code << 8 | (symbol.code == NO_CODE ? symbol.byte : symbol.index);
    struct wide_step *known =
        &dfa->wide_steps[(state * UINT32_C(0x85EBCA6B) + name * UINT32_C(0x9E3779B1)) >>
                         (32 - WIDE_STEP_BITS)];
    if (known->state == state && known->symbol == name) {
        return known->next;
    }
    const size_t clearings = dfa->clearings;
    uint32_t next = compute_step(dfa, state, symbol);
    if (dfa->clearings == clearings && next != DFA_FAILED) {
        *known = (struct wide_step){state, name, next};
    }
    return next;
}

static uint32_t remember(struct dfa *dfa, size_t index, size_t clearings, uint32_t next) {
    if (dfa->clearings == clearings) {
        dfa->words[index] = next;
    }
    return next;
}

uint32_t dfa_step(struct dfa *dfa, uint32_t state, struct symbol symbol) {
    if (symbol.byte >= dfa->alphabet->first_wide) {
        return step_wide(dfa, state, symbol);
    }
    const size_t index = state + (symbol.is_edge ? dfa->alphabet->count + EDGE_COLUMN
                                                 : dfa->alphabet->classes[symbol.byte]);
    const size_t clearings = dfa->clearings;
    return dfa->words[index] != UNKNOWN
               ? dfa->words[index]
               : remember(dfa, index, clearings, compute_step(dfa, state, symbol));
}

static uint32_t without_seeds(struct dfa *dfa, uint32_t state) {
    const size_t index = state + dfa->alphabet->count + UNSEED_COLUMN;
    if (dfa->words[index] != UNKNOWN) {
        return dfa->words[index];
    }
    const uint32_t *key = key_of(dfa, state);
    const size_t length = trailer_of(dfa, state)[KEY_LENGTH] - key[KEY_SEED_COUNT];
    const size_t clearings = dfa->clearings;
    memcpy(dfa->key, key, KEY_ITEMS * sizeof *key);
    memcpy(dfa->key + KEY_ITEMS, key + KEY_ITEMS + key[KEY_SEED_COUNT],
           (length - KEY_ITEMS) * sizeof *key);
    dfa->key[KEY_SEED_COUNT] = 0;
    return remember(dfa, index, clearings, intern(dfa, length));
}

struct walk {
    uint32_t state;
    size_t at;
    size_t marked_at; /* just past the symbol that led to the last marked state */
    uint32_t pattern; /* of that state */
};

static ALWAYS_INLINE void walk_to(struct dfa *dfa, const struct dfa_query *query, struct walk *walk,
                                  size_t to, bool wants_pattern) {
    const uint8_t *classes = dfa->alphabet->classes;
    const uint8_t *text = query->text;
    const size_t inner = min_size(to, query->length);
    while (walk->at < to && !(walk->state & DFA_STOPS)) {
        const uint32_t *words = dfa->words;
        size_t state = walk->state;
        size_t at = walk->at;
        size_t marked = 0;
        for (; at < inner; at++) {
            size_t next = (words + classes[text[at]])[state];
            if (next & DFA_STOPS) {
                break;
            }
            state = next;
            walk->marked_at = state % 2 != 0 ? at + 1 : walk->marked_at;
            marked = wants_pattern && state % 2 != 0 ? state : marked;
        }
        walk->pattern = marked != 0 ? dfa_matched(dfa, (uint32_t)marked) : walk->pattern;
        walk->state = (uint32_t)state;
        walk->at = at;
        if (at < to) {
            walk->state = dfa_step(dfa, walk->state, symbol_at(text, query->length, at, false));
            walk->at++;
            if (walk->state != DFA_FAILED && walk->state % 2 != 0) {
                walk->marked_at = walk->at;
                walk->pattern = wants_pattern ? dfa_matched(dfa, walk->state) : NO_PATTERN;
            }
        }
    }
}

struct dfa_result dfa_search(struct dfa *dfa, const struct dfa_query *query) {
    enum side before =
        side_before(query->text, query->length, query->from, query->kind == DFA_IN_LINES);
    struct walk walk = {dfa_start(dfa, query->kind, query->seeds, before), query->from, query->from,
                        NO_PATTERN};
    if (is_anchored(query->kind)) {
        walk_to(dfa, query, &walk, query->limit, true);
    } else {
        walk_to(dfa, query, &walk, query->seeded_to, false);
        if (!(walk.state & DFA_STOPS)) {
            walk.state = without_seeds(dfa, walk.state);
            walk_to(dfa, query, &walk, query->limit, false);
        }
    }
    struct dfa_result result = {
        .has_failed = walk.state == DFA_FAILED,
        .is_decided = (walk.state & DFA_STOPS) || walk.at > query->length,
        .pattern = walk.pattern,
        .end = (is_anchored(query->kind) ? walk.marked_at : walk.at) - 1,
        .idle = walk.marked_at,
        .reached = walk.at,
    };
    if (!is_anchored(query->kind) && !result.has_failed) {
        result.pattern = dfa_matched(dfa, walk.state);
    }
    return result;
}
