/* Reads the .Z files of compress(1).
 *
 * Three bytes of header are followed by codes, lowest bit first. A code below 256 is a byte. Each
 * later one names an entry of a table that both sides build as they go: the string of one code, and
 * the first byte of the next one's. Codes grow from 9 bits as the table does. They are written in
 * groups of eight, and a change of width drops the rest of a group. There is no checksum and no
 * end mark. */
#include "cli/input/codecs.h"

#include "cli/common/memory.h"

#include <stdint.h>
#include <stdlib.h>

enum {
    HEADER_BYTES = 3,
    WIDTH_FLAGS = 0x1F,
    RESERVED_FLAGS = 0x60,
    CLEARING_FLAG = 0x80,
    LEAST_WIDTH = 9,
    MOST_WIDTH = 16,
    MOST_CODES = 1 << MOST_WIDTH,
    BYTE_CODES = 256,
    CLEAR = BYTE_CODES, /* empties the table, if the header says so */
    NO_CODE = MOST_CODES,
    GROUP = 8,
};

struct lzw {
    unsigned header_read, most_width;
    bool may_clear;
    uint32_t bits; /* read, and not used yet */
    unsigned bit_count, width, codes_in_group, bytes_to_drop;
    unsigned next_entry, previous;
    /* An entry's prefix is a lower code, so no string is longer than the table. */
    uint16_t prefixes[MOST_CODES];
    unsigned char last_bytes[MOST_CODES];
    unsigned char string[MOST_CODES]; /* the latest is at the end */
    unsigned char first_byte;         /* of that string */
    size_t unwritten;                 /* of its last bytes */
};

static unsigned take_byte(struct flow *flow) {
    flow->in_left--;
    return *flow->in++;
}

/* A group ends with a byte, so the bits at hand are a part of what is dropped. */
static void set_width(struct lzw *lzw, unsigned width) {
    lzw->bytes_to_drop = (GROUP - lzw->codes_in_group) % GROUP * lzw->width / 8;
    lzw->bits = lzw->bit_count = lzw->codes_in_group = 0;
    lzw->width = width;
}

static void clear_table(struct lzw *lzw) {
    set_width(lzw, LEAST_WIDTH);
    lzw->next_entry = BYTE_CODES + lzw->may_clear;
    lzw->previous = NO_CODE;
}

static bool take_flags(struct lzw *lzw, unsigned flags) {
    lzw->most_width = flags & WIDTH_FLAGS;
    lzw->may_clear = (flags & CLEARING_FLAG) != 0;
    clear_table(lzw);
    return (flags & RESERVED_FLAGS) == 0 && lzw->most_width >= LEAST_WIDTH &&
           lzw->most_width <= MOST_WIDTH;
}

/* NO_CODE if the input runs out first. */
static unsigned take_code(struct lzw *lzw, struct flow *flow) {
    for (; lzw->bytes_to_drop > 0 && flow->in_left > 0; lzw->bytes_to_drop--) {
        take_byte(flow);
    }
    for (; lzw->bit_count < lzw->width; lzw->bit_count += 8) {
        if (flow->in_left == 0) {
            return NO_CODE;
        }
        lzw->bits |= take_byte(flow) << lzw->bit_count;
    }
    const unsigned code = lzw->bits & ((1U << lzw->width) - 1);
    lzw->bits >>= lzw->width;
    lzw->bit_count -= lzw->width;
    lzw->codes_in_group = (lzw->codes_in_group + 1) % GROUP;
    return code;
}

/* Spells a code into `string`, and adds the entry that it completes. Returns false if there can be
 * no such code. */
static bool expand(struct lzw *lzw, unsigned code) {
    const bool adds_entry = lzw->previous != NO_CODE && lzw->next_entry < 1U << lzw->most_width;
    if (code >= lzw->next_entry + adds_entry) {
        return false;
    }
    unsigned char *const end = lzw->string + sizeof lzw->string;
    unsigned char *start = end;
    unsigned rest = code;
    if (code == lzw->next_entry) {
        /* The entry that is being added begins as the previous string does, and so ends so too. */
        *--start = lzw->first_byte;
        rest = lzw->previous;
    }
    for (; rest >= BYTE_CODES; rest = lzw->prefixes[rest]) {
        *--start = lzw->last_bytes[rest];
    }
    *--start = lzw->first_byte = (unsigned char)rest;
    lzw->unwritten = (size_t)(end - start);
    if (adds_entry) {
        lzw->prefixes[lzw->next_entry] = (uint16_t)lzw->previous;
        lzw->last_bytes[lzw->next_entry++] = lzw->first_byte;
    }
    lzw->previous = code;
    /* Where 9 bits are the most, the original program still goes on to 10, and so do its peers. */
    if (lzw->next_entry == 1U << lzw->width &&
        (lzw->width < lzw->most_width || lzw->width == LEAST_WIDTH)) {
        set_width(lzw, lzw->width + 1);
    }
    return true;
}

static void write_string(struct lzw *lzw, struct flow *flow) {
    const size_t count = least_of(lzw->unwritten, flow->out_left);
    memcpy(flow->out, lzw->string + sizeof lzw->string - lzw->unwritten, count);
    flow->out += count;
    flow->out_left -= count;
    lzw->unwritten -= count;
}

static void *begin_lzw(void) {
    return allocate(1, sizeof(struct lzw));
}

static enum step step_lzw(void *state, struct flow *flow) {
    struct lzw *lzw = state;
    while (lzw->header_read < HEADER_BYTES) {
        if (flow->in_left == 0) {
            return STEP_GOES_ON;
        }
        const unsigned byte = take_byte(flow);
        if (++lzw->header_read == HEADER_BYTES && !take_flags(lzw, byte)) {
            return STEP_CORRUPT;
        }
    }
    for (write_string(lzw, flow); flow->out_left > 0; write_string(lzw, flow)) {
        const unsigned code = take_code(lzw, flow);
        if (code == NO_CODE) {
            /* A writer pads its last code only to the end of a byte. */
            return lzw->bit_count < 8 || lzw->bits == 0 ? STEP_MAY_END : STEP_GOES_ON;
        }
        if (code == CLEAR && lzw->may_clear) {
            clear_table(lzw);
        } else if (!expand(lzw, code)) {
            return STEP_CORRUPT;
        }
    }
    return STEP_GOES_ON;
}

const struct codec lzw_codec = {begin_lzw, step_lzw, free};
