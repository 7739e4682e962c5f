/* The scalar forms of the shift-or kernels, with a 64-bit word as the vector. */
#include "kernels/bytes.h"
#include "kernels/other_pairs.h"

/* The top bit of each byte that is zero. */
static uint64_t zero_bytes(uint64_t word) {
    uint64_t low_bits = EVERY_BYTE * 0x7F;
    return ~(((word & low_bits) + low_bits) | word | low_bits);
}

static ALWAYS_INLINE uint64_t difference(const struct probes *probes, size_t i, const uint8_t *text,
                                         size_t length, size_t at) {
    uint64_t word = load64_clamped(text, length, at + probes->offsets[i]);
    return (word | probes->ignored_bits[i] * EVERY_BYTE) ^ probes->bytes[i] * EVERY_BYTE;
}

size_t find_probes_scalar(const struct probes *probes, const uint8_t *text, size_t length,
                          size_t from, size_t to, struct candidates *out) {
    const struct probes own = *probes; /* cannot alias `out`, so it stays in registers */
    size_t count = 0;
    size_t at = from;
    for (; at < to && count <= MAX_CANDIDATES - 8; at += 8) {
        uint64_t sum =
            difference(&own, 0, text, length, at) | difference(&own, 1, text, length, at);
        if (zero_bytes(sum) == 0) {
            continue;
        }
        for (size_t i = 2; i < own.count; i++) {
            sum |= difference(&own, i, text, length, at);
        }
        for (uint64_t hits = zero_bytes(sum) & first_bytes(to - at); hits; hits &= hits - 1) {
            out->offsets[count++] = (uint32_t)(at - from) + lowest_bit(hits) / 8;
        }
    }
    out->count = count;
    return min_size(at, to);
}

bool screen_probes_scalar(const void *tables, const uint8_t *text, size_t length) {
    const struct probe_screen *screen = tables;
    const size_t count = excess(length + 1, screen->pattern_length);
    uint64_t hits = 0;
    for (size_t at = 0; at < count; at += 8) {
        uint64_t sum = 0;
        UNROLLED
        for (size_t i = 0; i < SCREEN_PROBES; i++) {
            sum |= difference(&screen->probes, i, text, length, at);
        }
        hits |= zero_bytes(sum) & first_bytes(count - at);
    }
    return hits != 0;
}

size_t find_triple_scalar(const uint8_t *text, size_t count, const uint8_t *needle, size_t first,
                          size_t second, size_t third) {
    for (size_t at = 0; at < count; at += 8) {
        uint64_t sum = (load64_clamped(text + first, count, at) ^ needle[first] * EVERY_BYTE) |
                       (load64_clamped(text + second, count, at) ^ needle[second] * EVERY_BYTE) |
                       (load64_clamped(text + third, count, at) ^ needle[third] * EVERY_BYTE);
        uint64_t hits = zero_bytes(sum);
        if (hits != 0) {
            return min_size(at + lowest_bit(hits) / 8, count);
        }
    }
    return count;
}

/* The textbook recurrence. Byte i of ruled_out[c] holds the buckets that forbid c at offset i, so
 * byte i of the state holds those ruled out for the position i bytes back. */
static ALWAYS_INLINE uint64_t take_byte(const struct bucket_tables *tables, size_t banks,
                                        uint64_t *states, uint8_t byte) {
    uint64_t in_all = UINT64_MAX;
    for (size_t bank = 0; bank < banks; bank++) {
        in_all &= states[bank] = states[bank] << 8 | tables->banks[bank].ruled_out[byte];
    }
    return in_all;
}

static ALWAYS_INLINE size_t find_in_banks(const struct bucket_tables *tables, size_t banks,
                                          const uint8_t *text, size_t length, size_t from,
                                          size_t to, struct candidates *out) {
    const size_t lag = tables->width - 1;
    const uint64_t verdict = UINT64_C(0xFF) << (8 * lag);
    uint64_t states[MAX_BUCKET_BANKS] = {UINT64_MAX, UINT64_MAX};
    size_t count = 0;
    size_t next = from;
    for (; next < to + lag && count < MAX_CANDIDATES; next++) {
        if (~take_byte(tables, banks, states, next < length ? text[next] : 0) & verdict) {
            out->offsets[count++] = (uint32_t)(next - lag - from);
        }
    }
    out->count = count;
    return next - lag;
}

size_t find_buckets_scalar(const struct bucket_tables *tables, const uint8_t *text, size_t length,
                           size_t from, size_t to, struct candidates *out) {
    return tables->bank_count == 1 ? find_in_banks(tables, 1, text, length, from, to, out)
                                   : find_in_banks(tables, 2, text, length, from, to, out);
}

bool screen_buckets_scalar(const void *tables, const uint8_t *text, size_t length) {
    const struct bucket_tables *buckets = tables;
    uint64_t states[MAX_BUCKET_BANKS] = {UINT64_MAX, UINT64_MAX};
    uint64_t always = UINT64_MAX;
    for (size_t at = 0; at < length; at++) {
        always &= buckets->bank_count == 1 ? take_byte(buckets, 1, states, text[at])
                                           : take_byte(buckets, 2, states, text[at]);
    }
    return (uint8_t)(always >> (8 * (MAX_BUCKET_WIDTH - 1))) != UINT8_MAX;
}

/* Byte i of the state holds the buckets ruled out for the position LAST_PAIR_OFFSET - i bytes
 * before the last pair, so each pair settles two. */
size_t find_pairs_scalar(const struct pair_tables *tables, const uint8_t *text, size_t length,
                         size_t from, size_t to, struct candidates *out) {
    const size_t end = to - from + LAST_PAIR_OFFSET;
    uint64_t state = first_bytes(LAST_PAIR_OFFSET) << 16;
    size_t count = 0;
    size_t at = 0;
    for (; at < end && count + 2 <= MAX_CANDIDATES; at += 2) {
        state =
            state >> 16 | tables->ruled_out[load64_clamped(text, length, from + at) % PAIR_COUNT];
        for (size_t i = 0; (uint16_t)state != UINT16_MAX && i < min_size(2, end - at); i++) {
            const size_t offset = at + i - LAST_PAIR_OFFSET;
            out->offsets[count] = (uint32_t)offset;
            count +=
                ((uint8_t)(state >> 8 * i) |
                 ruled_out_by_other_pairs(tables, text, length, from, from + offset)) != UINT8_MAX;
        }
    }
    out->count = count;
    return from + min_size(at, end) - LAST_PAIR_OFFSET;
}
