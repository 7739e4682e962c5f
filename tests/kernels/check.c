/* Runs every kernel of every tier against its definition, and then the engines over them against
 * the reference. It needs no test framework, so that it also runs cross-compiled under an emulator.
 *
 * usage: kernel-check [--only TIER] [--best TIER]
 *
 * --best names the tier that dispatch must pick on this CPU. */
#include "dispatch/text/strips.h"
#include "dispatch/tier.h"
#include "kernels/gram_hash.h"
#include "kernels/near_rows.h"
#include "support/edits.h"
#include "support/texts.h"

#include <stdio.h>

enum { EVERY_LENGTH_UP_TO = 300, LONG_TEXTS = 40, LONGEST_TEXT = 20000, ENGINE_TRIALS = 40 };

struct sample {
    const struct tier *tier;
    struct random *random;
    const char *alphabet;
    const uint8_t *text;
    size_t length;
};

/* What a filter may and must list, and what it did list, by position. */
enum verdict { MUST_NOT_PASS, MAY_PASS, MUST_PASS };
static uint8_t verdicts[LONGEST_TEXT + WIDEST_VECTOR];
static struct candidates candidates;

static uint8_t byte_or_zero(const struct sample *sample, size_t at) {
    return at < sample->length ? sample->text[at] : 0;
}

static uint8_t random_letter(const struct sample *sample) {
    uint8_t byte = 0; /* often NUL, which a masked tail would seem to hold */
    if (random_below(sample->random, 8) != 0) {
        fill_random(sample->random, &byte, 1, sample->alphabet);
    }
    return byte;
}

/* Checks one call's candidates. Crossing each off catches one that is listed twice. */
static bool candidates_are_right(size_t from, size_t next, size_t to, bool must_ascend) {
    if (next <= from || next > to || candidates.count > MAX_CANDIDATES) {
        return false;
    }
    for (size_t i = 0; i < candidates.count; i++) {
        size_t at = from + candidates.offsets[i];
        if (at >= next || verdicts[at] == MUST_NOT_PASS ||
            (must_ascend && i > 0 && candidates.offsets[i] < candidates.offsets[i - 1])) {
            return false;
        }
        verdicts[at] = MUST_NOT_PASS;
    }
    return memchr(verdicts + from, MUST_PASS, next - from) == NULL;
}

static bool must_any_pass(size_t to) {
    return memchr(verdicts, MUST_PASS, to) != NULL;
}

static bool check_probes(const struct sample *sample) {
    struct probes probes = {.count = (uint8_t)random_between(sample->random, 1, MAX_PROBES)};
    const size_t span = random_between(sample->random, 1, 70);
    const bool caseless = random_below(sample->random, 2) == 0;
    for (size_t i = 0; i < MAX_PROBES; i++) {
        bool is_used = i < probes.count;
        probes.offsets[i] =
            is_used ? (uint32_t)random_below(sample->random, span) : probes.offsets[0];
        probes.ignored_bits[i] = is_used
                                     ? (uint8_t)(caseless * random_below(sample->random, 2) * 0x20)
                                     : probes.ignored_bits[0];
        probes.bytes[i] =
            is_used ? random_letter(sample) | probes.ignored_bits[i] : probes.bytes[0];
        probes.caseless |= probes.ignored_bits[i] != 0;
    }
    const size_t to = excess(sample->length + 1, span);
    for (size_t at = 0; at < to; at++) {
        bool agrees = true;
        for (size_t i = 0; i < probes.count; i++) {
            agrees &=
                (sample->text[at + probes.offsets[i]] | probes.ignored_bits[i]) == probes.bytes[i];
        }
        verdicts[at] = agrees ? MUST_PASS : MUST_NOT_PASS;
    }
    const struct probe_screen screen = {probes, span};
    if (probes.count <= SCREEN_PROBES &&
        sample->tier->screen_probes(&screen, sample->text, sample->length) != must_any_pass(to)) {
        return false;
    }
    for (size_t from = random_below(sample->random, 4), next = 0; from < to; from = next) {
        next =
            sample->tier->find_probes(&probes, sample->text, sample->length, from, to, &candidates);
        if (!candidates_are_right(from, next, to, true)) {
            return false;
        }
    }
    return true;
}

