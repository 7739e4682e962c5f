/* trawl_builder_add. It checks a pattern, and stores it in the simplest form that means the same:
 * the regex `a\.b` is stored as the literal `a.b`. */
#include "core/new_pattern.h"
#include "syntax/compile.h"
#include "syntax/edits.h"
#include "syntax/ending.h"
#include "syntax/parse.h"

enum {
    /* None of these is a literal's. */
    REGEX_FLAGS = TRAWL_REGEX | TRAWL_PREFILTER | TRAWL_STRAY_BYTES | TRAWL_UNICODE_POSIX |
                  TRAWL_DOT_ALL | TRAWL_MULTILINE | TRAWL_REGULAR | TRAWL_PCRE1 | 3 << SYNTAX_SHIFT,
    LONGEST_UNESCAPED = 1024,
};

static trawl_status check_sizes(trawl_builder *builder, struct pattern pattern) {
    const size_t id = builder->list.patterns.count;
    if (pattern.bytes == NULL && pattern.length > 0) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: its bytes are NULL", id);
    }
    if (pattern.flags & ~(unsigned)PUBLIC_FLAGS) {
        return builder_fail(builder, TRAWL_ERROR_ARGUMENT, "pattern %zu: unknown flags 0x%x", id,
                            pattern.flags & ~(unsigned)PUBLIC_FLAGS);
    }
    if (check_pattern_limit(builder, TRAWL_LIMIT_PATTERNS, id + 1) != TRAWL_OK ||
        check_pattern_limit(builder, TRAWL_LIMIT_PATTERN_BYTES, pattern.length) != TRAWL_OK) {
        return TRAWL_ERROR_LIMIT;
    }
    return check_pattern_limit(builder, TRAWL_LIMIT_TOTAL_BYTES,
                               (uint64_t)builder->list.bytes.length + pattern.length);
}

/* That of an `x41` at a place, or -1. Under UTF-8 a code past ASCII names a character. */
static int byte_spelt_in_hexadecimal(struct pattern pattern, size_t at) {
    static const char digits[] = "0123456789abcdef";
    if (pattern.bytes[at] != 'x' || at + 2 >= pattern.length) {
        return -1;
    }
    const char *high = memchr(digits, to_lower(pattern.bytes[at + 1]), sizeof digits - 1);
    const char *low = memchr(digits, to_lower(pattern.bytes[at + 2]), sizeof digits - 1);
    const int code =
        high != NULL && low != NULL ? (int)(16 * (high - digits) + (low - digits)) : -1;
    return code > LAST_ASCII && (pattern.flags & TRAWL_UTF8) ? -1 : code;
}

