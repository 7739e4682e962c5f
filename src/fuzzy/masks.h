/* For each unit of text, the bits whose instructions take it. Each method lays out its own bits. */
#ifndef TRAWL_FUZZY_MASKS_H
#define TRAWL_FUZZY_MASKS_H

#include "syntax/program.h"

#define NO_INSTRUCTION UINT32_MAX

struct wide_bit {
    size_t bit;
    const struct character_set *set;
};

struct masks {
    size_t words;
    const uint64_t *by_class;
    uint8_t class_of[256];
    unsigned last_narrow; /* a greater byte is part of a character */
    const struct program *program;
    const struct wide_bit *wide_bits; /* those that take some character past ASCII */
    size_t wide_count;
};

/* `pcs` has an instruction, or NO_INSTRUCTION, for each bit. Returns false when out of memory. */
bool masks_build(struct masks *masks, struct arena *arena, const struct program *program,
                 const uint32_t *pcs, size_t bits, bool is_wide);

/* Fills `room` with the mask of a character past ASCII, or of an invalid byte. */
const uint64_t *masks_of_wide(const struct masks *masks, uint32_t code, uint64_t *room);

/* The mask of the unit at `*at`, which moves past it. */
static inline const uint64_t *masks_forward(const struct masks *masks, size_t words,
                                            const uint8_t *text, size_t length, size_t *at,
                                            uint64_t *room) {
    if (text[*at] <= masks->last_narrow) {
        return masks->by_class + masks->class_of[text[(*at)++]] * words;
    }
    const struct symbol symbol = symbol_at(text, length, *at, false);
    *at += symbol.length;
    return masks_of_wide(masks, symbol.code, room);
}

/* The mask of the unit before `*at`, which moves to its start. */
static inline const uint64_t *masks_backward(const struct masks *masks, size_t words,
                                             const uint8_t *text, size_t length, size_t *at,
                                             uint64_t *room) {
    if (text[--*at] <= masks->last_narrow) {
        return masks->by_class + masks->class_of[text[*at]] * words;
    }
    const struct symbol symbol = symbol_at(text, length, *at, false);
    *at -= symbol.index;
    return masks_of_wide(masks, symbol.code, room);
}

static inline bool has_bit(const uint64_t *words, size_t bit) {
    return words[bit / 64] >> bit % 64 & 1;
}

static inline void set_bit(uint64_t *words, size_t bit) {
    words[bit / 64] |= UINT64_C(1) << bit % 64;
}

#endif
