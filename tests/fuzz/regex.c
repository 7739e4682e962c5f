/* A header, a regex, a NUL, and a text. The regex is refused with a reason, or else every call
 * gives the reference's answer, whatever the planner may use and however small the cache. */
#include "core/builder.h"
#include "fuzz/fuzz.h"
#include "support/matches.h"
#include "support/texts.h"

enum { MOST_COMPILED_BYTES = 16 << 10, MOST_TEXT_BYTES = 1 << 10, GROUPS = 4 };

/* Zeroed, it leaves everything as a user would find it. */
struct header {
    uint8_t flags_and_mode;
    uint8_t without[2]; /* the planner's features, low byte first */
    uint8_t cache_and_tier;
    uint8_t syntax_and_flags; /* those from TRAWL_PREFILTER on */
    uint8_t more_copies;      /* of the text, so that a short input reaches the filters */
};

struct subject {
    const trawl_matcher *matcher;
    const uint8_t *text;
    size_t length;
};

static int check_groups(const trawl_match *match, void *user) {
    const struct subject *subject = user;
    const struct tree *trees = subject->matcher->patterns.trees;
    const bool may_stray = trees != NULL && has_trait(trees[0].root, IS_IRREGULAR);
    const trawl_span bounds = {may_stray ? 0 : match->start,
                               may_stray ? subject->length : match->end};
    trawl_span groups[GROUPS];
    require(trawl_captures(subject->matcher, subject->text, subject->length, match, groups,
                           GROUPS) == TRAWL_OK,
            "a match has captures");
    for (size_t i = 0; i < GROUPS; i++) {
        require(groups[i].start == TRAWL_UNSET ||
                    (bounds.start <= groups[i].start && groups[i].start <= groups[i].end &&
                     groups[i].end <= bounds.end),
                "a group lies within its match, or with look-around or \\K within the text");
    }
    return 0;
}

static void check_calls(struct subject subject) {
    const trawl_matcher *matcher = subject.matcher;
    const uint8_t *text = subject.text;
    const size_t length = subject.length;
    require(trawl_scan(matcher, text, length, check_groups, &subject) == TRAWL_OK,
            "the scan is verified");
    require(trawl_scan_lines(matcher, text, length, count_match, &(size_t){0}) == TRAWL_OK,
            "the lines are verified");
    require(trawl_is_match(matcher, text, length, &(int){0}) == TRAWL_OK,
            "trawl_is_match is verified");
    require(trawl_count(matcher, text, length, &(uint64_t){0}) == TRAWL_OK,
            "trawl_count is verified");
    const size_t starts[] = {0, 1, length / 2, length};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        trawl_span groups[GROUPS];
        require(trawl_find_from(matcher, text, length, starts[i], &(trawl_match){0}, groups,
                                GROUPS) == TRAWL_OK,
                "trawl_find_from is verified");
    }
    require(strstr(trawl_matcher_explain(matcher), "\ntier: ") != NULL, "it can be explained");
}

/* The copies fill a block of their own, so that a read outside them is caught. */
static void check_copies(const trawl_matcher *matcher, const uint8_t *unit, size_t unit_length,
                         size_t copies) {
    const size_t length = min_size(unit_length * copies, MOST_TEXT_BYTES);
    uint8_t *text = length > 0 ? malloc(length) : NULL;
    for (size_t i = 0; i < length; i++) {
        text[i] = unit[i % unit_length];
    }
    check_calls((struct subject){.matcher = matcher, .text = text, .length = length});
    free(text);
}

static trawl_builder *builder_from(struct header header) {
    static const size_t small_caches[] = {16 << 10, 2 << 10, 0};
    const size_t cache = header.cache_and_tier % 4;
    const size_t tier = header.cache_and_tier / 4 % 4;
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_limit(builder, TRAWL_LIMIT_COMPILED_BYTES, MOST_COMPILED_BYTES);
    trawl_builder_set_mode(builder, (trawl_mode)(header.flags_and_mode / 32 % 3));
    trawl_builder_set_syntax(builder, (trawl_syntax)(header.syntax_and_flags % 4));
    trawl_builder_set_verify(builder, 1);
    trawl_builder_set_isa(builder, tier > 0 ? trawl_isa_name(tier - 1) : NULL);
    if (cache > 0) {
        trawl_builder_set_cache_bytes(builder, small_caches[cache - 1]);
    }
    builder->options.without = (header.without[0] + 256U * header.without[1]) & ALL_FEATURES;
    return builder;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    struct header header;
    if (size < sizeof header) {
        return 0;
    }
    memcpy(&header, data, sizeof header);
    const uint8_t *regex = data + sizeof header;
    const size_t rest = size - sizeof header;
    const size_t length = strnlen((const char *)regex, rest);
    const size_t text_offset = min_size(length + 1, rest);
    trawl_builder *builder = builder_from(header);
    const unsigned flags = (header.flags_and_mode & 31U) | TRAWL_REGEX |
                           header.syntax_and_flags / 4U * TRAWL_PREFILTER;
    const trawl_status status = trawl_builder_add(builder, regex, length, flags);
    if (status != TRAWL_OK) {
        require(status == TRAWL_ERROR_SYNTAX || status == TRAWL_ERROR_LIMIT,
                "the status tells why");
        require(strncmp(trawl_builder_error(builder), "pattern 0, byte ", 16) == 0 &&
                    strtoul(trawl_builder_error(builder) + 16, NULL, 10) <= length,
                "the error points into the pattern");
        trawl_builder_free(builder);
        return 0;
    }
    if (builder->first_with_keep > 0) {
        trawl_builder_set_mode(builder, TRAWL_LEFTMOST_FIRST);
    }
    trawl_matcher *matcher = finish_building(builder);
    check_copies(matcher, regex + text_offset, rest - text_offset, 1U + header.more_copies);
    trawl_matcher_free(matcher);
    return 0;
}
