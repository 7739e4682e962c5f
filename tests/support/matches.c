#include "support/matches.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int collect(const trawl_match *match, void *user) {
    struct matches *matches = user;
    if (matches->count == matches->capacity) {
        matches->capacity = 2 * matches->capacity + 64;
        trawl_match *items = realloc(matches->items, matches->capacity * sizeof *match);
        if (items == NULL) {
            abort();
        }
        matches->items = items;
    }
    matches->items[matches->count++] = *match;
    return 0;
}

int count_match(const trawl_match *match, void *user) {
    (void)match;
    ++*(size_t *)user;
    return 0;
}

void matches_free(struct matches *matches) {
    free(matches->items);
    *matches = (struct matches){0};
}

static const char *text_from(const struct matches *matches, size_t first) {
    enum { MOST_SHOWN = 12, BYTES_EACH = 64 };
    static char text[MOST_SHOWN * BYTES_EACH];
    text[0] = '\0';
    for (size_t i = first; i < matches->count && i < first + MOST_SHOWN; i++) {
        const trawl_match *match = &matches->items[i];
        (void)snprintf(text + strlen(text), BYTES_EACH, "%s%" PRIu32 "[%" PRIu64 ",%" PRIu64 ")",
                       i == first ? "" : " ", match->pattern, match->start, match->end);
    }
    return text;
}

const char *matches_text(const struct matches *matches) {
    return text_from(matches, 0);
}

bool matches_equal(const struct matches *found, const struct matches *expected) {
    size_t i = 0;
    while (i < found->count && i < expected->count &&
           memcmp(&found->items[i], &expected->items[i], sizeof(trawl_match)) == 0) {
        i++;
    }
    if (i == found->count && i == expected->count) {
        return true;
    }
    (void)fprintf(stderr, "from match %zu:\n  found    %s\n", i, text_from(found, i));
    (void)fprintf(stderr, "  expected %s\n", text_from(expected, i));
    return false;
}

static void must(trawl_status status, const trawl_builder *builder) {
    if (status != TRAWL_OK) {
        (void)fprintf(stderr, "building failed: %s\n", trawl_builder_error(builder));
        abort();
    }
}

trawl_builder *builder_for(struct query query, const char *isa, const char *engine) {
    trawl_builder *builder = trawl_builder_new();
    must(trawl_builder_set_mode(builder, query.mode), builder);
    must(trawl_builder_set_isa(builder, isa), builder);
    must(trawl_builder_set_engine(builder, engine), builder);
    for (size_t i = 0; i < query.count; i++) {
        const struct pattern *pattern = &query.patterns[i];
        must(trawl_builder_add(builder, pattern->bytes, pattern->length, pattern->flags), builder);
    }
    return builder;
}

trawl_matcher *finish_building(trawl_builder *builder) {
    trawl_matcher *matcher;
    must(trawl_builder_build(builder, &matcher), builder);
    trawl_builder_free(builder);
    return matcher;
}

trawl_matcher *matcher_for(struct query query, const char *isa, const char *engine) {
    return finish_building(builder_for(query, isa, engine));
}
