/* Threads mostly lie close together, so a step touches only the words that may have some. Each
 * function takes the number of words, or 0 for any, so that small vectors get code of their own and
 * stay in registers. */
#include "regex/rules/bit_nfa_tables.h"

/* The bits that may read the next symbol, or look at it. */
struct threads {
    struct word_range range; /* the words outside it are zero */
    uint64_t words[MOST_NFA_WORDS];
};

struct reading {
    const struct bit_nfa *nfa;
    struct rule_scan *scan;
    uint32_t rule;
    end_taker *take; /* NULL to pass over ends */
    size_t at;
    struct threads threads;
};

static ALWAYS_INLINE struct word_range range_for(size_t words, struct word_range own) {
    return words > 0 ? (struct word_range){0, words} : own;
}

static ALWAYS_INLINE void add_threads(size_t words, struct threads *threads, const uint64_t *vector,
                                      struct word_range range) {
    range = range_for(words, range);
    for (size_t i = range.first; i < range.end; i++) {
        threads->words[i] |= vector[i];
    }
    threads->range =
        range_for(words, (struct word_range){min_size(threads->range.first, range.first),
                                             max_size(threads->range.end, range.end)});
}

static bool look_passes_at(const struct program *program, struct instruction look, struct text text,
                           size_t at) {
    if (!(look.byte & LOOK_SET)) {
        return look_holds_in_block(look.byte, text.bytes, text.length, at);
    }
    const struct view view = view_at(program, text.bytes, text.length, at);
    return look_passes(program, look, view.before, view.after);
}

/* Passes the looks that hold at the position. */
static void pass_looks(const struct bit_nfa *nfa, struct text text, size_t at,
                       struct threads *threads) {
    const uint64_t *looks = nfa->vectors + LOOKS * nfa->words;
    uint64_t seen[MOST_NFA_WORDS] = {0};
    for (size_t i = threads->range.first; i < threads->range.end;) {
        const uint64_t left = threads->words[i] & looks[i] & ~seen[i];
        if (left == 0) {
            i++;
            continue;
        }
        const size_t bit = 64 * i + lowest_bit(left);
        seen[i] |= left & -left;
        if (look_passes_at(nfa->program, nfa->program->code[nfa->pcs[bit]], text, at)) {
            const size_t jump = nfa->jump_of[bit];
            add_threads(0, threads, nfa->jumps + (2 * jump + 1) * nfa->words,
                        nfa->jump_ranges[jump]);
            i = threads->range.first;
        }
    }
}

/* Keeps the bits that take the character at a position, and returns its length. */
static size_t take_character(const struct bit_nfa *nfa, struct text text, size_t at,
                             struct threads *threads) {
    const struct symbol symbol = symbol_at(text.bytes, text.length, at, false);
    for (size_t i = threads->range.first; i < threads->range.end; i++) {
        for (uint64_t left = threads->words[i]; left != 0; left &= left - 1) {
            const struct instruction instruction =
                nfa->program->code[nfa->pcs[64 * i + lowest_bit(left)]];
            const bool is_taken =
                takes_input(instruction) && bytes_taken(nfa->program, instruction, symbol) > 0;
            threads->words[i] ^= is_taken ? 0 : left & -left;
        }
    }
    return (size_t)(symbol.length - symbol.index);
}

/* Replaces the threads with those that follow the takers among them. Returns whether any do. */
static ALWAYS_INLINE bool move_on(const struct bit_nfa *nfa, size_t words, const uint64_t *takers,
                                  struct threads *threads) {
    const size_t stride = words > 0 ? words : nfa->words;
    const struct word_range range = range_for(words, threads->range);
    uint64_t jumping[MOST_NFA_WORDS];
    uint64_t any = 0;
    uint64_t any_jumping = 0;
    uint64_t carry = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const uint64_t taken = threads->words[i] & takers[i];
        const uint64_t shifting = taken & nfa->vectors[SHIFTS * stride + i];
        any |= taken;
        any_jumping |= jumping[i] = taken & nfa->vectors[JUMPS * stride + i];
        threads->words[i] = shifting << 1 | carry | (taken & nfa->vectors[LOOPS * stride + i]);
        carry = shifting >> 63;
    }
    if (words == 0 && RARELY(carry != 0)) {
        threads->words[threads->range.end++] = carry;
    }
    for (size_t i = range.first; any_jumping != 0 && i < range.end; i++) {
        while (jumping[i] != 0) {
            const size_t jump = nfa->jump_of[64 * i + lowest_bit(jumping[i])];
            const uint64_t *jumpers = nfa->jumps + 2 * jump * stride;
            jumping[i] &= ~jumpers[i];
            add_threads(words, threads, jumpers + stride, nfa->jump_ranges[jump]);
        }
    }
    if (words == 0 && any == 0) {
        threads->range = NO_WORDS;
    } else if (words == 0) {
        threads->range.first += threads->words[threads->range.first] == 0;
        threads->range.end -= threads->words[threads->range.end - 1] == 0;
    }
    return any != 0;
}

