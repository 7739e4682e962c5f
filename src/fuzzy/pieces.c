#include "fuzzy/pieces.h"

#include "literal/frequency.h"

enum {
    MOST_SPELLINGS = 4, /* of one letter, such as a small class */
    MOST_LITERALS = 16, /* for one piece */
    LONGEST_PIECE = 24, /* letters */
    SMALL_ALPHABET = 5,
    SEARCH_ROUNDS = 10,
};

/* An instruction that takes input. It has no spellings if a piece cannot hold it. */
struct letter {
    uint32_t codes[MOST_SPELLINGS];
    size_t spellings;
    bool is_caseless;
    bool is_required; /* every match passes it */
    bool starts_run;  /* it need not follow straight on the letter before */
    double rate;
};

static bool add_spelling(struct letter *letter, uint32_t code) {
    if (letter->spellings == MOST_SPELLINGS) {
        return false;
    }
    letter->codes[letter->spellings++] = code;
    letter->rate += code <= 255 ? frequency_of((uint8_t)code, letter->is_caseless)
                                : byte_frequency[0x80 | (code & 0x3F)];
    return true;
}

static struct letter letter_of(const struct program *program, struct instruction instruction) {
    struct letter letter = {0};
    bool fits = true;
    if (instruction.op == OP_BYTE) {
        add_spelling(&letter, instruction.byte);
    } else {
        const struct character_set *set = set_of(program, instruction);
        fits = !has_stray_bytes(set);
        for (uint32_t byte = 0; byte < 256 && fits; byte++) {
            const bool has_both = is_letter((uint8_t)byte) && set->has_byte[byte] &&
                                  set->has_byte[other_case((uint8_t)byte)];
            letter.is_caseless |= has_both;
            fits = !set->has_byte[byte] || (has_both && !(byte & CASE_BIT)) ||
                   add_spelling(&letter, byte);
        }
        for (size_t i = 0; i < set->range_count && fits; i++) {
            const struct code_range range = set->ranges[i];
            for (uint32_t code = range.first; code <= range.last && fits; code++) {
                fits = add_spelling(&letter, code);
            }
        }
    }
    letter.spellings = fits ? letter.spellings : 0;
    letter.rate /= FREQUENCY_SCALE;
    return letter;
}

static void read_letters(const struct approximate *pattern, struct letter *letters) {
    uint32_t jumped_to = 0;
    bool starts_run = true;
    bool is_seen[256] = {false};
    size_t alphabet = 0;
    for (uint32_t pc = pattern->rule->entry, row = 0; row < pattern->rows; pc++) {
        const struct instruction instruction = pattern->program->code[pc];
        if (has_target(instruction) && instruction.argument != 1) {
            jumped_to = (uint32_t)max_size(jumped_to, target_of(pc, instruction));
            starts_run = true;
        } else if (takes_input(instruction)) {
            struct letter *letter = &letters[row++];
            *letter = letter_of(pattern->program, instruction);
            letter->is_required = jumped_to <= pc;
            letter->starts_run = starts_run;
            starts_run = false;
            alphabet += !is_seen[letter->codes[0] % 256];
            is_seen[letter->codes[0] % 256] = true;
        }
    }
    /* A long pattern with so few letters is for a text with few, such as DNA. */
    for (size_t row = 0;
         row < pattern->rows && alphabet <= SMALL_ALPHABET && pattern->rows > 2 * alphabet; row++) {
        letters[row].rate =
            (double)letters[row].spellings / (double)max_size(alphabet, MOST_SPELLINGS);
    }
}

struct cut {
    size_t from, to;
    size_t literals;
};

/* Moves to the next shortest piece that is as rare as asked. Returns false if there is none. */
static bool next_cut(const struct letter *letters, size_t count, double most_rate,
                     struct cut *cut) {
    double rate = 1;
    for (*cut = (struct cut){cut->to, cut->to, 1}; cut->to < count;) {
        const struct letter *letter = &letters[cut->to];
        const bool is_usable = letter->is_required && letter->spellings > 0;
        if (letter->starts_run || !is_usable) {
            *cut = (struct cut){cut->to + !is_usable, cut->to, 1};
            rate = 1;
        }
        cut->to++;
        if (!is_usable) {
            continue;
        }
        cut->literals *= letter->spellings;
        rate *= letter->rate;
        for (; cut->literals > MOST_LITERALS || cut->to - cut->from > LONGEST_PIECE; cut->from++) {
            cut->literals /= letters[cut->from].spellings;
            rate /= letters[cut->from].rate;
        }
        if (rate <= most_rate) {
            return true;
        }
    }
    return false;
}

static bool has_cuts(const struct approximate *pattern, const struct letter *letters,
                     double most_rate) {
    struct cut cut = {0};
    size_t count = 0;
    while (count <= pattern->most_edits && next_cut(letters, pattern->rows, most_rate, &cut)) {
        count++;
    }
    return count > pattern->most_edits;
}

static bool add_literals(struct pieces *pieces, struct arena *arena, const struct letter *letters,
                         struct cut cut, bool is_wide, struct piece piece) {
    for (size_t number = 0; number < cut.literals; number++) {
        uint8_t bytes[LONGEST_PIECE * LONGEST_CHARACTER];
        struct pattern literal = {bytes, 0, 0};
        for (size_t row = cut.from, rest = number; row < cut.to; rest /= letters[row++].spellings) {
            const uint32_t code = letters[row].codes[rest % letters[row].spellings];
            bytes[literal.length] = (uint8_t)code;
            literal.length += is_wide ? utf8_encode(code, bytes + literal.length) : 1;
            literal.flags |= letters[row].is_caseless ? TRAWL_CASELESS : 0;
        }
        if (!pattern_list_add(&pieces->literals, arena, literal) ||
            !buffer_append(&pieces->items, arena, &piece, sizeof piece)) {
            return false;
        }
    }
    return true;
}

bool pieces_add(struct pieces *pieces, struct arena *arena, struct approximate *pattern,
                uint32_t owner, double most_rate) {
    struct letter *letters = arena_allocate(arena, pattern->rows, sizeof *letters);
    if (letters == NULL) {
        return false;
    }
    read_letters(pattern, letters);
    double rate = most_rate / ((double)pattern->most_edits + 1);
    pattern->has_pieces = has_cuts(pattern, letters, rate);
    /* A binary search on the exponent finds the rarest pieces that there are enough of. */
    for (int round = SEARCH_ROUNDS; round-- > 0 && pattern->has_pieces;) {
        double rarer = 0.9;
        for (int i = 0; i < round; i++) {
            rarer *= rarer;
        }
        rate *= has_cuts(pattern, letters, rate * rarer) ? rarer : 1;
    }
    bool is_added = true;
    struct cut cut = {0};
    const size_t deletions = pattern->tolerance.most_errors / pattern->tolerance.deletion;
    for (size_t i = 0; pattern->has_pieces && i <= pattern->most_edits && is_added; i++) {
        next_cut(letters, pattern->rows, rate, &cut);
        const struct piece piece = {
            owner, pattern->is_sequence ? excess(pattern->rows - cut.to, deletions) : 0,
            pattern->span - cut.to};
        is_added = add_literals(pieces, arena, letters, cut, pattern->is_wide, piece);
    }
    arena_release(arena, letters);
    return is_added;
}
