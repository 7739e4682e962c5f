/* It walks back from the end, over the looks there, until each way through meets a character. */
#include "syntax/ending.h"

#include <trawl/trawl.h>

/* A set of cases has a bit for each side after the end, first where a word character comes before
 * the end and then where a newline does, which stands for any other. */
static const enum side sides[] = {SIDE_EDGE, SIDE_WORD, SIDE_OTHER, SIDE_LAST_NEWLINE};
enum { SIDES = 4, AFTER_WORD = 0x0F, AFTER_OTHER = 0xF0, AT_EDGE = 0x11, EVERY_CASE = 0xFF };

/* The ways that have met no character yet. */
struct ways {
    bool has_bare;  /* one has met no look either */
    bool has_free;  /* one has met no look that asks what follows */
    unsigned cases; /* in which the others hold */
};

static struct ways past_look(struct ways ways, const struct node *node) {
    const bool is_around = node->kind == NODE_AROUND;
    if (!is_around && node->look == LOOK_BETWEEN_CHARACTERS) {
        return ways;
    }
    ways.has_bare = false;
    if (is_around ? node->around.is_behind : !look_asks_after(node->look)) {
        return ways;
    }
    unsigned holding = 0;
    for (unsigned i = 0; i < 2 * SIDES; i++) {
        const enum side before = i < SIDES ? SIDE_WORD : SIDE_NEWLINE;
        holding |= (unsigned)(is_around || look_holds(node->look, before, sides[i % SIDES])) << i;
    }
    return (struct ways){.cases = (ways.has_free ? EVERY_CASE : ways.cases) & holding};
}

static unsigned cases_after(const struct node *class) {
    const struct byte_set bytes = last_bytes_of(class);
    unsigned cases = 0;
    for (unsigned byte = 0; byte <= UINT8_MAX && cases != EVERY_CASE; byte++) {
        cases |= !byte_set_has(&bytes, byte)   ? 0
                 : byte > LAST_ASCII           ? EVERY_CASE
                 : is_word_byte((uint8_t)byte) ? AFTER_WORD
                                               : AFTER_OTHER;
    }
    return cases;
}

static struct ways either(struct ways some, struct ways others) {
    return (struct ways){.has_bare = some.has_bare || others.has_bare,
                         .has_free = some.has_free || others.has_free,
                         .cases = some.cases | others.cases};
}

/* Adds to `ended` the cases of the ways that meet a character in the node. */
// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds it
static struct ways walk_back(const struct node *node, struct ways ways, unsigned *ended) {
    struct ways passed = {0};
    switch ((enum node_kind)node->kind) {
    case NODE_BYTE:
    case NODE_SET:
        *ended |= ways.cases != 0 ? ways.cases & cases_after(node) : 0;
        return passed;
    case NODE_LOOK:
    case NODE_AROUND:
        return past_look(ways, node);
    case NODE_ALTERNATION:
        for (size_t i = 0; i < node->child_count; i++) {
            passed = either(passed, walk_back(node->children[i], ways, ended));
        }
        return passed;
    case NODE_REPEAT:
        passed = node->repeat.most > 0 ? walk_back(node->children[0], ways, ended) : passed;
        return node->repeat.least == 0 ? either(passed, ways) : passed;
    default:
        for (size_t i = node->child_count; i-- > 0 && (ways.has_free || ways.cases != 0);) {
            ways = walk_back(node->children[i], ways, ended);
        }
        return ways;
    }
}

unsigned ending_traits(const struct node *root) {
    if (!has_trait(root, HAS_LOOKS)) {
        return root->facts.shortest == 0 ? TRAWL_MATCHES_EVERYWHERE : 0;
    }
    unsigned cases = 0;
    const struct ways empty =
        walk_back(root, (struct ways){.has_bare = true, .has_free = true}, &cases);
    cases |= empty.cases;
    return (cases & ~(unsigned)AT_EDGE ? TRAWL_AWAITS_BYTE : 0U) |
           (cases & AT_EDGE ? TRAWL_AWAITS_END : 0U) |
           (empty.has_bare ? TRAWL_MATCHES_EVERYWHERE : 0U);
}
