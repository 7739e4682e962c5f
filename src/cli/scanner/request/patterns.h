/* The command's patterns, gathered from its arguments and their files. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_PATTERNS_H
#define TRAWL_CLI_SCANNER_REQUEST_PATTERNS_H

#include "cli/common/memory.h"
#include "cli/rules/rule_list.h"
#include "cli/scanner/request/options.h"

struct pattern {
    size_t start, length; /* in the list's text */
    const char *file;     /* or NULL */
    size_t line;
    enum role role;
};

struct pattern_list {
    struct bytes text, items;
    struct rule_list rules; /* which are the first of the patterns */
};

/* Complains and returns false on failure. The list must be freed whatever the result. */
bool patterns_gather(struct pattern_list *list, const struct options *options);
void patterns_free(struct pattern_list *list);

static inline size_t pattern_count(const struct pattern_list *list) {
    return list->items.length / sizeof(struct pattern);
}

static inline const struct pattern *pattern_at(const struct pattern_list *list, size_t index) {
    return (const struct pattern *)list->items.data + index;
}

static inline const char *pattern_text(const struct pattern_list *list, size_t index) {
    return list->text.data + pattern_at(list, index)->start;
}

#endif
