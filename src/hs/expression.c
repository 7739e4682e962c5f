#include "hs/expression.h"

#include <limits.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    EVERY_FLAG = 2 * HS_FLAG_QUIET - 1,
    LITERAL_FLAGS = HS_FLAG_CASELESS | HS_FLAG_SINGLEMATCH | HS_FLAG_SOM_LEFTMOST,
    COMBINATION_FLAGS = HS_FLAG_COMBINATION | HS_FLAG_QUIET | HS_FLAG_SINGLEMATCH,
    EVERY_EXT_FLAG = 2 * HS_EXT_FLAG_HAMMING_DISTANCE - 1,
    OFFSET_FLAGS = HS_EXT_FLAG_MIN_OFFSET | HS_EXT_FLAG_MAX_OFFSET,
    DISTANCE_FLAGS = HS_EXT_FLAG_EDIT_DISTANCE | HS_EXT_FLAG_HAMMING_DISTANCE,
};

hs_expr_ext_t expression_ext(const hs_expr_ext_t *given) {
    const unsigned long long flags = given != NULL ? given->flags : 0;
    return (hs_expr_ext_t){
        .flags = flags,
        .min_offset = flags & HS_EXT_FLAG_MIN_OFFSET ? given->min_offset : 0,
        .max_offset = flags & HS_EXT_FLAG_MAX_OFFSET ? given->max_offset : ULLONG_MAX,
        .min_length = flags & HS_EXT_FLAG_MIN_LENGTH ? given->min_length : 0,
        .edit_distance = flags & HS_EXT_FLAG_EDIT_DISTANCE ? given->edit_distance : 0,
        .hamming_distance = flags & HS_EXT_FLAG_HAMMING_DISTANCE ? given->hamming_distance : 0};
}

bool refuse(struct refusal *refusal, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(refusal->message, sizeof refusal->message, format, arguments);
    va_end(arguments);
    return false;
}

bool refuse_for_memory(struct refusal *refusal) {
    refusal->expression = -1;
    refusal->is_for_memory = true;
    return refuse(refusal, "Out of memory.");
}

struct fault {
    bool is_there;
    const char *message;
};

static bool has_no_fault(const struct fault *faults, size_t count, struct refusal *refusal) {
    for (size_t i = 0; i < count; i++) {
        if (faults[i].is_there) {
            return refuse(refusal, "%s", faults[i].message);
        }
    }
    return true;
}

static bool has_several(unsigned long long bits) {
    return (bits & (bits - 1)) != 0;
}

bool check_mode(unsigned mode, struct refusal *refusal) {
    const struct fault faults[] = {
        {(mode & ~(unsigned)(SCAN_MODES | HORIZONS)) != 0, "The mode has unknown flags."},
        {!(mode & SCAN_MODES) || has_several(mode & SCAN_MODES),
         "The mode needs exactly one of HS_MODE_BLOCK, HS_MODE_STREAM and HS_MODE_VECTORED."},
        {(mode & HORIZONS) && !(mode & HS_MODE_STREAM), "Only a stream's mode takes a horizon."},
        {has_several(mode & HORIZONS), "The mode has more than one horizon."},
    };
    return has_no_fault(faults, sizeof faults / sizeof *faults, refusal);
}

bool check_options(const struct expression *expression, unsigned mode, struct refusal *refusal) {
    const unsigned flags = expression->flags;
    const hs_expr_ext_t *ext = &expression->ext;
    const bool gives_start = (flags & HS_FLAG_SOM_LEFTMOST) != 0;
    const bool is_combination = (flags & HS_FLAG_COMBINATION) != 0;
    const struct fault faults[] = {
        {(flags & ~(unsigned)EVERY_FLAG) != 0, "The expression has unknown flags."},
        {(ext->flags & ~(unsigned long long)EVERY_EXT_FLAG) != 0, "hs_expr_ext has unknown flags."},
        {expression->is_literal && ((flags & ~(unsigned)LITERAL_FLAGS) || ext->flags != 0),
         "A literal takes only HS_FLAG_CASELESS, HS_FLAG_SINGLEMATCH and HS_FLAG_SOM_LEFTMOST."},
        {is_combination && (flags & ~(unsigned)COMBINATION_FLAGS),
         "A combination takes only HS_FLAG_QUIET and HS_FLAG_SINGLEMATCH."},
        {is_combination && (ext->flags & ~(unsigned long long)OFFSET_FLAGS),
         "Of hs_expr_ext, a combination takes only min_offset and max_offset."},
        {gives_start && (flags & (HS_FLAG_SINGLEMATCH | HS_FLAG_PREFILTER | HS_FLAG_QUIET)),
         "HS_FLAG_SOM_LEFTMOST conflicts with HS_FLAG_SINGLEMATCH, HS_FLAG_PREFILTER and "
         "HS_FLAG_QUIET."},
        {gives_start && !expression->is_literal && (mode & HS_MODE_STREAM) && !(mode & HORIZONS),
         "In a stream, HS_FLAG_SOM_LEFTMOST needs a mode such as HS_MODE_SOM_HORIZON_LARGE."},
        {ext->min_offset > ext->max_offset, "In hs_expr_ext, min_offset is over max_offset."},
        {ext->min_length > ext->max_offset, "In hs_expr_ext, min_length is over max_offset."},
        {has_several(ext->flags & DISTANCE_FLAGS),
         "hs_expr_ext has both an edit distance and a Hamming distance."},
    };
    return has_no_fault(faults, sizeof faults / sizeof *faults, refusal);
}

