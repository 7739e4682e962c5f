/* Commentz-Walter: Boyer-Moore's two rules on a trie of the reversed words. O(nm).
 *
 * The trie and its failure links are the reference's. */
#include "base/ascii.h"
#include "classic/classic.h"
#include "reference/finder.h"

struct shifts {
    uint32_t depth;
    uint32_t to_recurrence; /* the least that brings what has matched under some word again */
    uint32_t to_prefix;     /* the least that brings a word's start within what has matched */
};

struct tables {
    const struct finder *trie;
    uint32_t letter_depths[256]; /* the least at which each is in the trie */
    struct shifts nodes[];
};

static const struct finder *reversed_trie(const struct words *words, struct arena *arena) {
    struct patterns reversed = *words->each;
    uint8_t *letters = arena_allocate(arena, words->length, 1);
    for (size_t id = 0; letters != NULL && id < reversed.count; id++) {
        for (size_t i = reversed.starts[id], j = reversed.starts[id + 1];
             j > reversed.starts[id];) {
            letters[i++] = words->letters[--j];
        }
    }
    reversed.bytes = letters;
    const struct finder *trie = letters != NULL ? finder_build(arena, &reversed, false) : NULL;
    arena_release(arena, letters);
    return trie;
}

static void lower(uint32_t *kept, uint32_t value) {
    *kept = value < *kept ? value : *kept;
}

/* A node is numbered after its parent. */
static void fill_shifts(struct tables *tables, uint32_t shortest) {
    const struct trie_node *trie = tables->trie->nodes;
    const size_t count = tables->trie->node_count;
    struct shifts *nodes = tables->nodes;
    nodes[0] = (struct shifts){0, 1, shortest};
    for (size_t node = 0; node < count; node++) {
        for (uint32_t child = trie[node].first_child; child != 0;
             child = trie[child].next_sibling) {
            nodes[child] = (struct shifts){nodes[node].depth + 1, shortest, shortest};
            lower(&tables->letter_depths[trie[child].byte], nodes[child].depth);
        }
    }
    for (size_t node = 1; node < count; node++) {
        lower(&nodes[trie[node].fail].to_recurrence,
              nodes[node].depth - nodes[trie[node].fail].depth);
        for (uint32_t suffix = trie[node].fail; suffix != 0 && trie[node].last_pattern != 0;
             suffix = trie[suffix].fail) {
            lower(&nodes[suffix].to_prefix, nodes[node].depth - nodes[suffix].depth);
        }
    }
    for (size_t node = 0; node < count; node++) {
        for (uint32_t child = trie[node].first_child; child != 0;
             child = trie[child].next_sibling) {
            lower(&nodes[child].to_prefix, nodes[node].to_prefix);
        }
    }
}

static const void *prepare(const struct words *words, struct arena *arena) {
    const struct finder *trie = reversed_trie(words, arena);
    struct tables *tables =
        trie != NULL
            ? arena_allocate(arena, 1, sizeof *tables + trie->node_count * sizeof(struct shifts))
            : NULL;
    if (tables != NULL) {
        tables->trie = trie;
        for (size_t letter = 0; letter < 256; letter++) {
            tables->letter_depths[letter] = (uint32_t)words->each->shortest + 1;
        }
        fill_shifts(tables, (uint32_t)words->each->shortest);
    }
    return tables;
}

static void find(const struct words *words, const uint8_t *text, size_t length, struct sink *sink) {
    const struct tables *tables = words->tables;
    const struct finder *trie = tables->trie;
    for (size_t end = words->each->shortest; end <= length;) {
        uint32_t node = 0;
        size_t at = end;
        for (uint32_t child;
             at > 0 && (child = finder_child(trie, node, to_lower(text[at - 1]))) != 0;) {
            node = child;
            at--;
            for (uint32_t id = trie->nodes[node].last_pattern; id != 0;
                 id = trie->earlier_patterns[id - 1]) {
                sink->take(sink, at, id - 1);
            }
        }
        const size_t by_letter =
            at > 0 ? excess(tables->letter_depths[to_lower(text[at - 1])], end - at + 1) : 0;
        end += min_size(max_size(tables->nodes[node].to_recurrence, by_letter),
                        tables->nodes[node].to_prefix);
    }
}

const struct classic commentz_walter = {
    .takes_many = true, .ignores_case = true, .prepare = prepare, .find = find};
