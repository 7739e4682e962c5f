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

/* Below this share, a third offset in the first pass costs more than it saves in the second. */
#define MOST_PASSING_TWO 2e-3

/* What one bucket allows at one offset, as the tier's lookup sees it. */
struct column {
    bool allowed[256];
    unsigned low_nibbles, high_nibbles;
    double share_with[256]; /* of the text that would pass, were this byte allowed too */
    double share;
};

struct placer {
    struct column columns[BUCKET_COUNT][MAX_BUCKET_WIDTH];
    struct sharing sharing;
    enum lookup_form lookup;
    size_t width;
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

static double added_candidates(const struct placer *placer, struct pattern pattern,
                               struct place place) {
    double before = 1;
    double after = 1;
    for (size_t i = 0; i < placer->width; i++) {
        const struct column *column = &placer->columns[place.bucket][i];
        before *= column->share < 1 ? column->share : 1;
        after *= share_with(column, pattern, place.lead + i);
    }
    return after - before;
}

static struct place best_place(const struct placer *placer, struct pattern pattern) {
    struct place best = {0, 0};
    double least = 0;
    for (size_t lead = 0; lead <= min_size(excess(pattern.length, placer->width), MAX_LEAD);
         lead++) {
        double shared = (double)window_sharers(&placer->sharing, pattern, lead, placer->width) *
                        SHARED_WINDOW_RATE;
        for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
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

void buckets_allow(struct bucket_tables *tables, size_t bucket, size_t offset, unsigned byte) {
    uint8_t bit = (uint8_t)(1U << bucket);
    tables->allowed[offset].low_seven[byte & 127] |= bit;
    tables->allowed[offset].low_nibble[byte & 15] |= bit;
    tables->allowed[offset].high_nibble[byte >> 4] |= bit;
    tables->ruled_out[byte] &= ~((uint64_t)bit << (8 * offset));
}

static void allow(struct bucket_tables *tables, struct column *column, size_t bucket, size_t offset,
                  unsigned byte) {
    buckets_allow(tables, bucket, offset, byte);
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
        refresh_shares(&placer->columns[bucket][i], placer->lookup);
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
            struct place place =
                with_care ? best_place(placer, pattern) : (struct place){0, i % BUCKET_COUNT};
            members->leads[i] = (uint8_t)place.lead;
            put(tables, placer, pattern, place);
            if (with_care) {
                refresh_bucket(placer, place.bucket);
            }
        }
    }
}

struct early_offsets {
    unsigned bits;
    double passing; /* the share of positions that they let through */
};

/* Neighbours tell less than their shares suggest, since text is made of words. */
static struct early_offsets most_telling(double (*shares)[MAX_BUCKET_WIDTH], size_t width,
                                         int count) {
    struct early_offsets best = {(1U << count) - 1, DBL_MAX};
    for (unsigned choice = 0; choice < 1U << width; choice++) {
        double passing = 0;
        for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
            double share = 1 + (double)__builtin_popcount(choice & choice >> 1) / 2;
            for (unsigned rest = choice; rest != 0; rest &= rest - 1) {
                share *= shares[bucket][lowest_bit(rest)];
            }
            passing += share;
        }
        if (__builtin_popcount(choice) == count && passing < best.passing) {
            best = (struct early_offsets){choice, passing};
        }
    }
    return best;
}

void buckets_order(struct bucket_tables *tables) {
    double shares[BUCKET_COUNT][MAX_BUCKET_WIDTH] = {{0}};
    for (unsigned byte = 0; byte < 256; byte++) {
        for (uint64_t allowed = ~tables->ruled_out[byte] & first_bytes(tables->width); allowed != 0;
             allowed &= allowed - 1) {
            shares[lowest_bit(allowed) % 8][lowest_bit(allowed) / 8] += share_of(byte);
        }
    }
    const struct early_offsets two = most_telling(shares, tables->width, 2);
    tables->two_are_telling = two.passing < MOST_PASSING_TWO;
    const unsigned best =
        tables->two_are_telling ? two.bits : most_telling(shares, tables->width, 3).bits;
    for (size_t offset = 0, early = 0, late = tables->two_are_telling ? 2 : 3;
         offset < MAX_BUCKET_WIDTH; offset++) {
        tables->order[best >> offset & 1 ? early++ : late++] =
            (uint8_t)min_size(offset, tables->width - 1);
    }
}

bool buckets_build(struct bucket_tables *tables, struct arena *arena, struct members *members,
                   enum lookup_form lookup) {
    struct placer *placer = arena_allocate(arena, 1, sizeof *placer);
    if (placer == NULL || !sharing_count(&placer->sharing, arena, members)) {
        return false;
    }
    for (size_t i = 0; i < members->count; i++) {
        size_t length = member_at(members, i).length;
        tables->width = max_size(tables->width, min_size(length, MAX_BUCKET_WIDTH));
    }
    for (size_t byte = 0; byte < 256; byte++) {
        tables->ruled_out[byte] = first_bytes(tables->width);
    }
    placer->lookup = lookup;
    placer->width = tables->width;
    for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
        refresh_bucket(placer, bucket);
    }
    place_all(tables, placer, members);
    buckets_order(tables);
    arena_release(arena, placer->sharing.counts);
    arena_release(arena, placer);
    return true;
}
