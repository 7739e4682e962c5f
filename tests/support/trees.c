#include "support/trees.h"

#include "syntax/parse.h"

#include <stdio.h>
#include <stdlib.h>

struct pattern regex_from(const char *text, unsigned flags) {
    return (struct pattern){
        .bytes = (const uint8_t *)text, .length = strlen(text), .flags = TRAWL_REGEX | flags};
}

const struct node *parsed(struct arena *arena, struct pattern pattern) {
    struct parse_context context = {.forest.arena = arena,
                                    .sets = &(struct set_table){.arena = arena},
                                    .limits = NO_PARSE_LIMITS};
    struct tree tree;
    if (parse_pattern(&context, pattern, &tree) != TRAWL_OK) {
        (void)fprintf(stderr, "cannot parse %.*s\n", (int)pattern.length, pattern.bytes);
        abort();
    }
    parse_context_release(&context);
    return tree.root;
}

const struct node *simplified(struct arena *arena, const struct node *root,
                              enum group_handling groups) {
    struct forest forest = {.arena = arena};
    root = simplify(&forest, root, groups);
    if (forest.has_failed) {
        abort();
    }
    return root;
}
