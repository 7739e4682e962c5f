/* Turns what the expansion and the parser refuse into messages that point at the user's byte. */
#include "core/new_pattern.h"

#include "syntax/parse.h"

#include <stdio.h>

enum { PLACE_BYTES = 64, MOST_NAME_BYTES = 128 };

trawl_status check_pattern_limit(trawl_builder *builder, trawl_limit limit, uint64_t value) {
    if (value <= builder->limits[limit]) {
        return TRAWL_OK;
    }
    char place[PLACE_BYTES];
    (void)snprintf(place, sizeof place, "pattern %zu", builder->list.patterns.count);
    return builder_over_limit(builder, place, limit);
}

trawl_status pattern_out_of_memory(trawl_builder *builder) {
    return builder_fail(builder, TRAWL_ERROR_MEMORY, "pattern %zu: out of memory",
                        builder->list.patterns.count);
}

/* Long names are cut, to leave room for the rest of a message. */
static int shown_length(struct grok_text name) {
    return (int)min_size(name.length, MOST_NAME_BYTES);
}

/* Any error at a byte is told in grok's terms, which add only a definition and a name. */
static trawl_status fail_at(trawl_builder *builder, trawl_status status, struct grok_error error) {
    if (status == TRAWL_ERROR_MEMORY) {
        return pattern_out_of_memory(builder);
    }
    const struct grok_definition *definition = error.place.definition;
    char place[2 * PLACE_BYTES + MOST_NAME_BYTES];
    (void)snprintf(place, PLACE_BYTES, "pattern %zu, byte %zu", builder->list.patterns.count,
                   error.place.offset);
    if (definition != NULL) {
        (void)snprintf(place + strlen(place), sizeof place - strlen(place),
                       ": in the definition of %.*s, byte %zu", shown_length(definition->name),
                       definition->name.bytes, error.place.inner_offset);
    }
    return status == TRAWL_ERROR_LIMIT
               ? builder_over_limit(builder, place, error.limit)
               : builder_fail(builder, status, "%s: %s%.*s", place, error.why,
                              shown_length(error.name),
                              error.name.length > 0 ? (const char *)error.name.bytes : "");
}

trawl_status expand_grok(struct new_pattern *added) {
    trawl_builder *builder = added->builder;
    added->grok = (struct grok_request){.definitions = &builder->grok,
                                        .pattern = {added->pattern.bytes, added->pattern.length},
                                        .most_bytes = builder->limits[TRAWL_LIMIT_PATTERN_BYTES],
                                        .most_depth = builder->limits[TRAWL_LIMIT_REGEX_NESTING]};
    struct grok_text expanded;
    struct grok_error error = {0};
    const trawl_status status = grok_expand(added->grok, &added->arena, &expanded, &error);
    if (status != TRAWL_OK) {
        return fail_at(builder, status, error);
    }
    added->pattern.bytes = expanded.bytes;
    added->pattern.length = expanded.length;
    return check_pattern_limit(builder, TRAWL_LIMIT_TOTAL_BYTES,
                               (uint64_t)builder->list.bytes.length + expanded.length);
}

/* A bracket that a definition leaves open or closes pairs with one outside it, and the parser
 * complains of some other. So each definition is parsed alone, with its references as text. */
static const char *why_unbalanced(struct grok_text regex, size_t *offset, void *user) {
    struct parse_context *context = user;
    const struct pattern pattern = {.bytes = regex.bytes,
                                    .length = regex.length,
                                    .flags = TRAWL_REGEX | TRAWL_PREFILTER |
                                             TRAWL_SYNTAX_GROK << SYNTAX_SHIFT};
    const bool is_unbalanced =
        parse_pattern(context, pattern, &(struct tree){0}) == TRAWL_ERROR_SYNTAX &&
        context->error.is_unbalanced;
    *offset = context->error.offset;
    return is_unbalanced ? context->error.why : NULL;
}

trawl_status parse_new_pattern(struct new_pattern *added) {
    trawl_builder *builder = added->builder;
    const uint64_t most_bytes = builder->limits[TRAWL_LIMIT_COMPILED_BYTES];
    struct parse_context context = {
        .forest.arena = &added->arena,
        .sets = &builder->sets,
        .limits = {.nesting = builder->limits[TRAWL_LIMIT_REGEX_NESTING],
                   .repeats = builder->limits[TRAWL_LIMIT_REGEX_REPEAT],
                   .compiled_bytes = most_bytes > builder->compiled_bytes
                                         ? most_bytes - builder->compiled_bytes
                                         : 0},
    };
    const trawl_status status = parse_pattern(&context, added->pattern, &added->tree);
    if (status == TRAWL_OK) {
        added->is_irregular = context.spells_irregular;
        return status;
    }
    struct grok_error error = {.place.offset = context.error.offset,
                               .why = context.error.why,
                               .limit = context.error.limit};
    if (added->grok.definitions != NULL) {
        error.place = grok_locate(added->grok, context.error.offset);
        if (status == TRAWL_ERROR_SYNTAX) {
            grok_blame(added->grok, why_unbalanced, &context, &error);
        }
    }
    return fail_at(builder, status, error);
}
