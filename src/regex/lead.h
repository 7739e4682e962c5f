/* What can lie between the start of a match and a place that every match passes. */
#ifndef TRAWL_REGEX_LEAD_H
#define TRAWL_REGEX_LEAD_H

#include "literal/frequency.h"
#include "syntax/program.h"

/* A longer lead counts as having no bound. */
enum { LONGEST_LEAD = 255, FAR_LEAD = INT32_MAX };

struct byte_set {
    uint64_t words[4];
};

struct lead {
    uint32_t least, most;
    struct byte_set bytes;
};

/* Such a lead is as good as certain to reach the line's start. */
static inline bool takes_all_printable(const struct lead *lead) {
    return (lead->bytes.words[0] >> ' ' == UINT32_MAX) &
           (lead->bytes.words[1] << 1 == UINT64_MAX << 1);
}

static inline struct byte_set word_bytes(void) {
    return (struct byte_set){{UINT64_C(0x03FF000000000000), UINT64_C(0x07FFFFFE87FFFFFE), 0, 0}};
}

static inline bool byte_set_has(const struct byte_set *set, uint8_t byte) {
    return set->words[byte / 64] >> (byte % 64) & 1;
}

static inline void byte_set_add(struct byte_set *set, uint8_t byte) {
    set->words[byte / 64] |= UINT64_C(1) << (byte % 64);
}

static inline void byte_set_join(struct byte_set *set, const struct byte_set *other) {
    for (size_t i = 0; i < 4; i++) {
        set->words[i] |= other->words[i];
    }
}

/* The bytes that an OP_BYTE or OP_SET takes, leaving out those of characters past ASCII. */
static inline struct byte_set narrow_bytes(const struct program *program,
                                           struct instruction instruction) {
    struct byte_set bytes = {{0}};
    if (instruction.op == OP_BYTE) {
        byte_set_add(&bytes, instruction.byte);
        return bytes;
    }
    /* The product gathers the low bits of eight bools in its top byte. */
    const uint8_t *has_byte = (const uint8_t *)set_of(program, instruction)->has_byte;
    for (size_t i = 0; i < 256; i += 8) {
        bytes.words[i / 64] |=
            load64(has_byte + i) * UINT64_C(0x0102040810204080) >> 56 << (i % 64);
    }
    return bytes;
}

static inline bool is_wide_set(const struct program *program, struct instruction instruction) {
    return instruction.op == OP_SET && set_of(program, instruction)->range_count > 0;
}

/* How often a string of bytes or classes is expected at a position. Text is made of words, so all
 * but the rarest count for less than their frequency says. */
struct rarity {
    double product, rarest;
};

#define NO_RARITY ((struct rarity){1, 1})

static inline double in_context(double share) {
    return share + 0.12 * (1 - share);
}

static inline struct rarity rarity_with(struct rarity rarity, unsigned frequency) {
    double share = frequency < FREQUENCY_SCALE ? (double)frequency / FREQUENCY_SCALE : 1;
    return (struct rarity){rarity.product * in_context(share),
                           share < rarity.rarest ? share : rarity.rarest};
}

static inline double rate_of(struct rarity rarity) {
    return rarity.product * rarity.rarest / in_context(rarity.rarest);
}

#endif
