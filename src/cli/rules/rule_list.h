/* Reads files of named rules. A line holds a name, white space and a regex, or starts with #. */
#ifndef TRAWL_CLI_RULES_RULE_LIST_H
#define TRAWL_CLI_RULES_RULE_LIST_H

#include "cli/common/memory.h"
#include "cli/rules/key_table.h"

#include <stdbool.h>

struct rule {
    char *name;
    char *regex; /* may hold NULs */
    size_t length;
    const char *file;
    size_t line;
};

/* How the patterns will be read. Zeroed is as regexes. */
struct pattern_style {
    bool is_fixed, is_grok;
    bool is_raw; /* so that a CR before the newline is a part of the pattern */
};

/* Zeroed is empty. */
struct rule_list {
    struct bytes items;
    struct key_table names;
    struct pattern_style style; /* which decides what draws a warning */
};

/* Adds a file's rules, whose names must be new. `encoding` is for a file that is not UTF-8, and may
 * be NULL. The path must outlive the list. Warns of slips. Complains and returns false on failure.
 */
bool rule_list_read(struct rule_list *list, const char *path, const char *encoding);
void rule_list_free(struct rule_list *list);

static inline size_t rule_count(const struct rule_list *list) {
    return list->items.length / sizeof(struct rule);
}

static inline const struct rule *rule_at(const struct rule_list *list, size_t index) {
    return (const struct rule *)list->items.data + index;
}

#endif
