#include "syntax/tree.h"

enum { ANCHORS = STARTS_AT_TEXT_START | ENDS_AT_TEXT_END | ENDS_NEAR_TEXT_END };

const struct node empty_node = {.kind = NODE_SEQUENCE};

#define BYTE_NODE(value)                                                                           \
    {                                                                                              \
        .kind = NODE_BYTE, .byte = (value), .facts = {                                             \
            .shortest = 1,                                                                         \
            .longest = 1,                                                                          \
            .instructions = 1,                                                                     \
            .traits = (value) > LAST_ASCII ? TAKES_HIGH_BYTES                                      \
                      : (value) == '\n'    ? TAKES_NEWLINE                                         \
                                           : 0                                                     \
        }                                                                                          \
    }
#define BYTE_NODES_4(n) BYTE_NODE(n), BYTE_NODE((n) + 1), BYTE_NODE((n) + 2), BYTE_NODE((n) + 3)
#define BYTE_NODES_16(n)                                                                           \
    BYTE_NODES_4(n), BYTE_NODES_4((n) + 4), BYTE_NODES_4((n) + 8), BYTE_NODES_4((n) + 12)
#define BYTE_NODES_64(n)                                                                           \
    BYTE_NODES_16(n), BYTE_NODES_16((n) + 16), BYTE_NODES_16((n) + 32), BYTE_NODES_16((n) + 48)

const struct node *byte_node(uint8_t byte) {
    static const struct node nodes[256] = {BYTE_NODES_64(0), BYTE_NODES_64(64), BYTE_NODES_64(128),
                                           BYTE_NODES_64(192)};
    return &nodes[byte];
}

void init_set_node(struct node *node, const struct character_set *set) {
    struct facts facts = {.shortest = 1, .longest = 1, .instructions = 1};
    if (is_wide_set(set)) {
        const bool has_single_bytes = !byte_set_is_empty(set->bytes) || has_stray_bytes(set);
        facts.shortest = has_single_bytes ? 1 : (uint32_t)utf8_length(set->ranges[0].first);
        facts.longest = (uint32_t)utf8_length(set->ranges[set->range_count - 1].last);
        facts.traits = KNOWS_CHARACTERS;
    } else if (byte_sets_meet(set->bytes, HIGH_BYTES)) {
        facts.traits = TAKES_HIGH_BYTES;
    }
    facts.traits |= byte_set_has(&set->bytes, '\n') ? TAKES_NEWLINE : 0;
    *node = (struct node){.kind = NODE_SET, .set = set, .facts = facts};
}

/* A set that has all the bytes past ASCII or none can be asked about a whole character too. */
static unsigned look_set_traits(const struct character_set *set) {
    const bool parts_high_bytes = byte_sets_meet(set->bytes, HIGH_BYTES) &&
                                  !byte_set_is_empty(byte_set_minus(HIGH_BYTES, set->bytes));
    return is_wide_set(set) ? KNOWS_CHARACTERS : parts_high_bytes ? TAKES_HIGH_BYTES : 0;
}

static bool sees_text_edge(unsigned look) {
    return (look & LOOK_SET) || (look < LOOK_WORD_EDGE && look != LOOK_LINE_START &&
                                 look != LOOK_LINE_END && look != LOOK_BETWEEN_CHARACTERS);
}

static struct facts look_facts(const struct node *node) {
    const unsigned look = node->look;
    const bool decodes = (look & LOOK_WIDE) || look == LOOK_BETWEEN_CHARACTERS;
    return (struct facts){
        .instructions = 1,
        .fresh_instructions = 1,
        .traits = (uint16_t)(HAS_LOOKS | (decodes ? KNOWS_CHARACTERS : 0) |
                             (look & LOOK_SET ? look_set_traits(node->look_set) : 0) |
                             (sees_text_edge(look) ? SEES_TEXT_EDGE : 0) |
                             (look == LOOK_PERL_END ? HAS_PERL_END | ENDS_NEAR_TEXT_END : 0) |
                             (look == LOOK_TEXT_START ? STARTS_AT_TEXT_START : 0) |
                             (look == LOOK_TEXT_END ? ENDS_AT_TEXT_END | ENDS_NEAR_TEXT_END : 0))};
}

