#include "harness/contender.h"
#include "kernels/lines.h"
#include "peers/re2_wrapper.h"

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    struct buffer regex = as_one_regex(workload);
    return re2_compile(regex.data, regex.length, false, false);
}

static size_t count_lines(void *regex, const uint8_t *text, size_t length) {
    size_t lines = 0;
    trawl_span match;
    for (size_t at = 0; at < length && re2_find(regex, text, length, at, &match, 1); lines++) {
        at = line_end(text, match.end, length) + 1;
    }
    return lines;
}

static size_t sum_fields(void *regex, const uint8_t *text, size_t length) {
    trawl_span groups[FIELD_GROUPS];
    return re2_find(regex, text, length, 0, groups, FIELD_GROUPS) ? sum_of_fields(groups) : 0;
}

const struct contender re2_contender = {.name = "re2",
                                        .build = build,
                                        .count_lines = count_lines,
                                        .extract = sum_fields,
                                        .release = re2_free};
