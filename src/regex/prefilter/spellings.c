#include "regex/prefilter/spellings.h"

#include "literal/frequency.h"

enum { MOST_CODES_SPELT = 96, MOST_CLASSES = UINT16_MAX - FIRST_CLASS_ID };

static const struct spellings unknown = {.count = 1};

static size_t class_count(const struct speller *speller) {
    return speller->classes.length / sizeof(struct byte_class);
}

static uint16_t class_id(struct speller *speller, struct byte_set bytes) {
    if (byte_set_size(&bytes) == 1) {
        return (uint16_t)byte_set_take(&bytes);
    }
    struct byte_class class = {.bytes = bytes, .share = share_of_set(bytes)};
    class.some_byte = (uint8_t)byte_set_take(&bytes);
    const bool is_added = buffer_append(&speller->classes, speller->arena, &class, sizeof class);
    speller->has_failed |= !is_added;
    return is_added ? (uint16_t)(FIRST_CLASS_ID + class_count(speller) - 1) : 0;
}

/* Lists the characters past ASCII. Returns more than `most` if there are, or if it has stray bytes.
 */
static size_t list_codes(const struct character_set *set, uint32_t *codes, size_t most) {
    size_t count = 0;
    for (size_t i = 0; i < set->range_count; i++) {
        if (set->ranges[i].last - set->ranges[i].first >= most - count || has_stray_bytes(set)) {
            return most + 1;
        }
        for (uint32_t code = set->ranges[i].first; code <= set->ranges[i].last; code++) {
            codes[count++] = code;
        }
    }
    return count;
}

static void add_single(struct spellings *spellings, uint16_t class, bool is_whole) {
    spellings->items[spellings->count++] =
        (struct spelling){.classes = {class}, .length = 1, .is_whole = is_whole, .is_exact = true};
}

/* One spelling for these characters, which are all of one length. It is exact unless its classes
 * also pair the bytes of one with those of another. */
static void add_merged(struct speller *speller, struct spellings *spellings, const uint32_t *codes,
                       size_t count) {
    struct byte_set sets[LONGEST_CHARACTER] = {0};
    struct spelling spelling = {.length = (uint8_t)utf8_length(codes[0]), .is_whole = true};
    for (size_t i = 0; i < count; i++) {
        uint8_t bytes[LONGEST_CHARACTER];
        for (size_t k = utf8_encode(codes[i], bytes); k-- > 0;) {
            byte_set_add(&sets[k], bytes[k]);
        }
    }
    size_t spelt = 1;
    for (size_t k = 0; k < spelling.length; k++) {
        spelling.classes[k] = class_id(speller, sets[k]);
        spelt *= byte_set_size(&sets[k]);
    }
    /* Surrogates are no characters, though a range may hold them. */
    spelling.is_exact = spelt == count && !byte_set_has(&sets[0], 0xED);
    spellings->items[spellings->count++] = spelling;
}

static void spell_as_classes(struct speller *speller, struct spellings *spellings) {
    const struct character_set *set = spellings->set;
    uint32_t codes[MOST_CODES_SPELT];
    const size_t count = list_codes(set, codes, MOST_CODES_SPELT);
    if (count > MOST_CODES_SPELT) {
        add_single(spellings, class_id(speller, set->first_bytes), false);
        return;
    }
    if (count == 0 || !byte_set_is_empty(set->bytes)) {
        add_single(spellings, class_id(speller, set->bytes), true);
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && utf8_length(codes[end]) == utf8_length(codes[first])) {
            end++;
        }
        add_merged(speller, spellings, codes + first, end - first);
    }
}

/* Returns false if there are too many. */
static bool spell_as_literals(struct speller *speller, struct spellings *spellings) {
    struct byte_set rest = spellings->set->bytes;
    uint32_t codes[MOST_SPELLINGS];
    const size_t count = list_codes(spellings->set, codes, MOST_SPELLINGS);
    for (unsigned byte; (byte = byte_set_take(&rest)) != NO_BYTE;) {
        if (spellings->count + count >= MOST_SPELLINGS) {
            return false;
        }
        const struct byte_set other = byte_set_and(rest, byte_set_of(other_case((uint8_t)byte)));
        add_single(spellings, class_id(speller, byte_set_or(byte_set_of(byte), other)), true);
        rest = byte_set_minus(rest, other);
    }
    for (size_t i = 0; i < count && count <= MOST_SPELLINGS; i++) {
        add_merged(speller, spellings, &codes[i], 1);
    }
    return spellings->count > 0;
}

const struct spellings *spell(struct speller *speller, const struct character_set *set) {
    const struct spellings **recent = &speller->recent[(uintptr_t)set / 8 % RECENT_CLASSES];
    if (*recent != NULL && (*recent)->set == set) {
        return *recent;
    }
    if (class_count(speller) + MOST_SPELLINGS * LONGEST_CHARACTER > MOST_CLASSES) {
        return &unknown;
    }
    struct spellings *spellings = arena_carve(speller->arena, sizeof *spellings);
    if (spellings == NULL) {
        speller->has_failed = true;
        return &unknown;
    }
    spellings->set = set;
    if (!speller->wants_literals) {
        spell_as_classes(speller, spellings);
    } else if (!spell_as_literals(speller, spellings)) {
        *spellings = (struct spellings){.set = set, .count = 1};
    }
    return *recent = spellings;
}
