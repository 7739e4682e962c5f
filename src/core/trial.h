/* A regex is expanded and parsed on trial as it is added, so that its errors come from that call.
 * Each of these sets the builder's message when it fails. */
#ifndef TRAWL_CORE_TRIAL_H
#define TRAWL_CORE_TRIAL_H

#include "core/builder.h"
#include "grok/expand.h"

/* A pattern on its way in. */
struct trial {
    trawl_builder *builder;
    struct arena arena;
    struct pattern pattern;
    struct grok_request grok; /* of a grok pattern, as it was before its expansion */
    struct tree tree;
    bool is_irregular; /* so that it can share no matcher with an approximate pattern */
};

/* Replaces the pattern by its expansion. */
trawl_status expand_grok(struct trial *trial);

/* Fills in the tree. */
trawl_status parse_on_trial(struct trial *trial);

/* These two speak of the pattern that is being added. */
trawl_status check_pattern_limit(trawl_builder *builder, trawl_limit limit, uint64_t value);
trawl_status pattern_out_of_memory(trawl_builder *builder);

#endif
