#include "regex/automata/wide_columns.h"

enum { SIGNATURE_HEAD = 4 };

static void write_signature(uint8_t *signature, const struct program *program,
                            const struct alphabet *alphabet, struct symbol symbol) {
    const bool is_mixed = alphabet->unit == UNIT_MIXED;
    signature[0] = is_mixed ? alphabet->classes[symbol.byte] : 0;
    signature[1] = is_mixed ? symbol.index : 0;
    signature[2] = is_mixed ? symbol.length : 0;
    signature[3] =
        alphabet->sides[SIDE_WIDE_WORD] == SIDE_WIDE_WORD && unicode_is_word(symbol.code);
    for (size_t i = 0; i < program->set_count; i++) {
        signature[SIGNATURE_HEAD + i / 8] |=
            (uint8_t)(set_has_wide(program->sets[i], symbol.code) << i % 8);
    }
}

uint32_t wide_columns_learn(struct wide_columns *columns, struct arena *arena,
                            const struct program *program, const struct alphabet *alphabet,
                            struct symbol symbol) {
    const size_t size = SIGNATURE_HEAD + (program->set_count + 7) / 8;
    if (columns->cache == NULL) {
        columns->cache = arena_allocate(arena, WIDE_CACHE_SLOTS, sizeof *columns->cache);
    }
    if (columns->cache == NULL || !buffer_reserve(&columns->signatures, arena, size)) {
        return NO_COLUMN;
    }
    uint8_t *known = columns->signatures.data;
    uint8_t *own = memset(known + columns->signatures.length, 0, size);
    write_signature(own, program, alphabet, symbol);
    size_t index = 0;
    while (memcmp(known + index * size, own, size) != 0) {
        index++;
    }
    columns->count = max_size(columns->count, index + 1);
    columns->signatures.length = columns->count * size;
    const struct wide_slot slot = {wide_name(symbol), (uint32_t)(alphabet->fixed_columns + index)};
    columns->cache[slot.name % WIDE_CACHE_SLOTS] = slot;
    return slot.column;
}

void wide_columns_forget(struct wide_columns *columns) {
    memset(columns->cache, 0, WIDE_CACHE_SLOTS * sizeof *columns->cache);
    columns->count = columns->signatures.length = 0;
}
