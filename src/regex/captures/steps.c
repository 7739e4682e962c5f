/* Compiles from the end of the regex to its start, so that each part knows what follows it. */
#include "regex/captures/alternatives.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

static const struct step *compile_node(struct step_compiler *compiler, const struct node *node,
                                       const struct step *next);

/* One of several ways that lead to `next`. */
static const struct step *compile_branch(struct step_compiler *compiler, const struct node *node,
                                         const struct step *next) {
    compiler->open = NULL;
    compiler->conditions++;
    next = compile_node(compiler, node, next);
    compiler->conditions--;
    compiler->open = NULL;
    return next;
}

static const struct step *compile_alternation(struct step_compiler *compiler,
                                              const struct node *node, const struct step *next) {
    struct switch_table table = begin_switch(compiler, node->child_count);
    const struct step *rest = NULL;
    for (size_t i = node->child_count; i-- > 0 && !has_given_up(compiler);) {
        const struct step *own = compile_branch(compiler, node->children[i], next);
        rest = rest != NULL ? add_alternative(compiler, node->children[i], own, rest) : own;
        add_to_switch(&table, own, rest);
    }
    return rest != NULL ? end_switch(compiler, table, rest) : next;
}

static const struct step *add_option(struct step_compiler *compiler, struct repeat repeat,
                                     const struct step *more, const struct step *exit) {
    return repeat.is_greedy ? add_split(compiler, more, exit) : add_split(compiler, exit, more);
}

/* The split that ends a round. Its ways are set once the body, which leads to it, is compiled. */
static struct step *begin_loop(struct step_compiler *compiler, const struct node *node,
                               const struct step *exit) {
    struct step *split = new_step(compiler, STEP_SPLIT, exit);
    split->first.bytes = byte_set_or(split->first.bytes, first_bytes_of(node));
    return split;
}

static void end_loop(struct step_compiler *compiler, const struct node *node, struct step *split,
                     const struct step *again) {
    const struct step *exit = split->next;
    set_ways(compiler, split, node->repeat.is_greedy ? again : exit,
             node->repeat.is_greedy ? exit : again);
}

/* ---- Loops that may take nothing. As in syntax/compile.c, a round begins in a fresh copy. ---- */

/* Where to go on, if the round has taken nothing so far, and if it has. */
struct sequels {
    const struct step *fresh, *usual;
};

static const struct step *compile_fresh(struct step_compiler *compiler, const struct node *node,
                                        struct sequels next);

static struct sequels compile_both(struct step_compiler *compiler, const struct node *node,
                                   struct sequels next) {
    const struct step *usual = compile_branch(compiler, node, next.usual);
    return (struct sequels){node->facts.shortest > 0 ? usual : compile_fresh(compiler, node, next),
                            usual};
}

/* The start of a round. `*split` is set to its end. */
static const struct step *compile_perl_round(struct step_compiler *compiler,
                                             const struct node *node, const struct step *exit,
                                             const struct step **split) {
    struct step *own = begin_loop(compiler, node, exit);
    const struct step *round =
        compile_fresh(compiler, node->children[0], (struct sequels){exit, own});
    end_loop(compiler, node, own, round);
    *split = own;
    return round;
}

static const struct step *compile_fresh_repeat(struct step_compiler *compiler,
                                               const struct node *node, struct sequels next) {
    const struct node *body = node->children[0];
    const struct repeat repeat = node->repeat;
    if (body->facts.shortest > 0) {
        struct node nonempty = *node;
        nonempty.repeat.least = 1;
        return add_option(compiler, repeat, compile_branch(compiler, &nonempty, next.usual),
                          next.fresh);
    }
    struct sequels rest = next;
    for (size_t i = repeat.most == UNBOUNDED ? max_size(repeat.least, 1) : repeat.most;
         i > 0 && !has_given_up(compiler); i--) {
        if (repeat.most == UNBOUNDED && i >= repeat.least) {
            const struct step *split = NULL;
            rest.usual = compile_perl_round(compiler, node, next.usual, &split);
            rest.fresh = compile_fresh(compiler, body, (struct sequels){next.fresh, split});
        } else {
            rest = compile_both(compiler, body, rest);
        }
        if (i > repeat.least) {
            rest = (struct sequels){add_option(compiler, repeat, rest.fresh, next.fresh),
                                    add_option(compiler, repeat, rest.usual, next.usual)};
        }
    }
    return rest.fresh;
}

static const struct step *compile_fresh_parts(struct step_compiler *compiler,
                                              const struct node *node, struct sequels next) {
    const struct node *first = node->children[0];
    const struct step *rest = NULL;
    switch (node->kind) {
    case NODE_ALTERNATION:
        for (size_t i = node->child_count; i-- > 0;) {
            const struct step *own = compile_fresh(compiler, node->children[i], next);
            rest = rest != NULL ? add_split(compiler, own, rest) : own;
        }
        return rest;
    case NODE_REPEAT:
        return compile_fresh_repeat(compiler, node, next);
    case NODE_GROUP:
        next.fresh = add_save(compiler, 2 * node->group + 1, next.fresh);
        next.usual = add_save(compiler, 2 * node->group + 1, next.usual);
        return add_save(compiler, 2 * node->group, compile_fresh(compiler, first, next));
    case NODE_ATOMIC: {
        const struct sequels ends = {add_leave(compiler, node, next.fresh),
                                     add_leave(compiler, node, next.usual)};
        compiler->scopes++;
        rest = compile_fresh(compiler, first, ends);
        compiler->scopes--;
        return add_enter(compiler, node, rest, next.fresh);
    }
    default:
        for (size_t i = node->child_count; i-- > 1 && !has_given_up(compiler);) {
            next = compile_both(compiler, node->children[i], next);
        }
        return compile_fresh(compiler, first, next);
    }
}