static ALWAYS_INLINE void copy_threads(size_t words, struct threads *to,
                                       const struct threads *from) {
    for (size_t i = 0; i < words; i++) {
        to->words[i] = from->words[i];
    }
    to->range = range_for(words, from->range);
}

/* Reads the symbols that start below `to`. If it is open, threads start at each. */
static ALWAYS_INLINE trawl_status read_with(struct reading *reading, size_t words, size_t to,
                                            bool is_open) {
    const struct bit_nfa nfa = *reading->nfa;
    const size_t stride = words > 0 ? words : nfa.words;
    const struct text text = text_of(reading->scan);
    struct threads in_registers;
    struct threads *const kept = &reading->threads;
    struct threads *const threads = words > 0 ? &in_registers : kept;
    copy_threads(words, threads, kept);
    trawl_status status = TRAWL_OK;
    size_t at = reading->at;
    while (at < to && status == TRAWL_OK) {
        if (is_open) {
            add_threads(words, threads, nfa.vectors + STARTS * stride, nfa.start_range);
        }
        uint64_t looking = 0;
        for (size_t i = threads->range.first; i < threads->range.end; i++) {
            looking |= threads->words[i] & nfa.vectors[LOOKS * stride + i];
        }
        if (RARELY(looking != 0)) {
            copy_threads(words, kept, threads);
            pass_looks(reading->nfa, text, at, kept);
            copy_threads(words, threads, kept);
        }
        if (RARELY(threads->words[stride - 1] & nfa.match_bit) && reading->take != NULL) {
            status = reading->take(reading->scan, reading->rule, 0, at);
        }
        const uint64_t *takers = nfa.vectors + ALL_BITS * stride;
        if (RARELY(at == text.length || text.bytes[at] >= nfa.first_decoded)) {
            copy_threads(words, kept, threads);
            at += take_character(reading->nfa, text, at, kept);
            copy_threads(words, threads, kept);
        } else {
            takers = nfa.takers + text.bytes[at++] * stride;
        }
        if (RARELY(!move_on(&nfa, words, takers, threads))) {
            const size_t end = min_size(to, text.length);
            at = is_open && at < end ? reading->scan->set->regex->tier->find_member(
                                           &reading->nfa->first_bytes, text.bytes, at, end)
                                     : max_size(at, to);
        }
    }
    copy_threads(words, kept, threads);
    reading->at = at;
    return status;
}

static NEVER_INLINE trawl_status read_some(struct reading *reading, size_t to, bool is_open) {
    return reading->nfa->words == 1   ? read_with(reading, 1, to, is_open)
           : reading->nfa->words == 2 ? read_with(reading, 2, to, is_open)
                                      : read_with(reading, 0, to, is_open);
}

static inline trawl_status read_to(struct reading *reading, size_t to, bool is_open) {
    uint64_t any = is_open;
    for (size_t i = reading->threads.range.first; i < reading->threads.range.end; i++) {
        any |= reading->threads.words[i];
    }
    if (any == 0 || reading->at >= to) {
        reading->at = max_size(reading->at, to);
        return TRAWL_OK;
    }
    return read_some(reading, to, is_open);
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
    for (size_t i = reading->threads.range.first; i < reading->threads.range.end; i++) {
        for (uint64_t left = reading->threads.words[i]; left != 0; left &= left - 1) {
            places[count++] = (uint32_t)(64 * i + lowest_bit(left));
        }
    }
    return carry_add(&reading->scan->next_carry, reading->scan->arena, reading->rule, places,
                     count);
}

trawl_status bit_nfa_follow(const struct bit_nfa *nfa, struct rule_scan *scan,
                            const struct course *course) {
    struct reading reading = {
        .nfa = nfa, .scan = scan, .rule = course->rule, .threads.range = NO_WORDS};
    uint32_t next = course->first_window;
    advance(&reading, course, &next, course->span.from);
    for (size_t i = 0; course->carried != NULL && i < course->carried->count; i++) {
        const uint32_t bit = course->carried->places[i];
        reading.threads.words[bit / 64] |= UINT64_C(1) << bit % 64;
        reading.threads.range = (struct word_range){0, nfa->words};
    }
    reading.take = course->take;
    const trawl_status status = advance(&reading, course, &next, course->span.to);
    return status != TRAWL_OK || carry_on(&reading) ? status : TRAWL_ERROR_MEMORY;
}