/* An anchor anywhere in a sequence anchors it all, since what lies beyond must then be empty. */
static struct facts sequence_facts(const struct node *node) {
    uint64_t shortest = 0;
    uint64_t longest = 0;
    uint64_t instructions = 0;
    uint64_t fresh = 0;
    uint64_t forks = 0;
    struct facts facts = {0};
    for (size_t i = 0; i < node->child_count; i++) {
        const struct facts *child = &node->children[i]->facts;
        shortest += child->shortest;
        longest += child->longest;
        instructions += child->instructions;
        fresh += fresh_size(node->children[i]);
        forks += child->forks;
        facts.depth = (uint16_t)max_size(facts.depth, child->depth + 1U);
        facts.traits |= child->traits;
    }
    facts.shortest = bounded(shortest);
    facts.longest = bounded(longest);
    facts.instructions = bounded(instructions);
    facts.fresh_instructions = bounded(fresh);
    facts.forks = bounded(forks);
    return facts;
}

static struct facts alternation_facts(const struct node *node) {
    struct facts facts = sequence_facts(node);
    facts.instructions = bounded(facts.instructions + 2 * (uint64_t)(node->child_count - 1));
    facts.fresh_instructions =
        bounded(facts.fresh_instructions + 2 * (uint64_t)(node->child_count - 1));
    facts.forks = bounded(facts.forks + (uint64_t)node->child_count - 1);
    facts.longest = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        const struct facts *child = &node->children[i]->facts;
        facts.shortest = (uint32_t)min_size(facts.shortest, child->shortest);
        facts.longest = (uint32_t)max_size(facts.longest, child->longest);
        facts.traits &= (uint16_t)(child->traits | ~ANCHORS);
    }
    return facts;
}

/* The count of instructions follows compile.c. */
static struct facts repeat_facts(const struct node *node) {
    const struct repeat repeat = node->repeat;
    struct facts facts = sequence_facts(node);
    if (repeat.most == 0 || facts.instructions == 0) {
        return (struct facts){.depth = facts.depth};
    }
    const bool has_empty_round = repeat.most == UNBOUNDED && facts.shortest == 0;
    const uint64_t required = max_size(repeat.least, 1);
    const uint64_t optional = repeat.most == UNBOUNDED ? 0 : repeat.most - required;
    facts.instructions = bounded(
        (required + optional) * facts.instructions + optional + (repeat.most == UNBOUNDED) +
        (repeat.least == 0) +
        (has_empty_round && repeat.stops_when_empty ? facts.fresh_instructions + UINT64_C(1) : 0));
    facts.fresh_instructions = facts.shortest > 0
                                   ? 2
                                   : bounded((required + optional) * facts.fresh_instructions +
                                             optional + (repeat.least == 0));
    facts.traits |= has_empty_round && !repeat.stops_when_empty ? HAS_EMPTY_LOOP : 0;
    facts.traits &= (uint16_t)(repeat.least == 0 ? ~ANCHORS : UINT16_MAX);
    facts.shortest = bounded((uint64_t)facts.shortest * repeat.least);
    facts.longest = bounded((uint64_t)facts.longest * repeat.most);
    return facts;
}

/* For a child between two instructions. */
static struct facts enclosed_facts(const struct node *node, uint16_t traits) {
    struct facts facts = sequence_facts(node);
    facts.instructions = bounded(facts.instructions + UINT64_C(2));
    facts.fresh_instructions = bounded(facts.fresh_instructions + UINT64_C(2));
    facts.traits |= traits;
    return facts;
}

static struct facts facts_of(const struct node *node) {
    struct facts facts = node->facts;
    switch ((enum node_kind)node->kind) {
    case NODE_BYTE:
    case NODE_SET:
        break;
    case NODE_LOOK:
        return look_facts(node);
    case NODE_GAP:
        return (struct facts){.instructions = 1, .fresh_instructions = 1};
    case NODE_SEQUENCE:
        return sequence_facts(node);
    case NODE_ALTERNATION:
        return alternation_facts(node);
    case NODE_REPEAT:
        return repeat_facts(node);
    case NODE_GROUP:
        return enclosed_facts(node, HAS_GROUPS);
    case NODE_ATOMIC:
        return enclosed_facts(node, HAS_LOOKS | IS_IRREGULAR);
    case NODE_AROUND:
        facts = enclosed_facts(node, HAS_LOOKS | IS_IRREGULAR);
        facts.shortest = facts.longest = 0;
        facts.fresh_instructions = facts.instructions;
        facts.traits &= (uint16_t)~ANCHORS;
        break;
    case NODE_KEEP:
        return (struct facts){.instructions = 1,
                              .fresh_instructions = 1,
                              .traits = HAS_LOOKS | IS_IRREGULAR | HAS_KEEP};
    }
    return facts;
}

