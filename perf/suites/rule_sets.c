/* The tables for rule sets. They ask what the rebar models `which`, `ends` and `stream` ask, and so
 * their contenders are the rebar cases' engines. */
#include "workloads/rule_sets.h"
#include "suites/rebar/trial.h"
#include "suites/suites.h"

enum {
    TEXT_BYTES = 2 << 20, /* PCRE2 tries every rule on every line */
    /* A log under this size is for checking the counts, and gets sets that compile at once. */
    LEAST_TIMED_BYTES = 2 << 20,
    CHECKING_DIVISOR = 20
};

struct question {
    const struct rebar_engine *engine;
    const struct model *model;
};

struct state {
    const struct question *question;
    void *built;
    const char *error;
};

/* Where a text has many lines, ^ and $ must match at each. */
static struct rebar_case case_of(const struct workload *workload, const struct model *model) {
    const size_t count = pattern_count(workload);
    struct rebar_case rebar_case = {.model = model,
                                    .patterns = allocate(count, sizeof(const char *)),
                                    .pattern_lengths = allocate(count, sizeof(size_t)),
                                    .is_caseless = workload->flags & TRAWL_CASELESS};
    for (struct pattern rule = {0}; next_pattern(workload, &rule); rebar_case.pattern_count++) {
        struct buffer regex = {0};
        append_format(&regex, "%s", model->is_by_line ? "" : "(?m)");
        append(&regex, rule.bytes, rule.length);
        rebar_case.pattern_lengths[rebar_case.pattern_count] = regex.length;
        append(&regex, "", 1);
        rebar_case.patterns[rebar_case.pattern_count] = regex.data;
    }
    return rebar_case;
}

static void *build(const struct contender *self, const struct workload *workload) {
    struct state *state = allocate(1, sizeof *state);
    state->question = self->detail;
    const struct rebar_case rebar_case = case_of(workload, state->question->model);
    state->built = state->question->engine->build(&rebar_case, &state->error);
    if (state->built == NULL && state->question->engine == &rebar_trawl) {
        give_up("%s: %s", workload->name, state->error);
    }
    return state->built != NULL ? state : NULL;
}

static size_t count(void *user, const uint8_t *text, size_t length) {
    const struct state *state = user;
    const struct question *question = state->question;
    const size_t found =
        question->engine->counters[question->model->task](state->built, text, length);
    if (state->error != NULL) {
        give_up("%s: %s", question->engine->name, state->error);
    }
    return found;
}

static void release(void *user) {
    struct state *state = user;
    state->question->engine->release(state->built);
    deallocate(state);
}

static struct table *add_table(const char *name, const char *title, const char *model_name,
                               const struct workloads *sets) {
    struct table *table = table_new(name, title);
    const struct model *model = model_named(model_name);
    for (size_t i = 0; rebar_engines[i] != NULL; i++) {
        if (rebar_engines[i]->counters[model->task] == NULL) {
            continue;
        }
        struct question *question = allocate(1, sizeof *question);
        *question = (struct question){rebar_engines[i], model};
        const struct contender contender = {.name = rebar_engines[i]->name,
                                            .build = build,
                                            .count = count,
                                            .release = release,
                                            .detail = question};
        table_add_column(table, contender, model->is_by_line ? line_by_line : in_chunks,
                         is_ours(rebar_engines[i]) ? SUBJECT : PEER);
    }
    table_add_rows(table, sets);
    return table;
}

void add_rule_set_tables(struct workload *rules) {
    const size_t bytes = rules->text.length;
    struct workloads *sets = allocate(1, sizeof *sets);
    if (bytes >= LEAST_TIMED_BYTES) {
        add_rule_set_workloads(sets, TEXT_BYTES, 1);
    } else {
        add_rule_set_workloads(sets, bytes / 4, CHECKING_DIVISOR);
    }
    add_table("rule-sets-which", "the rules that match, one call for each line", "which", sets);
    add_table("rule-sets-ends", "every match's end, in chunks", "ends", sets);
    table_add_row(add_table("rule-sets-stream", "every match's end, in writes of 1,460 bytes",
                            "stream", sets),
                  rules);
}
