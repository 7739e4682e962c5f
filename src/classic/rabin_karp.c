/* Karp and Rabin: a rolling hash of a window as long as the shortest word, which is looked up among
 * those of the words' prefixes. O(nm). */
#include "classic/classic.h"

#define BASE UINT64_C(0x9E3779B97F4A7C15) /* the modulus is 2^64 */

struct entry {
    uint64_t hash;
    uint32_t next; /* one more than the next word in the slot, or 0 */
};

struct tables {
    uint64_t leaving; /* the weight of the letter that has just left the window */
    unsigned shift;   /* from a hash to its slot */
    uint32_t *slots;
    struct entry entries[];
};

static uint64_t rolled(uint64_t hash, uint8_t letter) {
    return (hash + letter) * BASE;
}

static const void *prepare(const struct words *words, struct arena *arena) {
    const struct patterns *each = words->each;
    const unsigned bits = bits_to_index(each->count) + (each->count < 1024 ? 8 : 3);
    struct tables *tables =
        arena_allocate(arena, 1, sizeof *tables + each->count * sizeof(struct entry));
    uint32_t *slots = arena_allocate(arena, (size_t)1 << bits, sizeof *slots);
    if (tables == NULL || slots == NULL) {
        return NULL;
    }
    tables->leaving = 1;
    tables->shift = 64 - bits;
    tables->slots = slots;
    for (size_t i = 0; i < each->shortest; i++) {
        tables->leaving *= BASE;
    }
    for (uint32_t id = 0; id < each->count; id++) {
        uint64_t hash = 0;
        for (size_t i = 0; i < each->shortest; i++) {
            hash = rolled(hash, pattern_at(each, id).bytes[i]);
        }
        tables->entries[id] = (struct entry){hash, slots[hash >> tables->shift]};
        slots[hash >> tables->shift] = id + 1;
    }
    return tables;
}

static void find(const struct words *words, const uint8_t *text, size_t length, struct sink *sink) {
    const struct tables *tables = words->tables;
    const size_t width = words->each->shortest;
    uint64_t hash = 0;
    for (size_t i = 0; i + 1 < width && i < length; i++) {
        hash = rolled(hash, text[i]);
    }
    for (size_t at = 0; at + width <= length; hash -= text[at++] * tables->leaving) {
        hash = rolled(hash, text[at + width - 1]);
        for (uint32_t id = tables->slots[hash >> tables->shift]; id != 0;
             id = tables->entries[id - 1].next) {
            const struct pattern word = pattern_at(words->each, id - 1);
            if (tables->entries[id - 1].hash == hash && word.length <= length - at &&
                agree_forward(word.bytes, text + at, 0, word.length) == word.length) {
                sink->take(sink, at, id - 1);
            }
        }
    }
}

const struct classic rabin_karp = {.takes_many = true, .prepare = prepare, .find = find};
