/* Collects options, refuses bad ones with a message that says why, and builds. */
#include "core/builder.h"

#include "base/seed.h"
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* The ceilings keep ids, offsets and states within 32 bits, and the parser within its stack. */
static const struct {
    const char *name, *unit;
    uint64_t usual, ceiling;
} limits[LIMIT_COUNT] = {
    {"TRAWL_LIMIT_PATTERNS", "patterns", 10000000, INT32_MAX},
    {"TRAWL_LIMIT_PATTERN_BYTES", "bytes in one pattern", 16 << 20, 1 << 30},
    {"TRAWL_LIMIT_TOTAL_BYTES", "bytes in all patterns", 1 << 30, INT32_MAX},
    {"TRAWL_LIMIT_STREAM_BYTES", "bytes held by a stream", 16 << 20, UINT64_MAX},
    {"TRAWL_LIMIT_REGEX_NESTING", "levels of nesting", 250, 5000},
    {"TRAWL_LIMIT_REGEX_REPEAT", "repeats", 65535, 1 << 26},
    {"TRAWL_LIMIT_COMPILED_BYTES", "compiled bytes", 64 << 20, UINT32_MAX},
};

/* It holds the states of some hundred rules. */
enum { USUAL_CACHE_BYTES = 8 << 20 };

trawl_status builder_fail(trawl_builder *builder, trawl_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(builder->error, sizeof builder->error, format, arguments);
    va_end(arguments);
    return status;
}

trawl_status builder_over_limit(trawl_builder *builder, const char *place, trawl_limit limit) {
    return builder_fail(builder, TRAWL_ERROR_LIMIT, "%s: over the limit of %" PRIu64 " %s (%s)",
                        place, builder->limits[limit], limits[limit].unit, limits[limit].name);
}

/* Adds the names that `name_at` lists to the message. */
static trawl_status offer(trawl_builder *builder, trawl_status status,
                          const char *(*name_at)(size_t)) {
    for (size_t i = 0; name_at(i) != NULL; i++) {
        size_t used = strlen(builder->error);
        (void)snprintf(builder->error + used, sizeof builder->error - used, "%s%s",
                       i == 0 ? "; choose from auto, " : ", ", name_at(i));
    }
    return status;
}

trawl_builder *trawl_builder_new(void) {
    trawl_builder *builder = heap_allocate(NULL, sizeof *builder);
    if (builder == NULL) {
        return NULL;
    }
    builder->arena.heap = &builder->heap;
    builder->sets.arena = builder->grok.arena = &builder->arena;
    builder->options.engine = &automatic_engine;
    builder->options.cache_bytes = USUAL_CACHE_BYTES;
    builder->tolerance = (struct tolerance){.insertion = 1, .deletion = 1, .substitution = 1};
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        builder->limits[i] = limits[i].usual;
    }
    return builder;
}

void trawl_builder_free(trawl_builder *builder) {
    if (builder != NULL) {
        arena_free(&builder->arena);
        heap_release(NULL, builder, sizeof *builder);
    }
}

const char *trawl_builder_error(const trawl_builder *builder) {
    return builder != NULL ? builder->error : "the builder is NULL";
}

trawl_status trawl_builder_set_allocator(trawl_builder *builder, const trawl_allocator *allocator) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (allocator != NULL && (allocator->allocate == NULL || allocator->release == NULL)) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "an allocator needs both its calls");
    }
    if (builder->arena.blocks != NULL) {
        return builder_fail(
            builder, TRAWL_ERROR_ARGUMENT,
            "set the allocator before any pattern or matrix, and before grok definitions");
    }
    builder->options.allocator = builder->heap.allocator =
        allocator != NULL ? *allocator : (trawl_allocator){0};
    return TRAWL_OK;
}

trawl_status trawl_builder_set_mode(trawl_builder *builder, trawl_mode mode) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if ((unsigned)mode > TRAWL_ALL_MATCHES) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "unknown mode %d", (int)mode);
    }
    builder->options.mode = mode;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_starts(trawl_builder *builder, int wanted) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    builder->options.omits_starts = wanted == 0;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_syntax(trawl_builder *builder, trawl_syntax syntax) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if ((unsigned)syntax > TRAWL_SYNTAX_GROK) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "unknown syntax %d", (int)syntax);
    }
    builder->syntax = syntax;
    return TRAWL_OK;
}

trawl_status trawl_builder_define_grok(trawl_builder *builder, const void *definitions,
                                       size_t length) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (definitions == NULL && length > 0) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "the grok definitions are NULL");
    }
    struct grok_line_error error;
    const trawl_status status =
        grok_define(&builder->grok, (struct grok_text){definitions, length}, &error);
    if (status == TRAWL_ERROR_SYNTAX) {
        return builder_fail(builder, status, "grok definitions, line %zu: %s", error.line,
                            error.why);
    }
    return status == TRAWL_OK ? status : builder_fail(builder, status, "out of memory");
}

