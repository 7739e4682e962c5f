/* Compiles from the end of the regex to its start, so that each part knows what follows it. */
#include "regex/captures/steps.h"

#include "literal/frequency.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

enum { MOST_STEPS = 1 << 14, MOST_SHARED_CLASSES = 64, LEAST_SWITCHED = 6 };

struct compiler {
    struct arena *arena;
    struct steps *steps;
    struct step *open; /* the last field, if nothing else leads to it, so that it may still grow */
    struct step spare; /* stands in for a step that could not be made */
    struct shared_class {
        const struct run_class *class;
        uint8_t mask_index;
    } classes[MOST_SHARED_CLASSES];
    size_t class_count;
    size_t conditions; /* the alternations and repeats around the node in hand */
    bool has_failed;   /* out of memory */
};

static bool has_given_up(const struct compiler *compiler) {
    return compiler->has_failed || compiler->steps->count >= MOST_STEPS;
}

static struct step *new_step(struct compiler *compiler, enum step_kind kind,
                             const struct step *next) {
    struct step *step = arena_carve(compiler->arena, sizeof *step);
    compiler->has_failed |= step == NULL;
    step = step != NULL ? step : &compiler->spare;
    *step = (struct step){.kind = (uint8_t)kind,
                          .next = next,
                          .first = next != NULL ? next->first : (struct lookahead){ALL_BYTES, true},
                          .number = (uint32_t)compiler->steps->count++,
                          .cannot_fail = next == NULL || next->cannot_fail};
    compiler->open = kind == STEP_FIELD ? step : NULL;
    return step;
}

/* A field's parts come in this order. */
enum part { SLOT_BEFORE, RUN, SLOT_AFTER, TEXT };

/* `next` itself if the part can be put at its front, and else a new field before it. */
static struct step *field_for(struct compiler *compiler, enum part part, const struct step *next) {
    const bool has_room = next == compiler->open && next->slot_before == 0 &&
                          (part < RUN || next->run == RUN_NONE) &&
                          (part < SLOT_AFTER || next->slot_after == 0) &&
                          (part < TEXT || next->text_length < sizeof next->text);
    return has_room ? compiler->open : new_step(compiler, STEP_FIELD, next);
}

static const struct step *compile_byte(struct compiler *compiler, uint8_t byte,
                                       const struct step *next) {
    struct step *step = field_for(compiler, TEXT, next);
    step->text = step->text << 8 | byte;
    step->text_mask = first_bytes(++step->text_length);
    step->first = (struct lookahead){byte_set_of(byte), false};
    step->cannot_fail = false;
    return step;
}

/* A save that every match passes need never be undone, since it will be made again. */
static const struct step *compile_save(struct compiler *compiler, uint32_t slot,
                                       const struct step *next) {
    struct step *step = compiler->conditions > 0 ? new_step(compiler, STEP_SAVE, next)
                                                 : field_for(compiler, SLOT_BEFORE, next);
    const bool may_close_run =
        step->kind == STEP_FIELD && step->run == RUN_NONE && step->slot_after == 0;
    compiler->steps->sure_slots += step->kind == STEP_FIELD;
    *(may_close_run ? &step->slot_after : &step->slot_before) = slot;
    return step;
}

static void use_class(struct compiler *compiler, struct step *step, struct byte_set bytes,
                      const struct character_set *wide) {
    struct steps *steps = compiler->steps;
    struct shared_class *shared = compiler->classes;
    while (shared < compiler->classes + compiler->class_count &&
           (shared->class->wide != wide ||
            !byte_sets_equal(&shared->class->sets[MEMBER_BYTES], &bytes))) {
        shared++;
    }
    if (shared == compiler->classes + compiler->class_count) {
        struct run_class *class = arena_carve(compiler->arena, sizeof *class);
        if (class == NULL) {
            compiler->has_failed = true;
            return;
        }
        run_class_init(class, bytes, wide);
        compiler->class_count -= compiler->class_count == MOST_SHARED_CLASSES;
        shared = &compiler->classes[compiler->class_count++];
        *shared = (struct shared_class){class, MOST_MASKED_CLASSES};
    }
    if (step->run != RUN_ONE && shared->mask_index == MOST_MASKED_CLASSES &&
        steps->masked_count < MOST_MASKED_CLASSES) {
        shared->mask_index = (uint8_t)steps->masked_count;
        steps->masked[steps->masked_count++] = bytes;
    }
    step->class = shared->class;
    step->mask_index = shared->mask_index;
}

