#include "regex/prefilter/shared_grams.h"

enum { SHORT_GRAM = 3, LONG_GRAM = 4, LEAST_INDEX_BITS = 8, MOST_INDEX_BITS = 18 };

struct gram_count {
    uint16_t rules;
    uint16_t last_rule; /* its low bits, plus one */
};

/* The last bytes that were spelt, the latest lowest. Zeros stand for those that are unknown. */
static uint32_t shift_in(uint32_t gram, uint8_t byte) {
    return gram << 8 | to_lower(byte);
}

/* For its last `bytes`. NULL if they are not all known. */
static struct gram_count *count_of(const struct shared_grams *grams, uint32_t gram, size_t bytes) {
    gram &= (uint32_t)first_bytes(bytes);
    return gram >> 8 * (bytes - 1) != 0
               ? &grams->counts[gram * UINT32_C(0x9E3779B1) >> grams->shift]
               : NULL;
}

static void add_rule(struct gram_count *count, uint16_t rule) {
    if (count != NULL && count->last_rule != rule && count->rules < UINT16_MAX) {
        *count = (struct gram_count){(uint16_t)(count->rules + 1), rule};
    }
}

/* The one byte that a class has in ASCII, whatever its case, or 0. */
static uint8_t letter_of(const struct node *class) {
    if (class->kind == NODE_BYTE) {
        return class->byte;
    }
    struct byte_set bytes = class->set->bytes;
    const unsigned first = byte_set_take(&bytes);
    const bool is_letter = first != NO_BYTE && byte_set_take(&bytes) == other_case((uint8_t)first);
    return is_letter && byte_set_is_empty(bytes) ? (uint8_t)first : 0;
}

// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth
static uint32_t count_in(const struct shared_grams *grams, const struct node *node, uint32_t gram,
                         uint16_t rule) {
    if (is_class(node)) {
        const uint8_t letter = letter_of(node);
        gram = letter != 0 ? shift_in(gram, letter) : 0;
        add_rule(count_of(grams, gram, SHORT_GRAM), rule);
        add_rule(count_of(grams, gram, LONG_GRAM), rule);
        return gram;
    }
    const bool is_straight = node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP;
    for (size_t i = 0; i < node->child_count; i++) {
        const uint32_t after = count_in(grams, node->children[i], gram, rule);
        gram = is_straight ? after : gram;
    }
    return is_straight || node->facts.longest == 0 ? gram : 0;
}

bool shared_grams_count(struct shared_grams *grams, struct arena *arena, const struct tree *trees,
                        size_t count) {
    size_t size = 0;
    for (size_t id = 0; id < count; id++) {
        size += min_size(trees[id].root->facts.instructions, 1 << MOST_INDEX_BITS);
    }
    const size_t bits =
        min_size(max_size(bits_to_index(2 * size), LEAST_INDEX_BITS), MOST_INDEX_BITS);
    grams->shift = 32 - (unsigned)bits;
    grams->counts = arena_allocate(arena, (size_t)1 << bits, sizeof *grams->counts);
    for (size_t id = 0; id < count && grams->counts != NULL; id++) {
        count_in(grams, trees[id].root, 0, (uint16_t)(id + 1));
    }
    return grams->counts != NULL;
}

/* A gram that no rule spells lies across the end of an alternation, and tells nothing. */
size_t rules_spelling(const struct shared_grams *grams, const uint8_t *literal, size_t length) {
    size_t least = SIZE_MAX;
    uint32_t gram = 0;
    for (size_t i = 0; i < length; i++) {
        gram = shift_in(gram, literal[i]);
        const struct gram_count *count =
            count_of(grams, gram, length < LONG_GRAM ? SHORT_GRAM : LONG_GRAM);
        least = count != NULL && count->rules > 0 ? min_size(least, count->rules) : least;
    }
    return least != SIZE_MAX ? least : 1;
}