/* `source` says where the name came from, for the message. */
static trawl_status find_tier(trawl_builder *builder, const char *name, const char *source,
                              const struct tier **out) {
    const struct tier *tier = tier_named(name);
    if (tier != NULL) {
        *out = tier;
        return TRAWL_OK;
    }
    trawl_status status =
        tier_name_is_known(name)
            ? builder_fail(builder, TRAWL_ERROR_UNSUPPORTED, "%sthis CPU cannot run the tier '%s'",
                           source, name)
            : builder_fail(builder, TRAWL_ERROR_ARGUMENT, "%sunknown tier '%.64s'", source, name);
    return offer(builder, status, trawl_isa_name);
}

trawl_status trawl_builder_set_isa(trawl_builder *builder, const char *name) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (name == NULL) {
        builder->options.tier = NULL;
        return TRAWL_OK;
    }
    return find_tier(builder, name, "", &builder->options.tier);
}

trawl_status trawl_builder_set_engine(trawl_builder *builder, const char *name) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    const struct engine_kind *kind = name != NULL ? engine_kind_named(name) : &automatic_engine;
    if (kind != NULL) {
        builder->options.engine = kind;
        return TRAWL_OK;
    }
    return offer(builder,
                 builder_fail(builder, TRAWL_ERROR_ARGUMENT, "unknown engine '%.64s'", name),
                 trawl_engine_name);
}

trawl_status trawl_builder_set_verify(trawl_builder *builder, int enabled) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    builder->options.verifies = enabled != 0;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_limit(trawl_builder *builder, trawl_limit limit, uint64_t value) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if ((unsigned)limit >= LIMIT_COUNT) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "unknown limit %d", (int)limit);
    }
    builder->limits[limit] = value < limits[limit].ceiling ? value : limits[limit].ceiling;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_cache_bytes(trawl_builder *builder, size_t bytes) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    builder->options.cache_bytes = bytes;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_seed(trawl_builder *builder, uint64_t seed) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    builder->options.seed = seed;
    builder->has_fixed_seed = true;
    return TRAWL_OK;
}

static trawl_status apply_environment(trawl_builder *builder, struct matcher_options *options) {
    const char *verify = getenv("TRAWL_VERIFY");
    if (verify != NULL && verify[0] != '\0' && strcmp(verify, "0") != 0) {
        if (strcmp(verify, "1") != 0) {
            return builder_fail(builder, TRAWL_ERROR_ARGUMENT,
                                "TRAWL_VERIFY must be 0 or 1, not '%.64s'", verify);
        }
        options->verifies = true;
    }
    const char *name = tier_name_from_environment();
    if (options->tier != NULL) {
        options->tier_reason = "it was asked for";
    } else if (name != NULL) {
        options->tier_reason = "TRAWL_ISA asks for it";
        return find_tier(builder, name, "TRAWL_ISA: ", &options->tier);
    } else {
        options->tier_reason = "the best that this CPU can run";
        options->tier = tier_best();
    }
    return TRAWL_OK;
}

/* The mode may be set after the patterns, so this waits for the build. */
static trawl_status check_combination(trawl_builder *builder) {
    if (builder->first_with_keep > 0 && builder->options.mode != TRAWL_LEFTMOST_FIRST) {
        return builder_fail(builder, TRAWL_ERROR_UNSUPPORTED,
                            "pattern %zu: \\K is supported only in TRAWL_LEFTMOST_FIRST",
                            builder->first_with_keep - 1);
    }
    if (builder->first_irregular > 0 && builder->tolerances.length > 0) {
        const struct tolerance *first = builder->tolerances.data;
        return builder_fail(builder, TRAWL_ERROR_UNSUPPORTED,
                            "pattern %zu: with look-around, an atomic group or \\K it cannot share "
                            "a matcher with pattern %u, which is approximate",
                            builder->first_irregular - 1, first->pattern);
    }
    return TRAWL_OK;
}

trawl_status trawl_builder_build(trawl_builder *builder, trawl_matcher **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (out == NULL) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "the place for the matcher is NULL");
    }
    struct matcher_options options = builder->options;
    options.seed = builder->has_fixed_seed ? options.seed : fresh_seed();
    options.stream_limit = builder->limits[TRAWL_LIMIT_STREAM_BYTES];
    trawl_status status = check_combination(builder);
    status = status == TRAWL_OK ? apply_environment(builder, &options) : status;
    if (status != TRAWL_OK) {
        return status;
    }
    struct patterns patterns = builder->list.patterns;
    patterns.tolerances = builder->tolerances.data;
    patterns.tolerance_count = builder->tolerances.length / sizeof *patterns.tolerances;
    status = matcher_new(&patterns, &options, out);
    if (status == TRAWL_ERROR_UNSUPPORTED) {
        return builder_fail(builder, status, "the engine %s takes only %s", options.engine->name,
                            options.engine->accepts);
    }
    if (status == TRAWL_ERROR_LIMIT) {
        return builder_fail(
            builder, status,
            "the patterns are over the ceiling of TRAWL_LIMIT_COMPILED_BYTES, 4 GiB");
    }
    return status == TRAWL_OK ? status : builder_fail(builder, status, "out of memory");
}
