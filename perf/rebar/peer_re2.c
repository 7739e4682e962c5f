/* RE2, asked for as few groups as the task needs, since that lets it keep to its DFA. Its sets give
 * no offsets, so it takes several patterns only to tell whether any matches. */
#include "re2_wrapper.h"
#include "rebar/iterate.h"

struct state {
    void *regex, *set; /* one of them is NULL */
    trawl_span *groups;
    size_t group_count;
    bool is_unicode;
};

static void release(void *state) {
    struct state *self = state;
    re2_free(self->regex);
    re2_set_free(self->set);
    deallocate(self->groups);
    deallocate(self);
}

static void *build(const struct rebar_case *rebar_case, const char **error) {
    (void)error;
    const enum task task = rebar_case->model->task;
    const struct re2_flags flags = {.is_utf8 = rebar_case->is_unicode,
                                    .is_caseless = rebar_case->is_caseless};
    struct state *self = allocate(1, sizeof *self);
    self->is_unicode = rebar_case->is_unicode;
    if (rebar_case->pattern_count == 1) {
        self->regex =
            re2_compile_with(rebar_case->patterns[0], rebar_case->pattern_lengths[0], flags);
    } else if (task == TASK_IS_MATCH) {
        self->set = re2_set_compile(rebar_case->patterns, rebar_case->pattern_lengths,
                                    rebar_case->pattern_count, flags);
    }
    if (self->regex == NULL && self->set == NULL) {
        release(self);
        return NULL;
    }
    if (task == TASK_CAPTURES) {
        self->group_count = re2_group_count(self->regex);
        self->groups = allocate(self->group_count, sizeof *self->groups);
    }
    return self;
}

static inline size_t find(void *state, enum task task, struct slice text, size_t from,
                          trawl_span *match) {
    const struct state *self = state;
    if (task != TASK_CAPTURES) {
        return re2_find(self->regex, text.bytes, text.length, from, match, 1);
    }
    if (!re2_find(self->regex, text.bytes, text.length, from, self->groups, self->group_count)) {
        return 0;
    }
    *match = self->groups[0];
    return count_set_groups(self->groups, self->group_count);
}

static inline size_t sum(struct state *self, enum task task, const uint8_t *text, size_t length) {
    return sum_matches(find, self, task, (struct slice){text, length}, self->is_unicode);
}

static size_t count_matches(void *state, const uint8_t *text, size_t length) {
    return sum(state, TASK_COUNT, text, length);
}

static size_t count_spans(void *state, const uint8_t *text, size_t length) {
    return sum(state, TASK_SPANS, text, length);
}

static size_t count_captures(void *state, const uint8_t *text, size_t length) {
    return sum(state, TASK_CAPTURES, text, length);
}

static size_t is_match(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    return self->set != NULL ? re2_set_matches(self->set, text, length)
                             : re2_find(self->regex, text, length, 0, NULL, 0);
}

const struct rebar_engine rebar_re2 = {
    .name = "re2",
    .build = build,
    .release = release,
    .counters = {[TASK_COUNT] = count_matches,
                 [TASK_SPANS] = count_spans,
                 [TASK_CAPTURES] = count_captures,
                 [TASK_IS_MATCH] = is_match},
};
