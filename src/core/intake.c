/* Takes in one pattern: checks it, and puts it in the simplest form that means the same. */
#include "core/builder.h"
#include "syntax/compile.h"
#include "syntax/edits.h"
#include "syntax/parse.h"

#include <stdio.h>

enum {
    KNOWN_FLAGS = TRAWL_CASELESS | TRAWL_REGEX | TRAWL_UTF8 | BOUNDARY_FLAGS | TRAWL_PREFILTER,
    REGEX_FLAGS = TRAWL_REGEX | TRAWL_PREFILTER | 3 << SYNTAX_SHIFT, /* none of a literal's */
    PLACE_BYTES = 64,
    LONGEST_UNESCAPED = 1024,
};

static trawl_status check_limit(trawl_builder *builder, trawl_limit limit, uint64_t value) {
    if (value <= builder->limits[limit]) {
        return TRAWL_OK;
    }
    char place[PLACE_BYTES];
    (void)snprintf(place, sizeof place, "pattern %zu", builder->list.patterns.count);
    return builder_over_limit(builder, place, limit);
}

static trawl_status check_sizes(trawl_builder *builder, struct pattern pattern) {
    const size_t id = builder->list.patterns.count;
    if (pattern.bytes == NULL && pattern.length > 0) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: its bytes are NULL", id);
    }
    if (pattern.flags & ~(unsigned)KNOWN_FLAGS) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: unknown flags 0x%x", id,
                            pattern.flags & ~(unsigned)KNOWN_FLAGS);
    }
    if (check_limit(builder, TRAWL_LIMIT_PATTERNS, id + 1) != TRAWL_OK ||
        check_limit(builder, TRAWL_LIMIT_PATTERN_BYTES, pattern.length) != TRAWL_OK) {
        return TRAWL_ERROR_LIMIT;
    }
    return check_limit(builder, TRAWL_LIMIT_TOTAL_BYTES,
                       (uint64_t)builder->list.bytes.length + pattern.length);
}

/* Drops TRAWL_REGEX from one that only spells a string. `room` takes that without its escapes. */
static void unescape_string(struct pattern *pattern, uint8_t *room) {
    const bool is_basic = syntax_of(*pattern) == TRAWL_SYNTAX_BASIC;
    const char *special = is_basic ? "\\.^$*[" : "\\.^$*+?()[{|";
    const char *escapable = is_basic ? "\\.^$*[]-/" : "\\.^$*+?()[{|]}-/";
    size_t length = 0;
    for (size_t i = 0; i < pattern->length; i++, length++) {
        const bool is_escape = pattern->bytes[i] == '\\' && i + 1 < pattern->length &&
                               pattern->length <= LONGEST_UNESCAPED;
        i += is_escape;
        if (is_escape ? memchr(escapable, pattern->bytes[i], strlen(escapable)) == NULL
                      : memchr(special, pattern->bytes[i], strlen(special)) != NULL) {
            return;
        }
        room[length % LONGEST_UNESCAPED] = pattern->bytes[i];
    }
    *pattern = (struct pattern){length < pattern->length ? room : pattern->bytes, length,
                                pattern->flags & ~(unsigned)REGEX_FLAGS};
}

static bool is_valid_utf8(struct pattern pattern) {
    uint32_t code;
    size_t taken = 1;
    for (size_t at = 0; at < pattern.length && taken > 0; at += taken) {
        taken = utf8_decode(pattern.bytes + at, pattern.length - at, &code);
    }
    return taken > 0;
}

/* Whether TRAWL_UTF8 changes what a literal matches. The Kelvin sign is a k, and the long s an s.
 */
static bool depends_on_unicode(struct pattern pattern) {
    bool has_wide_cases = false;
    for (size_t i = 0; i < pattern.length && (pattern.flags & TRAWL_CASELESS); i++) {
        uint8_t byte = to_lower(pattern.bytes[i]);
        has_wide_cases |= byte > LAST_ASCII || byte == 'k' || byte == 's';
    }
    return has_wide_cases || pattern.length == 0 ||
           (pattern.flags & BOUNDARY_FLAGS) == TRAWL_WHOLE_WORD;
}

static trawl_status out_of_memory(trawl_builder *builder) {
    return builder_fail(builder, TRAWL_ERROR_MEMORY, "pattern %zu: out of memory",
                        builder->list.patterns.count);
}

