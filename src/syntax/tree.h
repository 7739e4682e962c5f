/* A regex as a tree. `(a|bc)+` is a repeat of a group of an alternation of a byte and a sequence.
 *
 * Nodes never change, so trees share them. Each node is given its facts when it is made, from those
 * of its children, and everything that reasons about a regex reads them there. */
#ifndef TRAWL_SYNTAX_TREE_H
#define TRAWL_SYNTAX_TREE_H

#include "base/buffer.h"
#include "syntax/character_set.h"
#include "syntax/symbol.h"

/* As a count or a length, no bound. Sums and products stop here. */
enum { UNBOUNDED = INT32_MAX };

enum node_kind {
    NODE_BYTE,
    NODE_SET,
    NODE_LOOK, /* an assertion, such as \b */
    NODE_GAP,  /* where an approximate match may insert, just before a part that allows no edits */
    NODE_SEQUENCE, /* with no children, the empty regex */
    NODE_ALTERNATION,
    NODE_REPEAT,
    NODE_GROUP,  /* one that captures */
    NODE_AROUND, /* look-ahead or look-behind, for its one child */
    NODE_ATOMIC, /* its one child keeps its most preferred match, whatever follows */
    NODE_KEEP,   /* \K: the match is reported as starting here */
};

enum trait {
    /* These hold if they do of any part. */
    HAS_GROUPS = 1,
    HAS_LOOKS = 2,
    HAS_EMPTY_LOOP = 4,    /* a loop that can go round without taking a byte, and is not Perl's */
    KNOWS_CHARACTERS = 8,  /* it must decode UTF-8 */
    TAKES_HIGH_BYTES = 16, /* it takes some bytes past ASCII one at a time */
    /* These hold of every match. */
    STARTS_AT_TEXT_START = 32,
    ENDS_AT_TEXT_END = 64,
    /* These too hold if they do of any part. */
    IS_IRREGULAR = 128, /* it has look-around, an atomic group or \K, which no DFA runs */
    HAS_KEEP = 256,
    HAS_PERL_END = 512,
    /* This holds of every match: it ends at the text's end, or before a last newline. */
    ENDS_NEAR_TEXT_END = 1024,
    /* These hold if they do of any part. */
    TAKES_NEWLINE = 2048,
    SEES_TEXT_EDGE = 4096, /* a look may tell the text's edge from a newline */
};

struct facts {
    uint32_t shortest, longest;  /* a match's length in bytes */
    uint32_t instructions;       /* in its program, where counted repeats are written out */
    uint32_t fresh_instructions; /* see fresh_size */
    uint32_t forks;              /* alternatives past the first, in all its alternations */
    uint16_t depth;              /* of the tree */
    uint16_t traits;
};

struct repeat {
    uint32_t least, most;
    bool is_greedy;
    bool stops_when_empty; /* Perl's rule: a round that takes nothing counts, and ends the loop */
};

struct around {
    bool is_behind, is_negated;
};

struct node {
    uint8_t kind;
    bool is_exact; /* an approximate match has no edit here */
    uint32_t child_count;
    const struct node *const *children;
    union {
        uint8_t byte;
        const struct character_set *set;
        struct {
            uint8_t look;
            const struct character_set *look_set; /* NULL unless it is a LOOK_SET */
        };
        struct repeat repeat;
        uint32_t group;
        struct around around;
    };
    struct facts facts;
};

/* One pattern. */
struct tree {
    const struct node *root;
    const char *const *names; /* of the groups from 1 on */
    const uint8_t *types;     /* of the same, each a trawl_type; NULL if all are text */
    uint32_t group_count;     /* without group 0 */
};

/* Where nodes are made. When memory runs out it notes that, and gives the empty regex instead. */
struct forest {
    struct arena *arena;
    struct buffer stack; /* the children of the nodes under way */
    bool has_failed;
};

extern const struct node empty_node;

const struct node *byte_node(uint8_t byte);

/* Fills in a node that lives as long as its set. */
void init_set_node(struct node *node, const struct character_set *set);

/* Copies a node whose facts are yet to be worked out, and its children. */
const struct node *new_node(struct forest *forest, struct node node);

const struct node *new_repeat(struct forest *forest, const struct node *body, struct repeat repeat);

/* The same node with another only child. */
const struct node *with_child(struct forest *forest, const struct node *node,
                              const struct node *child);

void forest_push(struct forest *forest, const struct node *node);

static inline size_t forest_height(const struct forest *forest) {
    return forest->stack.length / sizeof(const struct node *);
}

/* Valid until the next push. */
static inline const struct node **forest_stack(const struct forest *forest) {
    return forest->stack.data;
}

static inline void forest_cut(struct forest *forest, size_t height) {
    forest->stack.length = height * sizeof(const struct node *);
}

/* Pops down to `height`, and joins what was above it. One node alone is returned as it is. */
const struct node *forest_join(struct forest *forest, enum node_kind kind, size_t height);

static inline bool has_trait(const struct node *node, enum trait trait) {
    return (node->facts.traits & trait) != 0;
}

/* Whether it matches one byte, or one character. */
static inline bool is_class(const struct node *node) {
    return node->kind <= NODE_SET;
}

static inline bool is_wide_class(const struct node *node) {
    return node->kind == NODE_SET && is_wide_set(node->set);
}

/* Whether it is a loop that needs Perl's rule, since its body may take nothing. */
static inline bool is_perl_loop(const struct node *node) {
    return node->kind == NODE_REPEAT && node->repeat.stops_when_empty &&
           node->repeat.most == UNBOUNDED && node->children[0]->facts.shortest == 0;
}

/* The instructions of its fresh copy, which runs while a round of such a loop has taken nothing.
 * compile.c explains it. */
static inline uint32_t fresh_size(const struct node *node) {
    return node->facts.shortest > 0 ? 1 : node->facts.fresh_instructions;
}

/* The bytes that a match of a class may start with. */
static inline struct byte_set class_first_bytes(const struct node *node) {
    return node->kind == NODE_BYTE ? byte_set_of(node->byte) : node->set->first_bytes;
}

/* The bytes that a match may start with, unless it is empty. */
struct byte_set first_bytes_of(const struct node *node);

/* The bytes that a match may end with, unless it is empty. */
struct byte_set last_bytes_of(const struct node *node);

/* The bytes that a match may hold. */
struct byte_set bytes_of(const struct node *node);

static inline bool may_hold_newline(const struct node *node) {
    return node->kind == NODE_BYTE ? node->byte == '\n'
                                   : byte_sets_meet(bytes_of(node), byte_set_of('\n'));
}

/* The items of a sequence. Any other node is a sequence of itself. */
struct items {
    const struct node *const *nodes;
    size_t count;
};

static inline struct items items_of(const struct node *const *node) {
    return (*node)->kind == NODE_SEQUENCE ? (struct items){(*node)->children, (*node)->child_count}
                                          : (struct items){node, 1};
}

static inline uint32_t bounded(uint64_t count) {
    return count < UNBOUNDED ? (uint32_t)count : UNBOUNDED;
}

/* A group's name, which may be "". Groups are numbered from 1. */
const char *group_name(const struct tree *tree, size_t group);

/* 0 if there is no such group. */
size_t group_number(const struct tree *tree, const char *name, size_t length);

#endif
