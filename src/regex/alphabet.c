#include "regex/alphabet.h"

/* Splits each class into the bytes that are members and those that are not. */
static void refine(struct alphabet *alphabet, const bool *is_member) {
    uint16_t renamed[256][2] = {{0}};
    alphabet->count = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        uint16_t *name =
            &renamed[alphabet->classes[byte]][byte < alphabet->first_wide && is_member[byte]];
        *name = *name != 0 ? *name : (uint16_t)++alphabet->count;
        alphabet->classes[byte] = (uint8_t)(*name - 1);
    }
}

void alphabet_build(struct alphabet *alphabet, const struct program *program) {
    alphabet->first_wide = program->knows_characters ? LAST_ASCII + 1 : 256;
    bool stands_alone[256] = {['\n'] = true, ['\r'] = program->has_looks};
    for (size_t pc = 0; pc < program_length(program); pc++) {
        struct instruction instruction = program_code(program)[pc];
        stands_alone[instruction.byte] |= instruction.op == OP_BYTE;
    }
    bool is_word[256];
    for (unsigned byte = 0, alone = 0; byte < 256; byte++) {
        is_word[byte] = program->has_looks && is_word_byte((uint8_t)byte);
        alphabet->classes[byte] = (uint8_t)(byte >= alphabet->first_wide ? UINT8_MAX
                                            : stands_alone[byte]         ? ++alone
                                                                         : 0);
    }
    refine(alphabet, is_word);
    const struct character_set *sets = program->sets.data;
    for (size_t i = 0; i < program->sets.length / sizeof *sets; i++) {
        refine(alphabet, sets[i].has_byte);
    }
}
