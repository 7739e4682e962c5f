#include "regex/run_class.h"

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
    for (unsigned word = 0; word < FIRST_THREE_BYTE_CODE / 64; word++) {
        if (class->short_codes[word] == UINT64_MAX) {
            byte_set_add(&class->sets[FULL_LEADS], 0xC0 + word);
        } else if (class->short_codes[word] == 0 && 64 * word > LAST_ASCII) {
            byte_set_add(&class->empty_leads[EMPTY_LEADS], 0xC0 + word);
        }
    }
    /* Those of E0 and ED leave some second bytes out. */
    for (uint32_t first = 0x1000; first <= 0xF000; first += 0x1000) {
        const struct code_range *range = range_at_or_before(set->ranges, set->range_count, first);
        if (first != 0xD000 && range->first <= first && range->last >= first + 0xFFF) {
            byte_set_add(&class->sets[FULL_LONG_LEADS], 0xE0 + (first >> 12));
        }
        range = range_at_or_before(set->ranges, set->range_count, first + 0xFFF);
        if (first != 0xD000 && (range->last < first || range->first > first + 0xFFF)) {
            byte_set_add(&class->empty_leads[EMPTY_LONG_LEADS], 0xE0 + (first >> 12));
        }
    }
    class->has_stray_bytes = has_stray_bytes(set);
    class->sets[CONTINUATIONS] = CONTINUATION_BYTES;
    class->sets[OTHER_LEADS] = byte_set_minus(
        byte_set_minus(set->first_bytes, byte_set_or(ASCII_BYTES, CONTINUATION_BYTES)),
        byte_set_or(class->sets[FULL_LEADS], class->sets[FULL_LONG_LEADS]));
}

struct block_masks mask_with_stray_bytes(const struct run_class *class, const struct tier *tier,
                                         const uint8_t *text, size_t length, size_t at,
                                         const uint64_t *masks, uint64_t members) {
    enum { FEW_LEADS = 2 }; /* decoding them costs less than calling the kernel */
    uint64_t valid = members | first_bits(character_boundary(text, length, at) - at);
    if (count_bits(masks[OTHER_LEADS]) > FEW_LEADS) {
        uint64_t empty[EMPTY_LEAD_SETS];
        tier->mask_members(class->empty_leads, EMPTY_LEAD_SETS, text, length, at, empty);
        const uint64_t followed = masks[CONTINUATIONS] >> 1;
        valid |= (empty[EMPTY_LEADS] & followed) * 3 |
                 (empty[EMPTY_LONG_LEADS] & followed & followed >> 1) * 7;
    }
    const uint64_t high = high_bytes_in(masks);
    for (uint64_t leads = high & ~masks[CONTINUATIONS] & ~valid; leads != 0; leads &= leads - 1) {
        const size_t bit = lowest_bit(leads);
        uint32_t code;
        const uint64_t own = first_bits(utf8_decode(text + at + bit, length - at - bit, &code))
                             << bit;
        valid |= own;
        members |= has_wide_member(class, code) ? own : 0;
    }
    return (struct block_masks){members | (high & ~valid), members & masks[CONTINUATIONS]};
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
