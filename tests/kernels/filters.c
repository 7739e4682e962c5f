/* The kernels that list candidates. */
#include "kernels/gram_hash.h"
#include "sample.h"

/* What a filter may and must list, and what it did list, by position. */
enum verdict { MUST_NOT_PASS, MAY_PASS, MUST_PASS };
static uint8_t verdicts[LONGEST_TEXT + WIDEST_VECTOR];
static struct candidates candidates;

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

bool check_probes(const struct sample *sample) {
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

bool check_triple(const struct sample *sample) {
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

static uint8_t buckets_allowing(const struct bucket_bank *bank, enum lookup_form form,
                                size_t offset, uint8_t byte) {
    const struct byte_map *map = &bank->allowed[offset];
    if (form == LOOKUP_NIBBLES) {
        return map->low_nibble[byte & 15] & map->high_nibble[byte >> 4];
    }
    return (uint8_t)(form == LOOKUP_LOW_SEVEN ? map->low_seven[byte & 127]
                                              : ~(bank->ruled_out[byte] >> 8 * offset));
}

static void invent_buckets(struct bucket_tables *tables, struct random *random) {
    static const size_t rough_counts[] = {0, FEW_ROUGH_OFFSETS, MAX_BUCKET_WIDTH};
    tables->width = random_between(random, 1, MAX_BUCKET_WIDTH);
    tables->bank_count = random_between(random, 1, MAX_BUCKET_BANKS);
    tables->rough_count = rough_counts[random_below(random, COUNT_OF(rough_counts))];
    tables->is_ascii = random_below(random, 2) == 0;
    for (struct bucket_bank *bank = tables->banks; bank < tables->banks + MAX_BUCKET_BANKS;
         bank++) {
        fill_random(random, (uint8_t *)bank->allowed, sizeof bank->allowed, NULL);
        for (size_t byte = 0; byte < 256; byte++) {
            bank->ruled_out[byte] = random_next(random) & first_bytes(tables->width);
        }
        for (size_t i = 0; i < MAX_BUCKET_WIDTH && tables->is_ascii; i++) {
            memset(bank->allowed[i].high_nibble + 8, 0, 8);
        }
        memset(bank->allowed + tables->width, UINT8_MAX,
               (MAX_BUCKET_WIDTH - tables->width) * sizeof *bank->allowed);
    }
    for (size_t i = 0, turn = random_below(random, MAX_BUCKET_WIDTH); i < MAX_BUCKET_WIDTH; i++) {
        tables->rough_offsets[i] = (uint8_t)((i + turn) % tables->width);
    }
}

static bool screen_must_pass(const struct bucket_tables *tables, const struct sample *sample) {
    const size_t count = excess(sample->length + 1, MAX_BUCKET_WIDTH);
    const size_t vector_bytes = strcmp(sample->tier->name, "avx2") == 0 ? 32 : 16;
    if (sample->tier->lookup != LOOKUP_NIBBLES || tables->rough_count == 0 || !tables->is_ascii ||
        count < vector_bytes) {
        return must_any_pass(count);
    }
    unsigned in_any = 0;
    for (size_t at = 0; at < count * tables->bank_count; at++) {
        unsigned buckets = UINT8_MAX;
        for (size_t i = 0; i < MAX_BUCKET_WIDTH; i++) {
            const uint8_t byte = sample->text[at % count + i];
            buckets &= byte < 128 ? tables->banks[at / count].allowed[i].low_nibble[byte & 15] : 0;
        }
        in_any |= buckets;
    }
    return in_any != 0;
}

bool check_buckets(const struct sample *sample) {
    struct bucket_tables tables;
    invent_buckets(&tables, sample->random);
    const size_t to = excess(sample->length, random_below(sample->random, 8));
    for (size_t at = 0; at < sample->length; at++) {
        verdicts[at] = MUST_NOT_PASS;
        for (size_t bank = 0; bank < tables.bank_count; bank++) {
            uint8_t buckets = UINT8_MAX;
            for (size_t i = 0; i < tables.width; i++) {
                buckets &= buckets_allowing(&tables.banks[bank], sample->tier->lookup, i,
                                            byte_or_zero(sample, at + i));
            }
            verdicts[at] = buckets != 0 ? MUST_PASS : verdicts[at];
        }
    }
    if (tables.width == MAX_BUCKET_WIDTH &&
        sample->tier->screen_buckets(&tables, sample->text, sample->length) !=
            screen_must_pass(&tables, sample)) {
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

static bool pairs_pass(const struct pair_tables *tables, const struct sample *sample, size_t at) {
    unsigned ruled_out = 0;
    for (size_t pair = excess(at, 1); pair <= at + LAST_PAIR_OFFSET; pair++) {
        const size_t index = byte_or_zero(sample, pair) + 256U * byte_or_zero(sample, pair + 1);
        ruled_out |=
            (uint8_t)(tables->ruled_out[index % PAIR_COUNT] >> 8 * (at + LAST_PAIR_OFFSET - pair));
    }
    return ruled_out != UINT8_MAX;
}

bool check_pairs(const struct sample *sample) {
    static struct pair_tables tables;
    const bool is_sparse = random_below(sample->random, 2) == 0;
    for (size_t i = 0; i < PAIR_COUNT; i++) {
        const uint64_t bits = random_next(sample->random);
        tables.ruled_out[i] = bits & (bits >> 13 | (is_sparse ? bits << 5 : 0));
    }
    const size_t to = excess(sample->length, random_below(sample->random, 8));
    for (size_t from = random_below(sample->random, 4), next = 0; from < to; from = next) {
        next =
            sample->tier->find_pairs(&tables, sample->text, sample->length, from, to, &candidates);
        for (size_t at = from; at < min_size(next, to); at++) {
            verdicts[at] = pairs_pass(&tables, sample, at) ? MUST_PASS : MUST_NOT_PASS;
        }
        if (!candidates_are_right(from, next, to, true)) {
            return false;
        }
    }
    return true;
}

static bool teddy_passes(const struct teddy *teddy, size_t count, const struct sample *sample,
                         size_t at) {
    unsigned buckets = UINT8_MAX;
    for (size_t i = 0; i < count; i++) {
        const uint8_t byte = byte_or_zero(sample, at + teddy->offsets[i]);
        buckets &= teddy->probes[i].low[byte & 15] & teddy->probes[i].high[byte >> 4];
    }
    return buckets != 0;
}

bool check_teddy(const struct sample *sample) {
    struct teddy teddy = {
        .count = (uint8_t)random_between(sample->random, TEDDY_SCREEN_PROBES, MOST_TEDDY_PROBES),
        .shortest = (uint8_t)random_between(sample->random, 1, 20),
        .is_ascii = random_below(sample->random, 2) == 0};
    teddy.reach = (uint8_t)(teddy.shortest + random_below(sample->random, 10));
    fill_random(sample->random, (uint8_t *)teddy.probes, sizeof teddy.probes, NULL);
    for (size_t i = 0; i < teddy.count; i++) {
        teddy.offsets[i] = (uint8_t)random_below(
            sample->random, i < TEDDY_SCREEN_PROBES ? teddy.shortest : teddy.reach);
        memset(teddy.probes[i].high + 8, 0, teddy.is_ascii && i < MOST_EARLY_PROBES ? 8 : 0);
    }
    const size_t to = excess(sample->length + 1, teddy.shortest);
    bool any_passes_screen = false;
    for (size_t at = 0; at < to; at++) {
        const bool passes_screen = teddy_passes(&teddy, TEDDY_SCREEN_PROBES, sample, at);
        const bool is_near_end = to - at < 6 * WIDEST_VECTOR;
        any_passes_screen |= passes_screen;
        verdicts[at] = teddy_passes(&teddy, teddy.count, sample, at) ? MUST_PASS
                       : passes_screen && is_near_end                ? MAY_PASS
                                                                     : MUST_NOT_PASS;
    }
    bool is_right =
        sample->tier->screen_teddy(&teddy, sample->text, sample->length) == any_passes_screen;
    for (size_t from = random_below(sample->random, 4), next = 0; from < to && is_right;
         from = next) {
        struct teddy_load load = {.early_probes =
                                      random_between(sample->random, ROUGH_PROBES,
                                                     min_size(teddy.count, MOST_EARLY_PROBES))};
        next = sample->tier->find_teddy(&teddy, &load, sample->text, sample->length, from, to,
                                        &candidates);
        is_right = candidates_are_right(from, next, to, true);
    }
    return is_right;
}

static enum verdict gram_verdict(const struct gram_tables *tables, const struct sample *sample,
                                 size_t at) {
    uint32_t hash = gram_hash(tables, load64_clamped(sample->text, sample->length, at));
    if ((gram_bits(hash) & ~tables->filter[hash >> tables->index_shift]) != 0) {
        return MUST_NOT_PASS;
    }
    for (size_t i = 0; i < tables->length; i++) {
        const uint8_t byte = sample->text[at + i];
        if (sample->tier->lookup == LOOKUP_NIBBLES ? byte < 128 && byte < tables->floors[byte & 15]
                                                   : tables->foreign.low_seven[byte & 127] != 0) {
            return MAY_PASS;
        }
    }
    return MUST_PASS;
}

bool check_grams(const struct sample *sample) {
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
        tables.floors[byte & 15] = (uint8_t)(byte + random_below(sample->random, 2));
    }
    tables.head_factor = (uint32_t)random_next(sample->random);
    tables.tail_factor = (uint32_t)random_next(sample->random);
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
