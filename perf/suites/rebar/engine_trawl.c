/* Trawl, through the public call that asks for the least that each task needs. */
#include "kernels/bytes.h"
#include "suites/rebar/engine.h"
#include "suites/rebar/printable.h"

struct state {
    trawl_matcher *matcher;
    trawl_span *groups; /* for the pattern that has the most */
    size_t group_count;
    uint32_t *matched; /* room for every pattern */
    size_t pattern_count;
    const char **error;
};

static trawl_status configure(trawl_builder *builder, const struct rebar_case *rebar_case) {
    const enum task task = rebar_case->model->task;
    trawl_status status = trawl_builder_set_syntax(
        builder, rebar_case->is_perl ? TRAWL_SYNTAX_PERL : TRAWL_SYNTAX_DEFAULT);
    if (status == TRAWL_OK && (task == TASK_ENDS || task == TASK_STREAM)) {
        status = trawl_builder_set_mode(builder, TRAWL_ALL_MATCHES);
        status = status == TRAWL_OK ? trawl_builder_set_starts(builder, 0) : status;
    }
    return status;
}

static trawl_matcher *compile(const struct rebar_case *rebar_case, const char **error) {
    const unsigned flags = TRAWL_REGEX | (rebar_case->is_caseless ? TRAWL_CASELESS : 0U) |
                           (rebar_case->is_unicode ? TRAWL_UTF8 : 0U);
    trawl_builder *builder = trawl_builder_new();
    if (builder == NULL) {
        give_up("out of memory");
    }
    trawl_status status = configure(builder, rebar_case);
    for (size_t i = 0; i < rebar_case->pattern_count && status == TRAWL_OK; i++) {
        status = trawl_builder_add(builder, rebar_case->patterns[i], rebar_case->pattern_lengths[i],
                                   flags);
    }
    trawl_matcher *matcher = NULL;
    if (status != TRAWL_OK || trawl_builder_build(builder, &matcher) != TRAWL_OK) {
        *error = printable_string(trawl_builder_error(builder));
    }
    trawl_builder_free(builder);
    return matcher;
}

static void *build(const struct rebar_case *rebar_case, const char **error) {
    trawl_matcher *matcher = compile(rebar_case, error);
    if (matcher == NULL) {
        return NULL;
    }
    struct state *self = allocate(1, sizeof *self);
    *self = (struct state){.matcher = matcher, .error = error};
    const enum task task = rebar_case->model->task;
    if (task == TASK_WHICH) {
        self->pattern_count = rebar_case->pattern_count;
        self->matched = allocate(self->pattern_count, sizeof *self->matched);
    }
    if (task == TASK_CAPTURES || task == TASK_PARSE) {
        for (uint32_t i = 0; i < rebar_case->pattern_count; i++) {
            const size_t count = trawl_group_count(matcher, i);
            self->group_count = count > self->group_count ? count : self->group_count;
        }
        self->groups = allocate(self->group_count, sizeof *self->groups);
    }
    return self;
}

static void release(void *state) {
    struct state *self = state;
    trawl_matcher_free(self->matcher);
    deallocate(self->groups);
    deallocate(self->matched);
    deallocate(self);
}

static bool succeeds(const struct state *self, trawl_status status) {
    if (status < 0) {
        *self->error = trawl_status_message(status);
    }
    return status >= 0;
}

static size_t count_matches(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    uint64_t count;
    return succeeds(self, trawl_count(self->matcher, text, length, &count)) ? (size_t)count : 0;
}

static int add_length(const trawl_match *match, void *sum) {
    *(size_t *)sum += (size_t)(match->end - match->start);
    return 0;
}

static size_t count_spans(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t sum = 0;
    return succeeds(self, trawl_scan(self->matcher, text, length, add_length, &sum)) ? sum : 0;
}

/* rebar promises that these matches are not empty. If one is, every engine here stops at it. */
static size_t count_captures(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t sum = 0;
    trawl_match match = {0};
    do {
        const trawl_status status = trawl_find_from(self->matcher, text, length, (size_t)match.end,
                                                    &match, self->groups, self->group_count);
        if (!succeeds(self, status) || match.end == TRAWL_UNSET) {
            break;
        }
        sum += count_set_groups(self->groups, self->group_count);
    } while (match.end > match.start);
    return sum;
}

static size_t is_match(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    int found;
    return succeeds(self, trawl_is_match(self->matcher, text, length, &found)) && found;
}

static size_t count_patterns(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t count;
    const trawl_status status =
        trawl_which_list(self->matcher, text, length, self->matched, self->pattern_count, &count);
    return succeeds(self, status) ? count : 0;
}

static size_t parse(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    trawl_match match;
    const trawl_status status =
        trawl_classify(self->matcher, text, length, &match, self->groups, self->group_count);
    return succeeds(self, status) && match.end != TRAWL_UNSET
               ? count_set_groups(self->groups, trawl_group_count(self->matcher, match.pattern))
               : 0;
}

static size_t count_ends(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t ends = 0;
    return succeeds(self, trawl_scan(self->matcher, text, length, add_one, &ends)) ? ends : 0;
}

static size_t count_ends_in_stream(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t ends = 0;
    trawl_stream *stream;
    if (!succeeds(self, trawl_stream_open(self->matcher, add_one, &ends, &stream))) {
        return 0;
    }
    /* Closing tells of a write that failed. */
    for (size_t at = 0; at < length; at += WRITE_BYTES) {
        trawl_stream_write(stream, text + at, min_size(WRITE_BYTES, length - at));
    }
    return succeeds(self, trawl_stream_close(stream)) ? ends : 0;
}

const struct rebar_engine rebar_trawl = {
    .name = "trawl",
    .build = build,
    .release = release,
    .counters = {[TASK_COUNT] = count_matches,
                 [TASK_SPANS] = count_spans,
                 [TASK_CAPTURES] = count_captures,
                 [TASK_IS_MATCH] = is_match,
                 [TASK_WHICH] = count_patterns,
                 [TASK_PARSE] = parse,
                 [TASK_ENDS] = count_ends,
                 [TASK_STREAM] = count_ends_in_stream},
};
