#include "fuzzy/masks.h"

/* Keeps one copy of each different mask, at the front of the table. Returns how many there are. */
static size_t merge_alike(struct masks *masks, uint64_t *table) {
    const size_t size = masks->words * sizeof *table;
    size_t count = 0;
    for (size_t byte = 0; byte <= masks->last_narrow; byte++) {
        const uint64_t *own = table + byte * masks->words;
        size_t alike = 0;
        while (alike < count && (table[alike * masks->words] != own[0] ||
                                 memcmp(table + alike * masks->words, own, size) != 0)) {
            alike++;
        }
        if (alike == count) {
            memmove(table + count++ * masks->words, own, size);
        }
        masks->class_of[byte] = (uint8_t)alike;
    }
    return count;
}

bool masks_build(struct masks *masks, struct arena *arena, const struct program *program,
                 const uint32_t *pcs, size_t bits, bool is_wide) {
    *masks = (struct masks){
        .words = (bits + 63) / 64, .last_narrow = is_wide ? LAST_ASCII : 255, .program = program};
    uint64_t *table = arena_allocate(arena, 256 * masks->words, sizeof *table);
    struct buffer wide_bits = {0};
    for (size_t bit = 0; bit < bits && table != NULL; bit++) {
        if (pcs[bit] == NO_INSTRUCTION) {
            continue;
        }
        const struct instruction instruction = program->code[pcs[bit]];
        if (instruction.op == OP_BYTE) {
            set_bit(table + instruction.byte * masks->words, bit);
            continue;
        }
        const struct wide_bit wide = {bit, set_of(program, instruction)};
        for (size_t byte = 0; byte < 256; byte++) {
            table[byte * masks->words + bit / 64] |= (uint64_t)wide.set->has_byte[byte] << bit % 64;
        }
        if (wide.set->range_count > 0 && !buffer_append(&wide_bits, arena, &wide, sizeof wide)) {
            return false;
        }
    }
    const size_t size =
        table != NULL ? merge_alike(masks, table) * masks->words * sizeof *table : 0;
    uint64_t *by_class = table != NULL ? arena_allocate(arena, size, 1) : NULL;
    if (by_class == NULL) {
        return false;
    }
    masks->by_class = memcpy(by_class, table, size);
    masks->wide_bits = wide_bits.data;
    masks->wide_count = wide_bits.length / sizeof(struct wide_bit);
    arena_release(arena, table);
    return true;
}

const uint64_t *masks_of_wide(const struct masks *masks, uint32_t code, uint64_t *room) {
    memset(room, 0, masks->words * sizeof *room);
    for (size_t i = 0; i < masks->wide_count; i++) {
        const struct character_set *set = masks->wide_bits[i].set;
        if (ranges_hold(set->ranges, set->range_count, code)) {
            set_bit(room, masks->wide_bits[i].bit);
        }
    }
    return room;
}
