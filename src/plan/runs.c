/* Recognises a regex that is a run of one class, with perhaps a word's edge at either end. */
#include "plan/regex_parts.h"
#include "regex/strategy/strategies.h"

/* Whether the look fails between two word characters, and holds at this end of a word. */
static bool marks_word_edge(const struct node *node, bool at_end) {
    const unsigned look = node->kind == NODE_LOOK ? node->look & ~(unsigned)LOOK_WIDE : 0;
    return look == LOOK_WORD_EDGE || look == (at_end ? LOOK_WORD_END : LOOK_WORD_START) ||
           look == (at_end ? LOOK_NO_WORD_AFTER : LOOK_NO_WORD_BEFORE);
}

enum overlap { HAS_OTHERS, SOME_WORD_CHARACTERS, ALL_WORD_CHARACTERS };

/* How the class compares with the word characters, as the look knows them. */
static enum overlap compare_with_words(const struct run_class *class, const struct node *look) {
    const struct unicode_property *word = &unicode_properties[unicode_word_property];
    const struct code_range *words = unicode_ranges + word->first_range;
    const struct code_range *const end = words + word->range_count;
    const struct byte_set bytes = word_bytes();
    const bool is_wide = (look->look & LOOK_WIDE) != 0;
    const size_t range_count = class->wide != NULL ? class->wide->range_count : 0;
    const struct code_range *ranges = class->wide != NULL ? class->wide->ranges : end;
    if (!byte_set_is_empty(byte_set_minus(class->sets[MEMBER_BYTES], bytes)) ||
        (range_count > 0 && !is_wide)) {
        return HAS_OTHERS;
    }
    while (words->last <= LAST_ASCII) {
        words++;
    }
    const bool has_all_wide = !is_wide || (range_count == (size_t)(end - words) &&
                                           memcmp(ranges, words, range_count * sizeof *words) == 0);
    for (size_t i = 0; i < range_count && !has_all_wide; i++) {
        const struct code_range range = ranges[i];
        while (words < end && words->last < range.last) {
            words++;
        }
        if (words == end || words->first > range.first) {
            return HAS_OTHERS;
        }
    }
    return has_all_wide && byte_sets_equal(&class->sets[MEMBER_BYTES], &bytes)
               ? ALL_WORD_CHARACTERS
               : SOME_WORD_CHARACTERS;
}

/* Returns false if a look might hold within a run. */
static bool place_looks(struct runs *runs) {
    const struct node *looks[] = {runs->before, runs->after};
    runs->looks_always_hold = true;
    for (size_t i = 0; i < 2; i++) {
        const enum overlap overlap =
            looks[i] != NULL ? compare_with_words(&runs->class, looks[i]) : ALL_WORD_CHARACTERS;
        if (overlap == HAS_OTHERS) {
            return false;
        }
        runs->looks_always_hold &= overlap == ALL_WORD_CHARACTERS;
    }
    return true;
}

/* A class that is written out several times, as in `\d\d\d`, is one part too. */
static bool is_one_part(struct items items) {
    bool is_one = items.count > 0;
    for (size_t i = 1; i < items.count && is_one; i++) {
        is_one = items.nodes[0]->kind == NODE_SET && items.nodes[i] == items.nodes[0];
    }
    return is_one;
}

const char *plan_runs(struct regex_planner *planner) {
    struct regex *regex = planner->regex;
    if (regex->automata.count != 1 || regex->automata.trees[0].root == NULL) {
        return "there are several patterns";
    }
    const struct items items = items_of(&regex->automata.trees[0].root);
    if (items.count == 0) {
        return "it may match nothing";
    }
    const bool has_before = items.count > 1 && marks_word_edge(items.nodes[0], false);
    const bool has_after = items.count > 1 && marks_word_edge(items.nodes[items.count - 1], true);
    const struct items inner = {items.nodes + has_before, items.count - has_before - has_after};
    if (!is_one_part(inner)) {
        return "it has several parts";
    }
    const struct node *run = inner.nodes[0];
    const bool is_repeat = run->kind == NODE_REPEAT;
    const struct node *class = is_repeat ? run->children[0] : run;
    const uint32_t copies = (uint32_t)inner.count;
    const struct repeat repeat =
        is_repeat ? run->repeat : (struct repeat){.least = copies, .most = copies};
    if (!is_class(class)) {
        return "it is more than one class";
    }
    if (repeat.least == 0 || (!repeat.is_greedy && repeat.least < repeat.most)) {
        return repeat.least == 0 ? "it may match nothing" : "its repeat is lazy";
    }
    struct runs *runs = arena_carve(planner->forest.arena, sizeof *runs);
    if (runs == NULL) {
        planner->forest.has_failed = true;
        return "memory ran out";
    }
    const bool is_byte = class->kind == NODE_BYTE;
    run_class_init(&runs->class, is_byte ? byte_set_of(class->byte) : class->set->bytes,
                   is_byte ? NULL : class->set);
    runs->first_bytes = class_first_bytes(class);
    runs->least = repeat.least;
    runs->most = repeat.most == UNBOUNDED ? ANY_COUNT : repeat.most;
    runs->before = has_before ? items.nodes[0] : NULL;
    runs->after = has_after ? items.nodes[items.count - 1] : NULL;
    runs->is_one_member = runs->most == 1 && !has_before && !has_after;
    regex->runs = place_looks(runs) ? runs : NULL;
    return regex->runs != NULL ? NULL : "a word may start or end within its class";
}
