/* RE2, asked for as few groups as the task needs, since that lets it keep to its DFA. Its sets give
 * no offsets, so it takes several patterns only to tell whether and which match. To parse,
 * the set picks a pattern, and that one alone then gives the groups. */
#include "peers/re2_wrapper.h"
#include "suites/rebar/iterate.h"

struct state {
    void *set;      /* NULL for one pattern */
    void **regexes; /* each pattern alone, where the task needs that */
    size_t regex_count;
    trawl_span *groups; /* for the pattern that has the most */
    size_t group_count;
    bool is_unicode;
};

static void release(void *state) {
    struct state *self = state;
    for (size_t i = 0; i < self->regex_count; i++) {
        re2_free(self->regexes[i]);
    }
    re2_set_free(self->set);
    deallocate(self->regexes);
    deallocate(self->groups);
    deallocate(self);
}

static bool compile_each(struct state *self, const struct rebar_case *rebar_case,
                         struct re2_flags flags) {
    self->regexes = allocate(rebar_case->pattern_count, sizeof *self->regexes);
    for (size_t i = 0; i < rebar_case->pattern_count; i++) {
        void *regex =
            re2_compile_with(rebar_case->patterns[i], rebar_case->pattern_lengths[i], flags);
        if (regex == NULL) {
            return false;
        }
        self->regexes[self->regex_count++] = regex;
        const size_t groups = re2_group_count(regex);
        self->group_count = groups > self->group_count ? groups : self->group_count;
    }
    return true;
}

static void *build(const struct rebar_case *rebar_case, const char **error) {
    (void)error;
    const enum task task = rebar_case->model->task;
    const bool is_set = rebar_case->pattern_count > 1;
    const struct re2_flags flags = {.is_utf8 = rebar_case->is_unicode,
                                    .is_caseless = rebar_case->is_caseless};
    struct state *self = allocate(1, sizeof *self);
    self->is_unicode = rebar_case->is_unicode;
    if (is_set && asks_of_each_pattern(task)) {
        self->set = re2_set_compile(rebar_case->patterns, rebar_case->pattern_lengths,
                                    rebar_case->pattern_count, flags);
    }
    if ((is_set && self->set == NULL) ||
        ((!is_set || task == TASK_PARSE) && !compile_each(self, rebar_case, flags))) {
        release(self);
        return NULL;
    }
    if (task == TASK_CAPTURES || task == TASK_PARSE) {
        self->groups = allocate(self->group_count, sizeof *self->groups);
    }
    return self;
}

static inline size_t find(void *state, enum task task, struct slice text, size_t from,
                          trawl_span *match) {
    const struct state *self = state;
    if (task != TASK_CAPTURES) {
        return re2_find(self->regexes[0], text.bytes, text.length, from, match, 1);
    }
    if (!re2_find(self->regexes[0], text.bytes, text.length, from, self->groups,
                  self->group_count)) {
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
                             : re2_find(self->regexes[0], text, length, 0, NULL, 0);
}

static size_t count_patterns(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t first;
    return self->set != NULL ? re2_set_which(self->set, text, length, &first)
                             : is_match(state, text, length);
}

static size_t parse(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t first = 0;
    if (self->set != NULL && re2_set_which(self->set, text, length, &first) == 0) {
        return 0;
    }
    const size_t count = re2_group_count(self->regexes[first]);
    return re2_find(self->regexes[first], text, length, 0, self->groups, count)
               ? count_set_groups(self->groups, count)
               : 0;
}

const struct rebar_engine rebar_re2 = {
    .name = "re2",
    .build = build,
    .release = release,
    .counters = {[TASK_COUNT] = count_matches,
                 [TASK_SPANS] = count_spans,
                 [TASK_CAPTURES] = count_captures,
                 [TASK_IS_MATCH] = is_match,
                 [TASK_WHICH] = count_patterns,
                 [TASK_PARSE] = parse},
};
