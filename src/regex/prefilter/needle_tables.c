/* Chooses the offsets to probe, rarest first, and shares the needles out among Teddy's buckets. */
#include "literal/frequency.h"
#include "regex/prefilter/needle_search.h"

#include <float.h>

enum { FEW_NEEDLES = 3, MOST_IGNORED_BITS = 4, PROBED_OFFSETS = 24 };

/* Neighbours say less than their rarity suggests, since text is made of words. */
#define NEIGHBOUR_PENALTY 2.5F
/* The share of positions that Teddy's early probes may be expected to pass. */
#define MOST_EARLY_RATE 2e-3F
/* The same for a rough pass, where a low nibble is taken to stand for so much of a text. */
#define MOST_ROUGH_RATE 1.5e-3F
#define NIBBLE_SHARE 0.08F
/* Direct compares cost about half of Teddy's, so they may pass this much, or somewhat more than it.
 */
#define MOST_PROBE_RATE 5e-4F
#define PROBE_RATE_ALLOWANCE 2

/* The least that must be ORed into a byte for all of a class to compare equal. */
struct masked {
    uint8_t value, ignored_bits;
};

static struct masked join_masked(struct masked a, struct masked b) {
    const uint8_t ignored = a.ignored_bits | b.ignored_bits | (a.value ^ b.value);
    return (struct masked){a.value | ignored, ignored};
}

static struct masked masked_of(struct byte_set bytes) {
    unsigned in_any = 0;
    unsigned in_all = UINT8_MAX;
    unsigned columns = 0;
    for (unsigned row = 0; row < sizeof bytes.rows; row++) {
        const unsigned own = (row & 15) | (row & 16) << 3;
        in_any |= bytes.rows[row] != 0 ? own : 0;
        in_all &= bytes.rows[row] != 0 ? own | 0x70 : UINT8_MAX;
        columns |= bytes.rows[row];
    }
    for (; columns != 0; columns &= columns - 1) {
        in_any |= lowest_bit(columns) << 4;
        in_all &= lowest_bit(columns) << 4 | 0x8F;
    }
    return (struct masked){(uint8_t)(in_any | in_all), (uint8_t)(in_any & ~in_all)};
}

static float share_of_masked(struct masked masked) {
    if (count_bits(masked.ignored_bits) > MOST_IGNORED_BITS) {
        return 1;
    }
    unsigned sum = byte_frequency[masked.value];
    for (unsigned bits = masked.ignored_bits; bits != 0; bits = (bits - 1) & masked.ignored_bits) {
        sum += byte_frequency[masked.value ^ bits];
    }
    return (float)min_size(sum, FREQUENCY_SCALE) / FREQUENCY_SCALE;
}

static bool pack(struct packed_needle *packed, struct arena *arena, const struct needles *needles,
                 const struct needle *needle) {
    struct byte_set loose[LONGEST_NEEDLE];
    size_t loose_count = 0;
    memset(packed->values, UINT8_MAX, sizeof packed->values);
    memset(packed->ignored_bits, UINT8_MAX, sizeof packed->ignored_bits);
    packed->length = needle->length;
    for (size_t i = 0; i < needle->length; i++) {
        struct masked masked = {(uint8_t)needle->classes[i], 0};
        if (needle->classes[i] >= FIRST_CLASS_ID) {
            const struct byte_set bytes = needle_class(needles, needle, i).bytes;
            const bool is_repeat = i > 0 && needle->classes[i] == needle->classes[i - 1];
            masked = is_repeat ? (struct masked){packed->values[i - 1], packed->ignored_bits[i - 1]}
                               : masked_of(bytes);
            if (byte_set_size(&bytes) != (size_t)1 << count_bits(masked.ignored_bits)) {
                packed->loose |= UINT32_C(1) << i;
                loose[loose_count++] = bytes;
            }
        }
        packed->values[i] = masked.value;
        packed->ignored_bits[i] = masked.ignored_bits;
    }
    void *sets = arena_carve(arena, loose_count * sizeof *loose);
    packed->sets = sets != NULL ? memcpy(sets, loose, loose_count * sizeof *loose) : NULL;
    return sets != NULL;
}

