/* Trawl through its public calls, and its scalar reference. */
#include "core/matcher.h"
#include "harness/contender.h"

int add_one(const trawl_match *match, void *user) {
    (void)match;
    ++*(size_t *)user;
    return 0;
}

static trawl_matcher *build_matcher(const struct contender *self, const struct workload *workload,
                                    bool verifies) {
    trawl_builder *builder = trawl_builder_new();
    bool is_sound = trawl_builder_set_mode(builder, workload->mode) == TRAWL_OK &&
                    trawl_builder_set_isa(builder, self->isa) == TRAWL_OK &&
                    trawl_builder_set_engine(builder, self->engine) == TRAWL_OK &&
                    trawl_builder_set_max_errors(builder, workload->errors) == TRAWL_OK &&
                    trawl_builder_set_verify(builder, verifies) == TRAWL_OK;
    for (struct pattern pattern = {0}; is_sound && next_pattern(workload, &pattern);) {
        is_sound =
            trawl_builder_add(builder, pattern.bytes, pattern.length, pattern.flags) == TRAWL_OK;
    }
    trawl_matcher *matcher = NULL;
    if (!is_sound || trawl_builder_build(builder, &matcher) != TRAWL_OK) {
        give_up("%s: %s", workload->name, trawl_builder_error(builder));
    }
    trawl_builder_free(builder);
    return matcher;
}

static void *build(const struct contender *self, const struct workload *workload) {
    return build_matcher(self, workload, false);
}

static void must_succeed(trawl_status status) {
    if (status != TRAWL_OK) {
        give_up("%s", trawl_status_message(status));
    }
}

static size_t count(void *matcher, const uint8_t *text, size_t length) {
    size_t matches = 0;
    must_succeed(trawl_scan(matcher, text, length, add_one, &matches));
    return matches;
}

static size_t count_lines(void *matcher, const uint8_t *text, size_t length) {
    size_t lines = 0;
    must_succeed(trawl_scan_lines(matcher, text, length, add_one, &lines));
    return lines;
}

static size_t extract(void *matcher, const uint8_t *text, size_t length) {
    trawl_match match;
    trawl_span groups[FIELD_GROUPS];
    must_succeed(trawl_find(matcher, text, length, &match, groups, FIELD_GROUPS));
    return sum_of_fields(groups);
}

static void release(void *matcher) {
    trawl_matcher_free(matcher);
}

static size_t memory(const void *matcher) {
    return trawl_matcher_memory(matcher);
}

struct contender trawl_contender(const char *name, const char *isa, const char *engine) {
    return (struct contender){.name = name,
                              .build = build,
                              .count = count,
                              .count_lines = count_lines,
                              .extract = extract,
                              .release = release,
                              .memory = memory,
                              .isa = isa,
                              .engine = engine};
}

static void *build_reference(const struct contender *self, const struct workload *workload) {
    return build_matcher(self, workload, true);
}

static size_t count_by_reference(void *matcher, const uint8_t *text, size_t length) {
    struct arena arena = {0};
    size_t matches = 0;
    struct reference_run *run =
        reference_open(((trawl_matcher *)matcher)->reference,
                       (trawl_mode)((trawl_matcher *)matcher)->goal, &arena, add_one, &matches);
    if (run == NULL) {
        give_up("out of memory");
    }
    reference_write(run, text, length);
    reference_finish(run);
    arena_free(&arena);
    return matches;
}

const struct contender reference_contender = {
    .name = "reference", .build = build_reference, .count = count_by_reference, .release = release};