const struct node *new_node(struct forest *forest, struct node node) {
    const size_t children_bytes = node.child_count * sizeof(const struct node *);
    struct node *copy = arena_carve(forest->arena, sizeof node + children_bytes);
    if (copy == NULL) {
        forest->has_failed = true;
        return &empty_node;
    }
    node.children = node.child_count > 0 ? memcpy(copy + 1, node.children, children_bytes) : NULL;
    node.facts = facts_of(&node);
    *copy = node;
    return copy;
}

const struct node *new_repeat(struct forest *forest, const struct node *body,
                              struct repeat repeat) {
    return new_node(
        forest,
        (struct node){.kind = NODE_REPEAT, .child_count = 1, .children = &body, .repeat = repeat});
}

const struct node *with_child(struct forest *forest, const struct node *node,
                              const struct node *child) {
    struct node copy = *node;
    copy.children = &child;
    return child == node->children[0] ? node : new_node(forest, copy);
}

void forest_push(struct forest *forest, const struct node *node) {
    const size_t size = sizeof(const struct node *);
    if (forest->stack.length == forest->stack.capacity &&
        !buffer_reserve(&forest->stack, forest->arena, 64 * size)) {
        forest->has_failed = true;
        return;
    }
    forest_stack(forest)[forest_height(forest)] = node;
    forest->stack.length += size;
}

const struct node *forest_join(struct forest *forest, enum node_kind kind, size_t height) {
    const size_t count = forest_height(forest) - height;
    forest_cut(forest, height);
    if (count <= 1) {
        return count == 1 ? forest_stack(forest)[height] : &empty_node;
    }
    return new_node(forest, (struct node){.kind = (uint8_t)kind,
                                          .child_count = (uint32_t)count,
                                          .children = forest_stack(forest) + height});
}

// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth
struct byte_set first_bytes_of(const struct node *node) {
    struct byte_set bytes = is_class(node) ? class_first_bytes(node) : (struct byte_set){0};
    for (size_t i = 0; i < node->child_count && node->kind != NODE_AROUND; i++) {
        bytes = byte_set_or(bytes, first_bytes_of(node->children[i]));
        if (node->kind == NODE_SEQUENCE && node->children[i]->facts.shortest > 0) {
            break;
        }
    }
    return bytes;
}

// NOLINTNEXTLINE(misc-no-recursion)
struct byte_set last_bytes_of(const struct node *node) {
    struct byte_set bytes = is_class(node) ? class_first_bytes(node) : (struct byte_set){0};
    if (is_wide_class(node) && !has_stray_bytes(node->set)) {
        bytes = byte_set_or(node->set->bytes, CONTINUATION_BYTES);
    }
    for (size_t i = node->child_count; i-- > 0 && node->kind != NODE_AROUND;) {
        bytes = byte_set_or(bytes, last_bytes_of(node->children[i]));
        if (node->kind == NODE_SEQUENCE && node->children[i]->facts.shortest > 0) {
            break;
        }
    }
    return bytes;
}

// NOLINTNEXTLINE(misc-no-recursion)
struct byte_set bytes_of(const struct node *node) {
    struct byte_set bytes = is_class(node) ? class_first_bytes(node) : (struct byte_set){0};
    bytes = is_wide_class(node) ? byte_set_or(bytes, CONTINUATION_BYTES) : bytes;
    for (size_t i = 0; i < node->child_count && node->kind != NODE_AROUND; i++) {
        bytes = byte_set_or(bytes, bytes_of(node->children[i]));
    }
    return bytes;
}

const char *group_name(const struct tree *tree, size_t group) {
    return tree->names[group - 1];
}

size_t group_number(const struct tree *tree, const char *name, size_t length) {
    for (size_t group = 1; group <= tree->group_count; group++) {
        const char *own = group_name(tree, group);
        if (length > 0 && strlen(own) == length && memcmp(own, name, length) == 0) {
            return group;
        }
    }
    return 0;
}
