#include "regex/prefilter/word_list.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

static void put(struct word_list *words, const uint8_t *bytes, size_t length) {
    words->has_failed |= !buffer_append(&words->word, words->arena, bytes, length);
}

/* Returns false unless the class is one byte, or one letter in both cases. */
static bool put_class(struct word_list *words, struct byte_set bytes) {
    const unsigned first = byte_set_take(&bytes);
    const unsigned second = byte_set_take(&bytes);
    const uint8_t byte = (uint8_t)first;
    put(words, &byte, 1);
    words->has_caseless |= second != NO_BYTE;
    words->has_cased |= second == NO_BYTE && is_letter(byte);
    return first != NO_BYTE && (second == NO_BYTE || second == other_case(byte)) &&
           byte_set_is_empty(bytes);
}

static bool put_node(struct word_list *words, const struct node *node) {
    if (node->kind == NODE_BYTE) {
        put(words, &node->byte, 1);
        words->has_cased |= is_letter(node->byte);
        return true;
    }
    if (is_wide_class(node)) {
        const struct character_set *set = node->set;
        uint8_t bytes[LONGEST_CHARACTER] = {0};
        put(words, bytes, utf8_encode(set->ranges[0].first, bytes));
        return set->range_count == 1 && set->ranges[0].first == set->ranges[0].last &&
               byte_set_is_empty(set->bytes) &&
               utf8_decode(bytes, sizeof bytes, &(uint32_t){0}) > 0;
    }
    if (node->kind == NODE_SET) {
        return put_class(words, node->set->bytes);
    }
    bool is_string = node->kind == NODE_SEQUENCE || node->kind == NODE_GROUP;
    for (size_t i = 0; i < node->child_count && is_string; i++) {
        is_string = put_node(words, node->children[i]);
    }
    return is_string;
}

static void finish_word(struct word_list *words, uint32_t pattern) {
    const struct pattern word = {.bytes = words->word.data,
                                 .length = words->word.length,
                                 .flags = words->has_caseless ? TRAWL_CASELESS : 0};
    words->has_failed = words->has_failed || !pattern_list_add(&words->list, words->arena, word) ||
                        !buffer_append(&words->patterns, words->arena, &pattern, sizeof pattern);
    words->word.length = 0;
    words->has_cased = words->has_caseless = false;
}

bool word_list_add_regex(struct word_list *words, const struct node *root, uint32_t pattern) {
    if (root->kind == NODE_ALTERNATION || root->kind == NODE_GROUP) {
        bool are_words = true;
        for (size_t i = 0; i < root->child_count && are_words; i++) {
            are_words = word_list_add_regex(words, root->children[i], pattern);
        }
        return are_words;
    }
    if (root->facts.shortest == 0 || !put_node(words, root) ||
        (words->has_cased && words->has_caseless)) {
        return false;
    }
    finish_word(words, pattern);
    return !words->has_failed;
}

void word_list_add_needles(struct word_list *words, const struct needles *needles) {
    for (size_t i = 0; i < needles->count; i++) {
        for (size_t k = 0; k < needles->items[i].length; k++) {
            put_class(words, needle_class(needles, &needles->items[i], k).bytes);
        }
        finish_word(words, needles->items[i].pattern);
    }
}

void word_list_free(struct word_list *words) {
    struct buffer *buffers[] = {&words->list.bytes, &words->list.starts, &words->list.flags,
                                &words->patterns, &words->word};
    for (size_t i = 0; i < sizeof buffers / sizeof buffers[0]; i++) {
        buffer_release(buffers[i], words->arena);
    }
    *words = (struct word_list){.arena = words->arena, .has_failed = words->has_failed};
}

// NOLINTEND(misc-no-recursion)