static bool check_triple(const struct sample *sample) {
    uint8_t needle[70];
    size_t offsets[3];
    size_t span = 0;
    for (size_t i = 0; i < 3; i++) {
        offsets[i] = random_below(sample->random, sizeof needle >> random_below(sample->random, 6));
        needle[offsets[i]] = random_letter(sample);
        span = max_size(span, offsets[i] + 1);
    }
    const size_t count = excess(sample->length + 1, span);
    size_t first = 0;
    while (first < count && !(sample->text[first + offsets[0]] == needle[offsets[0]] &&
                              sample->text[first + offsets[1]] == needle[offsets[1]] &&
                              sample->text[first + offsets[2]] == needle[offsets[2]])) {
        first++;
    }
    return count == 0 || sample->tier->find_triple(sample->text, count, needle, offsets[0],
                                                   offsets[1], offsets[2]) == first;
}

static uint8_t buckets_allowing(const struct bucket_tables *tables, enum lookup_form form,
                                size_t offset, uint8_t byte) {
    const struct byte_map *map = &tables->allowed[offset];
    if (form == LOOKUP_NIBBLES) {
        return map->low_nibble[byte & 15] & map->high_nibble[byte >> 4];
    }
    return (uint8_t)(form == LOOKUP_LOW_SEVEN ? map->low_seven[byte & 127]
                                              : ~(tables->ruled_out[byte] >> 8 * offset));
}

static bool check_buckets(const struct sample *sample) {
    struct bucket_tables tables = {.width = random_between(sample->random, 1, MAX_BUCKET_WIDTH)};
    fill_random(sample->random, (uint8_t *)tables.allowed, sizeof tables.allowed, NULL);
    for (size_t byte = 0; byte < 256; byte++) {
        tables.ruled_out[byte] = random_next(sample->random) & first_bytes(tables.width);
    }
    for (size_t i = 0, turn = random_below(sample->random, MAX_BUCKET_WIDTH); i < MAX_BUCKET_WIDTH;
         i++) {
        tables.order[i] = (uint8_t)((i + turn) % tables.width);
    }
    tables.two_are_telling = random_below(sample->random, 2) == 0;
    tables.passes_high_bytes =
        tables.width == MAX_BUCKET_WIDTH && random_below(sample->random, 2) == 0;
    const size_t to = excess(sample->length, random_below(sample->random, 8));
    for (size_t at = 0; at < sample->length; at++) {
        uint8_t buckets = UINT8_MAX;
        for (size_t i = 0; i < tables.width; i++) {
            buckets &=
                buckets_allowing(&tables, sample->tier->lookup, i, byte_or_zero(sample, at + i));
        }
        verdicts[at] = buckets != 0 || (tables.passes_high_bytes && sample->text[at] > 127)
                           ? MUST_PASS
                           : MUST_NOT_PASS;
    }
    if (tables.width == MAX_BUCKET_WIDTH && !tables.passes_high_bytes &&
        sample->tier->screen_buckets(&tables, sample->text, sample->length) !=
            must_any_pass(excess(sample->length + 1, MAX_BUCKET_WIDTH))) {
        return false;
    }
    for (size_t from = random_below(sample->random, 4), next = 0; from < to; from = next) {
        next = sample->tier->find_buckets(&tables, sample->text, sample->length, from, to,
                                          &candidates);
        if (!candidates_are_right(from, next, to, true)) {
            return false;
        }
    }
    return true;
}