trawl_builder *new_builder(bool gives_starts) {
    trawl_builder *builder = trawl_builder_new();
    if (builder != NULL) {
        trawl_builder_set_mode(builder, TRAWL_ALL_MATCHES);
        trawl_builder_set_syntax(builder, TRAWL_SYNTAX_PERL);
        trawl_builder_set_starts(builder, gives_starts);
        /* Hyperscan's streams never fail for their length. */
        trawl_builder_set_limit(builder, TRAWL_LIMIT_STREAM_BYTES, UINT32_MAX);
        trawl_builder_set_limit(builder, TRAWL_LIMIT_COMPILED_BYTES, UINT32_C(1) << 30);
    }
    return builder;
}

static unsigned library_flags(const struct expression *expression) {
    const unsigned flags = expression->flags;
    return (expression->is_literal ? 0U : TRAWL_REGEX | TRAWL_REGULAR | TRAWL_PCRE1) |
           (flags & HS_FLAG_CASELESS ? TRAWL_CASELESS : 0U) |
           (flags & HS_FLAG_DOTALL ? TRAWL_DOT_ALL : 0U) |
           (flags & HS_FLAG_MULTILINE ? TRAWL_MULTILINE : 0U) |
           (flags & HS_FLAG_UTF8 ? TRAWL_UTF8 : 0U) |
           (flags & HS_FLAG_UCP ? 0U : TRAWL_ASCII_CLASSES) |
           (flags & HS_FLAG_PREFILTER ? TRAWL_PREFILTER : 0U);
}

/* The library's message is "pattern N, byte B: WHY", or "pattern N: WHY". */
static bool refuse_as_library(const trawl_builder *builder, size_t added_bytes,
                              struct refusal *refusal) {
    const char *message = trawl_builder_error(builder);
    const char *why = strstr(message, ": ");
    const char *byte = strstr(message, ", byte ");
    if (why == NULL || byte == NULL || byte > why) {
        return refuse(refusal, "%s", why != NULL ? why + strlen(": ") : message);
    }
    why += strlen(": ");
    const size_t index = strtoul(byte + strlen(", byte "), NULL, 10);
    const char *way_out = strstr(why, "; with TRAWL_PREFILTER");
    return refuse(refusal, "At index %zu: %.*s%s.", index > added_bytes ? index - added_bytes : 0,
                  (int)(way_out != NULL ? (size_t)(way_out - why) : strlen(why)), why,
                  way_out != NULL ? "; HS_FLAG_PREFILTER widens the expression" : "");
}

static trawl_status add_with_prefix(trawl_builder *builder, const struct expression *expression,
                                    const char *prefix) {
    const size_t length = strlen(prefix);
    if (length == 0) {
        return trawl_builder_add(builder, expression->text, expression->length,
                                 library_flags(expression));
    }
    char *text = malloc(length + expression->length + 1);
    if (text == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    memcpy(text, prefix, length + 1);
    memcpy(text + length, expression->text, expression->length);
    const trawl_status status =
        trawl_builder_add(builder, text, length + expression->length, library_flags(expression));
    free(text);
    return status;
}

bool add_expression(trawl_builder *builder, const struct expression *expression, trawl_facts *facts,
                    struct refusal *refusal) {
    const unsigned edits = expression->ext.edit_distance;
    const bool is_latin1 = (expression->flags & (HS_FLAG_UCP | HS_FLAG_UTF8)) == HS_FLAG_UCP;
    const char *prefix = is_latin1 ? "(*UCP)" : "";
    trawl_builder_set_metric(builder, edits > 0 ? TRAWL_LEVENSHTEIN : TRAWL_HAMMING);
    trawl_status status = trawl_builder_set_max_errors(builder, errors_allowed(expression));
    status = status == TRAWL_OK ? add_with_prefix(builder, expression, prefix) : status;
    if (status != TRAWL_OK) {
        return status == TRAWL_ERROR_MEMORY ? refuse_for_memory(refusal)
                                            : refuse_as_library(builder, strlen(prefix), refusal);
    }
    trawl_builder_facts(builder, facts);
    facts->shortest -= edits < facts->shortest ? edits : facts->shortest;
    facts->longest += facts->longest != TRAWL_UNSET ? edits : 0;
    return true;
}

bool check_facts(const struct expression *expression, trawl_facts facts, struct refusal *refusal) {
    const hs_expr_ext_t *ext = &expression->ext;
    const struct fault faults[] = {
        {(facts.traits & TRAWL_MATCHES_EVERYWHERE) && !(expression->flags & HS_FLAG_ALLOWEMPTY),
         "The expression matches empty text everywhere; HS_FLAG_ALLOWEMPTY allows that."},
        {ext->min_length > facts.longest, "No match of the expression is as long as min_length."},
        {ext->max_offset < facts.shortest, "No match of the expression can end by max_offset."},
        {(facts.traits & TRAWL_STARTS_AT_START) && ext->min_offset > facts.longest,
         "The expression is anchored, and no match of it can reach min_offset."},
    };
    return has_no_fault(faults, sizeof faults / sizeof *faults, refusal);
}
