/* Threads mostly lie close together, so a step touches only the words that may have some. While
 * they are all in one word and only shift or loop, a shorter loop takes them in a register. */
#include "kernels/lines.h"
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

static inline void add_threads(struct threads *threads, const uint64_t *vector,
                               struct word_range range) {
    for (size_t i = range.first; i < range.end; i++) {
        threads->words[i] |= vector[i];
    }
    threads->range = (struct word_range){min_size(threads->range.first, range.first),
                                         max_size(threads->range.end, range.end)};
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
static inline void pass_looks(const struct bit_nfa *nfa, struct text text, size_t at,
                              struct threads *threads) {
    const uint64_t *looks = nfa->vectors + LOOKS * nfa->words;
    uint64_t seen[MOST_NFA_WORDS];
    for (size_t i = 0; i < nfa->words; i++) {
        seen[i] = ~looks[i];
    }
    for (size_t i = threads->range.first; i < threads->range.end;) {
        const uint64_t left = threads->words[i] & ~seen[i];
        if (left == 0) {
            i++;
            continue;
        }
        const size_t bit = 64 * i + lowest_bit(left);
        seen[i] |= left & -left;
        if (look_passes_at(nfa->program, nfa->program->code[nfa->pcs[bit]], text, at)) {
            const size_t jump = nfa->jump_of[bit];
            add_threads(threads, nfa->jumps + (2 * jump + 1) * nfa->words, nfa->jump_ranges[jump]);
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

/* Replaces the threads with those that follow the takers among them. */
static inline void move_on(const struct bit_nfa *nfa, const uint64_t *takers,
                           struct threads *threads) {
    const size_t words = nfa->words;
    const struct word_range range = threads->range;
    uint64_t jumping[MOST_NFA_WORDS];
    uint64_t any = 0;
    uint64_t any_jumping = 0;
    uint64_t carry = 0;
    for (size_t i = range.first; i < range.end; i++) {
        const uint64_t taken = threads->words[i] & takers[i];
        const uint64_t shifting = taken & nfa->vectors[SHIFTS * words + i];
        any |= taken;
        any_jumping |= jumping[i] = taken & nfa->vectors[JUMPS * words + i];
        threads->words[i] = shifting << 1 | carry | (taken & nfa->vectors[LOOPS * words + i]);
        carry = shifting >> 63;
    }
    if (carry != 0) {
        threads->words[threads->range.end++] = carry;
    }
    for (size_t i = range.first; any_jumping != 0 && i < range.end; i++) {
        while (jumping[i] != 0) {
            const size_t jump = nfa->jump_of[64 * i + lowest_bit(jumping[i])];
            const uint64_t *jumpers = nfa->jumps + 2 * jump * words;
            jumping[i] &= ~jumpers[i];
            add_threads(threads, jumpers + words, nfa->jump_ranges[jump]);
        }
    }
    if (any == 0) {
        threads->range = NO_WORDS;
    } else {
        threads->range.first += threads->words[threads->range.first] == 0;
        threads->range.end -= threads->words[threads->range.end - 1] == 0;
    }
}

/* The whole of one step. */
static trawl_status take_symbol(struct reading *reading) {
    const struct bit_nfa *nfa = reading->nfa;
    const struct text text = text_of(reading->scan);
    struct threads *threads = &reading->threads;
    const size_t at = reading->at;
    if (nfa->program->has_looks) {
        pass_looks(nfa, text, at, threads);
    }
    const bool has_end = (threads->words[nfa->words - 1] & nfa->match_bit) && reading->take != NULL;
    const bool is_plain = at < text.length && text.bytes[at] < nfa->first_decoded;
    reading->at += is_plain ? 1 : take_character(nfa, text, at, threads);
    move_on(nfa,
            is_plain ? nfa->takers + nfa->classes[text.bytes[at]] * nfa->words
                     : nfa->vectors + ALL_BITS * nfa->words,
            threads);
    return has_end ? reading->take(reading->scan, reading->rule, 0, at) : TRAWL_OK;
}

/* Stops before a step that needs more than the threads' one word can do, or that none survives. */
static trawl_status read_in_one_word(struct reading *reading, size_t to) {
    const struct bit_nfa *nfa = reading->nfa;
    const uint8_t *text = reading->scan->view.text;
    const size_t words = nfa->words;
    const size_t word = reading->threads.range.first;
    const uint64_t *takers = nfa->takers + word;
    const uint64_t shifts = nfa->vectors[SHIFTS * words + word];
    const uint64_t loops = nfa->vectors[LOOPS * words + word];
    const uint64_t match = word + 1 == words && reading->take != NULL ? nfa->match_bit : 0;
    const uint64_t unusual = nfa->vectors[JUMPS * words + word] |
                             nfa->vectors[LOOKS * words + word] | (shifts & UINT64_C(1) << 63);
    uint64_t active = reading->threads.words[word];
    trawl_status status = TRAWL_OK;
    size_t at = reading->at;
    for (; at < to; at++) {
        const uint64_t taken = active & takers[nfa->classes[text[at]] * words];
        if (RARELY(taken == 0 || (active & (unusual | match)))) {
            if (taken == 0 || (active & unusual) ||
                (status = reading->take(reading->scan, reading->rule, 0, at)) != TRAWL_OK) {
                break;
            }
        }
        active = (taken & shifts) << 1 | (taken & loops);
    }
    reading->threads.words[word] = active;
    reading->at = at;
    return status;
}

/* Reads the symbols that start below `to`. If it is open, threads start at each. */
static trawl_status read_to(struct reading *reading, size_t to, bool is_open) {
    const struct bit_nfa *nfa = reading->nfa;
    const struct text text = text_of(reading->scan);
    const struct word_range *range = &reading->threads.range;
    const size_t inner = min_size(to, text.length);
    trawl_status status = TRAWL_OK;
    while (reading->at < to && status == TRAWL_OK) {
        if (range->end == 0 && !(is_open && reading->at < inner)) {
            reading->at = to;
        } else if (range->end == 0 && !byte_set_has(&nfa->first_bytes, text.bytes[reading->at])) {
            reading->at = reading->scan->set->regex->tier->find_member(
                &nfa->first_bytes, text.bytes, reading->at, inner);
        } else if (is_open) {
            add_threads(&reading->threads, nfa->vectors + STARTS * nfa->words, nfa->start_range);
            status = take_symbol(reading);
        } else {
            status = range->first + 1 == range->end ? read_in_one_word(reading, inner) : TRAWL_OK;
            status = status == TRAWL_OK && reading->at < to ? take_symbol(reading) : status;
        }
    }
    return status;
}

/* Reads up to `to`, with threads that start on the way. Starting them takes the slow step, so that
 * is spared where a `^` would end them at once. */
static trawl_status read_window(struct reading *reading, size_t to) {
    const struct text text = text_of(reading->scan);
    if (!reading->nfa->starts_at_lines) {
        return read_to(reading, to, true);
    }
    trawl_status status = TRAWL_OK;
    while (reading->at < to && status == TRAWL_OK) {
        const size_t at = reading->at;
        status = at == 0 || text.bytes[at - 1] == '\n'
                     ? read_to(reading, at + 1, true)
                     : read_to(reading, line_end(text.bytes, at, to - 1) + 1, false);
    }
    return status;
}

/* Reads up to `until`, with threads that start in the windows from `*next` on. */
static trawl_status advance(struct reading *reading, const struct course *course, uint32_t *next,
                            size_t until) {
    trawl_status status = TRAWL_OK;
    while (*next != NO_WINDOW && status == TRAWL_OK) {
        const struct starts starts = course->windows[*next].starts;
        status = read_to(reading, min_size(starts.from, until), false);
        status = status == TRAWL_OK ? read_window(reading, min_size(starts.to, until)) : status;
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
