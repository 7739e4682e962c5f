/* Collects patterns and options, and refuses bad ones with a message that says why. */
#include "base/ascii.h"
#include "base/buffer.h"
#include "core/matcher.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    LIMIT_COUNT = TRAWL_LIMIT_STREAM_BYTES + 1,
    UNBUILT_FLAGS = TRAWL_REGEX | TRAWL_UTF8,
    KNOWN_FLAGS = TRAWL_CASELESS | UNBUILT_FLAGS | BOUNDARY_FLAGS,
};

/* The ceilings keep ids, offsets and automaton states within 32 bits. */
static const struct {
    const char *name;
    uint64_t usual, ceiling;
} limits[LIMIT_COUNT] = {
    [TRAWL_LIMIT_PATTERNS] = {"TRAWL_LIMIT_PATTERNS", 10000000, INT32_MAX},
    [TRAWL_LIMIT_PATTERN_BYTES] = {"TRAWL_LIMIT_PATTERN_BYTES", 1 << 20, 1 << 30},
    [TRAWL_LIMIT_TOTAL_BYTES] = {"TRAWL_LIMIT_TOTAL_BYTES", 1 << 30, INT32_MAX},
    [TRAWL_LIMIT_STREAM_BYTES] = {"TRAWL_LIMIT_STREAM_BYTES", 16 << 20, UINT64_MAX},
};

struct trawl_builder {
    struct arena arena; /* owns the builder too */
    struct buffer bytes, starts, flags;
    struct patterns patterns;       /* the counts only, until it is built */
    struct matcher_options options; /* the tier is NULL unless forced */
    uint64_t limits[LIMIT_COUNT];
    char error[MESSAGE_BYTES];
};

__attribute__((format(printf, 3, 4))) static trawl_status
fail(trawl_builder *builder, trawl_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(builder->error, sizeof builder->error, format, arguments);
    va_end(arguments);
    return status;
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
    struct arena arena = {0};
    trawl_builder *builder = arena_allocate(&arena, 1, sizeof *builder);
    if (builder == NULL) {
        return NULL;
    }
    builder->arena = arena;
    builder->options.engine = ENGINE_AUTO;
    for (size_t i = 0; i < LIMIT_COUNT; i++) {
        builder->limits[i] = limits[i].usual;
    }
    const uint32_t first_start = 0;
    if (!buffer_append(&builder->starts, &builder->arena, &first_start, sizeof first_start)) {
        trawl_builder_free(builder);
        return NULL;
    }
    return builder;
}

void trawl_builder_free(trawl_builder *builder) {
    if (builder != NULL) {
        arena_free(&builder->arena);
    }
}

const char *trawl_builder_error(const trawl_builder *builder) {
    return builder != NULL ? builder->error : "the builder is NULL";
}

trawl_status trawl_builder_set_mode(trawl_builder *builder, trawl_mode mode) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if ((unsigned)mode > TRAWL_ALL_MATCHES) {
        return fail(builder, TRAWL_ERROR_ARGUMENT, "unknown mode %d", (int)mode);
    }
    builder->options.mode = mode;
    return TRAWL_OK;
}

trawl_status trawl_builder_set_max_errors(trawl_builder *builder, unsigned k) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    return k == 0
               ? TRAWL_OK
               : fail(builder, TRAWL_ERROR_UNSUPPORTED, "approximate search is not supported yet");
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
            ? fail(builder, TRAWL_ERROR_UNSUPPORTED, "%sthis CPU cannot run the tier '%s'", source,
                   name)
            : fail(builder, TRAWL_ERROR_ARGUMENT, "%sunknown tier '%.64s'", source, name);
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
    if (name == NULL || strcmp(name, "auto") == 0) {
        builder->options.engine = ENGINE_AUTO;
        return TRAWL_OK;
    }
    for (size_t choice = 0; choice < ENGINE_AUTO; choice++) {
        if (strcmp(name, engine_choice_name(choice)) == 0) {
            builder->options.engine = (enum engine_choice)choice;
            return TRAWL_OK;
        }
    }
    return offer(builder, fail(builder, TRAWL_ERROR_ARGUMENT, "unknown engine '%.64s'", name),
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
        return fail(builder, TRAWL_ERROR_ARGUMENT, "unknown limit %d", (int)limit);
    }
    builder->limits[limit] = value < limits[limit].ceiling ? value : limits[limit].ceiling;
    return TRAWL_OK;
}