static trawl_status parse_on_trial(trawl_builder *builder, struct arena *arena,
                                   struct pattern pattern, struct tree *tree) {
    const uint64_t most_bytes = builder->limits[TRAWL_LIMIT_COMPILED_BYTES];
    struct parse_context context = {
        .forest.arena = arena,
        .sets = &builder->sets,
        .limits = {.nesting = builder->limits[TRAWL_LIMIT_REGEX_NESTING],
                   .repeats = builder->limits[TRAWL_LIMIT_REGEX_REPEAT],
                   .compiled_bytes = most_bytes > builder->compiled_bytes
                                         ? most_bytes - builder->compiled_bytes
                                         : 0},
    };
    const trawl_status status = parse_pattern(&context, pattern, tree);
    if (status == TRAWL_OK || status == TRAWL_ERROR_MEMORY) {
        return status == TRAWL_OK ? status : out_of_memory(builder);
    }
    char place[PLACE_BYTES];
    (void)snprintf(place, sizeof place, "pattern %zu, byte %zu", builder->list.patterns.count,
                   context.error.offset);
    return status == TRAWL_ERROR_LIMIT
               ? builder_over_limit(builder, place, context.error.limit)
               : builder_fail(builder, status, "%s: %s", place, context.error.why);
}

static bool allows_edits(const struct tolerance *tolerance) {
    return lesser_cost(tolerance->substitution,
                       lesser_cost(tolerance->insertion, tolerance->deletion)) <=
           tolerance->most_errors;
}

/* Checks the errors against the pattern that is on trial, and makes room to keep them. */
static trawl_status fit_tolerance(trawl_builder *builder, struct arena *arena,
                                  const struct tree *tree, struct pattern *pattern,
                                  struct tolerance *tolerance) {
    if (tolerance->matrix != NULL && (pattern->flags & TRAWL_UTF8)) {
        return builder_fail(builder, TRAWL_ERROR_UNSUPPORTED,
                            "pattern %u: a cost matrix prices bytes, not UTF-8 characters",
                            tolerance->pattern);
    }
    const struct program *program = compile_trees(arena, tree, 1, FORWARD);
    uint32_t *room = program != NULL ? arena_allocate(arena, program->length, sizeof *room) : NULL;
    if (room == NULL) {
        return out_of_memory(builder);
    }
    const uint32_t too_many = cost_of_anything(program, program->rules, tolerance, room);
    if (tolerance->most_errors >= too_many && !builder->lowers_errors) {
        return builder_fail(
            builder, TRAWL_ERROR_ARGUMENT,
            "pattern %u: with %u errors it would match anything; it can have at most %zu",
            tolerance->pattern, tolerance->most_errors, excess(too_many, 1));
    }
    tolerance->most_errors = lesser_cost(tolerance->most_errors, (uint32_t)excess(too_many, 1));
    if (too_many == 0 || !allows_edits(tolerance)) {
        pattern->flags &= ~(unsigned)IS_APPROXIMATE;
    }
    return buffer_reserve(&builder->tolerances, &builder->arena, sizeof *tolerance)
               ? TRAWL_OK
               : out_of_memory(builder);
}

trawl_status trawl_builder_add(trawl_builder *builder, const void *bytes, size_t length,
                               unsigned flags) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    struct pattern pattern = {bytes != NULL || length > 0 ? bytes : "", length, flags};
    trawl_status status = check_sizes(builder, pattern);
    if (status != TRAWL_OK) {
        return status;
    }
    pattern.flags = flags & TRAWL_REGEX ? flags | (unsigned)builder->syntax << SYNTAX_SHIFT
                                        : flags & ~(unsigned)REGEX_FLAGS;
    struct tolerance tolerance = builder->tolerance;
    tolerance.pattern = (uint32_t)builder->list.patterns.count;
    pattern.flags |= allows_edits(&tolerance) ? IS_APPROXIMATE : 0;
    uint8_t unescaped[LONGEST_UNESCAPED];
    const bool is_invalid = (flags & TRAWL_UTF8) && !is_valid_utf8(pattern);
    if ((flags & TRAWL_REGEX) && !is_invalid) {
        unescape_string(&pattern, unescaped);
    }
    struct arena trial = {.heap = &builder->heap};
    struct tree tree = {0};
    const uint64_t set_bytes = builder->sets.bytes;
    if ((pattern.flags & (TRAWL_REGEX | IS_APPROXIMATE)) || is_invalid) {
        status = parse_on_trial(builder, &trial, pattern, &tree);
    }
    if (status == TRAWL_OK && (pattern.flags & IS_APPROXIMATE)) {
        status = fit_tolerance(builder, &trial, &tree, &pattern, &tolerance);
    }
    if ((pattern.flags & (TRAWL_REGEX | IS_APPROXIMATE)) ||
        ((flags & TRAWL_UTF8) && depends_on_unicode(pattern))) {
        pattern.flags |= NEEDS_TREE;
    }
    if (status == TRAWL_OK && !pattern_list_add(&builder->list, &builder->arena, pattern)) {
        status = out_of_memory(builder);
    }
    if (status == TRAWL_OK && (pattern.flags & IS_APPROXIMATE)) {
        buffer_append(&builder->tolerances, &builder->arena, &tolerance, sizeof tolerance);
    }
    if (status != TRAWL_OK) {
        builder->sets.bytes = set_bytes;
    } else if (tree.root != NULL) {
        builder->compiled_bytes += compiled_bytes(tree.root);
    }
    arena_free(&trial);
    return status;
}
