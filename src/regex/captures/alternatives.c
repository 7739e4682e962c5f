#include "regex/captures/alternatives.h"

/* Fewer alternatives, or fewer forks within one, fail about as fast by themselves. */
enum { LEAST_SWITCHED = 4, LEAST_PRECHECKED_FORKS = 4 };

/* What a node's matches have after the run of some bytes with which they start. */
struct after_run {
    struct byte_set bytes;
    bool may_end; /* some match is nothing but such a run */
};

// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth
static struct after_run what_follows(const struct node *node, const struct byte_set *run) {
    if (is_class(node)) {
        const struct byte_set first = class_first_bytes(node);
        return (struct after_run){byte_set_minus(first, *run), byte_sets_meet(first, *run)};
    }
    const bool is_choice = node->kind == NODE_ALTERNATION;
    struct after_run all = {.may_end = !is_choice};
    for (size_t i = 0;
         i < node->child_count && node->kind != NODE_AROUND && (is_choice || all.may_end); i++) {
        const struct after_run own = what_follows(node->children[i], run);
        all = (struct after_run){byte_set_or(all.bytes, own.bytes),
                                 own.may_end || (is_choice && all.may_end)};
    }
    all.may_end |= node->kind == NODE_REPEAT && node->repeat.least == 0;
    return all;
}

/* The bytes of the first class on the most preferred way, or none. */
static struct byte_set first_class_bytes(const struct node *node) {
    while (node->child_count > 0 && node->kind != NODE_AROUND) {
        size_t first = 0;
        while (first + 1 < node->child_count && node->children[first]->facts.longest == 0) {
            first++;
        }
        node = node->children[first];
    }
    return is_class(node) ? single_bytes(node) : (struct byte_set){0};
}

/* NULL if no run would tell anything. */
static const uint8_t *precheck_answers(struct step_compiler *compiler, const struct node *node) {
    struct byte_set run = byte_set_minus(first_bytes_of(node), HIGH_BYTES);
    struct after_run after = what_follows(node, &run);
    if (after.may_end) {
        run = byte_set_minus(first_class_bytes(node), HIGH_BYTES);
        after = what_follows(node, &run);
    }
    if (after.may_end || byte_set_is_empty(run)) {
        return NULL;
    }
    uint8_t *answers = arena_carve(compiler->arena, NO_BYTE);
    compiler->has_failed |= answers == NULL;
    for (unsigned byte = 0; byte < NO_BYTE && answers != NULL; byte++) {
        answers[byte] = byte_set_has(&run, byte)           ? PRECHECK_READS_ON
                        : byte_set_has(&after.bytes, byte) ? PRECHECK_PASSES
                                                           : PRECHECK_FAILS;
    }
    return answers;
}

const struct step *add_alternative(struct step_compiler *compiler, const struct node *node,
                                   const struct step *own, const struct step *rest) {
    const struct step *split = add_split(compiler, own, rest);
    const uint8_t *answers = !split->is_exclusive && node->facts.forks >= LEAST_PRECHECKED_FORKS
                                 ? precheck_answers(compiler, node)
                                 : NULL;
    if (answers == NULL) {
        return split;
    }
    struct step *precheck = new_step(compiler, STEP_PRECHECK, split);
    precheck->other = rest;
    precheck->answers = answers;
    return precheck;
}

struct switch_table begin_switch(struct step_compiler *compiler, size_t alternatives) {
    if (alternatives < LEAST_SWITCHED) {
        return (struct switch_table){0};
    }
    const size_t most_targets = 2 * min_size(alternatives, MOST_STEPS) + 1;
    const struct switch_table table = {
        .choices = arena_carve(compiler->arena, (NO_BYTE + 1) * sizeof *table.choices),
        .targets = arena_carve(compiler->arena, most_targets * sizeof(const struct step *)),
        .count = 1};
    compiler->has_failed |= table.choices == NULL || table.targets == NULL;
    return table;
}

/* A byte that no later alternative starts with needs no split. */
void add_to_switch(struct switch_table *table, const struct step *own, const struct step *all) {
    if (table->choices == NULL) {
        return;
    }
    const uint16_t alone = table->count++;
    const uint16_t among_others = table->count++;
    table->targets[alone] = own;
    table->targets[among_others] = all;
    struct byte_set first = own->first.bytes;
    for (unsigned byte; (byte = byte_set_take(&first)) != NO_BYTE;) {
        table->choices[byte] = table->choices[byte] == 0 ? alone : among_others;
    }
    if (own->first.has_edge) {
        table->choices[NO_BYTE] = table->choices[NO_BYTE] == 0 ? alone : among_others;
    }
}

const struct step *end_switch(struct step_compiler *compiler, struct switch_table table,
                              const struct step *all) {
    if (table.choices == NULL) {
        return all;
    }
    struct step *step = new_step(compiler, STEP_SWITCH, all);
    step->choices = table.choices;
    step->targets = table.targets;
    return step;
}