/* Picks offsets one at a time, each the one that leaves the least passing. */
struct picker {
    float (*shares)[PROBED_OFFSETS]; /* a row for each needle */
    size_t rows;
    float passing[MOST_NEEDLES];
    uint32_t taken;
};

static void picker_begin(struct picker *picker, float (*shares)[PROBED_OFFSETS], size_t rows) {
    picker->shares = shares;
    picker->rows = rows;
    picker->taken = 0;
    for (size_t row = 0; row < rows; row++) {
        picker->passing[row] = 1;
    }
}

/* Returns `end` if no offset below it is left that rules anything out. `*rate` then stays. */
static size_t pick(struct picker *picker, size_t end, float *rate) {
    float left[PROBED_OFFSETS] = {0};
    float before = 0;
    for (size_t row = 0; row < picker->rows; row++) {
        before += picker->passing[row];
        for (size_t offset = 0; offset < PROBED_OFFSETS; offset++) {
            left[offset] += picker->passing[row] * picker->shares[row][offset];
        }
    }
    size_t best = end;
    float least = FLT_MAX;
    for (size_t offset = 0; offset < end; offset++) {
        const bool has_neighbour = (picker->taken << 1 | picker->taken >> 1) >> offset & 1;
        const float cost = left[offset] * (has_neighbour ? NEIGHBOUR_PENALTY : 1);
        if (!(picker->taken >> offset & 1) && left[offset] < before && cost < least) {
            best = offset;
            least = cost;
        }
    }
    for (size_t row = 0; row < picker->rows && best < end; row++) {
        picker->passing[row] *= picker->shares[row][best];
    }
    picker->taken |= best < end ? UINT32_C(1) << best : 0;
    *rate = best < end ? least : *rate;
    return best;
}

/* Returns the share of positions that its first two probes pass. */
static float choose_teddy_offsets(struct needle_tables *tables, const struct needles *needles,
                                  size_t longest) {
    struct teddy *teddy = &tables->teddy;
    float shares[MOST_NEEDLES][PROBED_OFFSETS];
    for (size_t row = 0; row < needles->count; row++) {
        for (size_t offset = 0; offset < PROBED_OFFSETS; offset++) {
            shares[row][offset] = needle_share(needles, &needles->items[row], offset);
        }
    }
    struct picker picker;
    picker_begin(&picker, shares, needles->count);
    float rate = 1;
    float rate_of_two = 1;
    teddy->reach = teddy->shortest;
    for (size_t i = 0; i < MOST_TEDDY_PROBES; i++) {
        const size_t end =
            min_size(i < TEDDY_SCREEN_PROBES ? teddy->shortest : longest, PROBED_OFFSETS);
        const bool needs_more = rate > MOST_EARLY_RATE / (i < 2 ? 4.0F : 1.0F);
        const size_t offset = pick(&picker, end, &rate);
        if (offset == end && i >= TEDDY_SCREEN_PROBES) {
            break;
        }
        teddy->offsets[teddy->count++] = offset < end ? (uint8_t)offset : teddy->offsets[0];
        teddy->reach = (uint8_t)max_size(teddy->reach, teddy->offsets[i] + 1U);
        tables->first_early_probes +=
            i == 0 || (needs_more && offset < end && i < TEDDY_SCREEN_PROBES);
        rate_of_two = i < 2 ? rate : rate_of_two;
    }
    return rate_of_two;
}

/* The nibbles that a needle or a bucket allows at each probe. */
struct nibbles {
    uint16_t low[MOST_TEDDY_PROBES], high[MOST_TEDDY_PROBES];
};

