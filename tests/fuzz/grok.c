/* A file of grok definitions, a NUL, and a pattern. Each is refused with a reason that points into
 * it, or else the pattern builds, and its groups can be described. */
#include "fuzz/fuzz.h"
#include "kernels/bytes.h"
#include "support/matches.h"

enum { MOST_BYTES = 16 << 10 };

/* Whether the message is these words and then a number no greater than `most`. */
static bool points_within(const trawl_builder *builder, const char *words, size_t most) {
    const char *message = trawl_builder_error(builder);
    return strncmp(message, words, strlen(words)) == 0 &&
           strtoul(message + strlen(words), NULL, 10) <= most;
}

static void check_groups(const trawl_matcher *matcher) {
    for (size_t group = 1; group < trawl_group_count(matcher, 0); group++) {
        const char *name = trawl_group_name(matcher, 0, group);
        const size_t first = trawl_group_number(matcher, 0, name);
        require(name == NULL || (first > 0 && first <= group), "a name gives its first group");
        require(name != NULL || trawl_group_type(matcher, 0, group) == TRAWL_TYPE_TEXT,
                "only a field has a type");
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const size_t file_length = strnlen((const char *)data, size);
    const size_t length = size - min_size(file_length + 1, size);
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_syntax(builder, TRAWL_SYNTAX_GROK);
    trawl_builder_set_limit(builder, TRAWL_LIMIT_PATTERN_BYTES, size + MOST_BYTES);
    trawl_builder_set_limit(builder, TRAWL_LIMIT_COMPILED_BYTES, MOST_BYTES);
    trawl_status status = trawl_builder_define_grok(builder, data, file_length);
    require(status == TRAWL_OK || (status == TRAWL_ERROR_SYNTAX &&
                                   points_within(builder, "grok definitions, line ", file_length)),
            "a bad file is refused at a line");
    status = trawl_builder_add(builder, data + size - length, length, TRAWL_REGEX);
    if (status != TRAWL_OK) {
        require((status == TRAWL_ERROR_SYNTAX || status == TRAWL_ERROR_LIMIT) &&
                    points_within(builder, "pattern 0, byte ", length),
                "a bad pattern is refused at one of its own bytes");
        trawl_builder_free(builder);
        return 0;
    }
    trawl_matcher *matcher = finish_building(builder);
    check_groups(matcher);
    trawl_matcher_free(matcher);
    return 0;
}
