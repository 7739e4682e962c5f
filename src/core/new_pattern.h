/* A pattern that is being added to a builder. A regex is expanded and parsed at once, so that its
 * errors come from trawl_builder_add, and its tree is then thrown away: each matcher parses its
 * own. Each function here sets the builder's message when it fails. */
#ifndef TRAWL_CORE_NEW_PATTERN_H
#define TRAWL_CORE_NEW_PATTERN_H

#include "core/builder.h"
#include "grok/expand.h"

struct new_pattern {
    trawl_builder *builder;
    struct arena arena;
    struct pattern pattern;
    struct grok_request grok; /* of a grok pattern, as it was before its expansion */
    struct tree tree;
    bool is_irregular; /* so that it can share no matcher with an approximate pattern */
};

/* Replaces the pattern by its expansion. */
trawl_status expand_grok(struct new_pattern *added);

/* Fills in the tree. */
trawl_status parse_new_pattern(struct new_pattern *added);

/* These two speak of the pattern that is being added. */
trawl_status check_pattern_limit(trawl_builder *builder, trawl_limit limit, uint64_t value);
trawl_status pattern_out_of_memory(trawl_builder *builder);

#endif