static struct nibbles nibbles_of(const struct teddy *teddy, const struct needles *needles,
                                 const struct needle *needle) {
    struct nibbles nibbles = {0};
    for (size_t i = 0; i < teddy->count; i++) {
        const size_t offset = teddy->offsets[i];
        if (offset < needle->length && needle->classes[offset] < FIRST_CLASS_ID) {
            nibbles.low[i] = (uint16_t)(1U << needle->classes[offset] % 16);
            nibbles.high[i] = (uint16_t)(1U << needle->classes[offset] / 16);
            continue;
        }
        const struct byte_set bytes = needle_class(needles, needle, offset).bytes;
        for (unsigned row = 0; row < sizeof bytes.rows; row++) {
            nibbles.low[i] |= (uint16_t)((bytes.rows[row] != 0) << row % 16);
            nibbles.high[i] |= (uint16_t)(bytes.rows[row] << row / 16 * 8);
        }
    }
    return nibbles;
}

static struct nibbles join_nibbles(struct nibbles a, const struct nibbles *b) {
    for (size_t i = 0; i < MOST_TEDDY_PROBES; i++) {
        a.low[i] |= b->low[i];
        a.high[i] |= b->high[i];
    }
    return a;
}

/* How many strings the first probes pass. */
static uint64_t breadth(const struct teddy *teddy, struct nibbles nibbles) {
    uint64_t strings = 1;
    for (size_t i = 0; i < min_size(teddy->count, MOST_EARLY_PROBES); i++) {
        strings *= count_bits(nibbles.low[i]) * count_bits(nibbles.high[i]);
    }
    return strings;
}

/* With more needles than buckets, the two buckets that lose least by it are joined in turn. */
static void join_closest(const struct teddy *teddy, struct nibbles *buckets, size_t count) {
    size_t best[2] = {0, 1};
    uint64_t least = UINT64_MAX;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = a + 1; b < count; b++) {
            const uint64_t joined = breadth(teddy, join_nibbles(buckets[a], &buckets[b]));
            const uint64_t growth =
                joined - max_size(breadth(teddy, buckets[a]), breadth(teddy, buckets[b]));
            if (growth < least) {
                least = growth;
                best[0] = a;
                best[1] = b;
            }
        }
    }
    buckets[best[0]] = join_nibbles(buckets[best[0]], &buckets[best[1]]);
    buckets[best[1]] = buckets[count - 1];
}

static float rough_rate(const struct teddy *teddy, const struct nibbles *buckets, size_t count) {
    float rate = 0;
    for (size_t bucket = 0; bucket < count; bucket++) {
        float share = 1;
        for (size_t i = 0; i < min_size(teddy->count, MOST_EARLY_PROBES); i++) {
            const bool is_repeat = i > 0 && teddy->offsets[i] == teddy->offsets[0];
            const size_t nibbles = min_size(count_bits(buckets[bucket].low[i]), 12);
            share *= is_repeat ? 1 : NIBBLE_SHARE * (float)nibbles;
        }
        rate += share;
    }
    return rate;
}

static void fill_buckets(struct needle_tables *tables, const struct needles *needles) {
    struct teddy *teddy = &tables->teddy;
    struct nibbles buckets[BUCKET_COUNT + 1];
    size_t count = 0;
    for (size_t i = 0; i < needles->count; i++) {
        buckets[count++] = nibbles_of(teddy, needles, &needles->items[i]);
        if (count > BUCKET_COUNT) {
            join_closest(teddy, buckets, count--);
        }
    }
    tables->tries_rough_probes = rough_rate(teddy, buckets, count) <= MOST_ROUGH_RATE;
    teddy->is_ascii = true;
    for (size_t bucket = 0; bucket < count; bucket++) {
        for (size_t i = 0; i < teddy->count; i++) {
            for (size_t nibble = 0; nibble < 16; nibble++) {
                teddy->probes[i].low[nibble] |=
                    (uint8_t)((buckets[bucket].low[i] >> nibble & 1) << bucket);
                teddy->probes[i].high[nibble] |=
                    (uint8_t)((buckets[bucket].high[i] >> nibble & 1) << bucket);
            }
            teddy->is_ascii &= i >= MOST_EARLY_PROBES || buckets[bucket].high[i] <= UINT8_MAX;
        }
    }
}

