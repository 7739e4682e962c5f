/* Each function takes the number of words, so that small vectors get code of their own and stay in
 * registers. */
#include "regex/rules/bit_nfa_tables.h"

#define EACH_WORD(i) UNROLLED for (size_t i = 0; (i) < words; (i)++)

struct reading {
    const struct bit_nfa *nfa;
    struct rule_scan *scan;
    uint32_t rule;
    end_taker *take; /* NULL to pass over ends */
    size_t at;
    uint64_t active[MOST_NFA_WORDS]; /* the bits that may read the symbol there, or look at it */
};

static bool look_passes_at(const struct program *program, struct instruction look, struct text text,
                           size_t at) {
    if (!(look.byte & LOOK_SET)) {
        return look_holds_in_block(look.byte, text.bytes, text.length, at);
    }
    const struct view view = view_at(program, text.bytes, text.length, at);
    return look_passes(program, look, view.before, view.after);
}

/* Passes the looks that hold at the position. Returns whether the rule matches there. */
static bool pass_looks(const struct bit_nfa *nfa, struct text text, size_t at, uint64_t *active) {
    const size_t words = nfa->words;
    const uint64_t *reads_nothing = nfa->vectors + READS_NOTHING * words;
    uint64_t seen[MOST_NFA_WORDS];
    bool has_matched = false;
    memset(seen, 0, words * sizeof *seen);
    for (size_t i = 0; i < words;) {
        const uint64_t left = active[i] & reads_nothing[i] & ~seen[i];
        if (left == 0) {
            i++;
            continue;
        }
        const size_t bit = 64 * i + lowest_bit(left);
        const struct instruction instruction = nfa->program->code[nfa->pcs[bit]];
        seen[i] |= left & -left;
        has_matched |= instruction.op == OP_MATCH;
        if (instruction.op == OP_LOOK && look_passes_at(nfa->program, instruction, text, at)) {
            const uint64_t *targets = nfa->jumps + (2 * (size_t)nfa->jump_of[bit] + 1) * words;
            for (size_t k = 0; k < words; k++) {
                active[k] |= targets[k];
            }
            i = 0;
        }
    }
    return has_matched;
}

/* Keeps the bits that take the character at a position, and returns its length. */
static size_t take_character(const struct bit_nfa *nfa, struct text text, size_t at,
                             uint64_t *active) {
    const struct symbol symbol = symbol_at(text.bytes, text.length, at, false);
    for (size_t i = 0; i < nfa->words; i++) {
        active[i] &= ~nfa->vectors[READS_NOTHING * nfa->words + i];
        for (uint64_t left = active[i]; left != 0; left &= left - 1) {
            const struct instruction instruction =
                nfa->program->code[nfa->pcs[64 * i + lowest_bit(left)]];
            active[i] ^= bytes_taken(nfa->program, instruction, symbol) == 0 ? left & -left : 0;
        }
    }
    return (size_t)(symbol.length - symbol.index);
}

/* Replaces the bits that have read a symbol with those that follow them. Returns whether any do. */
static ALWAYS_INLINE bool move_on(const struct bit_nfa *nfa, size_t words, uint64_t *active) {
    const uint64_t *vectors = nfa->vectors;
    uint64_t jumping[MOST_NFA_WORDS];
    uint64_t any = 0;
    uint64_t carry = 0;
    EACH_WORD(i) {
        const uint64_t shifting = active[i] & vectors[SHIFTS * words + i];
        any |= active[i];
        jumping[i] = active[i] & vectors[JUMPS * words + i];
        active[i] = shifting << 1 | carry | (active[i] & vectors[LOOPS * words + i]);
        carry = shifting >> 63;
    }
    EACH_WORD(i) {
        while (jumping[i] != 0) {
            const uint64_t *jump =
                nfa->jumps + 2 * (size_t)nfa->jump_of[64 * i + lowest_bit(jumping[i])] * words;
            EACH_WORD(k) {
                jumping[k] &= ~jump[k];
                active[k] |= jump[words + k];
            }
        }
    }
    return any != 0;
}

static ALWAYS_INLINE void copy_vector(size_t words, uint64_t *to, const uint64_t *from) {
    EACH_WORD(i) {
        to[i] = from[i];
    }
}

