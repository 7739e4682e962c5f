#include "reference/finder.h"

static uint8_t folded(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? (uint8_t)(byte - 'A' + 'a') : byte;
}

uint32_t finder_child(const struct finder *finder, uint32_t node, uint8_t byte) {
    if (node == 0) {
        return finder->root_children[byte];
    }
    uint32_t child = finder->nodes[node].first_child;
    while (child != 0 && finder->nodes[child].byte != byte) {
        child = finder->nodes[child].next_sibling;
    }
    return child;
}

static void insert(struct finder *finder, struct pattern pattern, uint32_t id) {
    uint32_t node = 0;
    for (size_t i = 0; i < pattern.length; i++) {
        uint8_t byte = folded(pattern.bytes[i]);
        uint32_t child = finder_child(finder, node, byte);
        if (child == 0) {
            child = finder->node_count++;
            finder->nodes[child] =
                (struct trie_node){.next_sibling = finder->nodes[node].first_child, .byte = byte};
            finder->nodes[node].first_child = child;
            if (node == 0) {
                finder->root_children[byte] = child;
            }
        }
        node = child;
    }
    finder->earlier_patterns[id] = finder->nodes[node].last_pattern;
    finder->nodes[node].last_pattern = id + 1;
}

static void link_failures(struct finder *finder, uint32_t *queue) {
    struct trie_node *nodes = finder->nodes;
    size_t queued = 1;
    for (size_t done = 0; done < queued; done++) {
        uint32_t node = queue[done];
        for (uint32_t child = nodes[node].first_child; child != 0;
             child = nodes[child].next_sibling) {
            uint32_t fail =
                node == 0 ? 0 : finder_step(finder, nodes[node].fail, nodes[child].byte);
            nodes[child].fail = fail;
            nodes[child].next_with_patterns =
                nodes[fail].last_pattern != 0 ? fail : nodes[fail].next_with_patterns;
            queue[queued++] = child;
        }
    }
}

const struct finder *finder_build(struct arena *arena, const struct patterns *patterns,
                                  bool is_naive) {
    struct finder *finder = arena_allocate(arena, 1, sizeof *finder);
    if (finder == NULL || is_naive) {
        return finder;
    }
    size_t most_nodes = (size_t)patterns->starts[patterns->count] + 1;
    finder->nodes = arena_allocate(arena, most_nodes, sizeof *finder->nodes);
    finder->earlier_patterns = arena_allocate(arena, patterns->count, sizeof(uint32_t));
    uint32_t *queue = arena_allocate(arena, most_nodes, sizeof *queue);
    if (finder->nodes == NULL || finder->earlier_patterns == NULL || queue == NULL) {
        return NULL;
    }
    finder->node_count = 1;
    for (uint32_t id = 0; id < patterns->count; id++) {
        insert(finder, pattern_at(patterns, id), id);
    }
    link_failures(finder, queue);
    arena_release(arena, queue);
    return finder;
}

uint32_t finder_step(const struct finder *finder, uint32_t state, uint8_t byte) {
    if (finder->nodes == NULL) {
        return 0;
    }
    for (;;) {
        uint32_t child = finder_child(finder, state, folded(byte));
        if (child != 0 || state == 0) {
            return child;
        }
        state = finder->nodes[state].fail;
    }
}

size_t finder_candidates(const struct finder *finder, uint32_t state, uint32_t *ids) {
    if (finder->nodes == NULL) {
        ids[0] = 0;
        return 1;
    }
    size_t count = 0;
    for (uint32_t node = state;; node = finder->nodes[node].next_with_patterns) {
        for (uint32_t id = finder->nodes[node].last_pattern; id != 0;
             id = finder->earlier_patterns[id - 1]) {
            ids[count++] = id - 1;
        }
        if (node == 0) {
            return count;
        }
    }
}