static enum verdict gram_verdict(const struct gram_tables *tables, const struct sample *sample,
                                 size_t at) {
    uint32_t hash = gram_hash(tables, load64_clamped(sample->text, sample->length, at));
    if ((gram_bits(hash) & ~tables->filter[hash >> tables->index_shift]) != 0) {
        return MUST_NOT_PASS;
    }
    for (size_t i = 0; i < tables->length; i++) {
        if (tables->foreign.low_seven[sample->text[at + i] & 127] != 0) {
            return MAY_PASS;
        }
    }
    return MUST_PASS;
}

static bool check_grams(const struct sample *sample) {
    uint32_t filter[256];
    for (size_t i = 0; i < COUNT_OF(filter); i++) {
        filter[i] = (uint32_t)random_next(sample->random);
        filter[i] |= sample->length % 5 == 0 ? UINT32_MAX : (uint32_t)random_next(sample->random);
    }
    struct gram_tables tables = {.filter = filter, .index_shift = 24};
    tables.ignored_bits = (uint32_t)random_below(sample->random, 2) * 0x20202020;
    tables.length = random_between(sample->random, 1, MAX_GRAM_LENGTH);
    tables.stride = (size_t)1 << random_below(sample->random, 3);
    for (size_t i = random_below(sample->random, 4); i > 0; i--) {
        unsigned byte = random_letter(sample) & 127U;
        tables.foreign.low_seven[byte] = 1;
        tables.foreign.low_nibble[byte & 15] |= (uint8_t)(1U << (byte >> 4));
    }
    for (size_t high = 0; high < 16; high++) {
        tables.foreign.high_nibble[high] = (uint8_t)(1U << (high & 7));
    }
    const size_t first = random_below(sample->random, 4);
    const size_t to = excess(sample->length + 2, tables.length + tables.stride);
    for (size_t at = first; at < to; at++) {
        bool starts_group = (at - first) % tables.stride == 0;
        verdicts[at] =
            (uint8_t)(starts_group ? gram_verdict(&tables, sample, at + tables.stride - 1)
                                   : MUST_NOT_PASS);
    }
    for (size_t from = first, next = 0; from < to; from = next) {
        next =
            sample->tier->find_grams(&tables, sample->text, sample->length, from, to, &candidates);
        if (!candidates_are_right(from, next, to, false)) {
            return false;
        }
    }
    return true;
}

/* A shift register of one bit for each byte, which forgets as an Aho-Corasick automaton does. */
static unsigned shift_in(unsigned state, size_t byte, size_t memory) {
    return (state << 1 | (unsigned)__builtin_parityll(byte)) & ((1U << memory) - 1);
}

static uint8_t packed_state(unsigned state) {
    return (uint8_t)(state | (state % 3 == 1 ? PACKED_ACCEPTS : 0));
}

static bool check_automaton(const struct sample *sample, bool packed) {
    static uint8_t rows[256 * WIDE_STATES];
    static uint32_t table[2 * WIDE_STATES];
    static uint32_t states[LONGEST_TEXT + WIDEST_VECTOR];
    const bool is_wide = sample->tier->packed_states == WIDE_STATES && sample->length % 2 == 0;
    const bool backward = random_below(sample->random, 2) == 0;
    struct transitions transitions = {
        rows, is_wide ? WIDE_STATES : NARROW_STATES, table, {0}, is_wide ? 6 : 4};
    for (size_t byte = 0; byte < 256; byte++) {
        transitions.classes[byte] = (uint8_t)__builtin_parityll(byte);
        for (unsigned state = 0; state < transitions.row_length; state++) {
            unsigned next = shift_in(state, byte, transitions.memory);
            rows[byte * transitions.row_length + state] = packed_state(next);
            table[2 * state + transitions.classes[byte]] = 2 * next;
        }
    }
    (packed ? sample->tier->run_packed : run_table)(&transitions, sample->text, sample->length,
                                                    backward, states);
    unsigned state = 0;
    for (size_t i = 0; i < sample->length; i++) {
        size_t at = backward ? sample->length - 1 - i : i;
        state = shift_in(state, sample->text[at], transitions.memory);
        if (states[at] != (packed ? packed_state(state) * 0x01010101U : 2 * state)) {
            return false;
        }
    }
    return true;
}

