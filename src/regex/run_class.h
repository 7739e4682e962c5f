/* Measures runs of one class, such as \w or [^;], 64 bytes at a time.
 *
 * The kernel masks the bytes. Past ASCII it also masks the lead bytes all of whose characters are
 * members, as those of Cyrillic are of \w, and only the rest are decoded. Stray bytes are what is
 * left once every valid character is accounted for. */
#ifndef TRAWL_REGEX_RUN_CLASS_H
#define TRAWL_REGEX_RUN_CLASS_H

#include "dispatch/tier.h"
#include "syntax/symbol.h"

/* The leads of pairs and of triples start characters of two and three bytes that need no decoding,
 * since all are members. The other leads start some that are not. A class with stray bytes must
 * account for every character, so there a lead with no members is of both kinds. */
enum { MEMBER_BYTES, CONTINUATIONS, PAIR_LEADS, TRIPLE_LEADS, OTHER_LEADS, RUN_CLASS_SETS };

/* As the most members of a run, no bound. It can be added to a position. */
#define ANY_COUNT (SIZE_MAX / 2)

struct run_class {
    struct byte_set sets[RUN_CLASS_SETS];
    bool has_byte[256];               /* the member bytes again, for one at a time */
    struct byte_set outsiders;        /* all but the member bytes */
    const struct character_set *wide; /* NULL unless some members are characters past ASCII */
    uint64_t short_codes[FIRST_THREE_BYTE_CODE / 64]; /* a bit for each of those of two bytes */
    bool has_stray_bytes;
};

/* The class has these bytes. Unless `set` is NULL they are its own, and it has its characters too.
 */
void run_class_init(struct run_class *class, struct byte_set bytes,
                    const struct character_set *set);

/* The class is wide, and the code is past ASCII. */
static inline bool has_wide_member(const struct run_class *class, uint32_t code) {
    return code < FIRST_THREE_BYTE_CODE ? class->short_codes[code / 64] >> code % 64 & 1
                                        : set_has_wide(class->wide, code);
}

/* The length of the member that starts with a byte past ASCII at `at`, or 0. The class is wide. */
static inline size_t wide_member_at(const struct run_class *class, const uint8_t *text,
                                    size_t length, size_t at) {
    uint32_t code;
    const size_t bytes = utf8_decode(text + at, length - at, &code);
    if (RARELY(bytes == 0)) {
        return class->has_stray_bytes && character_start(text, length, at) == at;
    }
    return has_wide_member(class, code) ? bytes : 0;
}

/* The length of the member at `at`, which is below `length`, or 0. */
static inline size_t class_member_at(const struct run_class *class, const uint8_t *text,
                                     size_t length, size_t at) {
    return text[at] <= LAST_ASCII || class->wide == NULL ? class->has_byte[text[at]]
                                                         : wide_member_at(class, text, length, at);
}

/* Bit i is for the byte at `at` + i. */
struct block_masks {
    uint64_t members;       /* all the bytes of each */
    uint64_t continuations; /* of those */
};

/* For so few, calling the kernel costs more than it saves. */
enum { FEW_BYTES = 4 };

static inline struct block_masks mask_few_bytes(const struct run_class *class, const uint8_t *text,
                                                size_t length, size_t at) {
    struct block_masks masks = {0, 0};
    for (size_t bit = 0, bytes = 0; at + bit < length; bit += max_size(bytes, 1)) {
        bytes = class_member_at(class, text, length, at + bit);
        masks.members |= first_bits(bytes) << bit;
        masks.continuations |= (first_bits(bytes) & ~UINT64_C(1)) << bit;
    }
    return masks;
}

/* `at` is below `length`, and not within a member. */
static ALWAYS_INLINE struct block_masks mask_block(const struct run_class *class,
                                                   const struct tier *tier, const uint8_t *text,
                                                   size_t length, size_t at) {
    uint64_t masks[RUN_CLASS_SETS];
    if (length - at <= FEW_BYTES) {
        return mask_few_bytes(class, text, length, at);
    }
    tier->mask_members(class->sets, class->wide != NULL ? RUN_CLASS_SETS : 1, text, length, at,
                       masks);
    const uint64_t high = class->wide != NULL ? masks[CONTINUATIONS] | masks[PAIR_LEADS] |
                                                    masks[TRIPLE_LEADS] | masks[OTHER_LEADS]
                                              : 0;
    if (high == 0) {
        return (struct block_masks){masks[MEMBER_BYTES], 0};
    }
    const uint64_t followed = masks[CONTINUATIONS] >> 1;
    const uint64_t pairs = masks[PAIR_LEADS] & followed;
    const uint64_t triples = masks[TRIPLE_LEADS] & followed & followed >> 1;
    const uint64_t cut_off =
        (masks[PAIR_LEADS] & UINT64_MAX << 63) | (masks[TRIPLE_LEADS] & UINT64_MAX << 62);
    const uint64_t others = masks[OTHER_LEADS];
    uint64_t valid = pairs * 3 | triples * 7;
    uint64_t members = masks[MEMBER_BYTES] | (pairs & ~others) * 3 | (triples & ~others) * 7;
    for (uint64_t leads = (others & ~valid) | cut_off; leads != 0; leads &= leads - 1) {
        const size_t bit = lowest_bit(leads);
        uint32_t code;
        const uint64_t own = first_bits(utf8_decode(text + at + bit, length - at - bit, &code))
                             << bit;
        valid |= own;
        members |= has_wide_member(class, code) ? own : 0;
    }
    uint64_t strays = class->has_stray_bytes ? high & ~valid : 0;
    if (strays != 0) {
        strays &= ~first_bits(character_boundary(text, length, at) - at);
    }
    return (struct block_masks){members | strays, members & masks[CONTINUATIONS]};
}

struct class_run {
    size_t end;
    size_t count; /* of its members, which may be fewer than its bytes */
};

/* The longest run from `at` on of no more than `most` members. */
struct class_run measure_run(const struct run_class *class, const struct tier *tier,
                             const uint8_t *text, size_t length, size_t at, size_t most);

#endif
