/* A bucket passes every mix of its patterns' bytes, so its false candidates are the product of how
 * common the bytes are that it allows at each offset. Each pattern in turn takes the window and the
 * bucket that add least to that. */
#include "literal/buckets.h"

#include "literal/frequency.h"
#include "literal/sharing.h"

#include <float.h>

/* Beyond this many patterns every bucket is saturated, and choosing would only take time. */
enum { MOST_PLACED_WITH_CARE = 1024 };

/* The share of positions at which a window is expected, for each other pattern that has it too. */
#define SHARED_WINDOW_RATE 1e-4

/* The share of positions that a rough pass may be expected to let through: with few offsets, where
 * the others would cost more than they save; and with all, where one exact pass would. */
#define MOST_PASSING_FEW 1.5e-4
#define MOST_PASSING_ALL 2e-2

enum { MOST_BUCKETS = MAX_BUCKET_BANKS * BUCKET_COUNT };

/* What one bucket allows at one offset, as the tier's lookup sees it. */
struct column {
    bool allowed[256];
    unsigned low_nibbles, high_nibbles;
    double share_with[256]; /* of the text that would pass, were this byte allowed too */
    double share;
    double rough_share; /* that its low nibbles alone pass */
};

struct placer {
    struct column columns[MOST_BUCKETS][MAX_BUCKET_WIDTH];
    struct sharing sharing;
    enum lookup_form lookup;
    size_t width, bucket_count;
    double nibble_shares[16]; /* zeros unless the tier has a rough pass */
};

struct place {
    size_t lead, bucket;
};

static double share_of(unsigned byte) {
    /* The table rates bytes above 127 for texts that are full of them, which most are not. */
    return (double)byte_frequency[byte] / (byte < 128 ? FREQUENCY_SCALE : 4 * FREQUENCY_SCALE);
}

/* A lookup by nibbles passes every pairing of an allowed low nibble with an allowed high one. */
static void refresh_shares(struct column *column, enum lookup_form lookup) {
    double by_low[16] = {0};
    double by_high[16] = {0};
    column->share = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        bool has_low = lookup == LOOKUP_NIBBLES && (column->low_nibbles >> (byte & 15) & 1);
        bool has_high = lookup == LOOKUP_NIBBLES && (column->high_nibbles >> (byte >> 4) & 1);
        column->allowed[byte] |= has_low && has_high;
        column->share += column->allowed[byte] ? share_of(byte) : 0;
        by_low[byte & 15] += has_high && !has_low ? share_of(byte) : 0;
        by_high[byte >> 4] += has_low && !has_high ? share_of(byte) : 0;
    }
    for (unsigned byte = 0; byte < 256; byte++) {
        double paired = by_low[byte & 15] + by_high[byte >> 4];
        double gain = paired > 0 ? paired : share_of(byte);
        column->share_with[byte] = column->share + (column->allowed[byte] ? 0 : gain);
    }
}

static double share_with(const struct column *column, struct pattern pattern, size_t at) {
    if (at >= pattern.length) {
        return 1;
    }
    uint8_t byte = pattern.bytes[at];
    double share = column->share_with[byte];
    if ((pattern.flags & TRAWL_CASELESS) && is_letter(byte)) {
        share += column->share_with[other_case(byte)] - column->share;
    }
    return share < 1 ? share : 1;
}

/* Both cases of a letter have one low nibble. */
static double rough_share_with(const struct placer *placer, const struct column *column,
                               struct pattern pattern, size_t at) {
    if (at >= pattern.length) {
        return placer->lookup == LOOKUP_NIBBLES;
    }
    const unsigned nibble = pattern.bytes[at] & 15;
    return column->rough_share +
           (column->low_nibbles >> nibble & 1 ? 0 : placer->nibble_shares[nibble]);
}

/* What passes the rough pass in vain costs about as much as a false candidate. */
static double added_candidates(const struct placer *placer, struct pattern pattern,
                               struct place place) {
    double before = 1;
    double after = 1;
    double rough_before = 1;
    double rough_after = 1;
    for (size_t i = 0; i < placer->width; i++) {
        const struct column *column = &placer->columns[place.bucket][i];
        before *= column->share < 1 ? column->share : 1;
        after *= share_with(column, pattern, place.lead + i);
        rough_before *= column->rough_share;
        rough_after *= rough_share_with(placer, column, pattern, place.lead + i);
    }
    return (after - before) + (rough_after - rough_before);
}

static struct place best_place(const struct placer *placer, struct pattern pattern) {
    struct place best = {0, 0};
    double least = 0;
    for (size_t lead = 0; lead <= min_size(excess(pattern.length, placer->width), MAX_LEAD);
         lead++) {
        double shared = (double)window_sharers(&placer->sharing, pattern, lead, placer->width) *
                        SHARED_WINDOW_RATE;
        for (size_t bucket = 0; bucket < placer->bucket_count; bucket++) {
            struct place place = {lead, bucket};
            double cost = shared + added_candidates(placer, pattern, place);
            if (lead + bucket == 0 || cost < least) {
                best = place;
                least = cost;
            }
        }
    }
    return best;
}

static void allow(struct bucket_tables *tables, struct column *column, size_t bucket, size_t offset,
                  unsigned byte) {
    struct bucket_bank *bank = &tables->banks[bucket / BUCKET_COUNT];
    const uint8_t bit = (uint8_t)(1U << bucket % BUCKET_COUNT);
    bank->allowed[offset].low_seven[byte & 127] |= bit;
    bank->allowed[offset].low_nibble[byte & 15] |= bit;
    bank->allowed[offset].high_nibble[byte >> 4] |= bit;
    bank->ruled_out[byte] &= ~((uint64_t)bit << (8 * offset));
    tables->is_ascii &= byte < 128;
    column->allowed[byte] = true;
    column->low_nibbles |= 1U << (byte & 15);
    column->high_nibbles |= 1U << (byte >> 4);
}

