#include "regex/run_class.h"

/* All of the lead's characters are members, or none, or some. */
static void note_lead(struct run_class *class, size_t kind, unsigned lead, bool has_all,
                      bool has_none) {
    if (has_all || (has_none && class->has_stray_bytes)) {
        byte_set_add(&class->sets[kind], lead);
    }
    if (has_all) {
        class->sets[OTHER_LEADS] = byte_set_minus(class->sets[OTHER_LEADS], byte_set_of(lead));
    }
}

void run_class_init(struct run_class *class, struct byte_set bytes,
                    const struct character_set *set) {
    *class = (struct run_class){.sets[MEMBER_BYTES] = bytes,
                                .outsiders = byte_set_minus(ALL_BYTES, bytes),
                                .wide = set != NULL && is_wide_set(set) ? set : NULL};
    if (set != NULL) {
        memcpy(class->has_byte, set->has_byte, sizeof class->has_byte);
    }
    for (unsigned byte; set == NULL && (byte = byte_set_take(&bytes)) != NO_BYTE;) {
        class->has_byte[byte] = true;
    }
    if (set == NULL || !is_wide_set(set)) {
        return;
    }
    for (size_t i = 0; i < set->range_count && set->ranges[i].first < FIRST_THREE_BYTE_CODE; i++) {
        const size_t end = min_size(set->ranges[i].last + (size_t)1, FIRST_THREE_BYTE_CODE);
        for (size_t code = set->ranges[i].first; code < end; code = (code | 63) + 1) {
            class->short_codes[code / 64] |= first_bits(end - code) << code % 64;
        }
    }
    class->has_stray_bytes = has_stray_bytes(set);
    class->sets[CONTINUATIONS] = CONTINUATION_BYTES;
    class->sets[OTHER_LEADS] =
        byte_set_minus(set->first_bytes, byte_set_or(ASCII_BYTES, CONTINUATION_BYTES));
    for (unsigned word = (LAST_ASCII + 1) / 64; word < FIRST_THREE_BYTE_CODE / 64; word++) {
        note_lead(class, PAIR_LEADS, 0xC0 + word, class->short_codes[word] == UINT64_MAX,
                  class->short_codes[word] == 0);
    }
    /* Those of E0 and ED leave some second bytes out. */
    for (uint32_t first = 0x1000; first <= 0xF000; first += first == 0xC000 ? 0x2000 : 0x1000) {
        const uint32_t last = first + 0xFFF;
        const struct code_range *range = range_at_or_before(set->ranges, set->range_count, last);
        note_lead(class, TRIPLE_LEADS, 0xE0 + (first >> 12),
                  range->first <= first && range->last >= last,
                  range->last < first || range->first > last);
    }
}

struct class_run measure_run(const struct run_class *class, const struct tier *tier,
                             const uint8_t *text, size_t length, size_t at, size_t most) {
    struct class_run run = {at, 0};
    while (run.end < length && run.count < most) {
        if (class->wide == NULL || text[run.end] <= LAST_ASCII) {
            const size_t end =
                tier->find_member(&class->outsiders, text, run.end,
                                  run.end + min_size(most - run.count, length - run.end));
            run = (struct class_run){end, run.count + end - run.end};
            if (class->wide == NULL || end == length || text[end] <= LAST_ASCII) {
                break;
            }
        }
        const struct block_masks masks = mask_block(class, tier, text, length, run.end);
        const size_t bytes = ~masks.members != 0 ? lowest_bit(~masks.members) : BLOCK_BYTES;
        uint64_t starts = first_bits(bytes) & ~masks.continuations;
        if (count_bits(starts) > most - run.count) {
            for (; run.count < most; run.count++) {
                starts &= starts - 1;
            }
            return (struct class_run){run.end + lowest_bit(starts), most};
        }
        run = (struct class_run){run.end + bytes, run.count + count_bits(starts)};
        if (bytes < BLOCK_BYTES) {
            break;
        }
        run.end = character_boundary(text, length, run.end);
    }
    return run;
}
