/* PCRE2 with its JIT. It has no sets: it can tell whether and which of several patterns match by
 * trying each in turn, and takes only a single pattern for the other tasks. */
#include "peers/pcre2.h"
#include "suites/rebar/iterate.h"

enum { FIRST_STACK_BYTES = 32 << 10, MOST_STACK_BYTES = 10 << 20 };

struct state {
    const char **error;
    bool is_unicode;
    size_t count;
    struct jit_regex *regexes[];
};

/* Gives the JIT more than its default stack, which long repeats overflow. It is made once, so that
 * no timed build pays for it. */
static pcre2_match_context *context;

static void make_context(void) {
    pcre2_jit_stack *stack = pcre2_jit_stack_create(FIRST_STACK_BYTES, MOST_STACK_BYTES, NULL);
    context = pcre2_match_context_create(NULL);
    if (stack == NULL || context == NULL) {
        give_up("out of memory");
    }
    pcre2_jit_stack_assign(context, NULL, stack);
}

static void release(void *state) {
    struct state *self = state;
    for (size_t i = 0; i < self->count; i++) {
        jit_free(self->regexes[i]);
    }
    deallocate(self);
}

/* Only in Perl's dialect does $ match before a final newline. A haystack may be any bytes. */
static uint32_t options_for(const struct rebar_case *rebar_case) {
    return (rebar_case->is_perl ? 0 : PCRE2_DOLLAR_ENDONLY) |
           (rebar_case->is_caseless ? PCRE2_CASELESS : 0) |
           (rebar_case->is_unicode ? PCRE2_UCP | PCRE2_MATCH_INVALID_UTF : 0);
}

static void *build(const struct rebar_case *rebar_case, const char **error) {
    const size_t count = rebar_case->pattern_count;
    if (count > 1 && !asks_of_each_pattern(rebar_case->model->task)) {
        return NULL;
    }
    struct state *self = allocate(1, sizeof *self + count * sizeof(struct jit_regex *));
    self->error = error;
    self->is_unicode = rebar_case->is_unicode;
    for (size_t i = 0; i < count; i++) {
        self->regexes[i] = jit_compile(rebar_case->patterns[i], rebar_case->pattern_lengths[i],
                                       options_for(rebar_case));
        if (self->regexes[i] == NULL) {
            release(self);
            return NULL;
        }
        self->count++;
    }
    if (context == NULL) {
        make_context();
    }
    return self;
}

/* Returns one more than the last group that took part, or 0 without a match. */
static inline size_t search(const struct state *self, const struct jit_regex *regex,
                            struct slice text, size_t from) {
    const int result =
        pcre2_jit_match(regex->code, text.bytes, text.length, from, 0, regex->data, context);
    if (result < PCRE2_ERROR_NOMATCH) {
        *self->error = "it gave up within the search";
    }
    return result > 0 ? (size_t)result : 0;
}

/* Of the first `groups` of the last match. */
static inline size_t count_taking_part(const struct jit_regex *regex, size_t groups) {
    size_t set = 1;
    for (size_t i = 1; i < groups; i++) {
        set += regex->offsets[2 * i] != PCRE2_UNSET;
    }
    return set;
}

static inline size_t find(void *state, enum task task, struct slice text, size_t from,
                          trawl_span *match) {
    const struct state *self = state;
    const size_t groups = search(self, self->regexes[0], text, from);
    if (groups == 0) {
        return 0;
    }
    const size_t *offsets = self->regexes[0]->offsets;
    *match = (trawl_span){offsets[0], offsets[1]};
    return task == TASK_CAPTURES ? count_taking_part(self->regexes[0], groups) : 1;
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
    for (size_t i = 0; i < self->count; i++) {
        if (search(self, self->regexes[i], (struct slice){text, length}, 0) > 0) {
            return 1;
        }
    }
    return 0;
}

static size_t count_patterns(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        count += search(self, self->regexes[i], (struct slice){text, length}, 0) > 0;
    }
    return count;
}

static size_t parse(void *state, const uint8_t *text, size_t length) {
    const struct state *self = state;
    for (size_t i = 0; i < self->count; i++) {
        const size_t groups = search(self, self->regexes[i], (struct slice){text, length}, 0);
        if (groups > 0) {
            return count_taking_part(self->regexes[i], groups);
        }
    }
    return 0;
}

const struct rebar_engine rebar_pcre2 = {
    .name = "pcre2-jit",
    .build = build,
    .release = release,
    .counters = {[TASK_COUNT] = count_matches,
                 [TASK_SPANS] = count_spans,
                 [TASK_CAPTURES] = count_captures,
                 [TASK_IS_MATCH] = is_match,
                 [TASK_WHICH] = count_patterns,
                 [TASK_PARSE] = parse},
};