static trawl_status check_limit(trawl_builder *builder, trawl_limit limit, uint64_t value,
                                const char *what) {
    if (value <= builder->limits[limit]) {
        return TRAWL_OK;
    }
    return fail(builder, TRAWL_ERROR_LIMIT, "pattern %zu: over the limit of %" PRIu64 " %s (%s)",
                builder->patterns.count, builder->limits[limit], what, limits[limit].name);
}

static trawl_status check_pattern(trawl_builder *builder, const void *pattern, size_t length,
                                  unsigned flags) {
    const size_t id = builder->patterns.count;
    if (pattern == NULL && length > 0) {
        return fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: its bytes are NULL", id);
    }
    if (flags & ~(unsigned)KNOWN_FLAGS) {
        return fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: unknown flags 0x%x", id,
                    flags & ~(unsigned)KNOWN_FLAGS);
    }
    if (flags & UNBUILT_FLAGS) {
        return fail(builder, TRAWL_ERROR_UNSUPPORTED, "pattern %zu: %s is not supported yet", id,
                    flags & TRAWL_REGEX ? "TRAWL_REGEX" : "TRAWL_UTF8");
    }
    if (check_limit(builder, TRAWL_LIMIT_PATTERNS, id + 1, "patterns") != TRAWL_OK ||
        check_limit(builder, TRAWL_LIMIT_PATTERN_BYTES, length, "bytes in one pattern") !=
            TRAWL_OK) {
        return TRAWL_ERROR_LIMIT;
    }
    return check_limit(builder, TRAWL_LIMIT_TOTAL_BYTES, (uint64_t)builder->bytes.length + length,
                       "bytes in all patterns");
}

trawl_status trawl_builder_add(trawl_builder *builder, const void *pattern, size_t length,
                               unsigned flags) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    trawl_status status = check_pattern(builder, pattern, length, flags);
    if (status != TRAWL_OK) {
        return status;
    }
    struct patterns *patterns = &builder->patterns;
    /* Room in the two small arrays comes first, so that a failure leaves all three in step. */
    if (!buffer_reserve(&builder->starts, &builder->arena, sizeof(uint32_t)) ||
        !buffer_reserve(&builder->flags, &builder->arena, 1) ||
        !buffer_append(&builder->bytes, &builder->arena, pattern, length)) {
        return fail(builder, TRAWL_ERROR_MEMORY, "pattern %zu: out of memory", patterns->count);
    }
    uint8_t *bytes = builder->bytes.data;
    for (size_t i = builder->bytes.length - length;
         (flags & TRAWL_CASELESS) && i < builder->bytes.length; i++) {
        bytes[i] = to_lower(bytes[i]);
    }
    const bool holds_newline = length > 0 && memchr(pattern, '\n', length) != NULL;
    const uint8_t stored_flags = (uint8_t)(flags | (holds_newline ? HOLDS_NEWLINE : 0));
    const uint32_t end = (uint32_t)builder->bytes.length;
    buffer_append(&builder->starts, &builder->arena, &end, sizeof end);
    buffer_append(&builder->flags, &builder->arena, &stored_flags, 1);
    patterns->shortest = patterns->count++ == 0 ? length : min_size(patterns->shortest, length);
    patterns->longest = max_size(patterns->longest, length);
    patterns->any_flags |= stored_flags;
    return TRAWL_OK;
}

static trawl_status apply_environment(trawl_builder *builder, struct matcher_options *options) {
    const char *verify = getenv("TRAWL_VERIFY");
    if (verify != NULL && verify[0] != '\0' && strcmp(verify, "0") != 0) {
        if (strcmp(verify, "1") != 0) {
            return fail(builder, TRAWL_ERROR_ARGUMENT, "TRAWL_VERIFY must be 0 or 1, not '%.64s'",
                        verify);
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

trawl_status trawl_builder_build(trawl_builder *builder, trawl_matcher **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (out == NULL) {
        return fail(builder, TRAWL_ERROR_ARGUMENT, "the place for the matcher is NULL");
    }
    struct matcher_options options = builder->options;
    options.stream_limit = builder->limits[TRAWL_LIMIT_STREAM_BYTES];
    trawl_status status = apply_environment(builder, &options);
    if (status != TRAWL_OK) {
        return status;
    }
    struct patterns patterns = builder->patterns;
    patterns.bytes = builder->bytes.data;
    patterns.starts = builder->starts.data;
    patterns.flags = builder->flags.data;
    *out = matcher_new(&patterns, &options);
    return *out != NULL ? TRAWL_OK : fail(builder, TRAWL_ERROR_MEMORY, "out of memory");
}