/* Reads the symbols that start below `to`. If it is open, threads start at each. */
static ALWAYS_INLINE trawl_status read_with(struct reading *reading, size_t words, size_t to,
                                            bool is_open) {
    const struct bit_nfa nfa = *reading->nfa;
    const struct text text = text_of(reading->scan);
    uint64_t active[MOST_NFA_WORDS];
    copy_vector(words, active, reading->active);
    trawl_status status = TRAWL_OK;
    size_t at = reading->at;
    while (at < to && status == TRAWL_OK) {
        uint64_t looking = 0;
        EACH_WORD(i) {
            active[i] |= is_open ? nfa.vectors[STARTS * words + i] : 0;
            looking |= active[i] & nfa.vectors[READS_NOTHING * words + i];
        }
        if (RARELY(looking != 0)) {
            copy_vector(words, reading->active, active);
            if (pass_looks(reading->nfa, text, at, reading->active) && reading->take != NULL) {
                status = reading->take(reading->scan, reading->rule, 0, at);
            }
            copy_vector(words, active, reading->active);
        }
        if (RARELY(at == text.length || text.bytes[at] >= nfa.first_decoded)) {
            copy_vector(words, reading->active, active);
            at += take_character(reading->nfa, text, at, reading->active);
            copy_vector(words, active, reading->active);
        } else {
            const uint64_t *takers = nfa.takers + text.bytes[at++] * words;
            EACH_WORD(i) {
                active[i] &= takers[i];
            }
        }
        if (RARELY(!move_on(&nfa, words, active))) {
            const size_t end = min_size(to, text.length);
            at = is_open && at < end ? reading->scan->set->regex->tier->find_member(
                                           &reading->nfa->first_bytes, text.bytes, at, end)
                                     : max_size(at, to);
        }
    }
    copy_vector(words, reading->active, active);
    reading->at = at;
    return status;
}

static trawl_status read_to(struct reading *reading, size_t to, bool is_open) {
    const size_t words = reading->nfa->words;
    uint64_t any = is_open;
    for (size_t i = 0; i < words; i++) {
        any |= reading->active[i];
    }
    if (any == 0 || reading->at >= to) {
        reading->at = max_size(reading->at, to);
        return TRAWL_OK;
    }
    return words == 1   ? read_with(reading, 1, to, is_open)
           : words == 2 ? read_with(reading, 2, to, is_open)
           : words == 3 ? read_with(reading, 3, to, is_open)
                        : read_with(reading, words, to, is_open);
}

/* Reads up to `until`, with threads that start in the windows from `*next` on. */
static trawl_status advance(struct reading *reading, const struct course *course, uint32_t *next,
                            size_t until) {
    trawl_status status = TRAWL_OK;
    while (*next != NO_WINDOW && status == TRAWL_OK) {
        const struct starts starts = course->windows[*next].starts;
        status = read_to(reading, min_size(starts.from, until), false);
        status = status == TRAWL_OK ? read_to(reading, min_size(starts.to, until), true) : status;
        if (starts.to > until) {
            break;
        }
        *next = course->windows[*next].next;
    }
    return status == TRAWL_OK ? read_to(reading, until, false) : status;
}

static bool carry_on(const struct reading *reading) {
    uint32_t places[MOST_NFA_BITS];
    size_t count = 0;
    for (size_t i = 0; i < reading->nfa->words; i++) {
        for (uint64_t left = reading->active[i]; left != 0; left &= left - 1) {
            places[count++] = (uint32_t)(64 * i + lowest_bit(left));
        }
    }
    return carry_add(&reading->scan->next_carry, reading->scan->arena, reading->rule, places,
                     count);
}

trawl_status bit_nfa_follow(const struct bit_nfa *nfa, struct rule_scan *scan,
                            const struct course *course) {
    struct reading reading = {.nfa = nfa, .scan = scan, .rule = course->rule};
    uint32_t next = course->first_window;
    advance(&reading, course, &next, course->span.from);
    for (size_t i = 0; course->carried != NULL && i < course->carried->count; i++) {
        const uint32_t bit = course->carried->places[i];
        reading.active[bit / 64] |= UINT64_C(1) << bit % 64;
    }
    reading.take = course->take;
    const trawl_status status = advance(&reading, course, &next, course->span.to);
    return status != TRAWL_OK || carry_on(&reading) ? status : TRAWL_ERROR_MEMORY;
}
