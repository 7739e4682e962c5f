#include "regex/prefilter/prefixes.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

/* Text is made of words, so beside a needle's rarest class each says less than its share suggests.
 */
#define SHARE_GIVEN_CONTEXT 0.12F
/* Needles this rare gain nothing from being more, and those rarer still are all alike. */
#define AMPLE_RATE 2e-6F
#define LEAST_RATE 1e-8F

static const struct needle empty_needle = {
    .rate = 1, .rarest = 1, .is_whole = true, .is_exact = true};

static inline bool push(struct extractor *extractor, struct needle needle) {
    struct buffer *stack = &extractor->stack;
    extractor->work = excess(extractor->work, 1);
    if (stack->capacity - stack->length < sizeof needle &&
        !buffer_reserve(stack, extractor->speller.arena, sizeof needle)) {
        extractor->speller.has_failed = true;
        return false;
    }
    *needle_at(extractor, top(extractor)) = needle;
    stack->length += sizeof needle;
    return true;
}

static void close_all(struct extractor *extractor, size_t base) {
    for (size_t i = base; i < top(extractor); i++) {
        needle_at(extractor, i)->is_whole = false;
    }
}

static float in_context(float share) {
    return share + SHARE_GIVEN_CONTEXT * (1 - share);
}

/* Takes in the rate of something that the needle goes on with. Of two rarest classes, only the
 * rarer still counts in full. */
static void join_rates(struct needle *needle, float rate, float rarest) {
    const float commoner = rarest > needle->rarest ? rarest : needle->rarest;
    rate *= commoner > 0 ? needle->rate * in_context(commoner) / commoner : 0;
    needle->rate = rate > LEAST_RATE ? rate : LEAST_RATE;
    needle->rarest = rarest < needle->rarest ? rarest : needle->rarest;
}

static void append_spelling(const struct extractor *extractor, struct needle *needle,
                            const struct spelling *spelling) {
    needle->is_whole &= spelling->is_whole && needle->length + spelling->length <= LONGEST_NEEDLE;
    needle->is_exact &= spelling->is_exact;
    for (size_t i = 0; i < spelling->length && needle->length < LONGEST_NEEDLE; i++) {
        const float share = share_of(extractor->speller.classes.data, spelling->classes[i]);
        join_rates(needle, share, share);
        needle->classes[needle->length++] = spelling->classes[i];
    }
}

/* What does not fit is rated as if it did, which is near enough for a needle that long. */
static void append_needle(struct needle *needle, const struct needle *tail) {
    const size_t length = min_size(tail->length, LONGEST_NEEDLE - needle->length);
    needle->is_whole &= tail->is_whole && length == tail->length;
    needle->is_exact &= tail->is_exact;
    join_rates(needle, tail->rate, tail->rarest);
    for (size_t i = 0; i < length; i++) {
        needle->classes[needle->length + i] = tail->classes[i];
    }
    needle->length = (uint8_t)(needle->length + length);
}

bool is_straight(struct extractor *extractor, const struct node *node, struct spelling *out) {
    if (node->kind == NODE_SET) {
        const struct spellings *spellings = spell(&extractor->speller, node->set);
        *out = spellings->items[0];
        return spellings->count == 1;
    }
    const bool is_byte = node->kind == NODE_BYTE;
    *out = (struct spelling){
        .classes = {node->byte}, .length = is_byte, .is_whole = true, .is_exact = is_byte};
    return is_byte || node->kind == NODE_LOOK;
}

/* Replaces the two lists from `base` and from `middle` with each of the one followed by each of the
 * other, in order of preference. */
static void cross(struct extractor *extractor, size_t base, size_t middle) {
    const size_t end = top(extractor);
    for (size_t i = base; i < middle && end == middle + 1; i++) {
        if (needle_at(extractor, i)->is_whole) {
            append_needle(needle_at(extractor, i), needle_at(extractor, middle));
        }
    }
    if (end == middle + 1) {
        drop(extractor, middle);
        return;
    }
    for (size_t i = base; i < middle; i++) {
        const bool is_whole = needle_at(extractor, i)->is_whole;
        for (size_t k = middle; k < (is_whole ? end : middle + 1); k++) {
            if (push(extractor, *needle_at(extractor, i)) && is_whole) {
                append_needle(needle_at(extractor, top(extractor) - 1), needle_at(extractor, k));
            }
        }
    }
    lower(extractor, base, end);
}

enum growth { CLOSED, UNCHANGED, GREW };

