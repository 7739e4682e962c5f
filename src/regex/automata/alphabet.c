#include "regex/automata/alphabet.h"

/* Splits each class into the bytes that are members and those that are not, and numbers the parts
 * from the lowest byte up. Returns how many there are. */
static size_t refine(uint8_t *classes, const bool *is_member) {
    uint16_t renamed[256][2] = {{0}};
    size_t count = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        uint16_t *name = &renamed[classes[byte]][is_member[byte]];
        *name = *name != 0 ? *name : (uint16_t)++count;
        classes[byte] = (uint8_t)(*name - 1);
    }
    return count;
}

static void note_sides(uint8_t *sides, unsigned look) {
    const unsigned kind = look & ~(unsigned)LOOK_WIDE;
    sides[SIDE_EDGE] = kind <= LOOK_CRLF_END ? SIDE_EDGE : sides[SIDE_EDGE];
    if (kind >= LOOK_LINE_START && kind <= LOOK_CRLF_END) {
        sides[SIDE_NEWLINE] = SIDE_NEWLINE;
        sides[SIDE_RETURN] = kind >= LOOK_CRLF_START ? SIDE_RETURN : sides[SIDE_RETURN];
    }
    sides[SIDE_WORD] = kind >= LOOK_WORD_EDGE ? SIDE_WORD : sides[SIDE_WORD];
    sides[SIDE_WIDE_WORD] = look & LOOK_WIDE ? SIDE_WIDE_WORD : sides[SIDE_WIDE_WORD];
    sides[SIDE_INSIDE] = SIDE_INSIDE;
}

void alphabet_build(struct alphabet *alphabet, const struct program *program, enum unit unit) {
    *alphabet = (struct alphabet){.unit = unit,
                                  .first_decoded = unit == UNIT_BYTE ? NO_BYTE : LAST_ASCII + 1};
    bool stands_alone[256] = {['\n'] = true};
    for (size_t pc = 0; pc < program->length; pc++) {
        const struct instruction instruction = program->code[pc];
        stands_alone[instruction.byte] |= instruction.op == OP_BYTE;
        if (instruction.op == OP_LOOK) {
            note_sides(alphabet->sides, instruction.byte);
        }
    }
    stands_alone['\r'] |= alphabet->sides[SIDE_RETURN] == SIDE_RETURN;
    bool is_word[256];
    for (unsigned byte = 0, alone = 0; byte < 256; byte++) {
        is_word[byte] = alphabet->sides[SIDE_WORD] == SIDE_WORD && is_word_byte((uint8_t)byte);
        alphabet->classes[byte] = (uint8_t)(stands_alone[byte] ? ++alone : 0);
    }
    size_t count = refine(alphabet->classes, is_word);
    for (size_t i = 0; i < program->set_count; i++) {
        count = refine(alphabet->classes, program->sets[i]->has_byte);
    }
    memcpy(alphabet->columns, alphabet->classes, sizeof alphabet->columns);
    if (unit != UNIT_BYTE) {
        count = min_size(count, LAST_ASCII + 1); /* ASCII's classes were numbered first */
        memset(alphabet->columns + LAST_ASCII + 1, (int)count++, 256 - (LAST_ASCII + 1));
    }
    alphabet->edge_column = count;
}