static const struct step *compile_fresh(struct step_compiler *compiler, const struct node *node,
                                        struct sequels next) {
    if (has_given_up(compiler)) {
        return next.fresh;
    }
    if (node->facts.shortest > 0 || node->facts.longest == 0) {
        return compile_branch(compiler, node, node->facts.shortest > 0 ? next.usual : next.fresh);
    }
    compiler->conditions++;
    const struct step *step = compile_fresh_parts(compiler, node, next);
    compiler->conditions--;
    return step;
}

/* ---- The rest ---- */

static const struct step *compile_loop(struct step_compiler *compiler, const struct node *node,
                                       const struct step *next) {
    const struct node *body = node->children[0];
    const struct step *head = NULL;
    if (is_perl_loop(node)) {
        const struct step *round = compile_perl_round(compiler, node, next, &head);
        return node->repeat.least > 0 ? round : head;
    }
    struct step *split = begin_loop(compiler, node, next);
    head = is_class(body) ? add_seeking_run(compiler, body, split, next) : split;
    const struct step *again = compile_branch(compiler, body, head);
    end_loop(compiler, node, split, again);
    return node->repeat.least > 0 ? again : head;
}

static const struct step *compile_repeat(struct step_compiler *compiler, const struct node *node,
                                         const struct step *next) {
    const struct node *body = node->children[0];
    const struct repeat repeat = node->repeat;
    /* Where there is only one place to stop, lazy and greedy are the same. */
    if (is_class(body) && (repeat.is_greedy || repeat.least == repeat.most ||
                           !byte_sets_meet(class_first_bytes(body), next->first.bytes))) {
        return add_run(compiler, body, repeat, next);
    }
    const bool is_loop = repeat.most == UNBOUNDED;
    const struct step *rest = is_loop ? compile_loop(compiler, node, next) : next;
    for (size_t i = repeat.least; !is_loop && i < repeat.most && !has_given_up(compiler); i++) {
        rest = add_option(compiler, repeat, compile_branch(compiler, body, rest), next);
    }
    for (size_t i = is_loop; i < repeat.least && !has_given_up(compiler); i++) {
        rest = compile_branch(compiler, body, rest);
    }
    return rest;
}

static const struct step *compile_scope(struct step_compiler *compiler, const struct node *node,
                                        const struct step *next) {
    const struct step *body = add_leave(compiler, node, next);
    compiler->scopes++;
    body = has_given_up(compiler) ? body : compile_node(compiler, node->children[0], body);
    compiler->scopes--;
    return add_enter(compiler, node, body, next);
}

static const struct step *compile_node(struct step_compiler *compiler, const struct node *node,
                                       const struct step *next) {
    switch (node->kind) {
    case NODE_BYTE:
        return add_byte(compiler, node->byte, next);
    case NODE_SET:
        return add_run(compiler, node, (struct repeat){.least = 1, .most = 1}, next);
    case NODE_LOOK:
        return add_look(compiler, node, next);
    case NODE_ALTERNATION:
        return compile_alternation(compiler, node, next);
    case NODE_REPEAT:
        return compile_repeat(compiler, node, next);
    case NODE_AROUND:
    case NODE_ATOMIC:
        return compile_scope(compiler, node, next);
    case NODE_KEEP:
        compiler->conditions++;
        next = add_save(compiler, KEPT_SLOT, next);
        compiler->conditions--;
        return next;
    case NODE_GROUP:
        next = add_save(compiler, 2 * node->group + 1, next);
        return add_save(compiler, 2 * node->group, compile_node(compiler, node->children[0], next));
    default:
        for (size_t i = node->child_count; i-- > 0 && !has_given_up(compiler);) {
            next = compile_node(compiler, node->children[i], next);
        }
        return next;
    }
}

const struct steps *compile_steps(struct arena *arena, const struct node *root) {
    struct steps *steps = arena_carve(arena, sizeof *steps);
    if (steps == NULL || has_trait(root, HAS_EMPTY_LOOP)) {
        return steps;
    }
    struct step_compiler compiler = {.arena = arena, .steps = steps};
    steps->is_irregular = has_trait(root, IS_IRREGULAR);
    steps->has_keep = has_trait(root, HAS_KEEP);
    steps->is_one_pass = !steps->is_irregular;
    const struct step *entry = compile_node(&compiler, root, new_step(&compiler, STEP_MATCH, NULL));
    steps->entry = has_given_up(&compiler) ? NULL : entry;
    steps->is_one_pass &= steps->entry != NULL;
    return compiler.has_failed ? NULL : steps;
}

// NOLINTEND(misc-no-recursion)
