#include "regex/rules/required_run.h"

#include "kernels/kernels.h"
#include "literal/frequency.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

/* Members come in words and numbers, so shorter runs are common whatever their class. */
enum { SHORTEST_RUN = 10 };

static const struct required_run no_run = {.rate = 1};

static struct required_run rated(struct required_run run) {
    const float share = share_of_set(run.members);
    run.rate = 1;
    for (size_t i = 0; i < run.length && run.length >= SHORTEST_RUN && share < 1; i++) {
        run.rate *= share;
    }
    return run;
}

static struct required_run run_in_sequence(const struct node *node) {
    struct required_run best = no_run;
    uint64_t shortest = 0;
    uint64_t longest = 0;
    for (size_t i = 0; i < node->child_count; i++) {
        const struct required_run run = required_run_of(node->children[i]);
        if (run.rate < best.rate) {
            best = run;
            best.least_lead = bounded(shortest + run.least_lead);
            best.most_lead = bounded(longest + run.most_lead);
        }
        shortest += node->children[i]->facts.shortest;
        longest += node->children[i]->facts.longest;
    }
    return best;
}

static struct required_run run_in_alternation(const struct node *node) {
    struct required_run all = {.length = LONGEST_FOUND_RUN, .least_lead = UNBOUNDED};
    for (size_t i = 0; i < node->child_count && all.length > 0; i++) {
        const struct required_run run = required_run_of(node->children[i]);
        all.members = byte_set_or(all.members, run.members);
        all.length = (uint32_t)min_size(all.length, run.length);
        all.least_lead = (uint32_t)min_size(all.least_lead, run.least_lead);
        all.most_lead = (uint32_t)max_size(all.most_lead, run.most_lead);
    }
    return rated(all);
}

struct required_run required_run_of(const struct node *root) {
    if (root->facts.shortest < SHORTEST_RUN) {
        return no_run;
    }
    if (root->kind != NODE_REPEAT) {
        return root->kind == NODE_SEQUENCE ? run_in_sequence(root) : run_in_alternation(root);
    }
    const struct required_run whole = rated((struct required_run){
        .members = bytes_of(root),
        .length = (uint32_t)min_size(root->facts.shortest, LONGEST_FOUND_RUN)});
    const struct required_run inner = required_run_of(root->children[0]);
    return inner.rate < whole.rate ? inner : whole;
}

// NOLINTEND(misc-no-recursion)
