/* A trie with sorted lists of children: O(m) for a word of m bytes. */
#include "text/call.h"

enum { MOST_NODES = 1 << 28 };

/* As a child or a sibling, the root's 0 stands for none. */
struct node {
    size_t count;
    uint32_t parent, first_child, next_sibling;
    uint8_t letter;
};

struct trawl_text_trie {
    struct arena arena; /* owns the trie too */
    struct buffer nodes;
    size_t longest;
};

trawl_text_trie *trawl_text_trie_new(void) {
    struct arena arena = {0};
    struct buffer nodes = {0};
    trawl_text_trie *trie = arena_allocate(&arena, 1, sizeof *trie);
    if (trie == NULL || !buffer_append(&nodes, &arena, &(struct node){0}, sizeof(struct node))) {
        finish(&arena, TRAWL_ERROR_MEMORY);
        return NULL;
    }
    *trie = (trawl_text_trie){arena, nodes, 0};
    return trie;
}

void trawl_text_trie_free(trawl_text_trie *trie) {
    if (trie != NULL) {
        arena_free(&trie->arena);
    }
}

/* The link that leads to the child with this letter, or to where it would go. */
static uint32_t *link_to(struct node *nodes, uint32_t node, uint8_t letter) {
    uint32_t *link = &nodes[node].first_child;
    while (*link != 0 && nodes[*link].letter < letter) {
        link = &nodes[*link].next_sibling;
    }
    return link;
}

/* Returns how much of the word is there, and sets the node at which that ends. */
static size_t descend(const trawl_text_trie *trie, const uint8_t *word, size_t length,
                      uint32_t *node) {
    struct node *nodes = trie->nodes.data;
    size_t at = 0;
    for (*node = 0; at < length; at++) {
        const uint32_t child = *link_to(nodes, *node, word[at]);
        if (child == 0 || nodes[child].letter != word[at]) {
            break;
        }
        *node = child;
    }
    return at;
}

trawl_status trawl_text_trie_insert(trawl_text_trie *trie, const void *word, size_t length) {
    const trawl_status status = check_text(word, length, MOST_NODES, trie != NULL);
    if (status != TRAWL_OK) {
        return status;
    }
    uint32_t node;
    size_t at = descend(trie, word, length, &node);
    if (trie->nodes.length / sizeof(struct node) + length - at > MOST_NODES) {
        return refuse(TRAWL_ERROR_LIMIT, "a trie has a limit of %d different prefixes", MOST_NODES);
    }
    if (length - at > SIZE_MAX / sizeof(struct node) ||
        !buffer_reserve(&trie->nodes, &trie->arena, (length - at) * sizeof(struct node))) {
        return refuse(TRAWL_ERROR_MEMORY, "out of memory");
    }
    struct node *nodes = trie->nodes.data;
    for (; at < length; at++, trie->nodes.length += sizeof *nodes) {
        const uint8_t letter = ((const uint8_t *)word)[at];
        const uint32_t child = (uint32_t)(trie->nodes.length / sizeof *nodes);
        uint32_t *link = link_to(nodes, node, letter);
        nodes[child] = (struct node){.parent = node, .next_sibling = *link, .letter = letter};
        node = *link = child;
    }
    nodes[node].count++;
    trie->longest = max_size(trie->longest, length);
    return TRAWL_OK;
}

size_t trawl_text_trie_count(const trawl_text_trie *trie, const void *word, size_t length) {
    uint32_t node;
    return trie != NULL && (word != NULL || length == 0) &&
                   descend(trie, word, length, &node) == length
               ? ((const struct node *)trie->nodes.data)[node].count
               : 0;
}

trawl_status trawl_text_trie_walk(const trawl_text_trie *trie, const void *prefix, size_t length,
                                  trawl_text_on_word on_word, void *user) {
    uint32_t top;
    const trawl_status status =
        check_text(prefix, length, SIZE_MAX, trie != NULL && on_word != NULL);
    if (status != TRAWL_OK || descend(trie, prefix, length, &top) < length) {
        return status;
    }
    struct arena arena = {0};
    const struct node *nodes = trie->nodes.data;
    uint8_t *word = arena_allocate(&arena, trie->longest, 1);
    if (word == NULL) {
        return finish(&arena, TRAWL_ERROR_MEMORY);
    }
    memcpy(word, string_of(prefix, length).bytes, length);
    for (uint32_t node = top;; word[length++] = nodes[node].letter) {
        if (nodes[node].count > 0 && on_word(word, length, nodes[node].count, user) != 0) {
            return finish(&arena, TRAWL_STOPPED);
        }
        uint32_t next = nodes[node].first_child;
        for (; next == 0 && node != top; node = nodes[node].parent, length--) {
            next = nodes[node].next_sibling;
        }
        if (next == 0) {
            return finish(&arena, TRAWL_OK);
        }
        node = next;
    }
}