/* Takes direct compares in place of Teddy, if they would pass little more. */
static void consider_probes(struct needle_tables *tables, float teddy_rate) {
    const size_t end = min_size(tables->teddy.shortest, PROBED_OFFSETS);
    struct masked columns[PROBED_OFFSETS] = {{0}};
    float shares[1][PROBED_OFFSETS] = {{0}};
    for (size_t offset = 0; offset < end; offset++) {
        for (size_t i = 0; i < tables->count; i++) {
            const struct masked own = {tables->needles[i].values[offset],
                                       tables->needles[i].ignored_bits[offset]};
            columns[offset] = i == 0 ? own : join_masked(columns[offset], own);
        }
        shares[0][offset] = share_of_masked(columns[offset]);
    }
    struct picker picker;
    struct probes probes = {0};
    size_t first_probes = 0;
    picker_begin(&picker, shares, 1);
    float rate = 1;
    for (size_t offset; probes.count < MAX_PROBES && (offset = pick(&picker, end, &rate)) < end;) {
        for (size_t slot = probes.count++; slot < MAX_PROBES; slot++) {
            probes.offsets[slot] = (uint32_t)offset;
            probes.bytes[slot] = columns[offset].value;
            probes.ignored_bits[slot] = columns[offset].ignored_bits;
        }
        probes.caseless |= columns[offset].ignored_bits != 0;
        if (first_probes == 0 && probes.count <= (tables->count > 1 ? 2 : 3) &&
            (rate <= MOST_PROBE_RATE || rate <= PROBE_RATE_ALLOWANCE * teddy_rate)) {
            first_probes = probes.count;
        }
    }
    if (first_probes > 0) {
        tables->probes = probes;
        tables->first_probes = max_size(first_probes, min_size(probes.count, 2));
    }
}

static bool index_needles(struct needle_tables *tables, struct arena *arena,
                          const struct needles *needles) {
    uint64_t *allowing = arena_allocate(arena, 256, sizeof *allowing);
    for (size_t i = 0; i < needles->count && allowing != NULL; i++) {
        struct byte_set rest =
            needle_class(needles, &needles->items[i], tables->teddy.offsets[0]).bytes;
        for (unsigned byte; (byte = byte_set_take(&rest)) != NO_BYTE;) {
            allowing[byte] |= UINT64_C(1) << i;
        }
    }
    tables->allowing = allowing;
    return allowing != NULL;
}

const struct needle_tables *needle_tables_build(struct arena *arena,
                                                const struct needles *needles) {
    struct needle_tables *tables = arena_carve(arena, sizeof *tables);
    struct packed_needle *packed = arena_carve(arena, needles->count * sizeof *packed);
    if (tables == NULL || packed == NULL) {
        return NULL;
    }
    *tables = (struct needle_tables){
        .teddy.shortest = LONGEST_NEEDLE, .needles = packed, .count = needles->count};
    size_t longest = 0;
    for (size_t i = 0; i < needles->count; i++) {
        if (!pack(&packed[i], arena, needles, &needles->items[i])) {
            return NULL;
        }
        tables->teddy.shortest = (uint8_t)min_size(tables->teddy.shortest, packed[i].length);
        longest = max_size(longest, packed[i].length);
        for (size_t k = 0; k < packed[i].length; k++) {
            tables->may_hold_newline |= ('\n' | packed[i].ignored_bits[k]) == packed[i].values[k];
        }
    }
    const float teddy_rate = choose_teddy_offsets(tables, needles, longest);
    fill_buckets(tables, needles);
    consider_probes(tables, teddy_rate);
    return needles->count <= FEW_NEEDLES || index_needles(tables, arena, needles) ? tables : NULL;
}