static bool check_packed(const struct sample *sample) {
    return check_automaton(sample, true);
}

static bool check_table(const struct sample *sample) {
    return check_automaton(sample, false);
}

static bool check_outsider(const struct sample *sample) {
    struct byte_map map = {0};
    bool is_flagged[128] = {false};
    for (size_t i = random_below(sample->random, 3); i > 0; i--) {
        uint8_t byte = random_letter(sample) & 127;
        is_flagged[byte] = true;
        byte_map_flag(&map, byte);
    }
    size_t expected = sample->length;
    for (size_t at = sample->length + 1; at-- > excess(sample->length, EVERY_LENGTH_UP_TO);) {
        expected = at < sample->length && (sample->text[at] > 127 || is_flagged[sample->text[at]])
                       ? at
                       : expected;
        if (sample->tier->find_outsider(&map, sample->text, sample->length, at) != expected) {
            return false;
        }
    }
    return true;
}

static bool bit_at(struct streams *streams, size_t stream, size_t at) {
    return stream_at(streams, stream)[at / 64] >> at % 64 & 1;
}

/* Step i reads a class and the step before, and is checked against what the kernel left in them. */
static bool check_streams(const struct sample *sample) {
    static struct streams streams;
    struct stream_program program = {.class_count = 1,
                                     .step_count = STREAM_COUNT - FIRST_STATE_STREAM};
    const uint8_t outsider = random_letter(sample) & 127;
    byte_map_flag(&program.outsiders[0], outsider);
    for (uint8_t i = 0; i < program.step_count; i++) {
        program.steps[i] = (struct stream_step){
            (uint8_t)random_below(sample->random, STREAM_AND_NOT + 1), FIRST_STATE_STREAM + i,
            (uint8_t)(i > 0 ? FIRST_STATE_STREAM + i - 1 : HIGH_STREAM),
            (uint8_t)random_below(sample->random, FIRST_CLASS_STREAM + 1)};
    }
    const size_t length = min_size(sample->length, STREAM_BYTES);
    sample->tier->run_streams(&program, sample->text, length, &streams);
    bool is_right = true;
    for (size_t at = 0; at < length; at++) {
        is_right &=
            bit_at(&streams, FULL_STREAM, at) &&
            bit_at(&streams, HIGH_STREAM, at) == (sample->text[at] > 127) &&
            bit_at(&streams, FIRST_CLASS_STREAM, at) == ((sample->text[at] & 127) != outsider);
        for (const struct stream_step *step = program.steps;
             step < program.steps + program.step_count; step++) {
            const bool a = bit_at(&streams, step->a, at);
            const bool b = bit_at(&streams, step->b, at);
            const bool follows_b = at > 0 && bit_at(&streams, step->b, at - 1);
            const bool by_op[] = {follows_b && bit_at(&streams, step->a, at - 1),
                                  a || (follows_b && bit_at(&streams, step->out, at - 1)),
                                  a || b,
                                  a && b,
                                  a != b,
                                  a && !b};
            is_right &= bit_at(&streams, step->out, at) == by_op[step->op];
        }
    }
    return is_right;
}

static bool check_selection(const struct sample *sample) {
    static uint32_t states[LONGEST_TEXT + WIDEST_VECTOR];
    static uint32_t indexes[LONGEST_TEXT + WIDEST_VECTOR];
    const uint32_t flag = 1U << random_below(sample->random, 8);
    for (size_t i = 0; i < sample->length + WIDEST_VECTOR; i++) {
        states[i] = i < sample->length ? sample->text[i] : flag;
    }
    size_t count = sample->tier->select_states(states, sample->length, flag, indexes);
    size_t seen = 0;
    for (size_t i = 0; i < sample->length; i++) {
        if ((states[i] & flag) && (seen == count || indexes[seen++] != i)) {
            return false;
        }
    }
    return seen == count;
}

