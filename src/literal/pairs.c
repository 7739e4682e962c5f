/* A window may lie either way against the pairs that the kernel reads first, and a pattern allows a
 * pair at every offset. As in buckets.c, each pattern in turn takes the window and the bucket that
 * add least to the false candidates. */
#include "literal/pairs.h"

#include "literal/frequency.h"
#include "literal/sharing.h"

/* Offsets count here from the byte before the window. A byte that is not the pattern's is ANY_BYTE.
 */
enum { OFFSETS = LAST_PAIR_OFFSET + 2, ANY_BYTE = 256, SECONDS = PAIR_COUNT / 256, MOST_LEAD = 16 };

/* Text is made of words, so a pair is commoner than its bytes suggest. */
#define PAIR_AFFINITY 3.0F

/* The share of positions at which a window is expected, for each other pattern that has it too. */
#define SHARED_WINDOW_RATE 1e-5F

/* All that is allowed, in the form of the tables but with the bits the other way round. */
struct placer {
    uint64_t *allowed;
    uint64_t by_first[ANY_BYTE + 1]; /* whatever the second byte is */
    uint64_t by_second[SECONDS];
    float second_shares[SECONDS];
    float shares[BUCKET_COUNT][OFFSETS]; /* of a text's pairs that pass */
};

/* The pair that a window has at one offset. */
struct pair {
    uint64_t *allowed, *other_case;
    float share;
};

static uint64_t bit_for(size_t bucket, size_t offset) {
    return UINT64_C(1) << (8 * (OFFSETS - 1 - offset) + bucket);
}

/* The pair whose second byte is the pattern's at `at`. The table keeps too little of a second byte
 * to tell its case. */
static struct pair pair_before(struct placer *placer, struct pattern pattern, size_t at) {
    const unsigned first = at > 0 && at <= pattern.length ? pattern.bytes[at - 1] : ANY_BYTE;
    const unsigned twin =
        first != ANY_BYTE && (pattern.flags & TRAWL_CASELESS) ? other_case((uint8_t)first) : first;
    const float share =
        first == ANY_BYTE
            ? 1
            : (float)(byte_frequency[first] + (twin != first ? byte_frequency[twin] : 0)) /
                  FREQUENCY_SCALE;
    if (at >= pattern.length) {
        return (struct pair){.allowed = &placer->by_first[first],
                             .other_case = &placer->by_first[twin],
                             .share = share};
    }
    const size_t second = pattern.bytes[at] % SECONDS;
    uint64_t *row = placer->allowed + 256 * second;
    return first == ANY_BYTE
               ? (struct pair){.allowed = &placer->by_second[second],
                               .other_case = &placer->by_second[second],
                               .share = placer->second_shares[second]}
               : (struct pair){.allowed = row + first,
                               .other_case = row + twin,
                               .share = PAIR_AFFINITY * share * placer->second_shares[second]};
}

static float share_with(const struct placer *placer, struct pair pair, size_t bucket,
                        size_t offset) {
    const bool is_new = !(*pair.allowed & bit_for(bucket, offset));
    const float share = placer->shares[bucket][offset] + (is_new ? pair.share : 0);
    return share < 1 ? share : 1;
}

static float added_candidates(const struct placer *placer, const struct pair *pairs,
                              size_t bucket) {
    float before[2] = {1, 1};
    float after[2] = {1, 1};
    for (size_t offset = 0; offset < OFFSETS; offset++) {
        before[offset % 2] *= placer->shares[bucket][offset];
        after[offset % 2] *= share_with(placer, pairs[offset], bucket, offset);
    }
    return (after[0] - before[0]) + (after[1] - before[1]);
}

/* Returns the window's lead. */
static size_t place_pattern(struct placer *placer, const struct sharing *sharing,
                            struct pattern pattern) {
    const size_t last_lead = min_size(excess(pattern.length, PAIR_WINDOW), MOST_LEAD);
    struct pair pairs[MOST_LEAD + OFFSETS];
    for (size_t at = 0; at < last_lead + OFFSETS; at++) {
        pairs[at] = pair_before(placer, pattern, at);
    }
    size_t best_lead = 0;
    size_t best_bucket = 0;
    float least = 0;
    for (size_t lead = 0; lead <= last_lead; lead++) {
        const float shared =
            SHARED_WINDOW_RATE * (float)window_sharers(sharing, pattern, lead, PAIR_WINDOW);
        for (size_t bucket = 0; bucket < BUCKET_COUNT; bucket++) {
            const float cost = shared + added_candidates(placer, pairs + lead, bucket);
            if (lead + bucket == 0 || cost < least) {
                best_lead = lead;
                best_bucket = bucket;
                least = cost;
            }
        }
    }
    for (size_t offset = 0; offset < OFFSETS; offset++) {
        const struct pair pair = pairs[best_lead + offset];
        placer->shares[best_bucket][offset] = share_with(placer, pair, best_bucket, offset);
        *pair.allowed |= bit_for(best_bucket, offset);
        *pair.other_case |= bit_for(best_bucket, offset);
    }
    return best_lead;
}

const struct pair_tables *pairs_build(struct arena *arena, struct members *members) {
    struct pair_tables *tables = arena_allocate(arena, 1, sizeof *tables);
    struct sharing sharing;
    if (tables == NULL || !sharing_count(&sharing, arena, members)) {
        return NULL;
    }
    struct placer placer = {.allowed = tables->ruled_out};
    for (size_t byte = 0; byte < 128; byte++) {
        placer.second_shares[byte % SECONDS] += (float)byte_frequency[byte] / FREQUENCY_SCALE;
    }
    /* Short patterns go first: they allow everything past their end, and need buckets of their own.
     */
    for (size_t length = 1; length <= PAIR_WINDOW; length++) {
        for (size_t i = 0; i < members->count; i++) {
            if (min_size(member_at(members, i).length, PAIR_WINDOW) == length) {
                members->leads[i] =
                    (uint8_t)place_pattern(&placer, &sharing, member_at(members, i));
            }
        }
    }
    for (size_t index = 0; index < PAIR_COUNT; index++) {
        tables->ruled_out[index] = ~(placer.allowed[index] | placer.by_first[index % 256] |
                                     placer.by_second[index / 256] | placer.by_first[ANY_BYTE]);
    }
    arena_release(arena, sharing.counts);
    return tables;
}
