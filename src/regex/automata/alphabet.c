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
    const bool is_about_words = kind >= LOOK_WORD_EDGE && kind <= LOOK_NO_WORD_AFTER;
    sides[SIDE_EDGE] =
        !is_about_words && kind != LOOK_BETWEEN_CHARACTERS ? SIDE_EDGE : sides[SIDE_EDGE];
    if ((kind >= LOOK_LINE_START && kind <= LOOK_CRLF_END) || kind == LOOK_PERL_LINE_START) {
        sides[SIDE_NEWLINE] = SIDE_NEWLINE;
    }
    sides[SIDE_RETURN] =
        kind == LOOK_CRLF_START || kind == LOOK_CRLF_END ? SIDE_RETURN : sides[SIDE_RETURN];
    sides[SIDE_WORD] = is_about_words ? SIDE_WORD : sides[SIDE_WORD];
    sides[SIDE_WIDE_WORD] = look & LOOK_WIDE ? SIDE_WIDE_WORD : sides[SIDE_WIDE_WORD];
    sides[SIDE_INSIDE] = SIDE_INSIDE;
}

/* Bytes that no look tells apart stand for the least of them. */
static void note_neighbours(struct alphabet *alphabet, const struct program *program) {
    uint8_t classes[256];
    uint16_t least[256] = {0}; /* by class, one more than that byte */
    for (unsigned byte = 0; byte < 256; byte++) {
        alphabet->neighbours[byte] = alphabet->sides[ascii_side((uint8_t)byte)];
        classes[byte] = byte > LAST_ASCII ? SIDE_COUNT : (uint8_t)alphabet->neighbours[byte];
    }
    for (size_t i = 0; i < program->look_set_count; i++) {
        refine(classes, program->look_sets[i]->has_byte);
    }
    for (unsigned byte = 0; byte < 256 && program->look_set_count > 0; byte++) {
        least[classes[byte]] =
            least[classes[byte]] != 0 ? least[classes[byte]] : (uint16_t)(byte + 1);
        alphabet->neighbours[byte] |=
            (uint16_t)((least[classes[byte]] - 1) << NEIGHBOUR_BYTE_SHIFT);
        alphabet->start_slots[byte] =
            (uint8_t)min_size(SIDE_COUNT + (size_t)classes[byte], START_SLOTS);
    }
}

/* The least code from which on, up to this one, no look's set has an end of a range. */
static uint32_t least_alike(const struct program *program, uint32_t code) {
    size_t least = 0;
    for (size_t i = 0; i < program->look_set_count; i++) {
        const struct character_set *set = program->look_sets[i];
        if (is_wide_set(set)) {
            const struct code_range *range =
                range_at_or_before(set->ranges, set->range_count, code);
            least = max_size(least, range->first > code  ? 0
                                    : range->last < code ? range->last + 1
                                                         : range->first);
        }
    }
    return (uint32_t)least;
}

neighbour usual_neighbour(const struct alphabet *alphabet, const struct program *program,
                          neighbour own) {
    const uint32_t code = neighbour_code(own);
    return neighbour_from((enum side)alphabet->sides[neighbour_side(own)],
                          neighbour_byte(alphabet->neighbours[neighbour_byte(own)]),
                          code != 0 ? least_alike(program, code) : 0);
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
    alphabet->has_perl_end = program->has_perl_end;
    alphabet->sides[SIDE_LAST_NEWLINE] =
        program->has_perl_end ? SIDE_LAST_NEWLINE : alphabet->sides[SIDE_NEWLINE];
    if (program->has_looks) {
        note_neighbours(alphabet, program);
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
    alphabet->fixed_columns = count + 1 + program->has_perl_end;
}