/* The fewest errors with which the rows end after each byte, by the plain dynamic program. */
static bool check_near(const struct sample *sample, mark_near_kernel *kernel, bool has_gaps) {
    enum { MOST_ROWS = MAX_NEAR_WORDS * NEAR_WORD_ROWS };
    const size_t rows =
        random_between(sample->random, 1, random_below(sample->random, 4) == 0 ? MOST_ROWS : 40);
    struct near_word words[MAX_NEAR_WORDS] = {0};
    const struct near_tables tables = {words, (rows + NEAR_WORD_ROWS - 1) / NEAR_WORD_ROWS, rows,
                                       random_below(sample->random, rows)};
    uint8_t letters[MOST_ROWS];
    size_t errors[MOST_ROWS + 1] = {0};
    for (size_t nibble = 0; nibble < 16; nibble++) {
        words[0].low[nibble] = words[0].high[nibble] = ~near_rows_in(&tables, 0);
    }
    for (size_t row = 0; row < rows; row++) {
        const size_t bit = near_bit(&tables, row);
        letters[row] = random_letter(sample);
        words[bit / NEAR_WORD_ROWS].low[letters[row] & 15] |= 1U << bit % NEAR_WORD_ROWS;
        words[bit / NEAR_WORD_ROWS].high[letters[row] >> 4] |= 1U << bit % NEAR_WORD_ROWS;
        errors[row + 1] = has_gaps ? row + 1 : rows;
    }
    uint8_t marks[LONGEST_TEXT / NEAR_GROUP + WIDEST_VECTOR] = {0};
    uint8_t expected[sizeof marks] = {0};
    for (size_t at = 0; at < near_groups(sample->length) * NEAR_GROUP; at++) {
        for (size_t row = 1, diagonal = 0; row <= rows; row++) {
            const size_t replaced = diagonal + (letters[row - 1] != byte_or_zero(sample, at));
            diagonal = errors[row];
            errors[row] = has_gaps ? min_size(replaced, min_size(errors[row], errors[row - 1]) + 1)
                                   : replaced;
        }
        expected[at / NEAR_GROUP] |= errors[rows] <= tables.most_errors;
    }
    kernel(&tables, sample->text, sample->length, marks);
    return memcmp(marks, expected, sizeof marks) == 0;
}

static bool check_edits(const struct sample *sample) {
    return check_near(sample, sample->tier->mark_edits, true);
}

static bool check_mismatches(const struct sample *sample) {
    return check_near(sample, sample->tier->mark_mismatches, false);
}

static bool check_strip(const struct sample *sample) {
    enum { MOST_ROWS = 1200, MOST_COLUMNS = 150 };
    const size_t rows = min_size(sample->length, random_between(sample->random, 1, MOST_ROWS));
    const size_t count = min_size(sample->length, random_below(sample->random, MOST_COLUMNS));
    const uint8_t *columns = sample->text + sample->length - count;
    const bool substitutes = random_below(sample->random, 2) == 0;
    int8_t changes[MOST_COLUMNS];
    size_t cells[MOST_COLUMNS + 1] = {MOST_COLUMNS};
    for (size_t j = 0; j < count; j++) {
        const int change = (int)random_below(sample->random, 3) - 1;
        changes[j] = (int8_t)(change == 0 && !substitutes ? 1 : change);
        cells[j + 1] = cells[j] + (size_t)changes[j];
    }
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0, diagonal = cells[0]++; j < count; j++) {
            const size_t kept = diagonal + (sample->text[i] == columns[j] ? 0
                                            : substitutes                 ? 1
                                                                          : 2);
            diagonal = cells[j + 1];
            cells[j + 1] = min_size(kept, min_size(cells[j], cells[j + 1]) + 1);
        }
    }
    strip_kernel_named(sample->tier->name)(sample->text, rows, columns, count, changes,
                                           substitutes);
    bool is_right = true;
    for (size_t j = 0; j < count; j++) {
        is_right &= cells[j + 1] == cells[j] + (size_t)changes[j];
    }
    return is_right;
}

