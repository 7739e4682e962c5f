/* Grows all the strings from an instruction a character at a time, and keeps the rarest stage. */
#include "regex/atoms.h"

enum { MOST_CHOICES = 5 };

/* Makes a further atom worth having only where it makes the others rarer. */
#define RATE_OF_AN_ATOM 1e-8

/* What an instruction can take. A pair of ASCII cases is one choice. */
struct choices {
    size_t count;
    uint32_t codes[MOST_CHOICES];
    bool is_caseless, is_wide;
};

static bool add_choice(struct choices *choices, uint32_t code) {
    if (choices->count == MOST_CHOICES || code == '\n') {
        return false;
    }
    choices->codes[choices->count++] = code;
    return true;
}

/* Returns false if there are too many. */
static bool list_choices(const struct program *program, struct instruction instruction,
                         struct choices *choices) {
    *choices = (struct choices){.is_wide = is_wide_set(program, instruction)};
    if (instruction.op != OP_SET) {
        return instruction.op == OP_BYTE && add_choice(choices, instruction.byte);
    }
    const struct character_set *set = set_of(program, instruction);
    const struct byte_set bytes = narrow_bytes(program, instruction);
    for (unsigned word = 0; word < 4; word++) {
        for (uint64_t bits = bytes.words[word]; bits != 0; bits &= bits - 1) {
            uint8_t byte = (uint8_t)(64 * word + lowest_bit(bits));
            if (byte != to_lower(byte) && set->has_byte[to_lower(byte)]) {
                choices->is_caseless = true;
            } else if (!add_choice(choices, byte)) {
                return false;
            }
        }
    }
    for (size_t i = 0; i < set->range_count; i++) {
        const struct code_range range = ranges_of(program, set)[i];
        for (uint32_t code = range.first; code <= range.last; code++) {
            if (!add_choice(choices, code)) {
                return false;
            }
        }
    }
    return choices->count > 0;
}

bool extends_atom(const struct program *program, struct instruction instruction) {
    struct choices choices;
    return list_choices(program, instruction, &choices) && choices.count == 1;
}

static void push(struct atom_finder *finder, struct buffer *buffer, const void *item, size_t size) {
    finder->has_failed |= !buffer_append(buffer, finder->arena, item, size);
}

/* Lists the instructions that can take the next character. Returns false if the match can end
 * first, if one of them has too many choices, or if the budget runs out. */
static bool list_successors(struct atom_finder *finder, uint32_t pc) {
    finder->successors.length = finder->stack.length = 0;
    finder->generation++;
    for (;; finder->budget--) {
        const struct instruction instruction = program_code(finder->program)[pc];
        const bool is_new = finder->marks[pc] != finder->generation;
        struct choices choices;
        finder->marks[pc] = finder->generation;
        if (finder->budget == 0 || instruction.op == OP_MATCH ||
            (takes_input(instruction) && !list_choices(finder->program, instruction, &choices))) {
            return false;
        }
        if (is_new && !takes_input(instruction)) {
            const uint32_t target = target_of(pc++, instruction);
            if (instruction.op == OP_JUMP) {
                pc = target;
            } else if (has_target(instruction)) {
                push(finder, &finder->stack, &target, sizeof target);
            }
            continue;
        }
        push(finder, &finder->successors, &pc, is_new ? sizeof pc : 0);
        if (finder->stack.length == 0) {
            finder->budget--;
            return true;
        }
        finder->stack.length -= sizeof pc;
        memcpy(&pc, (char *)finder->stack.data + finder->stack.length, sizeof pc);
    }
}

static void extend_by(struct atom_finder *finder, const struct atom *atom, uint32_t pc) {
    struct choices choices;
    const struct instruction *code = program_code(finder->program);
    list_choices(finder->program, code[pc], &choices);
    for (size_t i = 0; i < choices.count; i++) {
        struct atom longer = *atom;
        uint8_t *end = longer.bytes + longer.length;
        *end = (uint8_t)choices.codes[i];
        longer.length += (uint8_t)(choices.is_wide ? utf8_encode(choices.codes[i], end) : 1);
        longer.is_caseless |= choices.is_caseless;
        longer.pc = pc + 1;
        /* A character's last byte says most about how rare it is. */
        longer.rarity = rarity_with(
            longer.rarity, frequency_of(longer.bytes[longer.length - 1], choices.is_caseless));
        for (; longer.length < LONGEST_ATOM && code[longer.pc].op == OP_BYTE &&
               code[longer.pc].byte != '\n';
             longer.pc++) {
            longer.bytes[longer.length++] = code[longer.pc].byte;
            longer.rarity = rarity_with(longer.rarity, byte_frequency[code[longer.pc].byte]);
        }
        push(finder, &finder->next_level, &longer, sizeof longer);
    }
}

/* Returns whether any atom grew, without there being too many. */
static bool grow(struct atom_finder *finder) {
    const size_t most_bytes = finder->most_atoms * sizeof(struct atom);
    bool has_grown = false;
    finder->next_level.length = 0;
    for (size_t i = 0; i < finder->level.length / sizeof(struct atom); i++) {
        struct atom atom = ((const struct atom *)finder->level.data)[i];
        atom.is_finished = atom.is_finished || atom.length + LONGEST_CHARACTER > LONGEST_ATOM ||
                           !list_successors(finder, atom.pc);
        if (atom.is_finished) {
            push(finder, &finder->next_level, &atom, sizeof atom);
            continue;
        }
        for (size_t k = 0; k < finder->successors.length / sizeof(uint32_t); k++) {
            extend_by(finder, &atom, ((const uint32_t *)finder->successors.data)[k]);
        }
        if (finder->next_level.length > most_bytes) {
            return false;
        }
        has_grown = true;
    }
    struct buffer spent = finder->level;
    finder->level = finder->next_level;
    finder->next_level = spent;
    return has_grown && !finder->has_failed;
}

double atoms_find(struct atom_finder *finder, uint32_t pc) {
    const struct atom empty = {.pc = pc, .rarity = NO_RARITY};
    finder->level.length = finder->found.length = 0;
    push(finder, &finder->level, &empty, sizeof empty);
    double least = 1;
    while (grow(finder)) {
        double rate = 0;
        for (size_t i = 0; i < finder->level.length / sizeof empty; i++) {
            rate += rate_of(((const struct atom *)finder->level.data)[i].rarity) + RATE_OF_AN_ATOM;
        }
        if (rate <= least && rate > 0) {
            least = rate;
            finder->found.length = 0;
            push(finder, &finder->found, finder->level.data, finder->level.length);
        }
    }
    return least;
}
