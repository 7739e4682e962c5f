#include "regex/sequences.h"

#include "literal/buckets.h"

enum { MOST_STEPS = 256 };

/* What a text full of such characters costs, as a rate. */
#define RATE_OF_OMITTING_WIDE 1e-5

struct walk {
    const struct program *program;
    struct sequences *found;
    struct sequence current;
    size_t width, steps;
};

static bool is_within(const struct byte_set *set, const struct byte_set *other) {
    struct byte_set both = *other;
    byte_set_join(&both, set);
    return memcmp(&both, other, sizeof both) == 0;
}

static bool keep(struct walk *walk, size_t length) {
    struct sequences *found = walk->found;
    for (size_t i = 0; i < found->count; i++) {
        bool is_covered = found->items[i].length <= length;
        for (size_t k = 0; k < found->items[i].length && is_covered; k++) {
            is_covered = is_within(&walk->current.classes[k], &found->items[i].classes[k]);
        }
        if (is_covered) {
            return true;
        }
    }
    if (found->count == BUCKET_COUNT) {
        return false;
    }
    walk->current.length = length;
    found->items[found->count++] = walk->current;
    return true;
}

/* Whether the look, after these classes, says that no word byte comes next. The kernel reads the
 * text's end as NUL, which is none either. */
static bool ends_word(const struct walk *walk, unsigned look, size_t length) {
    const struct byte_set words = word_bytes();
    look &= ~(unsigned)LOOK_WIDE;
    return length > 0 &&
           (look == LOOK_WORD_END || look == LOOK_NO_WORD_AFTER ||
            (look == LOOK_WORD_EDGE && is_within(&walk->current.classes[length - 1], &words)));
}

/* Returns false if there are too many ways on. */
// NOLINTNEXTLINE(misc-no-recursion): MOST_STEPS bounds the depth
static bool follow(struct walk *walk, uint32_t pc, size_t length) {
    const struct instruction instruction = program_code(walk->program)[pc];
    if (++walk->steps > MOST_STEPS) {
        return false;
    }
    if (length == walk->width || instruction.op == OP_MATCH) {
        return keep(walk, length);
    }
    struct byte_set *next = &walk->current.classes[length];
    if (takes_input(instruction)) {
        *next = narrow_bytes(walk->program, instruction);
        walk->found->omits_wide |= is_wide_set(walk->program, instruction);
        return byte_set_has(next, '\n') ? keep(walk, length + 1) : follow(walk, pc + 1, length + 1);
    }
    if (instruction.op == OP_LOOK && program_code(walk->program)[pc + 1].op == OP_MATCH &&
        ends_word(walk, instruction.byte, length)) {
        for (size_t i = 0; i < 4; i++) {
            next->words[i] = ~word_bytes().words[i];
        }
        return keep(walk, length + 1);
    }
    return (!has_target(instruction) || follow(walk, target_of(pc, instruction), length)) &&
           (instruction.op == OP_JUMP || follow(walk, pc + 1, length));
}

static double rate_of_sequence(const struct sequence *sequence) {
    struct rarity rarity = NO_RARITY;
    for (size_t i = 0; i < sequence->length; i++) {
        unsigned frequency = 1;
        for (unsigned byte = 0; byte < 256; byte++) {
            /* The table rates bytes past ASCII for texts that are full of them. */
            unsigned own = byte <= LAST_ASCII ? byte_frequency[byte] : 1;
            frequency += byte_set_has(&sequence->classes[i], (uint8_t)byte) ? own : 0;
        }
        rarity = rarity_with(rarity, frequency);
    }
    return rate_of(rarity);
}

double sequences_find(struct sequences *found, const struct program *program, uint32_t pc) {
    for (size_t width = MAX_BUCKET_WIDTH; width > 0; width--) {
        struct walk walk = {.program = program, .found = found, .width = width};
        found->count = 0;
        found->omits_wide = false;
        if (follow(&walk, pc, 0)) {
            double rate = found->omits_wide ? RATE_OF_OMITTING_WIDE : 0;
            for (size_t i = 0; i < found->count; i++) {
                rate += rate_of_sequence(&found->items[i]);
            }
            return rate;
        }
    }
    return 1;
}

void sequence_put(struct bucket_tables *tables, size_t bucket, const struct sequence *sequence) {
    for (size_t offset = 0; offset < MAX_BUCKET_WIDTH; offset++) {
        for (unsigned byte = 0; byte < 256; byte++) {
            if (offset >= sequence->length ||
                byte_set_has(&sequence->classes[offset], (uint8_t)byte)) {
                buckets_allow(tables, bucket, offset, byte);
            }
        }
    }
}