static struct byte_set single_bytes(const struct node *class) {
    return class->kind == NODE_BYTE ? byte_set_of(class->byte) : class->set->bytes;
}

/* Notes in the step what to look for, to find where `next` may start. */
static void set_sought(struct step *step, const struct step *next) {
    step->sought = next->first.bytes;
    while (next->kind == STEP_SAVE) {
        next = next->next;
    }
    const size_t length = next->kind == STEP_FIELD && next->run == RUN_NONE ? next->text_length : 0;
    for (size_t offset = 0, least = SIZE_MAX; offset < length; offset++) {
        const uint8_t byte = (uint8_t)(next->text >> 8 * offset);
        if (byte_frequency[byte] < least) {
            least = byte_frequency[byte];
            step->sought = byte_set_of(byte);
            step->sought_offset = (uint8_t)offset;
        }
    }
}

/* A greedy run of these bytes, and of the characters past ASCII of `wide`, which may be NULL. */
static struct step *compile_run(struct compiler *compiler, struct byte_set bytes,
                                const struct character_set *wide, struct repeat repeat,
                                const struct step *next) {
    const struct byte_set first = wide != NULL ? wide->first_bytes : bytes;
    struct step *step = field_for(compiler, RUN, next);
    const struct byte_set after = step->first.bytes;
    set_sought(step, next);
    step->is_wide = wide != NULL;
    step->least = repeat.least;
    step->most = repeat.most == UNBOUNDED ? ANY_COUNT : repeat.most;
    step->run = repeat.least == 1 && repeat.most == 1                          ? RUN_ONE
                : repeat.least == repeat.most || !byte_sets_meet(first, after) ? RUN_POSSESSIVE
                : step->cannot_fail                                            ? RUN_FINAL
                                                                               : RUN_GREEDY;
    compiler->steps->is_one_pass &= step->run != RUN_GREEDY;
    use_class(compiler, step, bytes, wide);
    step->first.bytes = repeat.least == 0 ? byte_set_or(first, after) : first;
    step->first.has_edge &= repeat.least == 0;
    step->cannot_fail &= repeat.least == 0;
    return step;
}

static const struct step *compile_class(struct compiler *compiler, const struct node *class,
                                        struct repeat repeat, const struct step *next) {
    return compile_run(compiler, single_bytes(class), is_wide_class(class) ? class->set : NULL,
                       repeat, next);
}

static const struct step *compile_look(struct compiler *compiler, uint8_t look,
                                       const struct step *next) {
    struct step *step = new_step(compiler, STEP_LOOK, next);
    step->look = look;
    step->cannot_fail = false;
    if (look == LOOK_TEXT_END || look == LOOK_LINE_END) {
        step->first.bytes = byte_set_and(
            step->first.bytes, look == LOOK_LINE_END ? byte_set_of('\n') : (struct byte_set){0});
    }
    return step;
}

static void set_ways(struct compiler *compiler, struct step *split, const struct step *preferred,
                     const struct step *other) {
    split->next = preferred;
    split->other = other;
    split->first = (struct lookahead){byte_set_or(preferred->first.bytes, other->first.bytes),
                                      preferred->first.has_edge || other->first.has_edge};
    split->cannot_fail = preferred->cannot_fail || other->cannot_fail;
    compiler->steps->is_one_pass &= !byte_sets_meet(preferred->first.bytes, other->first.bytes) &&
                                    !(preferred->first.has_edge && other->first.has_edge);
    compiler->open = NULL;
}

static const struct step *compile_split(struct compiler *compiler, const struct step *preferred,
                                        const struct step *other) {
    struct step *split = new_step(compiler, STEP_SPLIT, other);
    set_ways(compiler, split, preferred, other);
    return split;
}

static const struct step *compile_node(struct compiler *compiler, const struct node *node,
                                       const struct step *next);

/* One of several ways that lead to `next`. */
static const struct step *compile_branch(struct compiler *compiler, const struct node *node,
                                         const struct step *next) {
    compiler->open = NULL;
    compiler->conditions++;
    next = compile_node(compiler, node, next);
    compiler->conditions--;
    compiler->open = NULL;
    return next;
}

