/* What a builder holds. */
#ifndef TRAWL_CORE_BUILDER_H
#define TRAWL_CORE_BUILDER_H

#include "base/pattern_list.h"
#include "core/matcher.h"
#include "grok/definitions.h"
#include "syntax/set_table.h"

enum { LIMIT_COUNT = TRAWL_LIMIT_COMPILED_BYTES + 1 };

struct trawl_builder {
    struct heap heap;
    struct arena arena;
    struct pattern_list list;
    struct matcher_options options; /* the tier is NULL unless forced */
    bool has_fixed_seed;
    uint64_t limits[LIMIT_COUNT];
    trawl_syntax syntax;        /* for the regexes added next */
    struct tolerance tolerance; /* for the patterns added next */
    bool lowers_errors;         /* where they are too many for a pattern */
    struct buffer tolerances;
    trawl_facts last_facts;
    struct grok_definitions grok;
    /* The first patterns that some matchers cannot have, each as its number plus 1; or 0. */
    size_t first_with_keep, first_irregular;
    /* Each regex is parsed as it is added, so that its errors come from that call. Its sets are
     * kept, since those of a matcher's patterns are shared too. */
    struct set_table sets;
    uint64_t compiled_bytes;       /* of the code of those before */
    char error[2 * MESSAGE_BYTES]; /* it may list every engine */
};

/* These two set the message, and return the status. */
__attribute__((format(printf, 3, 4))) trawl_status
builder_fail(trawl_builder *builder, trawl_status status, const char *format, ...);
trawl_status builder_over_limit(trawl_builder *builder, const char *place, trawl_limit limit);

#endif