/* Lets the list from `base` go on through the node, unless no needle in it is whole. */
static enum growth extend(struct extractor *extractor, size_t base, const struct node *node,
                          size_t most) {
    const size_t middle = top(extractor);
    struct spelling spelling;
    const bool is_simple = is_straight(extractor, node, &spelling);
    size_t open = 0;
    for (struct needle *needle = needle_at(extractor, base); needle < needle_at(extractor, middle);
         needle++) {
        open += needle->is_whole;
        if (needle->is_whole && is_simple) {
            append_spelling(extractor, needle, &spelling);
        }
    }
    extractor->work = excess(extractor->work, middle - base);
    if (is_simple || open == 0) {
        return open == 0 ? CLOSED : spelling.length > 0 ? GREW : UNCHANGED;
    }
    const bool is_ample = !extractor->wants_whole && rate_from(extractor, base) < AMPLE_RATE;
    push_prefixes(extractor, node, is_ample ? 1 : excess(most + open, middle - base) / open);
    enum growth growth = UNCHANGED;
    for (size_t i = middle; i < top(extractor); i++) {
        growth = needle_at(extractor, i)->length > 0 ? GREW : growth;
    }
    cross(extractor, base, middle);
    return growth;
}

size_t push_sequence_prefixes(struct extractor *extractor, struct items items, size_t most) {
    const size_t base = top(extractor);
    size_t reached = 0;
    push(extractor, empty_needle);
    for (size_t i = 0; i < items.count && top(extractor) > base; i++) {
        const enum growth growth = extend(extractor, base, items.nodes[i], most);
        if (growth == CLOSED) {
            break;
        }
        reached = growth == GREW ? i + 1 : reached;
    }
    return reached;
}

static void push_repeat_prefixes(struct extractor *extractor, const struct node *node,
                                 size_t most) {
    const struct repeat repeat = node->repeat;
    const size_t base = top(extractor);
    const bool has_one_option = repeat.most - repeat.least == 1;
    size_t taken = 0;
    push(extractor, empty_needle);
    while (taken < min_size(repeat.least, LONGEST_NEEDLE) && top(extractor) > base &&
           extend(extractor, base, node->children[0], most) != CLOSED) {
        taken++;
    }
    const size_t middle = top(extractor);
    if (taken == repeat.most || middle == base) {
        return;
    }
    if (taken < repeat.least || (repeat.least > 0 && !has_one_option) ||
        most / (middle - base) < 2) {
        close_all(extractor, base);
        return;
    }
    if (!repeat.is_greedy) {
        push(extractor, empty_needle);
    }
    const size_t body = top(extractor);
    push_prefixes(extractor, node->children[0], most / (middle - base) - 1);
    if (!has_one_option) {
        close_all(extractor, body);
    }
    if (repeat.is_greedy) {
        push(extractor, empty_needle);
    }
    cross(extractor, base, middle);
}

/* Each alternative gets one needle, and of the rest a part that fits its size. */
static void push_alternation_prefixes(struct extractor *extractor, const struct node *node,
                                      size_t most) {
    const size_t base = top(extractor);
    uint64_t weight = node->facts.forks + UINT64_C(1);
    for (size_t i = 0; i < node->child_count; i++) {
        const uint64_t own = node->children[i]->facts.forks + UINT64_C(1);
        const size_t spare = excess(most, top(extractor) - base + node->child_count - i);
        push_prefixes(extractor, node->children[i], 1 + (size_t)(spare * own / weight));
        weight = max_size(excess(weight, own), 1);
    }
}

void push_prefixes(struct extractor *extractor, const struct node *node, size_t most) {
    const struct spellings *spellings =
        node->kind == NODE_SET ? spell(&extractor->speller, node->set) : NULL;
    const size_t ways = spellings != NULL                ? spellings->count
                        : node->kind == NODE_ALTERNATION ? node->child_count
                                                         : 1;
    if (ways > most || extractor->work == 0) {
        push(extractor, (struct needle){.rate = 1, .rarest = 1});
    } else if (spellings != NULL) {
        for (size_t i = 0; i < spellings->count; i++) {
            struct needle needle = empty_needle;
            append_spelling(extractor, &needle, &spellings->items[i]);
            push(extractor, needle);
        }
    } else if (node->kind == NODE_ALTERNATION) {
        push_alternation_prefixes(extractor, node, most);
    } else if (node->kind == NODE_REPEAT) {
        push_repeat_prefixes(extractor, node, most);
    } else {
        push_sequence_prefixes(extractor, items_of(&node), most);
    }
}

// NOLINTEND(misc-no-recursion)