static const struct step *compile_alternation(struct compiler *compiler, const struct node *node,
                                              const struct step *next) {
    const size_t table_bytes = (NO_BYTE + 1) * sizeof(const struct step *);
    const struct step **targets =
        node->child_count >= LEAST_SWITCHED ? arena_carve(compiler->arena, table_bytes) : NULL;
    compiler->has_failed |= node->child_count >= LEAST_SWITCHED && targets == NULL;
    const struct step *rest = NULL;
    for (size_t i = node->child_count; i-- > 0 && !has_given_up(compiler);) {
        const struct step *own = compile_branch(compiler, node->children[i], next);
        rest = rest != NULL ? compile_split(compiler, own, rest) : own;
        struct byte_set first = own->first.bytes;
        for (unsigned byte; targets != NULL && (byte = byte_set_take(&first)) != NO_BYTE;) {
            targets[byte] = rest;
        }
        if (targets != NULL && own->first.has_edge) {
            targets[NO_BYTE] = rest;
        }
    }
    if (targets == NULL || rest == NULL) {
        return rest != NULL ? rest : next;
    }
    struct step *step = new_step(compiler, STEP_SWITCH, rest);
    step->targets = targets;
    return step;
}

/* A lazy loop over a class first passes the members at which what follows cannot start. */
static const struct step *compile_loop(struct compiler *compiler, const struct node *node,
                                       const struct step *next) {
    const struct node *body = node->children[0];
    struct step *split = new_step(compiler, STEP_SPLIT, next);
    split->first.bytes = byte_set_or(split->first.bytes, first_bytes_of(body));
    const struct step *head = split;
    if (is_class(body)) {
        struct step seeking = {0};
        set_sought(&seeking, next);
        struct step *run = compile_run(compiler, byte_set_minus(single_bytes(body), seeking.sought),
                                       NULL, (struct repeat){.most = UNBOUNDED}, split);
        run->run = RUN_SEEKING;
        compiler->steps->is_one_pass = false;
        run->sought_offset = seeking.sought_offset;
        head = run;
    }
    const struct step *again = compile_branch(compiler, body, head);
    set_ways(compiler, split, node->repeat.is_greedy ? again : next,
             node->repeat.is_greedy ? next : again);
    return head;
}

static const struct step *compile_repeat(struct compiler *compiler, const struct node *node,
                                         const struct step *next) {
    const struct node *body = node->children[0];
    const struct repeat repeat = node->repeat;
    /* Where there is only one place to stop, lazy and greedy are the same. */
    if (is_class(body) && (repeat.is_greedy || repeat.least == repeat.most ||
                           !byte_sets_meet(class_first_bytes(body), next->first.bytes))) {
        return compile_class(compiler, body, repeat, next);
    }
    const struct step *rest = repeat.most == UNBOUNDED ? compile_loop(compiler, node, next) : next;
    for (size_t i = repeat.least;
         repeat.most != UNBOUNDED && i < repeat.most && !has_given_up(compiler); i++) {
        const struct step *more = compile_branch(compiler, body, rest);
        rest = repeat.is_greedy ? compile_split(compiler, more, next)
                                : compile_split(compiler, next, more);
    }
    for (size_t i = 0; i < repeat.least && !has_given_up(compiler); i++) {
        rest = compile_branch(compiler, body, rest);
    }
    return rest;
}

static const struct step *compile_node(struct compiler *compiler, const struct node *node,
                                       const struct step *next) {
    switch (node->kind) {
    case NODE_BYTE:
        return compile_byte(compiler, node->byte, next);
    case NODE_SET:
        return compile_class(compiler, node, (struct repeat){.least = 1, .most = 1}, next);
    case NODE_LOOK:
        return compile_look(compiler, node->look, next);
    case NODE_ALTERNATION:
        return compile_alternation(compiler, node, next);
    case NODE_REPEAT:
        return compile_repeat(compiler, node, next);
    case NODE_GROUP:
        next = compile_save(compiler, 2 * node->group + 1, next);
        return compile_save(compiler, 2 * node->group,
                            compile_node(compiler, node->children[0], next));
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
    struct compiler compiler = {.arena = arena, .steps = steps};
    steps->is_one_pass = true;
    const struct step *entry = compile_node(&compiler, root, new_step(&compiler, STEP_MATCH, NULL));
    steps->entry = has_given_up(&compiler) ? NULL : entry;
    steps->is_one_pass &= steps->entry != NULL;
    return compiler.has_failed ? NULL : steps;
}

// NOLINTEND(misc-no-recursion)
