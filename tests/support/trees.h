/* Trees for tests that look at a regex's parts. */
#ifndef TRAWL_TESTS_TREES_H
#define TRAWL_TESTS_TREES_H

#include "base/patterns.h"
#include "syntax/simplify.h"

/* A regex from a C string. */
struct pattern regex_from(const char *text, unsigned flags);

/* The arena owns the tree. Both end the program on an error. */
const struct node *parsed(struct arena *arena, struct pattern pattern);
const struct node *simplified(struct arena *arena, const struct node *root,
                              enum group_handling groups);

#endif
