/* A byte of flags, and then a regex. It is refused with a reason, or else it scans its own spelling
 * as the reference does. */
#include "fuzz/fuzz.h"
#include "support/matches.h"

enum { MOST_COMPILED_BYTES = 16 << 10 };

struct subject {
    const trawl_matcher *matcher;
    const uint8_t *text;
    size_t length;
};

static int check_groups(const trawl_match *match, void *user) {
    const struct subject *subject = user;
    trawl_span groups[4];
    require(trawl_captures(subject->matcher, subject->text, subject->length, match, groups, 4) ==
                TRAWL_OK,
            "a match has captures");
    for (size_t i = 0; i < 4; i++) {
        require(groups[i].start == TRAWL_UNSET ||
                    (match->start <= groups[i].start && groups[i].start <= groups[i].end &&
                     groups[i].end <= match->end),
                "a group lies within its match");
    }
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size == 0) {
        return 0;
    }
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_limit(builder, TRAWL_LIMIT_COMPILED_BYTES, MOST_COMPILED_BYTES);
    trawl_builder_set_mode(builder, (trawl_mode)(data[0] / 32 % 3));
    trawl_builder_set_verify(builder, 1);
    const trawl_status status =
        trawl_builder_add(builder, data + 1, size - 1, (data[0] & 31U) | TRAWL_REGEX);
    if (status != TRAWL_OK) {
        require(status == TRAWL_ERROR_SYNTAX || status == TRAWL_ERROR_LIMIT,
                "the status tells why");
        require(strncmp(trawl_builder_error(builder), "pattern 0, byte ", 16) == 0 &&
                    strtoul(trawl_builder_error(builder) + 16, NULL, 10) < size,
                "the error points into the pattern");
        trawl_builder_free(builder);
        return 0;
    }
    trawl_matcher *matcher = finish_building(builder);
    require(trawl_scan(matcher, data, size, check_groups, &(struct subject){matcher, data, size}) ==
                TRAWL_OK,
            "the scan is verified");
    require(trawl_scan_lines(matcher, data, size, count_match, &(size_t){0}) == TRAWL_OK,
            "the lines are verified");
    trawl_matcher_free(matcher);
    return 0;
}