static const struct kernel {
    const char *name;
    bool (*check)(const struct sample *sample);
} kernels[] = {
    {"find_probes and its screen", check_probes},
    {"find_triple", check_triple},
    {"find_buckets and its screen", check_buckets},
    {"find_outsider", check_outsider},
    {"run_streams", check_streams},
    {"find_grams", check_grams},
    {"run_packed", check_packed},
    {"run_table", check_table},
    {"select_states", check_selection},
    {"mark_edits", check_edits},
    {"mark_mismatches", check_mismatches},
    {"advance_strip", check_strip},
};

/* Every short length against each guard and at some alignment between, then some long texts. */
static bool passes(const struct tier *tier, const struct kernel *kernel, struct guarded guarded) {
    for (size_t round = 0; round < 3 * (size_t)(EVERY_LENGTH_UP_TO + LONG_TEXTS); round++) {
        struct random random = {round};
        size_t length =
            round / 3 <= EVERY_LENGTH_UP_TO ? round / 3 : random_below(&random, LONGEST_TEXT);
        uint8_t *const places[] = {guarded.start, guarded.end - length,
                                   guarded.start + round / 3 % WIDEST_VECTOR};
        struct sample sample = {tier, &random, random_alphabet(&random), places[round % 3], length};
        fill_random(&random, places[round % 3], length, sample.alphabet);
        if (!kernel->check(&sample)) {
            printf("FAILED: %s on %s, in round %zu\n", kernel->name, tier->name, round);
            return false;
        }
    }
    return true;
}

static const char *option(int argc, char **argv, const char *name) {
    for (int i = 1; i + 1 < argc; i += 2) {
        if (strcmp(argv[i], name) == 0) {
            return argv[i + 1];
        }
    }
    return NULL;
}

static bool picks(const char *best) {
    const struct pattern pattern = PATTERN("needle", 0);
    trawl_matcher *matcher =
        matcher_for((struct query){&pattern, 1, TRAWL_LEFTMOST_FIRST}, NULL, NULL);
    printf("dispatch picks %s\n", trawl_matcher_isa(matcher));
    bool is_right = best == NULL || strcmp(trawl_matcher_isa(matcher), best) == 0;
    trawl_matcher_free(matcher);
    return is_right;
}

int main(int argc, char **argv) {
    const char *only = option(argc, argv, "--only");
    struct guarded guarded = guarded_new(LONGEST_TEXT + WIDEST_VECTOR);
    size_t results[2] = {0, 0};
    for (size_t i = 0; tier_at(i) != NULL; i++) {
        for (size_t k = 0; k < COUNT_OF(kernels); k++) {
            if (only == NULL || strcmp(only, tier_at(i)->name) == 0) {
                results[passes(tier_at(i), &kernels[k], guarded)]++;
            }
        }
    }
    guarded_free(guarded);
    if (results[false] + results[true] == 0) {
        printf("FAILED: no kernel ran\n");
        return 1;
    }
    results[picks(option(argc, argv, "--best"))]++;
    results[trials_agree(1, ENGINE_TRIALS, (struct trial_size){1, 40, 2000})]++;
    results[trials_agree(1, ENGINE_TRIALS, (struct trial_size){40, 20, 2000})]++;
    results[regex_trials_agree(1, ENGINE_TRIALS, (struct regex_style){3, 5, 3000, true, false})]++;
    results[edit_trials_agree(1, ENGINE_TRIALS, (struct edit_style){2, 30, 4, 1500, true})]++;
    printf("%zu passed, %zu failed\n", results[true], results[false]);
    return results[false] != 0;
}