static void put(struct bucket_tables *tables, struct placer *placer, struct pattern pattern,
                struct place place) {
    for (size_t i = 0; i < placer->width; i++) {
        struct column *column = &placer->columns[place.bucket][i];
        if (place.lead + i >= pattern.length) {
            for (unsigned byte = 0; byte < 256; byte++) {
                allow(tables, column, place.bucket, i, byte);
            }
            continue;
        }
        uint8_t byte = pattern.bytes[place.lead + i];
        allow(tables, column, place.bucket, i, byte);
        if (pattern.flags & TRAWL_CASELESS) {
            allow(tables, column, place.bucket, i, other_case(byte));
        }
    }
}

static void refresh_bucket(struct placer *placer, size_t bucket) {
    for (size_t i = 0; i < placer->width; i++) {
        struct column *column = &placer->columns[bucket][i];
        refresh_shares(column, placer->lookup);
        column->rough_share = 0;
        for (unsigned rest = column->low_nibbles; rest != 0; rest &= rest - 1) {
            column->rough_share += placer->nibble_shares[lowest_bit(rest)];
        }
    }
}

/* Short patterns go first: they allow everything past their end, and need buckets of their own. */
static void place_all(struct bucket_tables *tables, struct placer *placer,
                      struct members *members) {
    size_t placed = 0;
    for (size_t length = 1; length <= placer->width; length++) {
        for (size_t i = 0; i < members->count; i++) {
            struct pattern pattern = member_at(members, i);
            if (min_size(pattern.length, placer->width) != length) {
                continue;
            }
            bool with_care = placed++ < MOST_PLACED_WITH_CARE;
            struct place place = with_care ? best_place(placer, pattern)
                                           : (struct place){0, i % placer->bucket_count};
            members->leads[i] = (uint8_t)place.lead;
            put(tables, placer, pattern, place);
            if (with_care) {
                refresh_bucket(placer, place.bucket);
            }
        }
    }
}

/* The share of positions that a rough pass over a set of offsets lets through. */
static double roughly_passing(const struct placer *placer, unsigned offsets) {
    double passing = 0;
    for (size_t bucket = 0; bucket < placer->bucket_count; bucket++) {
        double share = 1;
        for (unsigned rest = offsets; rest != 0; rest &= rest - 1) {
            share *= placer->columns[bucket][lowest_bit(rest)].rough_share;
        }
        passing += share;
    }
    return passing;
}

static void choose_rough_offsets(struct bucket_tables *tables, const struct placer *placer) {
    const unsigned all = (1U << tables->width) - 1;
    unsigned few = all;
    double least = DBL_MAX;
    for (unsigned choice = 1; choice <= all; choice++) {
        if (count_bits(choice) == FEW_ROUGH_OFFSETS && roughly_passing(placer, choice) < least) {
            few = choice;
            least = roughly_passing(placer, choice);
        }
    }
    const bool takes_few = few == all || (least < MOST_PASSING_FEW && tables->bank_count == 1);
    tables->rough_count =
        tables->width < FEW_ROUGH_OFFSETS || roughly_passing(placer, all) > MOST_PASSING_ALL ? 0
        : takes_few ? FEW_ROUGH_OFFSETS
                    : MAX_BUCKET_WIDTH;
    for (size_t offset = 0, early = 0, late = count_bits(few); offset < MAX_BUCKET_WIDTH;
         offset++) {
        tables->rough_offsets[few >> offset & 1 ? early++ : late++] =
            (uint8_t)min_size(offset, tables->width - 1);
    }
}

static void share_out_nibbles(double *shares) {
    double total = 0;
    for (unsigned byte = 0; byte < 128; byte++) {
        total += share_of(byte);
    }
    for (unsigned byte = 0; byte < 128; byte++) {
        shares[byte & 15] += share_of(byte) / total;
    }
}

bool buckets_build(struct bucket_tables *tables, struct arena *arena, struct members *members,
                   enum lookup_form lookup, size_t bank_count) {
    struct placer *placer = arena_allocate(arena, 1, sizeof *placer);
    if (placer == NULL || !sharing_count(&placer->sharing, arena, members)) {
        return false;
    }
    for (size_t i = 0; i < members->count; i++) {
        size_t length = member_at(members, i).length;
        tables->width = max_size(tables->width, min_size(length, MAX_BUCKET_WIDTH));
    }
    for (size_t i = 0; i < 256 * bank_count; i++) {
        tables->banks[i / 256].ruled_out[i % 256] = first_bytes(tables->width);
    }
    for (size_t bank = 0; bank < bank_count; bank++) {
        memset(tables->banks[bank].allowed + tables->width, UINT8_MAX,
               (MAX_BUCKET_WIDTH - tables->width) * sizeof(struct byte_map));
    }
    tables->bank_count = bank_count;
    tables->is_ascii = true;
    placer->lookup = lookup;
    placer->width = tables->width;
    placer->bucket_count = bank_count * BUCKET_COUNT;
    if (lookup == LOOKUP_NIBBLES) {
        share_out_nibbles(placer->nibble_shares);
    }
    for (size_t bucket = 0; bucket < placer->bucket_count; bucket++) {
        refresh_bucket(placer, bucket);
    }
    place_all(tables, placer, members);
    choose_rough_offsets(tables, placer);
    arena_release(arena, placer->sharing.counts);
    arena_release(arena, placer);
    return true;
}