/* Drops TRAWL_REGEX from one that only spells a string. `room` takes that without its escapes. */
static void unescape_string(struct pattern *pattern, uint8_t *room) {
    const bool is_basic = syntax_of(*pattern) == TRAWL_SYNTAX_BASIC;
    const char *special = is_basic ? "\\.^$*[" : "\\.^$*+?()[{|";
    const char *escapable = is_basic ? "\\.^$*[]-/" : "\\.^$*+?()[{|]}-/";
    size_t length = 0;
    for (size_t i = 0; i < pattern->length; i++, length++) {
        const bool is_escape = pattern->bytes[i] == '\\' && i + 1 < pattern->length;
        i += is_escape;
        const int code = is_escape && !is_basic ? byte_spelt_in_hexadecimal(*pattern, i) : -1;
        const uint8_t byte = code >= 0 ? (uint8_t)code : pattern->bytes[i];
        const bool is_listed =
            code >= 0 || (byte != '\0' && strchr(is_escape ? escapable : special, byte) != NULL);
        i += code >= 0 ? strlen("41") : 0;
        if (is_listed != is_escape || (length < i && length >= LONGEST_UNESCAPED)) {
            return;
        }
        room[length % LONGEST_UNESCAPED] = byte;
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

static bool allows_edits(const struct tolerance *tolerance) {
    return lesser_cost(tolerance->substitution,
                       lesser_cost(tolerance->insertion, tolerance->deletion)) <=
           tolerance->most_errors;
}

/* Checks the errors against the new pattern, and makes room to keep them. */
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
        return pattern_out_of_memory(builder);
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
               : pattern_out_of_memory(builder);
}

static void note_tree(const struct new_pattern *added) {
    trawl_builder *builder = added->builder;
    const struct node *root = added->tree.root;
    builder->compiled_bytes += compiled_bytes(root);
    if (builder->first_with_keep == 0 && has_trait(root, HAS_KEEP)) {
        builder->first_with_keep = builder->list.patterns.count;
    }
    if (builder->first_irregular == 0 && added->is_irregular) {
        builder->first_irregular = builder->list.patterns.count;
    }
}

static trawl_facts facts_of_literal(struct pattern pattern) {
    const bool is_bounded = (pattern.flags & (BOUNDARY_FLAGS | TRAWL_WHOLE_TEXT)) != 0;
    const unsigned traits = pattern.flags & TRAWL_WHOLE_TEXT
                                ? TRAWL_STARTS_AT_START | TRAWL_ENDS_AT_END | TRAWL_AWAITS_END
                            : is_bounded          ? TRAWL_AWAITS_BYTE | TRAWL_AWAITS_END
                            : pattern.length == 0 ? TRAWL_MATCHES_EVERYWHERE
                                                  : 0;
    /* A character's other case may be up to three times as long, or as short. */
    const bool may_vary = (pattern.flags & TRAWL_UTF8) && (pattern.flags & TRAWL_CASELESS) &&
                          depends_on_unicode(pattern);
    size_t characters = 0;
    for (size_t i = 0; i < pattern.length && may_vary; i++) {
        characters += !is_continuation(pattern.bytes[i]);
    }
    return (trawl_facts){.shortest = may_vary ? characters : pattern.length,
                         .longest = may_vary ? 3 * pattern.length : pattern.length,
                         .traits = traits};
}

static trawl_facts facts_of(const struct new_pattern *added) {
    const struct node *root = added->tree.root;
    if (root == NULL) {
        return facts_of_literal(added->pattern);
    }
    return (trawl_facts){
        .shortest = root->facts.shortest,
        .longest = root->facts.longest != UNBOUNDED ? root->facts.longest : TRAWL_UNSET,
        .traits =
            ending_traits(root) |
            (has_trait(root, STARTS_AT_TEXT_START) ? TRAWL_STARTS_AT_START : 0U) |
            (has_trait(root, ENDS_AT_TEXT_END | ENDS_NEAR_TEXT_END) ? TRAWL_ENDS_AT_END : 0U)};
}

/* `room` is for unescape_string. */
static trawl_status add_pattern(struct new_pattern *added, uint8_t *room) {
    trawl_builder *builder = added->builder;
    struct pattern *pattern = &added->pattern;
    struct tolerance tolerance = builder->tolerance;
    tolerance.pattern = (uint32_t)builder->list.patterns.count;
    pattern->flags |= allows_edits(&tolerance) ? IS_APPROXIMATE : 0;
    const bool is_invalid = (pattern->flags & TRAWL_UTF8) && !is_valid_utf8(*pattern);
    if ((pattern->flags & TRAWL_REGEX) && !is_invalid) {
        unescape_string(pattern, room);
    }
    trawl_status status = TRAWL_OK;
    const uint64_t set_bytes = builder->sets.bytes;
    if ((pattern->flags & (TRAWL_REGEX | IS_APPROXIMATE)) || is_invalid) {
        status = parse_new_pattern(added);
    }
    if (status == TRAWL_OK && (pattern->flags & IS_APPROXIMATE)) {
        status = fit_tolerance(builder, &added->arena, &added->tree, pattern, &tolerance);
    }
    if ((pattern->flags & (TRAWL_REGEX | IS_APPROXIMATE | TRAWL_WHOLE_TEXT)) ||
        ((pattern->flags & TRAWL_UTF8) && depends_on_unicode(*pattern))) {
        pattern->flags |= NEEDS_TREE;
    }
    if (status == TRAWL_OK && !pattern_list_add(&builder->list, &builder->arena, *pattern)) {
        status = pattern_out_of_memory(builder);
    }
    if (status == TRAWL_OK && (pattern->flags & IS_APPROXIMATE)) {
        buffer_append(&builder->tolerances, &builder->arena, &tolerance, sizeof tolerance);
    }
    if (status != TRAWL_OK) {
        builder->sets.bytes = set_bytes;
    } else if (added->tree.root != NULL) {
        note_tree(added);
    }
    if (status == TRAWL_OK) {
        builder->last_facts = facts_of(added);
    }
    return status;
}

trawl_status trawl_builder_add(trawl_builder *builder, const void *bytes, size_t length,
                               unsigned flags) {
    if (builder == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    struct new_pattern added = {
        .builder = builder,
        .arena.heap = &builder->heap,
        .pattern = {bytes != NULL || length > 0 ? bytes : "", length, flags}};
    trawl_status status = check_sizes(builder, added.pattern);
    added.pattern.flags = flags & TRAWL_REGEX ? flags | (unsigned)builder->syntax << SYNTAX_SHIFT
                                              : flags & ~(unsigned)REGEX_FLAGS;
    if (status == TRAWL_OK && syntax_of(added.pattern) == TRAWL_SYNTAX_GROK) {
        status = expand_grok(&added);
    }
    uint8_t unescaped[LONGEST_UNESCAPED];
    status = status == TRAWL_OK ? add_pattern(&added, unescaped) : status;
    arena_free(&added.arena);
    return status;
}

trawl_status trawl_builder_facts(const trawl_builder *builder, trawl_facts *facts) {
    if (builder == NULL || facts == NULL || builder->list.patterns.count == 0) {
        return TRAWL_ERROR_ARGUMENT;
    }
    *facts = builder->last_facts;
    return TRAWL_OK;
}
